// Package ledger is what a run has done so far, in the form that checkpoints store.
// The names of its types' fields are the format, and must not change.
package ledger

import (
	"github.com/drw/drw/internal/checkpoint"
	"github.com/drw/drw/solver/internal/sampling"
)

// A Run is everything that the systems of one component need to resume.
type Run struct {
	System int             // the first that is not finished
	Search *sampling.State // that system's, if it has begun
	Sums   Sums
}

// Afresh returns the state of a run that has not begun, and a store that keeps nothing.
func Afresh(int) (*Run, Store, error) { return new(Run), (*checkpoint.File[Run])(nil), nil }

// A Store keeps a run's state.
type Store interface {
	Due() bool
	Save(*Run)
	Refuse(cause error) error
}
