package ledger

import (
	"maps"
	"slices"
)

// ListState is how far a list of pairs has come. R is the result of one pair.
type ListState[R any] struct {
	Pairs []R
	Done  []bool
	Begun Begun
	Rows  map[int]*Row // of the finished pairs from which others are worked out
	// Running is only read. Older files have in it the state of the first pair not done.
	Running *Run
}

// A Row is what the run of one pair says about some other nodes: how far the potential drops from its source to each.
type Row struct {
	Drops, Errors []float64
	Exact         []float64 // the referee's drops, or nil if there was no check
}

// ExactRow returns the row of drops that have no error.
func ExactRow(drops []float64) *Row { return &Row{Drops: drops, Errors: make([]float64, len(drops))} }

// A List keeps the state of pairs that run at the same time, each of which owns
// its own elements of Pairs and Done.
type List[R any] struct {
	ListState[R]
	book[ListState[R]]
}

// NewList returns a list of so many pairs, none of them done.
func NewList[R any](pairs int) *List[R] {
	return &List[R]{ListState: ListState[R]{Pairs: make([]R, pairs), Done: make([]bool, pairs), Begun: Begun{}, Rows: map[int]*Row{}}}
}

// Open makes a file the list's checkpoint, and takes the state from it if it exists.
func (l *List[R]) Open(f File) error {
	stored, err := l.open(f, &l.ListState, l.Begun)
	if stored == nil {
		return err
	}
	l.Pairs, l.Done = stored.Pairs, stored.Done
	maps.Copy(l.Begun, stored.Begun)
	maps.Copy(l.Rows, stored.Rows)
	if stored.Running != nil {
		l.Begun[slices.Index(l.Done, false)] = stored.Running.encode()
	}
	return nil
}

// Record sets a pair's result, final or not, and its row unless that is nil. Its error is the
// file's refusal, which ends the whole list.
func (l *List[R]) Record(i int, result R, row *Row, done bool) error {
	return l.enter(i, done, func() {
		if l.Pairs[i], l.Done[i] = result, l.Done[i] || done; row != nil {
			l.Rows[i] = row
		}
	})
}
