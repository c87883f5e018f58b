// Package format reads and writes sample files: .pref, CSV and TSV, JSON and
// JSON Lines, Abbadingo, StaMinA, lists and traces, in the usual encodings and
// gzipped or not.
//
// Each reader finds the entries of its format and hands the words, as they are
// spelt, to a collector. Only when the whole file is in does the collector
// decide what the symbols are. The syntax of each format is in docs/formats.md.
package format
