package graphio

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestListOfNodes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "list")
	require.NoError(t, os.WriteFile(path, []byte("source,target\n1,2\n2,3\n3,New York\nNew York,\"Doe, Jane\"\n\"#tag\",1\n"), 0o600))
	g, err := ReadFile(t.Context(), path, Options{})
	require.NoError(t, err)
	for file, want := range map[string]string{
		"3\n1\n":                               "3|1",
		"\ufeff# patches\r\n3.0\r\n\r\n1e0":    "3|1",
		"3 1 2\n":                              "3|1|2",
		"3,1,\n2,,\n":                          "3|1|2",
		"node\n3\nNew York\n\"Doe, Jane\"\n":   "3|New York|Doe, Jane",
		"New York\nDoe, Jane\n":                "New York|Doe, Jane",
		"area;Node ID\n2;3\n2;1\n":             "3|1",
		"id,name\n7,New York\n8,1\n":           "New York|1",
		",0\n0,3\n1,1\n":                       "3|1",
		"\"\",\"x\"\n\"1\",3\n\"2\",2\n":       "3|2",
		"\"x\"\n\"1\" 3\n\"2\" 2\n":            "3|2",
		"3\n1\n3\n":                            "3|1 (line 3: the node \"3\" is also on line 1",
		"3\n#tag\n":                            "line 2: this line would be a comment",
		"3\n1\nfour\n":                         "line 3: the graph has no node \"four\"",
		"Boston\n3\n":                          "line 1: the graph has no node \"Boston\"",
		"node,area\n3,1\n9,2\n":                "line 3: the graph has no node \"9\"",
		"node,\nNew York,\n3,\n":               "New York|3",
		"Survey of May\nnode,area\n3,1\n1,2\n": "3|1",
		"node\n3\nNew Delhi\n":                 "line 3: the graph has no node \"New Delhi\"",
		"node\n":                               "holds no nodes",
	} {
		require.NoError(t, os.WriteFile(path, []byte(file), 0o600))
		warned := ""
		nodes, err := ReadNodesFile(t.Context(), path, g, Options{Warn: func(message string) { warned = " (" + message[strings.Index(message, "line"):] }})
		if err != nil {
			assert.True(t, strings.Contains(err.Error(), want) && !strings.Contains(want, "|"), "%q: %v", file, err)
			continue
		}
		var names []string
		for _, u := range nodes {
			names = append(names, g.Name(u))
		}
		got := strings.Join(names, "|") + warned
		assert.True(t, got == want || strings.Contains(want, "(") && strings.HasPrefix(got, want), "%q: %s", file, got)
	}
}
