package main

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	commit = os.Getenv("DRW_TEST_COMMIT")
	testscript.Main(suite{m}, map[string]func(){"drwbench": main})
}

// A suite is the tests, as against the drwbench that they start from the same binary.
type suite struct{ *testing.M }

func (s suite) Run() int {
	// Under nohup a child would inherit an ignored SIGHUP. A caught one it does not.
	if signal.Ignored(syscall.SIGHUP) {
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	return s.M.Run()
}

// TestScripts runs the scripts in testdata/script. Beside the usual commands they have:
//
//	exits CODE ARG...        run drwbench and require that exit code
//	field PATH = TEXT        require a value in the JSON on stdout; PATH is like pairs.0.u
//	field PATH within LO HI  require a number there in that range
//	gunzip FILE              decompress a file to stdout
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			env.Setenv("DRW_TEST_COMMIT", "0123456789ab")
			scripts, err := filepath.Abs("../../scripts")
			env.Setenv("SCRIPTS", scripts)
			return err
		},
		Condition: func(condition string) (bool, error) {
			path, ok := strings.CutPrefix(condition, "exists:")
			if !ok {
				return false, errors.New("unknown condition")
			}
			_, err := os.Stat(path)
			return err == nil, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "field": field, "gunzip": gunzip},
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec("drwbench", args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func gunzip(ts *testscript.TestScript, _ bool, args []string) {
	z, err := gzip.NewReader(strings.NewReader(ts.ReadFile(args[0])))
	ts.Check(err)
	_, err = io.Copy(ts.Stdout(), z)
	ts.Check(err)
}

func field(ts *testscript.TestScript, _ bool, args []string) {
	value := json.RawMessage(ts.ReadFile("stdout"))
	for key := range strings.SplitSeq(args[0], ".") {
		if i, err := strconv.Atoi(key); err == nil {
			var list []json.RawMessage
			ts.Check(json.Unmarshal(value, &list))
			value = list[i]
			continue
		}
		var object map[string]json.RawMessage
		ts.Check(json.Unmarshal(value, &object))
		value = object[key]
		if value == nil {
			ts.Fatalf("no field %s", key)
		}
	}
	number := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		ts.Check(err)
		return x
	}
	switch text := string(value); {
	case args[1] == "=" && text == args[2]:
	case args[1] == "within" && number(args[2]) <= number(text) && number(text) <= number(args[3]):
	default:
		ts.Fatalf("%s is %s, want %v", args[0], text, args[1:])
	}
}
