// Package ledger is what a run has done so far, in the form that checkpoints store.
// The names of its types' fields are the format, and must not change.
package ledger

import "github.com/drw/drw/solver/internal/sampling"

// A Run is everything that a run needs to resume.
type Run struct {
	System int             // the first that is not finished
	Search *sampling.State // that system's, if it has begun
	Sums   Sums
}

// A Store keeps a run's state.
type Store interface {
	Due() bool
	Save(*Run)
	Refuse(cause error) error
}
