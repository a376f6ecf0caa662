package version

import (
	"runtime/debug"
	"testing"
)

func TestEveryKindOfBuildNamesItsSource(t *testing.T) {
	const fetched = "v0.0.0-20260101000000-0123456789ab"
	clone := []debug.BuildSetting{{Key: "vcs.revision", Value: "0123456789abcdef"}}
	edited := append([]debug.BuildSetting{{Key: "vcs.modified", Value: "true"}}, clone...)
	ours := debug.Module{Path: module, Version: "(devel)"}
	for _, c := range []struct {
		info debug.BuildInfo
		want string
	}{
		{debug.BuildInfo{Main: ours, Settings: clone}, "0123456789ab"},
		{debug.BuildInfo{Main: ours, Settings: edited}, "0123456789ab.modified"},
		{debug.BuildInfo{Main: debug.Module{Path: module, Version: fetched}}, fetched},
		{debug.BuildInfo{Main: debug.Module{Path: "example.org/other"}, Settings: clone, Deps: []*debug.Module{{Path: module, Version: fetched}}}, fetched},
		{debug.BuildInfo{Main: ours}, "unknown"},
	} {
		if got := commit(&c.info); got != c.want {
			t.Errorf("%v gives %q, want %q", c.info, got, c.want)
		}
	}
}
