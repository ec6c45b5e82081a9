package format

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"

	"github.com/drw/drw/graph/graphio/internal/text"
)

// A .npy file is a signature, a version, the length of a header, that header as a Python
// dictionary, and then the raw elements.

const (
	signature = "\x93NUMPY"
	maxHeader = 1 << 16
)

var (
	descrEntry = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([a-zA-Z])(\d{0,4})['"]`)
	orderEntry = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeEntry = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\sL,]*)\)`)
)

// An array streams the elements of a .npy file. Package npyio would hold them all, and
// would unpickle objects.
type array struct {
	name     string // for messages
	r        *bufio.Reader
	kind     byte // NumPy's letter: b, i, u or f for a number, and S or U for text
	size     int  // the bytes of an element
	order    binary.ByteOrder
	shape    []int
	length   int  // the number of elements
	byColumn bool // the first index runs fastest
}

func openArray(name string, r io.Reader) (*array, error) {
	a := &array{name: name, r: bufio.NewReaderSize(r, maxHeader), order: binary.LittleEndian}
	start, err := a.take(len(signature) + 2)
	if err != nil {
		return nil, err
	}
	version := start[len(signature)]
	if string(start[:len(signature)]) != signature || version < 1 || version > 3 {
		return nil, fmt.Errorf("%s is not a NumPy array of version 1 to 3", name)
	}
	var length [4]byte
	field, err := a.take(2 * min(int(version), 2))
	copy(length[:], field)
	size := binary.LittleEndian.Uint32(length[:])
	switch {
	case err != nil:
		return nil, err
	case size > maxHeader:
		return nil, fmt.Errorf("%s has a header of %d bytes, and the limit is %d", name, size, maxHeader)
	}
	header, err := a.take(int(size))
	if err != nil {
		return nil, err
	}
	return a, a.parseHeader(header)
}

func (a *array) parseHeader(header []byte) error {
	descr := descrEntry.FindSubmatch(header)
	order := orderEntry.FindSubmatch(header)
	shape := shapeEntry.FindSubmatch(header)
	if descr == nil || order == nil || shape == nil {
		return fmt.Errorf("%s has the header %s, which is damaged or is that of records or dates; save an array of plain numbers", a.name, text.Quote(header))
	}
	a.kind = descr[2][0]
	a.byColumn = string(order[1]) == "True"
	a.length = 1
	a.size, _ = text.Digits(descr[3])
	if string(descr[1]) == ">" {
		a.order = binary.BigEndian
	}
	switch dtype := string(descr[2]) + string(descr[3]); dtype {
	case "b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f4", "f8", "S3":
	case "U3":
		a.size *= 4
	case "O", "O4", "O8":
		return fmt.Errorf("%s holds Python objects, which are never unpickled; save a sparse matrix with scipy.sparse.save_npz, or an array of plain numbers", a.name)
	default:
		return fmt.Errorf("%s has the dtype %s; convert it to float64, or another real type of at most 64 bits", a.name, dtype)
	}
	for _, word := range bytes.FieldsFunc(shape[1], func(r rune) bool { return r < '0' || r > '9' }) {
		n, ok := text.Digits(word)
		if !ok || len(a.shape) == 2 || float64(n)*float64(a.length) > 1<<50 {
			return fmt.Errorf("%s has the shape %s, which has more than two dimensions or is too large", a.name, text.Quote(shape[1]))
		}
		a.shape = append(a.shape, n)
		a.length = a.length * n
	}
	return nil
}

// take returns the next bytes, which are valid until the next call.
func (a *array) take(size int) ([]byte, error) {
	b, err := a.r.Peek(size)
	if err == io.EOF {
		err = fmt.Errorf("%s is cut off; fetch the file again", a.name)
	}
	_, _ = a.r.Discard(len(b)) // they are in the buffer
	return b, err
}

// number returns the next element.
func (a *array) number() (float64, error) {
	b, err := a.take(a.size)
	if err != nil {
		return 0, err
	}
	var bits uint64
	switch a.size {
	case 1:
		bits = uint64(b[0])
	case 2:
		bits = uint64(a.order.Uint16(b))
	case 4:
		bits = uint64(a.order.Uint32(b))
	case 8:
		bits = a.order.Uint64(b)
	default:
		return 0, fmt.Errorf("%s holds text where numbers belong", a.name)
	}
	switch spare := 64 - 8*a.size; {
	case a.kind == 'i':
		return float64(int64(bits<<spare) >> spare), nil
	case a.kind != 'f':
		return float64(bits), nil
	case a.size == 4:
		return float64(math.Float32frombits(uint32(bits))), nil
	}
	return math.Float64frombits(bits), nil
}

// index returns the next element, which must be a whole number from least to most.
func (a *array) index(least, most int) (int, error) {
	x, err := a.number()
	if err == nil && !(float64(least) <= x && x <= float64(most) && x == math.Trunc(x)) {
		err = fmt.Errorf("%s has %.17g where a whole number from %d to %d belongs, so the file is damaged", a.name, x, least, most)
	}
	return int(x), err
}

// text returns the next element as ASCII.
func (a *array) text() (string, error) {
	b, err := a.take(a.size)
	return strings.ReplaceAll(string(b), "\x00", ""), err
}

// end passes the end of the array, which is where an archive checks its sum.
func (a *array) end() error {
	_, err := a.r.ReadByte()
	if err == io.EOF {
		return nil
	}
	return cmp.Or(err, fmt.Errorf("%s goes on after its last element; save one array in it", a.name))
}
