package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// freeText are the flags whose value is text for which there is nothing to offer.
var freeText = []string{"columns", "idle", "max-memory", "propositions", "separator", "shard"}

// A new flag that takes text fails here until it has values, or is known to have none.
func TestTheShellCompletesEveryFlag(t *testing.T) {
	for _, cmd := range (&app{}).root().Commands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			complete, ok := cmd.GetFlagCompletionFunc(flag.Name)
			if !ok { // a switch, or the name of a file
				return
			}
			values, directive := complete(cmd, nil, "")
			takesText := strings.HasPrefix(flag.Value.Type(), "string") && !slices.Contains(freeText, flag.Name)
			if takesText && len(values) == 0 || flag.Name != "solver" && directive != cobra.ShellCompDirectiveNoFileComp {
				t.Errorf("%s --%s: offers %q, with directive %d", cmd.Name(), flag.Name, values, directive)
			}
			// What is offered is what the help lists, and the other way round.
			for _, value := range values {
				if flag.Name != "encoding" && !strings.Contains(flag.Usage, value) {
					t.Errorf("%s --%s: %s is not in the help", cmd.Name(), flag.Name, value)
				}
			}
			list := regexp.MustCompile(`^(?:[a-z-]+, )+[a-z-]+(?: or [a-z-]+)? \(`).FindString(flag.Usage)
			for _, value := range regexp.MustCompile(`[a-z-]+`).FindAllString(list, -1) {
				if value != "or" && !slices.Contains(values, value) {
					t.Errorf("%s --%s: %s is not offered", cmd.Name(), flag.Name, value)
				}
			}
		})
	}
}

func TestEveryOfferedEncodingIsKnown(t *testing.T) {
	for _, encoding := range flagValues["encoding"] {
		if _, err := text.Decode(strings.NewReader(""), encoding, func(error) {}); err != nil {
			t.Errorf("%s: %v", encoding, err)
		}
	}
}
