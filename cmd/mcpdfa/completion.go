package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagValues are what the shell offers for a flag, in every command that has it.
// Some of these flags take other values as well.
var flagValues = map[string][]string{
	"algorithm":    {"rpni", "edsm"},
	"encoding":     {"utf-8", "utf-16le", "utf-16be", "windows-1250", "windows-1251", "windows-1252", "iso-8859-1", "iso-8859-2", "macintosh"},
	"engine":       {"auto", "sat", "search"},
	"formula":      formulas,
	"input-format": {"pref", "csv", "tsv", "xlsx", "json", "jsonl", "abbadingo", "stamina", "dfaminer", "lists", "trace"},
	"labels":       {"paper", "words", "scores", "costs", "classes", "sum"},
	"solver":       {"embedded", "gini", "cadical", "kissat", "minisat"},
	"symbols":      {"chars", "words"},
}

// complete offers the values of one command's flag to the shell.
func (c *command) complete(flag string, values []string) {
	c.completeWith(flag, func() []string { return values })
}

// completeWith is complete for values that are not known yet.
func (c *command) completeWith(flag string, values func() []string) {
	_ = c.cmd.RegisterFlagCompletionFunc(flag, func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return values(), cobra.ShellCompDirectiveNoFileComp
	}) // fails only for an unknown flag
}

// completeFlags tells the shell what to offer for the flags that have no completion
// of their own. It offers file names only where the help calls the value FILE or MODEL.
func completeFlags(root *cobra.Command) {
	for _, cmd := range root.Commands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if value, _ := pflag.UnquoteUsage(flag); value == "" || value == "FILE" || value == "MODEL" {
				return
			}
			directive := cobra.ShellCompDirectiveNoFileComp
			if flag.Name == "solver" { // it may also be the path of a program
				directive = cobra.ShellCompDirectiveDefault
			}
			_ = cmd.RegisterFlagCompletionFunc(flag.Name, cobra.FixedCompletions(flagValues[flag.Name], directive)) // fails if it has its own
		})
	}
}
