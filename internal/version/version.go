// Package version names this build of hamsweep.
package version

import "runtime/debug"

const (
	release = "0.1.0"
	module  = "github.com/hamsweep/hamsweep"
)

// String returns the release and the commit from which the program was built, as in 0.1.0+ef182ed5c1a0.
func String() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		info = new(debug.BuildInfo)
	}
	return release + "+" + commit(info)
}

// commit names the source of hamsweep in a build. The go command records a revision when it builds in a clone, and the
// module's version, which holds a tag or a commit, when it has fetched the module.
func commit(info *debug.BuildInfo) string {
	settings := map[string]string{}
	for _, setting := range info.Settings {
		settings[setting.Key] = setting.Value
	}
	if revision := settings["vcs.revision"]; revision != "" && info.Main.Path == module {
		revision = revision[:min(12, len(revision))]
		if settings["vcs.modified"] == "true" {
			return revision + ".modified"
		}
		return revision
	}
	for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
		if m.Path == module && m.Replace == nil && m.Version != "" && m.Version != "(devel)" {
			return m.Version
		}
	}
	return "unknown"
}
