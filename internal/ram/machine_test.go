package ram

import (
	"testing"
	"testing/fstest"
)

func TestTheLeastThrottleOfAnyEnclosingCgroupCounts(t *testing.T) {
	root := fstest.MapFS{
		"proc/self/cgroup":                {Data: []byte("1:cpu:/old\n0::/a/b/c\n")},
		"sys/fs/cgroup/a/b/c/memory.high": {Data: []byte("max\n")},
		"sys/fs/cgroup/a/b/memory.high":   {Data: []byte("5000\n")},
		"sys/fs/cgroup/a/memory.high":     {Data: []byte("3000\n")},
		"sys/fs/cgroup/old/memory.high":   {Data: []byte("1000\n")},
	}
	if got, none := throttledAbove(root), throttledAbove(fstest.MapFS{}); got != 3000 || none < 1<<62 {
		t.Errorf("got %d, and with no cgroup %d", got, none)
	}
}
