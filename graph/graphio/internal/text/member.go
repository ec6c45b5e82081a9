package text

import (
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	maxEntries = 1 << 20
	maxListed  = 20 // names in a message
)

var errTooMany = fmt.Errorf("the archive has more than %d entries; unpack the graph first", maxEntries)

// These patterns match the base name of a member in lower case.
var (
	// paperwork is never a graph.
	paperwork = regexp.MustCompile(`^(\.|(readme|licen[cs]e|copying|citation)\b)|\.(html?|md|pdf|bib|png|jpe?g|svg)$`)
	// konectExtra and suiteSparseExtra are what those collections put beside a graph.
	konectExtra      = regexp.MustCompile(`^(meta|ent|rel)\.`)
	suiteSparseExtra = regexp.MustCompile(`^_((b|x|coord)\.mtx|\w*name\.txt)$`)
)

// A chooser is offered the names in an archive, and finds the one to read.
type chooser struct {
	wanted     string // a member's path or the end of it, or "" to go by the names
	entries    int
	all        nameList
	candidates nameList
	exact      bool // a candidate's whole path is wanted
}

// offer reports whether a member is the only choice so far. A later copy of a member
// replaces it, as when the archive is unpacked.
func (c *chooser) offer(name string) bool {
	c.all.add(name)
	if c.wanted != "" {
		return c.offerWanted(name)
	}
	if paperwork.MatchString(base(name)) || slices.ContainsFunc(c.candidates.names, func(main string) bool { return accompanies(name, main) }) {
		return false
	}
	c.candidates.names = slices.DeleteFunc(c.candidates.names, func(other string) bool { return accompanies(other, name) })
	c.candidates.add(name)
	return c.candidates.len() == 1
}

func (c *chooser) offerWanted(name string) bool {
	have, want := path.Clean(name), path.Clean(c.wanted)
	switch exact := have == want; {
	case exact && !c.exact:
		c.exact = true
		c.candidates = nameList{}
	case !exact && (c.exact || !strings.HasSuffix(have, "/"+want)):
		return false
	}
	c.candidates.add(name)
	return c.candidates.len() == 1
}

// accompanies reports whether a member is one of those that a collection puts beside main.
func accompanies(member, main string) bool {
	name, mainName := base(member), base(main)
	if strings.HasPrefix(mainName, "out.") {
		return konectExtra.MatchString(name)
	}
	stem, matrix := strings.CutSuffix(mainName, ".mtx")
	rest, related := strings.CutPrefix(name, stem)
	return matrix && related && suiteSparseExtra.MatchString(rest)
}

func base(name string) string { return strings.ToLower(path.Base(name)) }

// settle returns an error unless there is one choice.
func (c *chooser) settle(archive *File) error {
	switch found := c.candidates.len(); {
	case c.all.len() == 0:
		return archive.wrap(errors.New("the archive holds no files"))
	case found == 0 && c.wanted != "":
		return archive.wrap(fmt.Errorf("the archive has no member %q; -member can name %s", c.wanted, c.all))
	case found == 0:
		return archive.wrap(fmt.Errorf("no file in the archive is named like a graph; -member can name %s", c.all))
	case found > 1:
		q := Question{Found: fmt.Sprintf("the archive holds %d files that could be meant", found)}
		for _, name := range c.candidates.names {
			q.Answers = append(q.Answers, If(Flag("-member", name), "that file"))
		}
		return &QuestionError{File: archive.Name, Questions: []Question{q}}
	}
	return nil
}

// A nameList keeps its first names, each once, and counts the rest.
type nameList struct {
	names []string
	more  int
}

func (l *nameList) add(name string) {
	switch {
	case slices.ContainsFunc(l.names, func(earlier string) bool { return path.Clean(earlier) == path.Clean(name) }):
	case len(l.names) < maxListed:
		l.names = append(l.names, name)
	default:
		l.more++
	}
}

func (l nameList) len() int { return len(l.names) + l.more }

func (l nameList) String() string {
	shown := make([]string, len(l.names))
	for i, name := range l.names {
		shown[i] = printable(name)
	}
	if l.more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), l.more)
	}
	return strings.Join(shown, ", ")
}

// printable returns a member's name as it can stand in a message of one line.
func printable(name string) string {
	const most = 200
	if len(name) > most {
		name = "..." + name[len(name)-most:]
	}
	if quoted := strconv.Quote(name); quoted[1:len(quoted)-1] != name {
		return quoted
	}
	return name
}
