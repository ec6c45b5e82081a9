// Performance prints the tables of docs/performance.md, by timing the drwbench that it is given.
package main

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/klauspost/cpuid/v2"

	"github.com/drw/drw/bench/internal/page"
	"github.com/drw/drw/internal/limits"
	"github.com/drw/drw/internal/output"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: performance DRWBENCH")
	}
	if err := measure(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func measure(program string) error {
	program, err := filepath.Abs(program)
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "performance")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	d := drwbench{program, folder}
	fmt.Printf("%d cores of %s, with %s\n", limits.Cores(), cpuid.CPU.BrandName, runtime.Version())
	for _, table := range []func() error{d.solves, d.referee, d.throughput, d.others} {
		if err := table(); err != nil {
			return err
		}
	}
	return nil
}

// drwbench is the program, and the folder in which it runs.
type drwbench struct{ program, folder string }

// A timing is what one command took, with the fields of its report that the tables need.
type timing struct {
	seconds, megabytes float64

	Phases   struct{ Loading, Planning, Running, Rounds float64 } `json:"phase_seconds"`
	Messages float64
	Check    struct {
		L2    float64
		Worst float64 `json:"max_guaranteed"`
	}
	Plain        rate
	Runs, Sparse []rate
}

type rate struct {
	Way, Kernel string
	Workers     int
	Moves       float64 `json:"moves_per_sec"`
}

// time runs a command. A check that fails is an error.
func (d drwbench) time(arguments string) (t timing, err error) {
	command := exec.Command(d.program, append(strings.Fields(arguments), "-json")...)
	command.Dir = d.folder
	began := time.Now()
	report, err := command.Output()
	if err != nil {
		return t, fmt.Errorf("drwbench %s: %w", arguments, err)
	}
	t.seconds = time.Since(began).Seconds()
	t.megabytes = float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
	return t, json.Unmarshal(report, &t)
}

func (d drwbench) solves() error {
	page.Heading(os.Stdout, "Graph", "Seconds", "Loading", "Planning", "Rounds", "Assessing", "Peak MB", "Messages", "Error, 2-norm", "Worst guaranteed node")
	for _, graph := range []string{
		"star -n 1e6", "complete -n 1e6", "ramanujan -n 1e6", "regular -n 1e6", "hypercube -n 1e6", "erdos-renyi -n 1e6",
		"binary-tree -n 1e6", "grid -n 1e6", "rgg-knn -n 1e6", "rgg -n 1e6", "rgg -n 1e7",
	} {
		t, err := d.time("-topology " + graph)
		if err != nil {
			return err
		}
		p := t.Phases
		fmt.Printf("| `%s` | %.1f | %.1f | %.1f | %.1f | %.1f | %.0f | %s | %.3f | %.3f |\n",
			graph, t.seconds, p.Loading, p.Planning, p.Rounds, p.Running-p.Rounds, t.megabytes, page.Scientific(t.Messages), t.Check.L2, t.Check.Worst)
	}
	return nil
}

func (d drwbench) referee() error {
	page.Heading(os.Stdout, "Topology", "Seconds", "With weights from 1 to 10⁶")
	for _, name := range []string{"binary-tree", "regular", "erdos-renyi", "grid", "rgg-knn", "rgg"} {
		fmt.Print("| ", name, " |")
		for _, weights := range []string{"", " -weight-decades 6"} {
			t, err := d.time("-process exact -workers 1 -n 1e6 -topology " + name + weights)
			if err != nil {
				return err
			}
			fmt.Printf(" %.1f |", t.Phases.Planning+t.Phases.Running)
		}
		fmt.Println()
	}
	return nil
}

func (d drwbench) throughput() error {
	for i, graph := range []string{
		"rgg", "rgg -weight-decades 2", "erdos-renyi", "regular", "grid", "binary-tree", "complete", "rgg -shuffle", "grid -shuffle", "binary-tree -shuffle",
	} {
		t, err := d.time("speed -n 1e6 -trial-time 100ms -topology " + graph)
		if err != nil {
			return err
		}
		titles := []string{"Graph", "Way", "Plain loop"}
		row := fmt.Sprintf("| `%s` | %s | %.0f |", graph, t.Runs[len(t.Runs)-1].Way, t.Plain.Moves/1e6)
		for _, r := range t.Runs {
			titles = append(titles, fmt.Sprintf("%s, %d", r.Kernel, r.Workers))
			row += fmt.Sprintf(" %.0f |", r.Moves/1e6)
		}
		if i == 0 {
			page.Heading(os.Stdout, append(titles, "Sparse, random", "Sparse, rotors")...)
		}
		fmt.Printf("%s %.0f | %.0f |\n", row, t.Sparse[0].Moves/1e6, t.Sparse[1].Moves/1e6)
	}
	return nil
}

// others times commands of which some read what an earlier one wrote.
func (d drwbench) others() error {
	if err := output.WriteFile(filepath.Join(d.folder, "points.csv"), writePoints); err != nil {
		return err
	}
	page.Heading(os.Stdout, "Command", "Seconds", "Peak MB")
	for _, arguments := range []string{
		"graph -topology erdos-renyi -n 1e6 -out edges.txt", "graph -graph edges.txt",
		"graph -topology regular -n 333334 -out edges.graphml", "graph -graph edges.graphml",
		"graph -points points.csv -range 0.004", "graph -points points.csv -nearest 12",
		"resistance -topology grid -n 1e4 -edges -process exact", "resistance -topology grid -n 1e3 -edges -process signed",
		"tree -topology grid -n 1e6", "simulate -topology rgg -n 300 -sources all",
	} {
		t, err := d.time(arguments)
		if err != nil {
			return err
		}
		fmt.Printf("| `%s` | %.1f | %.0f |\n", arguments, t.seconds, t.megabytes)
	}
	return nil
}

// writePoints holds none of them, since a child's peak memory starts from its parent's.
func writePoints(w io.Writer) error {
	_, err := fmt.Fprintln(w, "id,x,y")
	random := rand.New(rand.NewPCG(1, 1))
	for u := 0; u < 1e6 && err == nil; u++ {
		_, err = fmt.Fprintf(w, "%d,%.6f,%.6f\n", u, random.Float64(), random.Float64())
	}
	return err
}
