package mcpdfa

import "runtime/debug"

// release is the version of the library and the command.
const release = "0.4.0"

// Version returns the release, and the commit if the build recorded one.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Path == "github.com/mcpdfa/mcpdfa" {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return release + "+" + setting.Value[:min(len(setting.Value), 12)]
			}
		}
	}
	return release
}
