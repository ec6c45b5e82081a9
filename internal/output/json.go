package output

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
)

// A Number is a float that is null in JSON unless it is finite.
type Number float64

// MarshalJSON writes the number or null.
func (n Number) MarshalJSON() ([]byte, error) {
	if x := float64(n); !math.IsNaN(x) && !math.IsInf(x, 0) {
		return json.Marshal(x)
	}
	return []byte("null"), nil
}

// Marshal is json.Marshal, but leaves the characters of HTML as they are.
func Marshal[T any](value T) (json.RawMessage, error) {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSpace(data.Bytes()), err
}

// mustMarshal is for the values of columns, all of which JSON can hold.
func mustMarshal[T any](value T) []byte {
	data, err := Marshal(value)
	if err != nil {
		panic(err)
	}
	return data
}

// Merge returns one JSON object with the fields of several, none of which is empty.
func Merge(objects ...json.RawMessage) json.RawMessage {
	fields := make([][]byte, len(objects))
	for i, object := range objects {
		fields[i] = object[1 : len(object)-1]
	}
	return enclose('{', fields, '}')
}

// enclose puts commas between some parts, and brackets around them.
func enclose(left byte, parts [][]byte, right byte) json.RawMessage {
	return slices.Concat([]byte{left}, bytes.Join(parts, []byte{','}), []byte{right})
}
