package text

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A QuestionError holds all that a file leaves open.
type QuestionError struct {
	File      string
	Columns   []string // the names of a table's columns or of an edge's attributes, if they are known
	Sample    []string // a value of each
	Questions []Question
}

// A Question is something in a file that has more than one meaning.
type Question struct {
	Line    int // 0 if it concerns the whole file
	Found   string
	Answers []Answer
}

// An Answer is one meaning, and the drwbench flags that choose it. An answer without
// flags says how to change the file.
type Answer struct{ Flags, Meaning string }

func (e *QuestionError) Error() string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s: the file can be read in more than one way; choose with the flags below", strings.ReplaceAll(e.File, "\n", `\n`))
	if e.Sample != nil {
		out.WriteString("\n  its columns, with a sample row:")
	}
	for i, value := range e.Sample[:min(len(e.Sample), maxShown)] {
		name := ""
		if i < len(e.Columns) && e.Columns[i] != "" {
			name = Quote(e.Columns[i]) + ": "
		}
		fmt.Fprintf(&out, "\n    %d. %s%s", i+1, name, Quote(value))
	}
	if len(e.Sample) > maxShown {
		fmt.Fprintf(&out, "\n    and %d more", len(e.Sample)-maxShown)
	}
	for _, q := range e.Questions {
		out.WriteString("\n  ")
		if q.Line > 0 {
			fmt.Fprintf(&out, "line %d: ", q.Line)
		}
		out.WriteString(q.Found)
		width := 0
		for _, a := range q.Answers {
			width = max(width, len(a.Flags))
		}
		for _, a := range q.Answers {
			if a.Flags == "" {
				fmt.Fprintf(&out, "\n    %s", a.Meaning)
			} else {
				fmt.Fprintf(&out, "\n    %-*s  %s", width, a.Flags, a.Meaning)
			}
		}
	}
	if len(e.Questions) > 1 {
		out.WriteString("\n  an answer to one question may make those below it needless")
	}
	return out.String()
}

// maxShown bounds the columns that a message shows.
const maxShown = 16

// Ask records a question. The reader goes on with its likeliest answer, but only to
// find the file's other questions.
func (s *Scanner) Ask(line int, found string, answers ...Answer) {
	if s.unit != "" {
		line = 0 // a binary file has none
	}
	if !slices.ContainsFunc(s.open.Questions, func(q Question) bool { return q.Found == found }) {
		s.open.Questions = append(s.open.Questions, Question{line, found, answers})
	}
}

// If returns the answer that some flags give.
func If(flags, meaning string) Answer { return Answer{Flags: flags, Meaning: meaning} }

// Show sets the columns and the sample row that come with any question.
func (s *Scanner) Show(columns, sample []string) { s.open.Columns, s.open.Sample = columns, sample }

// Questions returns a [*QuestionError], or nil if nothing has been asked.
func (s *Scanner) Questions() error {
	if s.open.Questions == nil {
		return nil
	}
	s.open.File = s.file.Name
	return &s.open
}

var plainWord = regexp.MustCompile(`^[\pL\pN_.,=/+:-]+$`)

// Flag returns a flag with its value, in quotes if a shell needs them.
func Flag(name, value string) string {
	value = printable(value)
	if plainWord.MatchString(value) {
		return name + " " + value
	}
	return name + " '" + strings.ReplaceAll(value, "'", `'\''`) + "'"
}
