package graphio

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"context"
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
		{name: "a further matrix", in: pack("m/m.mtx", matrix, "m/m_2.mtx", matrix), want: "1-2:3", warns: warns("m/m.mtx is read, and not m/m_2.mtx; -member")},
		{name: "KONECT", in: pack("k/meta.k", "name: k\n", "k/README.k", "x", "k/out.k", "% sym unweighted\n1 2\n", "k/ent.k.name", "a\n"), want: "1-2"},
		{name: "Network Repository", in: pack("readme.html", "<html>", "n.edges", "1 2\n", "__MACOSX/._n.edges", "\x00"), want: "1-2"},
		{name: "a description", in: pack("k.txt", "A club", "k.gml", gmlGraph("")), want: "(1) (70)", warns: warns("and not k.txt")},
		{name: "any name", in: pack("data", "1 2\n"), want: "1-2"},
		{name: "the member's name tells the format", in: pack("g.graph.gz", gzipped("2 1 100\n5 2\n5 1\n")), want: "1-2"},
		{name: "warnings name the member", in: pack("a.txt", "1 2\n3 3\n"), want: "1-2 (3)", warns: warns("g: a.txt: dropped")},
		{name: "errors too", in: pack("a\n.txt", "1 2 -1\n"), err: `g: "a\n.txt": line 1: `},
		{name: "several", in: two, err: "2 files that could be meant: d/a.txt, d/b.txt; unpack one, or choose a graph with -member"},
		{name: "no companion", in: pack("g_a.mtx", matrix, "g_b.mtx", matrix), err: "2 files"},
		{name: "chosen", in: two, opts: Options{Member: "b.txt"}, want: "3-4"},
		{name: "the whole path wins", in: pack("d/a", "1 2\n", "./a", "3 4\n", "e/a", "5 6\n"), opts: Options{Member: "a"}, want: "3-4"},
		{name: "absent", in: two, opts: Options{Member: "c"}, err: `no member "c"; -member can name d/a.txt, d/b.txt`},
		{name: "only paperwork", in: pack("README", "x"), err: "no file in the archive is named like a graph"},
		{name: "a later copy", in: pack("g.txt", "1 2 x\n3 3 1\n", "README", "x", "./g.txt", "3 4\n"), want: "3-4"},
		{name: "a later copy, chosen", in: pack("g.txt", "1 2\n", "h.txt", "5 6\n", "g.txt", "3 4\n"), opts: Options{Member: "g.txt"}, want: "3-4"},
		{name: "JSON", in: pack("notes", "x", "g.json", nodeLink(`{"id": 1}`, "")), want: "(1)", warns: warns("g.json is read")},
		{name: "JSON beside a table", in: pack("meta.json", "{}", "g.csv", "1,2\n"), want: "1-2", warns: warns("g.csv is read")},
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

func TestZerosAfterAStreamAreItsEnd(t *testing.T) {
	edges := sample(t, "bridge.txt")
	for _, whole := range []string{gzipped(edges), gzipped(tarred("g", edges)), sample(t, "bridge.tar.bz2"), sample(t, "bridge.txt.bz2")} {
		for _, zeros := range []int{1, 2, 3000} {
			padded := whole + strings.Repeat("\x00", zeros)
			assert.Equal(t, bridge, describe(mustRead(t, padded)))
			_, err := Read(t.Context(), strings.NewReader(padded+"more"), "g", Options{})
			assert.ErrorContains(t, err, "data is damaged")
		}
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
