package main

import (
	"os"
	"os/exec"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A package belongs to the row of its nearest folder in the table.
func TestImportsPointDownTheTableOfPackages(t *testing.T) {
	const module = "github.com/drw/drw/"
	page, err := os.ReadFile("../../docs/architecture.md")
	require.NoError(t, err)
	_, table, _ := strings.Cut(string(page), "| Package |")
	table, _, _ = strings.Cut(table, "\n\n")
	rows := map[string]int{}
	for i, row := range strings.Split(table, "\n")[2:] {
		for _, name := range regexp.MustCompile("`(.+?)`").FindAllStringSubmatch(strings.Split(row, "|")[1], -1) {
			rows[module+name[1]] = i + 1
		}
	}
	folderOf := func(pkg string) string {
		for folder := pkg; folder != "."; folder = path.Dir(folder) {
			if rows[folder] > 0 {
				return folder
			}
		}
		t.Fatalf("%s is not in the table", pkg)
		return ""
	}

	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	require.NoError(t, err)
	for line := range strings.Lines(string(listing)) {
		packages := strings.Fields(line)
		if packages[0]+"/" == module { // the root, which has only benchmarks
			continue
		}
		from := folderOf(packages[0])
		for _, imported := range packages[1:] {
			if strings.HasPrefix(imported, module) {
				to := folderOf(imported)
				assert.True(t, to == from || rows[to] > rows[from], "%s imports %s", packages[0], imported)
			}
		}
	}
}
