package main

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// listCells prints a command for each missing cell. Each stands alone and works from any
// folder: its paths are absolute, and it spells out what decides the result.
func (w *tableWork) listCells() error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	dir, err := filepath.Abs(string(w.sweep.Folder))
	if err != nil {
		return err
	}
	if strings.ContainsAny(program+dir, "\r\n") {
		return errors.New("a path with a line break in it cannot go in a list of one command a line")
	}
	words := []string{
		shellWord(program), "table", "-dir", shellWord(dir),
		w.sweep.Params.String(), "-max-rounds", strconv.FormatInt(w.sweep.MaxRounds, 10),
	}
	for _, name := range []string{"workers", "kernel", "checkpoint-every", "max-time"} {
		if w.flags.given(name) {
			words = append(words, "-"+name, shellWord(w.flags.text(name)))
		}
	}
	for _, id := range w.missing {
		w.print(strings.Join(words, " ") + " -cell " + id.String() + "\n")
	}
	return nil
}

var plainWord = regexp.MustCompile(`^[\w./+:,@-]+$`)

// shellWord quotes text for a POSIX shell, if it needs that.
func shellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
