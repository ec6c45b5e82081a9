package limits

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// With DRW_TEST_ROOT set, the test binary reports the limit that it finds in that tree.
func TestMain(m *testing.M) {
	root := os.Getenv("DRW_TEST_ROOT")
	if root == "" {
		os.Exit(m.Run())
	}
	if syscall.Chroot(root) == nil {
		fmt.Print(Check("it", 1e18))
	}
}

// Slurm limits a job and a step, and runs the task in a group below them that has no limit.
func TestLimitOnAParentGroup(t *testing.T) {
	const unlimited = "9223372036854771712\n"
	for name, files := range map[string]map[string]string{
		"v2": {
			"proc/self/cgroup":    "0::/slurmstepd.scope/job_7/step_0/user/task_0\n",
			"proc/self/mountinfo": "30 23 0:26 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw\n",
			"sys/fs/cgroup/slurmstepd.scope/job_7/memory.max":                    "70000000\n",
			"sys/fs/cgroup/slurmstepd.scope/job_7/step_0/user/memory.max":        "90000000\n",
			"sys/fs/cgroup/slurmstepd.scope/job_7/step_0/user/task_0/memory.max": "max\n",
		},
		"v1": {
			"proc/self/cgroup":                                                           "4:memory:/slurm/uid_1/job_7/step_0/task_0\n0::/\n",
			"proc/self/mountinfo":                                                        "36 32 0:33 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes":                                 unlimited,
			"sys/fs/cgroup/memory/slurm/uid_1/job_7/memory.limit_in_bytes":               "70000000\n",
			"sys/fs/cgroup/memory/slurm/uid_1/job_7/step_0/task_0/memory.limit_in_bytes": unlimited,
			"sys/fs/cgroup/memory/slurm/uid_1/job_7/step_0/task_0/memory.stat":           "rss 0\nhierarchical_memory_limit 70000000\n",
		},
	} {
		root := t.TempDir()
		for path, text := range files {
			require.NoError(t, os.MkdirAll(filepath.Join(root, filepath.Dir(path)), 0o700))
			require.NoError(t, os.WriteFile(filepath.Join(root, path), []byte(text), 0o600))
		}
		cmd := exec.Command(os.Args[0])
		cmd.Env = []string{"DRW_TEST_ROOT=" + root, "GORACE=atexit_sleep_ms=0"}
		out, err := cmd.Output()
		require.NoError(t, err)
		if len(out) == 0 {
			t.Skip("this user may not change a process's root")
		}
		assert.Contains(t, string(out), "70 MB is available, by the limit of the control group", name)
	}
}
