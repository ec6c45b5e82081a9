package main

import (
	"runtime"

	"github.com/pkg/profile"
)

// profileFile returns the name that the profiler gives its file.
func profileFile(kind string) string {
	if kind == "trace" {
		return "trace.out"
	}
	return kind + ".pprof"
}

// profiled calls run under the profiler that -profile names, if any.
func (a *app) profiled(run func() error) error {
	kind := a.flags.profile
	if kind == "" {
		return run()
	}
	mode := profile.CPUProfile
	switch kind {
	case "mem":
		mode = func(p *profile.Profile) {
			profile.MemProfile(p) // which sets the rate of sampling
			profile.MemProfileAllocs(p)
		}
	case "block":
		mode = profile.BlockProfile
	case "trace":
		mode = profile.TraceProfile
	}
	// The profiler's own signal handler would exit 0 before a checkpoint is saved.
	defer profile.Start(mode, profile.ProfilePath("."), profile.NoShutdownHook, profile.Quiet).Stop()
	if kind == "mem" {
		defer runtime.GC() // a profile has only what was allocated before the last collection
	}
	defer a.meter.say("profile: " + profileFile(kind))
	return run()
}
