package output

import (
	"encoding/json"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestName(t *testing.T) {
	for name, want := range map[string]string{
		"São Paulo": "São Paulo", `a\b "c"`: `a\b "c"`, "\x1b[2J": `"\x1b[2J"`, "a\ncheck passed": `"a\ncheck passed"`,
		"\u009b2J": `"\u009b2J"`, "a\u202eb": `"a\u202eb"`, "\x9b": `"\x9b"`, `"a"`: `"\"a\""`,
	} {
		assert.Equal(t, want, ShowName(name))
		assert.Equal(t, want, ShowLine(want))
	}
}

func TestJSONKeepsItsValue(t *testing.T) {
	const name = "é\x7f\u009b\U000e0001"
	text, err := json.Marshal(name)
	require.NoError(t, err)
	escaped := ShowJSON(string(text) + "\n")
	assert.Equal(t, `"é\u007f\u009b\udb40\udc01"`+"\n", escaped)
	var back string
	require.NoError(t, json.Unmarshal([]byte(escaped), &back))
	assert.Equal(t, name, back)
}

func TestOnlyAScreenGetsEscapedData(t *testing.T) {
	var file, shown strings.Builder
	for _, w := range []io.Writer{ShowData(&file), &screen{w: &shown}} {
		for _, b := range []byte("\x1b[2J\té\n") {
			_, err := w.Write([]byte{b})
			require.NoError(t, err)
		}
	}
	assert.Equal(t, "\x1b[2J\té\n", file.String())
	assert.Equal(t, `\x1b[2J`+"\té\n", shown.String())
}
