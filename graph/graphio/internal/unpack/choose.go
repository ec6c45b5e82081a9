package unpack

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
	// graphName is named as a graph by KONECT or by yEd.
	graphName = regexp.MustCompile(`^out\.|\.graphmlz$`)
	// konectExtra and suiteSparseExtra are what those collections put beside a graph.
	konectExtra      = regexp.MustCompile(`^(meta|ent|rel)\.`)
	suiteSparseExtra = regexp.MustCompile(`^_((b|x|coord)\.mtx|\w*name\.txt)$`)
)

// A Kind says how much an extension speaks for a graph.
type Kind uint8

// Any other extension has the Kind 0.
const (
	Possible Kind = iota + 1
	Likely
)

// A chooser is offered the names in an archive, and finds the one to read.
type chooser struct {
	wanted     string // a member's path or the end of it, or "" to go by the names
	kinds      map[string]Kind
	entries    int
	all        nameList
	candidates nameList
	passedOver nameList // left aside on a guess
	exact      bool     // a candidate's whole path is wanted
}

// offer reports whether a member is the only choice so far. A later copy of a member
// replaces it, as when the archive is unpacked.
func (c *chooser) offer(name string) bool {
	c.all.add(name)
	if c.wanted != "" {
		return c.offerWanted(name)
	}
	if paperwork.MatchString(base(name)) || slices.ContainsFunc(c.candidates.names, func(main string) bool { return c.yields(name, main) }) {
		return false
	}
	c.candidates.names = slices.DeleteFunc(c.candidates.names, func(other string) bool { return c.yields(other, name) })
	c.candidates.add(name)
	return c.candidates.len() == 1
}

func (c *chooser) offerWanted(name string) bool {
	have, want := path.Clean(name), path.Clean(c.wanted)
	switch exact := have == want; {
	case exact && !c.exact:
		c.exact, c.candidates = true, nameList{}
	case !exact && (c.exact || !strings.HasSuffix(have, "/"+want)):
		return false
	}
	c.candidates.add(name)
	return c.candidates.len() == 1
}

// yields reports whether a member only accompanies main, and notes it if that is a guess.
func (c *chooser) yields(member, main string) bool {
	name, mainName := base(member), base(main)
	stem := strings.TrimSuffix(mainName, path.Ext(mainName))
	rest, related := strings.CutPrefix(name, stem)
	matrix := related && path.Ext(mainName) == ".mtx"
	switch {
	case strings.HasPrefix(mainName, "out.") && konectExtra.MatchString(name), matrix && suiteSparseExtra.MatchString(rest):
		return true
	case matrix && strings.HasPrefix(rest, "_") && base(path.Dir(main)) == stem, // SuiteSparse's x/x.mtx
		related && rest == ".txt" && name != mainName && c.kind(mainName) == Likely, // a description
		c.kind(mainName) > c.kind(name):
		c.passedOver.add(member)
		return true
	}
	return false
}

func (c *chooser) kind(name string) Kind {
	name = strings.TrimSuffix(strings.TrimSuffix(name, ".gz"), ".bz2")
	if graphName.MatchString(name) {
		return Likely
	}
	return c.kinds[path.Ext(name)]
}

func base(name string) string { return strings.ToLower(path.Base(name)) }

// settle returns an error unless there is one choice, and warns if that was a guess.
func (c *chooser) settle(archive *File) error {
	switch found := c.candidates.len(); {
	case c.all.len() == 0:
		return archive.wrap(errors.New("the archive holds no files"))
	case found == 0 && c.wanted != "":
		return archive.wrap(fmt.Errorf("the archive has no member %q; -member can name %s", c.wanted, c.all))
	case found == 0:
		return archive.wrap(fmt.Errorf("no file in the archive is named like a graph; -member can name %s", c.all))
	case found > 1:
		return archive.wrap(fmt.Errorf("the archive holds %d files that could be meant: %s; unpack one, or choose a graph with -member NAME", found, c.candidates))
	case c.passedOver.len() > 0:
		archive.warn(fmt.Sprintf("%s: %s is read, and not %s; -member chooses another", archive.Name, printable(c.candidates.names[0]), c.passedOver))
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
