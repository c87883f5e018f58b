package mcpdfa

import (
	"regexp"
	"runtime/debug"
	"slices"
)

// release is the version of the library and the command.
const release = "0.4.0"

const modulePath = "github.com/mcpdfa/mcpdfa"

// Version returns the release, such as 0.4.0. A build of an untagged commit adds
// that commit, as in 0.4.0+1a2b3c4d5e6f, and one with uncommitted changes also .dirty.
func Version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return release
	}
	return versionOf(info)
}

// versionOf reads the version that the go command gave this module. For an untagged
// commit that is a pseudo-version, which ends in the commit. It is there whether the
// module was built in a clone, installed by its path, or imported by another program.
func versionOf(info *debug.BuildInfo) string {
	module := &info.Main
	if i := slices.IndexFunc(info.Deps, func(m *debug.Module) bool { return m.Path == modulePath }); i >= 0 {
		module = info.Deps[i]
	}
	if module.Path != modulePath || module.Replace != nil || module.Version == "v"+release {
		return release
	}
	var commit, dirty string
	if pseudo := regexp.MustCompile(`\d{14}-([0-9a-f]{12})`).FindStringSubmatch(module.Version); pseudo != nil {
		commit = pseudo[1]
	}
	for _, setting := range info.Settings { // they describe the main module's clone
		switch {
		case module != &info.Main:
		case setting.Key == "vcs.revision":
			commit = setting.Value[:min(len(setting.Value), 12)]
		case setting.Key == "vcs.modified" && setting.Value == "true":
			dirty = ".dirty"
		}
	}
	if commit == "" {
		return release
	}
	return release + "+" + commit + dirty
}
