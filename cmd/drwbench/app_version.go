package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
)

const unknownVersion = "(devel)"

// commit is set by the Makefile.
var commit string

// version names the commit that the program was built from, with "+dirty" if the
// source differed from it. The go command records none for `go run`, in a git
// worktree or under -buildvcs=false.
var version = sync.OnceValue(func() string {
	if commit != "" {
		return commit
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != unknownVersion {
		return info.Main.Version
	}
	// Only under `go run` is the source sure to be as it was at the build.
	program, _ := os.Executable()
	if _, source, _, ok := runtime.Caller(0); ok && filepath.IsAbs(source) && strings.Contains(program, "go-build") {
		return checkedOut(filepath.Join(source, "..", "..", ".."))
	}
	return unknownVersion
})

// checkedOut returns the version of the checkout at root, as the Makefile does.
func checkedOut(root string) string {
	if _, err := os.Stat(filepath.Join(root, ".git")); err != nil {
		return unknownVersion
	}
	head, err := exec.Command("git", "-C", root, "rev-parse", "--short=12", "HEAD").Output()
	if err != nil {
		return unknownVersion
	}
	name := strings.TrimSpace(string(head))
	changes, err := exec.Command("git", "-C", root, "status", "--porcelain", "--", "*.go", "*.s", "go.mod", "go.sum").Output()
	if err != nil || len(changes) > 0 {
		name += "+dirty"
	}
	return name
}
