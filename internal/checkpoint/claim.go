package checkpoint

import (
	"context"
	"fmt"

	"github.com/drw/drw/internal/output"
)

// claimed is the key under which a context says that its run has the file at a path.
type claimed string

// Claim takes the file at path for one run, until release is called or the process ends in
// any way. It fails if another run has the file, in this process or any other. Under the
// context that it returns, a claim of the same path succeeds at once, so that each way into
// a run can make one. An empty path claims nothing.
func Claim(ctx context.Context, path string) (_ context.Context, release func(), err error) {
	if path == "" || ctx.Value(claimed(path)) != nil {
		return ctx, func() {}, nil
	}
	release, ok := output.LockFile(path)
	if !ok {
		return ctx, nil, fmt.Errorf("checkpoint %s is in use by another run; wait for that to end, or name another file", path)
	}
	return context.WithValue(ctx, claimed(path), true), release, nil
}
