package graphio

import (
	"archive/tar"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	bridge      = "1-2 1-3:0.5 2-3:2 2-4:0.25 3-4:4 4-5:1.5"
	bridgeFrom0 = "0-1 0-2:0.5 1-2:2 1-3:0.25 2-3:4 3-4:1.5"
	path        = "1-2 2-4 (3)"
	towns       = `=Depot-Zürich:4 São Paulo-The "Loop":1.25 São Paulo-Zürich:0.5 Washington, D.C.-Zürich:2`
)

var sampleGraphs = map[string]string{
	"bridge.txt": bridge, "bridge.txt.gz": bridge, "bridge-snap.txt": bridge, "bridge-konect": bridge,
	"bridge-floats.txt": bridge, "bridge-networkx.edgelist": bridge, "bridge-gephi.csv": bridge,
	"bridge-semicolons.csv": bridge, "bridge-utf16.tsv": bridge, "bridge-cr.txt": bridge,
	"bridge-symmetric.mtx": bridge, "bridge-general.mtx": bridge, "bridge-laplacian.mtx": bridge,
	"bridge-array.mtx": bridge, "bridge-wild.mtx": bridge,
	"bridge.graph": bridge, "bridge-ncon.graph": bridge, "bridge.gr": bridge,
	"path.mtx": path, "path-integer.mtx": path, "path.graph": path, "path-010.graph": path, "path.col": path,
	"towns.csv": towns, "towns-1252.csv": towns, "towns.txt": towns,
	"towns.graphml": towns, "towns.gexf": towns, "towns.gml": towns, "towns.net": towns,
	"bridge.txt.bz2": bridge, "bridge.tar.bz2": bridge,
	"bridge-networkx.json": bridge, "bridge-pandas.csv": bridge, "bridge-scipy.npz": bridgeFrom0, "bridge-numpy.npy": bridgeFrom0,
	"sparse.txt": "17-300 17-5000000000 17-18446744073709551615",
}

// sampleAnswers are the flags for the samples that can be read in more than one way.
var sampleAnswers = map[string]string{
	"bridge-networkx.edgelist": "-weight-column weight",
	"bridge.gr":                "-weights conductance",
	"towns-1252.csv":           "-encoding windows-1252",
}

func sample(t testing.TB, name string) string {
	content, err := os.ReadFile(filepath.Join(samples, name))
	require.NoError(t, err)
	return string(content)
}

func TestSamplesByNameAndByContent(t *testing.T) {
	for name, want := range sampleGraphs {
		_, err := ReadFile(t.Context(), filepath.Join(samples, name), Options{})
		_, asked := errors.AsType[*QuestionError](err)
		assert.Equal(t, sampleAnswers[name] != "", asked, name)

		opts := withFlags(t, Options{Warn: func(warning string) { t.Error(warning) }}, sampleAnswers[name])
		g, err := ReadFile(t.Context(), filepath.Join(samples, name), opts)
		require.NoError(t, err)
		assert.Equal(t, want, describe(g), name)

		g, err = Read(t.Context(), iotest.OneByteReader(strings.NewReader(sample(t, name))), "", opts)
		require.NoError(t, err, name)
		assert.Equal(t, want, describe(g), name)
	}
}

func TestEveryEncodingAndLineEnd(t *testing.T) {
	encodings := map[encoding.Encoding]string{
		unicode.UTF8: "", unicode.UTF8BOM: "", charmap.Windows1252: "windows-1252",
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM): "", unicode.UTF16(unicode.BigEndian, unicode.UseBOM): "",
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM): "utf-16le", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM): "utf-16be",
	}
	for _, name := range []string{"towns.csv", "towns.txt", "path.graph", "path.mtx", "path.col", "towns.graphml", "towns.gexf", "towns.gml", "towns.net"} {
		for enc, flag := range encodings {
			for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n", " \t\n"} {
				saved, err := enc.NewEncoder().String(strings.ReplaceAll(strings.TrimSuffix(sample(t, name), "\n"), "\n", end))
				require.NoError(t, err)
				for _, in := range []string{saved, gzipped(saved)} {
					g, err := Read(t.Context(), iotest.OneByteReader(strings.NewReader(in)), "", Options{Encoding: flag})
					require.NoError(t, err, "%s %v %q", name, enc, end)
					assert.Equal(t, sampleGraphs[name], describe(g), "%s %v %q", name, enc, end)
				}
			}
		}
	}
}

// Formats with counts must notice a cut anywhere but inside the last weight.
func TestCutOffFilesAreRefused(t *testing.T) {
	for _, name := range []string{"bridge-general.mtx", "bridge-array.mtx", "bridge.graph", "bridge.gr", "bridge.txt.gz"} {
		whole := sample(t, name)
		for size := range len(whole) - len("1.5\n") {
			_, err := Read(t.Context(), strings.NewReader(whole[:size]), name, withFlags(t, Options{}, sampleAnswers[name]))
			assert.Error(t, err, "%s cut to %q", name, whole[:size])
		}
	}
}

func TestDamagedAndForeignBytes(t *testing.T) {
	packed := []byte(gzipped("1 2\n"))
	packed[len(packed)-6]++ // in the checksum
	checkGraphs(t, []reading{
		{name: "gzip checksum", in: string(packed), err: "the gzip data is damaged"},
		{name: "joined gzip", in: gzipped("1 2\n") + gzipped("2 3\n"), want: "1-2 2-3"},
		{name: "tar", in: gzipped(strings.Repeat("\x00", 257) + "ustar\x00"), err: "the tar data is cut off"},
		{name: "zip", in: "PK\x03\x04", err: "a zip archive"},
		{name: "zero byte", in: "1 2\n2 3\n3 4\n4 \x005\n", err: "line 4: found a zero byte"},
		{name: "end of a DOS file", in: "1 2\r\n\x1a", want: "1-2"},
		{name: "code page in a comment", in: "# caf\xe9\n1 2\n", want: "1-2"},
	})
}

func TestLongLine(t *testing.T) {
	name := strings.Repeat("x", 3<<20)
	g := mustRead(t, "a b\nb "+name+"\n")
	assert.Equal(t, name, g.Name(2))
}

// An endless reader repeats its text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestEndlessInputIsRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("reads several hundred megabytes")
	}
	block := func(unit string) string { return strings.Repeat(unit, 1<<20/len(unit)) }
	var header strings.Builder
	require.NoError(t, tar.NewWriter(&header).WriteHeader(&tar.Header{Name: "README", Size: 1 << 50}))
	endlessMember := header.String()
	comment := strings.Repeat("-", 60) + "\n"
	for _, c := range []struct {
		name, head, body, want string
		memory                 int64
	}{
		{"gzipped line", "", gzipped(block("x")), "expands to more than 100 times", 0},
		{"gzipped rows", "", gzipped(block("1 2 1" + strings.Repeat("0", 50) + "\n")), "expands to more than 100 times", 0},
		{"blank lines", "1 2\n", block("       \r\n"), "comments and empty lines", 0},
		{"comments", "", block("#" + comment), "comments and empty lines", 0},
		{"DIMACS comments", "p edge 2 1\n", block("c" + comment), "comments and empty lines", 0},
		{"one line", "", block("x"), "the line is longer than", 200e6},
		{"nested elements", "<graphml>", block("<a>"), "nest more than 100 deep", 0},
		{"nested lists", "graph [", block("a ["), "nest more than 100 deep", 0},
		{"one tag", "<graphml ", block(`a="" `), "a tag or a text is longer than", 80e6},
		{"open tags", "<graphml>", "<" + strings.Repeat("a", 1<<19) + ">", "a tag or a text is longer than 8.39 MB", 0},
		{"one text", `<graphml><graph><node><data>`, strings.Repeat("a", 1<<12) + "<!---->", "a tag or a text is longer than", 80e6},
		{"one string", `graph [ a "`, block("x\n"), "a string is longer than 8.39 MB", 0},
		{"one word", "graph [ a ", block("x"), "a key or a value is longer than", 80e6},
		{"one label", "*Vertices 1\n1 ", block("x"), "the line is longer than 8.39 MB", 0},
		{"nested JSON", `{"a":`, block("["), "nest more than 100 deep", 0},
		{"one JSON string", `{"a":"`, block("x"), "a string or a number is longer than", 80e6},
		{"one JSON id", `{"nodes":[[`, block("1,"), "a string or a number is longer than", 80e6},
		{"JSON links", `{"links":[`, block(`{"source":1,"target":2,"value":3},`), "of memory", 20e6},
		{"GML comments", "graph [", block("#" + comment), "with no node or edge", 0},
		{"a skipped member", gzipped(endlessMember), gzipped(block("\x00")), "expands to more than 100 times", 0},
		{"a zip from a pipe", "PK\x03\x04", block("x"), "held in memory", 80e6},
		{"edges", "", block("1 2 3\n"), "of memory", 80e6},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.memory > 0 {
				defer debug.SetMemoryLimit(debug.SetMemoryLimit(c.memory))
			}
			_, err := Read(t.Context(), io.MultiReader(strings.NewReader(c.head), &endless{text: c.body}), "g", Options{})
			assert.ErrorContains(t, err, c.want)
		})
	}
}

func TestProgressAndCancellation(t *testing.T) {
	content := strings.Repeat("1 2\n", 100_000)
	file := tempFile(t, content)
	var last [2]int64
	_, err := ReadFile(t.Context(), file, Options{Progress: func(p Progress) { last = [2]int64{p.Done, p.Total} }})
	require.NoError(t, err)
	assert.Equal(t, [2]int64{400_000, 400_000}, last)

	ctx, cancel := context.WithCancel(t.Context())
	_, err = ReadFile(ctx, file, Options{Progress: func(Progress) { cancel() }})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestStandardInput(t *testing.T) {
	r, w, err := os.Pipe()
	require.NoError(t, err)
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	os.Stdin = r

	// The pipe stays open and silent after one line.
	_, err = w.WriteString("1 2\n")
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	_, err = ReadFile(ctx, "-", Options{Progress: func(Progress) { go cancel() }})
	assert.ErrorIs(t, err, context.Canceled)
	assert.ErrorContains(t, err, "standard input")
	assert.NoError(t, w.Close())
	assert.NoError(t, r.Close())
}

func TestUnreadableFiles(t *testing.T) {
	_, err := ReadFile(t.Context(), "absent.txt", Options{})
	assert.ErrorIs(t, err, os.ErrNotExist)
	_, err = ReadFile(t.Context(), ".", Options{})
	assert.EqualError(t, err, "cannot read .: it is a folder")
	_, err = Read(t.Context(), io.MultiReader(strings.NewReader(strings.Repeat("1 2\n", 999)), iotest.ErrReader(io.ErrClosedPipe)), "g", Options{})
	assert.ErrorIs(t, err, io.ErrClosedPipe)
}
