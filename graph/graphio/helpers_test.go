package graphio

import (
	"bytes"
	"compress/gzip"
	"encoding"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/graph"
	"github.com/drw/drw/graph/graphio/internal/text"
)

func TestMain(m *testing.M) {
	// Defaults only: flags on the command line still win.
	if err := errors.Join(flag.Set("rapid.seed", "7"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	m.Run()
}

const samples = "../../testdata/graphs"

// describe lists the edges of g in order as "u-v" or "u-v:w", then its isolated nodes.
func describe(g *graph.Graph) string {
	var parts []string
	for e := range g.All() {
		part := g.Name(e.U) + "-" + g.Name(e.V)
		if e.W != 1 {
			part += fmt.Sprint(":", e.W)
		}
		parts = append(parts, part)
	}
	for u := range g.Nodes() {
		if g.Degree(u) == 0 {
			parts = append(parts, "("+g.Name(u)+")")
		}
	}
	return strings.Join(parts, " ")
}

// A reading is a file and what must come of it: an error, exactly the questions listed,
// or a result with exactly the notes listed. After the questions, an answer may give the rest.
type reading struct {
	name, file, in string
	opts           Options
	answer         string // the flags that settle the questions
	flags          string // more options, as drwbench takes them
	want, err      string
	asks, notes    []string
}

func (r reading) check(t *testing.T, read func(Options) (string, error)) {
	t.Helper()
	var notes []string
	opts := withFlags(t, r.opts, r.flags)
	opts.Warn = func(w string) { notes = append(notes, w) }
	opts.Report = func(r Reading) { notes = r.Notes }
	got, err := read(opts)
	open, asked := errors.AsType[*QuestionError](err)
	switch {
	case r.asks != nil:
		require.True(t, asked, "read as %q, with the error %v", got, err)
		require.Len(t, open.Questions, len(r.asks), "%v", err)
		for i, q := range open.Questions {
			assert.Contains(t, fmt.Sprint("line ", q.Line, ": ", q.Found, q.Answers), r.asks[i])
			checkAnswers(t, q.Found, q.Answers, opts, read)
		}
		if r.answer != "" {
			r.flags, r.answer, r.asks = r.flags+" "+r.answer, "", nil
			r.check(t, read)
		}
	case r.err != "":
		require.ErrorContains(t, err, r.err, "read as %q", got)
		assert.NotContains(t, err.Error(), "\n")
	default:
		require.NoError(t, err)
		assert.Equal(t, r.want, got)
		require.Len(t, notes, len(r.notes))
		for i, want := range r.notes {
			assert.Contains(t, notes[i], want)
		}
	}
}

// checkAnswers requires that each answer, pasted as it is, settles its question.
func checkAnswers(t *testing.T, found string, answers []text.Answer, opts Options, read func(Options) (string, error)) {
	for _, a := range answers {
		if a.Flags == "" || strings.Contains(a.Flags, " NAME") || strings.Contains(a.Flags, " W ") {
			continue
		}
		if _, err := read(withFlags(t, opts, a.Flags)); err != nil {
			assert.NotContains(t, err.Error(), found, "after %s", a.Flags)
		}
	}
}

var shellWord = regexp.MustCompile(`'[^']*'|\S+`)

// withFlags returns opts with the flags of drwbench.
func withFlags(t require.TestingT, opts Options, line string) Options {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	for name, value := range map[string]encoding.TextUnmarshaler{
		"format": &opts.Format, "weights": &opts.Weights, "directions": &opts.Directions, "header": &opts.Header, "names": &opts.Names,
		"separator": &opts.Separator, "diagonal": &opts.Diagonal, "decimal": &opts.Decimal, "pairs-header": &opts.PairsHeader,
	} {
		flags.Func(name, "", func(s string) error { return value.UnmarshalText([]byte(s)) })
	}
	for name, set := range map[string]func(string){
		"weight-column": func(s string) { opts.WeightColumn = s },
		"member":        func(s string) { opts.Member = s },
		"encoding":      func(s string) { opts.Encoding = s },
		"end-columns":   func(s string) { copy(opts.EndColumns[:], strings.Split(s, ",")) },
		"pairs-columns": func(s string) { copy(opts.PairsColumns[:], strings.Split(s, ",")) },
		"point-columns": func(s string) { opts.PointColumns = strings.Split(s, ",") },
		"where":         func(s string) { opts.Where = slices.Concat(opts.Where, where(s).Where) },
	} {
		flags.Func(name, "", func(s string) error {
			set(s)
			return nil
		})
	}
	flags.BoolVar(&opts.NodeOrder, "node-order", opts.NodeOrder, "")
	words := shellWord.FindAllString(line, -1)
	for i, word := range words {
		words[i] = strings.Trim(word, "'")
	}
	require.NoError(t, flags.Parse(words))
	require.Empty(t, flags.Args())
	return opts
}

func checkGraphs(t *testing.T, readings []reading) {
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			r.check(t, func(opts Options) (string, error) {
				g, err := Read(t.Context(), strings.NewReader(r.in), "g"+r.file, opts)
				if err != nil {
					return "", err
				}
				return describe(g), nil
			})
		})
	}
}

func list(parts ...string) []string { return parts }

func mustRead(t testing.TB, in string) *graph.Graph {
	g, err := Read(t.Context(), strings.NewReader(in), "g", Options{})
	require.NoError(t, err)
	return g
}

func tempFile(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "f")
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func gzipped(content string) string {
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	_, _ = z.Write([]byte(content)) // a bytes.Buffer does not fail
	_ = z.Close()
	return packed.String()
}
