package graphio

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// zipped and tarred take each file's name and then its content. Writing to memory does not fail.
func zipped(files ...string) string {
	var out strings.Builder
	z := zip.NewWriter(&out)
	for file := range slices.Chunk(files, 2) {
		w, _ := z.Create(file[0])
		_, _ = io.WriteString(w, file[1])
	}
	_ = z.Close()
	return out.String()
}

func tarred(files ...string) string {
	var out strings.Builder
	w := tar.NewWriter(&out)
	for file := range slices.Chunk(files, 2) {
		_ = w.WriteHeader(&tar.Header{Name: file[0], Size: int64(len(file[1]))})
		_, _ = io.WriteString(w, file[1])
	}
	_ = w.Close()
	return out.String()
}

func archiveReadings(pack func(files ...string) string) []reading {
	matrix, vector := mtxFile(general, "2 2 1\n1 2 3\n"), "%MatrixMarket matrix array real general\n2 1\n1\n-1\n"
	two := pack("d/a.txt", "1 2\n", "d/b.txt", "3 4\n")
	return []reading{
		{name: "SuiteSparse", in: pack("m/", "", "m/m_b.mtx", vector, "m/m.mtx", matrix, "m/m_coord.mtx", vector, "m/m_nodename.txt", "a\n"), want: "1-2:3"},
		{name: "a further matrix", in: pack("m/m.mtx", matrix, "m/m_2.mtx", matrix), asks: list("the archive holds 2 files that could be meant"),
			answer: "-member m/m.mtx", want: "1-2:3"},
		{name: "KONECT", in: pack("k/meta.k", "name: k\n", "k/README.k", "x", "k/out.k", "% sym unweighted\n1 2\n", "k/ent.k.name", "a\n"), want: "1-2"},
		{name: "Network Repository", in: pack("readme.html", "<html>", "n.edges", "1 2\n", "__MACOSX/._n.edges", "\x00"), want: "1-2"},
		{name: "a description", in: pack("k.txt", "A club", "k.gml", gmlGraph("")), asks: list("the archive holds 2 files that could be meant"),
			answer: "-member k.gml", want: "(1) (70)"},
		{name: "any name", in: pack("data", "1 2\n"), want: "1-2"},
		{name: "the member's name tells the format", in: pack("g.graph.gz", gzipped("2 1 100\n5 2\n5 1\n")), want: "1-2"},
		{name: "warnings name the member", in: pack("a.txt", "1 2\n3 3\n"), want: "1-2 (3)", notes: list("dropped 1 self-loop")},
		{name: "errors too", in: pack("a\n.txt", "1 2 -1\n"), err: `g: "a\n.txt": line 1: `},
		{name: "several", in: two, asks: list("the archive holds 2 files that could be meant")},
		{name: "notes", in: pack("roads.dat", "1 2\n", "notes.txt", "see me\n"), asks: list("-member roads.dat"), answer: "-member roads.dat", want: "1-2"},
		{name: "no companion", in: pack("g_a.mtx", matrix, "g_b.mtx", matrix), asks: list("the archive holds 2 files that could be meant")},
		{name: "chosen", in: two, opts: Options{Member: "b.txt"}, want: "3-4"},
		{name: "the whole path wins", in: pack("d/a", "1 2\n", "./a", "3 4\n", "e/a", "5 6\n"), opts: Options{Member: "a"}, want: "3-4"},
		{name: "absent", in: two, opts: Options{Member: "c"}, err: `no member "c"; -member can name d/a.txt, d/b.txt`},
		{name: "only paperwork", in: pack("README", "x"), err: "no file in the archive is named like a graph"},
		{name: "a later copy", in: pack("g.txt", "1 2 x\n3 3 1\n", "README", "x", "./g.txt", "3 4\n"), want: "3-4"},
		{name: "a later copy, chosen", in: pack("g.txt", "1 2\n", "h.txt", "5 6\n", "g.txt", "3 4\n"), opts: Options{Member: "g.txt"}, want: "3-4"},
		{name: "JSON", in: pack("notes", "x", "g.json", nodeLink(`{"id": 1}`, "")), asks: list("the archive holds 2 files that could be meant"),
			answer: "-member g.json", want: "(1)"},
		{name: "JSON beside a table", in: pack("meta.json", "{}", "g.csv", "1,2\n"), asks: list("the archive holds 2 files that could be meant"),
			answer: "-member g.csv", want: "1-2"},
		{name: "a sparse matrix", in: pack("README", "x", "g.npz", pathCSR()), opts: Options{Member: "g.npz"}, want: "0-1:2 1-2:3"},
		{name: "a dense one", in: pack("g.npy", npy("<f8", "2, 2", 0, 2, 2, 0)), want: "0-1:2"},
		{name: "nested", in: pack("a.zip", zipped("a", "1 2\n")), err: "g: a.zip: this is a zip archive"},
	}
}

func TestArchives(t *testing.T) {
	t.Run("zip", func(t *testing.T) { checkGraphs(t, archiveReadings(zipped)) })
	t.Run("tar", func(t *testing.T) { checkGraphs(t, archiveReadings(tarred)) })
	checkGraphs(t, []reading{
		{name: "no archive", in: "1 2\n", opts: Options{Member: "a"}, err: "-member does not apply"},
		{name: "empty", in: zipped(), err: "holds no files"},
		{name: "a workbook", in: zipped("[Content_Types].xml", ""), err: "a spreadsheet"},
	})
}

// The tar of macOS fills its last block with zeros, after the compressed stream.
func TestAPaddedTarIsRead(t *testing.T) {
	pad := func(packed string) string { return packed + strings.Repeat("\x00", 10240-len(packed)%10240) }
	assert.Equal(t, bridge, describe(mustRead(t, pad(sample(t, "bridge.tar.bz2")))))
	packed := gzipped(tarred("g", sample(t, "bridge.txt")))
	assert.Equal(t, bridge, describe(mustRead(t, pad(packed))))
	for zeros := 1; zeros < 12; zeros++ {
		var long bytes.Buffer
		z := gzip.NewWriter(&long)
		z.Name = strings.Repeat("x", 511-len(packed)-zeros)
		_, err := io.WriteString(z, tarred("g", sample(t, "bridge.txt")))
		require.NoError(t, errors.Join(err, z.Close()))
		require.Equal(t, 512-zeros, long.Len())
		assert.Equal(t, bridge, describe(mustRead(t, long.String()+strings.Repeat("\x00", zeros))))
	}
}

func TestZipOnDisk(t *testing.T) {
	archive := zipped("README", "x", "g.txt", sample(t, "bridge.txt"))
	g, err := ReadFile(t.Context(), tempFile(t, archive), Options{Progress: func(p Progress) { assert.LessOrEqual(t, p.Done, p.Total) }})
	require.NoError(t, err)
	assert.Equal(t, bridge, describe(g))
}

func TestDamagedArchivesAreRefused(t *testing.T) {
	edges := sample(t, "bridge.txt")
	for _, whole := range []string{zipped("g", edges), gzipped(tarred("g", edges)), sample(t, "bridge.tar.bz2"), sample(t, "bridge.txt.bz2")} {
		for size := 10; size < len(whole); size++ {
			_, err := Read(t.Context(), strings.NewReader(whole[:size]), "g", Options{})
			require.ErrorContains(t, err, "cut off", "%q", whole[:size])
		}
		// Some bits, such as those of a date, say nothing about the content.
		for at := range len(whole) {
			flipped := []byte(whole)
			flipped[at] ^= 1
			if g, err := Read(t.Context(), bytes.NewReader(flipped), "g", Options{}); err == nil {
				assert.Equal(t, bridge, describe(g), "%q", flipped)
			}
		}
	}
}

func TestPackingDoesNotMatter(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		g := drawGraph(t, nil, anyWeight)
		var file strings.Builder
		require.NoError(t, Write(context.Background(), &file, g, rapid.SampledFrom([]Format{CSV, MatrixMarket, GraphML}).Draw(t, "format")))
		members := rapid.Permutation([][]string{{"d/out.g", file.String()}, {"d/README", "x"}, {"d/meta.g", "1 2\n"}}).Draw(t, "members")
		packed := rapid.SampledFrom([]func(...string) string{zipped, tarred}).Draw(t, "archive")(slices.Concat(members...)...)
		if rapid.Bool().Draw(t, "gzip") {
			packed = gzipped(packed)
		}
		back, err := Read(context.Background(), strings.NewReader(packed), "", Options{})
		require.NoError(t, err)
		require.Equal(t, describe(g), describe(back))
	})
}
