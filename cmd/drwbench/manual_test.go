package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/drw/drw/internal/testkit"
)

// page returns a file of the manual, named from the module's root.
func page(t *testing.T, name string) string {
	testkit.Slow(t)
	text, err := os.ReadFile(filepath.Join("..", "..", name))
	require.NoError(t, err)
	return string(text)
}

func runIn(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	require.NoError(t, err, "%v: %s", args, output)
	return string(output)
}

var shellLine = regexp.MustCompile(`(?m)^(drwbench|printf|awk) (.*\\\n)*.*`)

// The commands on a page may use files that earlier ones wrote. A page's slow ones run at a small size.
func TestTheManualsFirstCommandsRun(t *testing.T) {
	t.Parallel()
	smaller := strings.NewReplacer("-n 1e6", "-n 500", "-n 300", "-n 30", "-service fifo", "-service fifo -seeds 2")
	for name, output := range map[string]string{
		"README.md": "sensors.svg", "docs/solving.md": "x.csv", "docs/resistances.md": "r.csv", "docs/positions.md": "map.png",
		"docs/deployment.md": "study.pdf",
	} {
		dir := t.TempDir()
		runIn(t, dir, "sh", "-ec", smaller.Replace(strings.Join(shellLine.FindAllString(page(t, name), -1), "\n")))
		assert.FileExists(t, filepath.Join(dir, output))
	}
}

var goProgram = regexp.MustCompile("(?s)```go\n(.*?)(?:// Output:\n(.*?))?```")

// The programs of today's guide and of every release's run, and print what they promised.
func TestTheManualsProgramsRunInAnotherModule(t *testing.T) {
	t.Parallel()
	pages := []string{page(t, "docs/go.md")}
	require.Equal(t, strings.Count(pages[0], "```go"), strings.Count(pages[0], "// Output:"))
	for _, release := range releases(t) {
		pages = append(pages, page(t, "testdata/release/"+release+"/programs.md"))
	}
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	dir := t.TempDir()
	runIn(t, dir, "go", "mod", "init", "example.com/study")
	runIn(t, dir, "go", "work", "init", ".", root)
	runIn(t, dir, "sh", "-ec", shellLine.FindString(page(t, "docs/deployment.md"))) // which writes the guide's positions
	tried := map[string]bool{}
	for _, text := range pages {
		programs := goProgram.FindAllStringSubmatch(text, -1)
		require.NotEmpty(t, programs)
		for _, program := range programs {
			whole, source, promised := program[0], program[1], program[2]
			if tried[whole] {
				continue
			}
			tried[whole] = true
			require.NoError(t, os.WriteFile(filepath.Join(dir, "main.go"), []byte(source), 0o600))
			printed := runIn(t, dir, "go", "run", ".")
			if promised != "" {
				assert.Equal(t, strings.ReplaceAll(promised, "// ", ""), printed)
			}
		}
	}
}

var (
	link      = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`)
	heading   = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestEveryLinkLeadsSomewhereAndEveryPageIsInTheIndex(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	require.NoError(t, err)
	for _, path := range append(pages, "../../README.md") {
		name := strings.TrimPrefix(filepath.ToSlash(path), "../../")
		if name != "README.md" {
			assert.True(t, strings.Contains(page(t, "README.md"), "]("+name+")"), "the README lacks %s", name)
		}
		for _, l := range link.FindAllStringSubmatch(page(t, name), -1) {
			target := filepath.Join(filepath.Dir(name), cmp.Or(l[1], filepath.Base(name)))
			if _, err := os.Stat(filepath.Join("..", "..", target)); !assert.NoError(t, err, "in %s", name) || l[2] == "" {
				continue
			}
			found := slices.ContainsFunc(heading.FindAllStringSubmatch(page(t, target), -1), func(h []string) bool {
				return strings.ReplaceAll(notAnchor.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == l[2]
			})
			assert.True(t, found, "%s links to %s#%s", name, target, l[2])
		}
	}
}
