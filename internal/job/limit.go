package job

import (
	"sync"
	"time"
)

// TimeLimit returns a Reporter that calls stop once the work has gone on for the given time, or
// never if that is 0. The clock starts at the first progress that is more than preparing, so that
// no limit is too short for a call to get somewhere.
func TimeLimit(limit time.Duration, stop func()) Reporter {
	start := sync.OnceFunc(func() { time.AfterFunc(limit, stop) })
	return func(p Progress) {
		if limit > 0 && !p.Preparing {
			start()
		}
	}
}
