package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/drw/drw/engine"
)

// A strict value refuses to be set again to something else, unless it gathers what it is given.
type strict struct {
	flag.Value
	earlier *string
}

// A gatherer is a value to which each use of its flag adds.
type gatherer interface{ gathers() }

func (s *strict) Set(text string) error {
	if _, gathers := s.Value.(gatherer); !gathers && s.earlier != nil && *s.earlier != text {
		return fmt.Errorf("it is already %q, and takes only one value", *s.earlier)
	}
	s.earlier = &text
	return s.Value.Set(text)
}

// IsBoolFlag tells package flag whether the flag may stand without a value.
func (s *strict) IsBoolFlag() bool {
	b, ok := s.Value.(interface{ IsBoolFlag() bool })
	return ok && b.IsBoolFlag()
}

// String allows for the zero value, on which package flag calls it too.
func (s *strict) String() string {
	if s.Value == nil {
		return ""
	}
	return s.Value.String()
}

// A count is a positive whole number that may be written like 1e6.
type count int64

func (c *count) String() string { return strconv.FormatInt(int64(*c), 10) }

func (c *count) Set(text string) error {
	n, err := strconv.ParseInt(text, 10, 64)
	if x, floatErr := strconv.ParseFloat(text, 64); err != nil && floatErr == nil && x == math.Trunc(x) && math.Abs(x) < 1<<63 {
		n = int64(x)
		err = nil
	}
	if err != nil || n < 1 {
		return errors.New("want a whole number from 1 to 9e18, such as 4096 or 1e6")
	}
	*c = count(n)
	return nil
}

// A capacity is a count or "unlimited", in a flag and in JSON alike.
type capacity int64

func capacityVar(flags *flag.FlagSet, value *int64) {
	*value = 1
	flags.Var((*capacity)(value), "capacity", "let a node send `K` packets in a round, or unlimited")
}

func (c capacity) String() string {
	if c == engine.Unlimited {
		return "unlimited"
	}
	return strconv.FormatInt(int64(c), 10)
}

func (c *capacity) Set(text string) error {
	if text == "unlimited" {
		*c = engine.Unlimited
	} else if (*count)(c).Set(text) != nil {
		return errors.New("want a whole number from 1, or unlimited")
	}
	return nil
}

func (c capacity) MarshalJSON() ([]byte, error) {
	if c == engine.Unlimited {
		return []byte(`"unlimited"`), nil
	}
	return []byte(c.String()), nil
}

// A choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value *T
	words []T
}

// choiceVar defines a flag that takes one of the words. Its default is *value.
func choiceVar[T ~string](flags *flag.FlagSet, value *T, name, usage string, words ...T) {
	c := choice[T]{value, words}
	flags.Var(c, name, fmt.Sprintf("%s: `%s`", usage, c.join("|")))
}

func (c choice[T]) String() string {
	if c.value == nil {
		return ""
	}
	return string(*c.value)
}

func (c choice[T]) Set(text string) error {
	if !slices.Contains(c.words, T(text)) {
		return fmt.Errorf("choose one of %s", c.join(", "))
	}
	*c.value = T(text)
	return nil
}

func (c choice[T]) join(separator string) string {
	words := make([]string, len(c.words))
	for i, word := range c.words {
		words[i] = string(word)
	}
	return strings.Join(words, separator)
}

// words are a list with commas between. Each use of the flag adds to it.
type words []string

func (*words) gathers() {}

func (w *words) String() string { return strings.Join(*w, ",") }

func (w *words) Set(text string) error {
	for word := range strings.SplitSeq(text, ",") {
		*w = append(*w, strings.TrimSpace(word))
	}
	return nil
}

// nodeNames are one for each use of a flag. Their text has a line for each, so that the options of a JSON report repeat the run.
type nodeNames []string

func (*nodeNames) gathers() {}

func (n *nodeNames) String() string { return strings.Join(*n, "\n") }

func (n *nodeNames) Set(text string) error {
	*n = append(*n, text)
	return nil
}

// A period is a positive duration.
type period time.Duration

func (p *period) String() string { return time.Duration(*p).String() }

func (p *period) Set(text string) error {
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return errors.New("want a positive time with its unit, such as 90s or 2h")
	}
	*p = period(d)
	return nil
}

// periodVar defines a flag that takes a positive duration. Its default is *value.
func periodVar(flags *flag.FlagSet, value *time.Duration, name, usage string) {
	flags.Var((*period)(value), name, usage)
}
