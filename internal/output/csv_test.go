package output

import (
	"encoding/csv"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRows(t *testing.T) {
	var out strings.Builder
	w := NewCSV(&out, "node", "x")
	w.Text("=as it is")
	w.Int(-3)
	w.Bool(true)
	w.EndRow()
	for _, x := range []float64{0.1, 2e6, 1e15, -1e-5, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN()} {
		w.Float(x)
	}
	w.EndRow()
	require.NoError(t, w.Flush())
	assert.Equal(t, "node,x\n=as it is,-3,true\n0.1,2000000,1e+15,-1e-05,0,inf,-inf,nan\n", out.String())
}

func TestNamesComeBack(t *testing.T) {
	for name, want := range map[string]string{
		"São Paulo": "São Paulo", "a,b": `"a,b"`, `say "x"`: `"say ""x"""`, "a\nb": "\"a\nb\"", " a": `" a"`, "#a": `"#a"`, "a;b": `"a;b"`,
		"=1+1": "'=1+1", "@a": "'@a", "+a": "'+a", "-": "'-", "-inf": "'-inf", "-1-2": "'-1-2", "=a,b": `"'=a,b"`, "\t=a": "\"'\t=a\"",
		"-1": "-1", "+1.5e3": "+1.5e3", "'a": "'a", "'-1": "'-1", "'=a": "''=a", "'": "'",
	} {
		var out strings.Builder
		w := NewCSV(&out)
		w.Name(name)
		w.EndRow()
		require.NoError(t, w.Flush())
		assert.Equal(t, want+"\n", out.String())
		fields, err := csv.NewReader(strings.NewReader(out.String())).Read()
		require.NoError(t, err)
		assert.Equal(t, name, string(Unguard([]byte(fields[0]))))
	}
}

func TestAWriteErrorIsKept(t *testing.T) {
	r, closed := io.Pipe()
	require.NoError(t, r.Close())
	w := NewCSV(closed)
	for range 1 << 17 {
		w.EndRow()
	}
	assert.ErrorIs(t, w.Err(), io.ErrClosedPipe)
	assert.ErrorIs(t, w.Flush(), io.ErrClosedPipe)
}
