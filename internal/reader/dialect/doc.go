// Package dialect guesses how a file is to be read: its format, its delimiter, and the role of each column.
// All guesses about the structure of a file are made here, from its first rows, and the options overrule each of
// them. Names choose the roles. The cells then check that choice, and any other possible reading gets a warning.
//
// # The order of the guesses
//
// Within each step, the first rule that fits decides.
//
//  1. The format (format.go): a zip archive is a workbook. Text is .pref if it states an alphabet; then come
//     lists under headings, Scarlet's traces, JSON, Abbadingo, StaMinA, a table, and .pref for all the rest.
//
//  2. The delimiter of a table (table.go): of tab, semicolon and comma, the first under which the file has a
//     known header, else the first under which a column holds answers or labels, else the first that occurs.
//     A bar or a space counts only under a known header. For JSON, json.go finds the records instead.
//
//  3. The header (table.go): the first of 30 rows whose names make up an entry by step 4. Rows above it are titles.
//
//  4. The roles that make up an entry (header.go). Those that the user names come first. The rest are taken from the
//     first of these kinds of table that the names complete:
//
//     a log with a column of 0 and 1 for each proposition (propositions.go)
//     two words and an answer, such as left, right and choice
//     a better and a worse word, such as chosen and rejected
//     two words and the better of them, such as left, right and best
//     a log with an id, an event and a mark (a label, score or class)
//     a word and its mark
//     a list of accepted words beside one of rejected words
//     two words and a rating
//     two words and a column of answers for each rater
//
//     There are three exceptions. Beside an id and an event, x and y are coordinates and not two words. A table is
//     no log of events if it has a column named word or string, or one named trace or sequence that never repeats.
//     Of several columns named like words, the first that does not hold ids is taken.
//
//  5. The optional roles (header.go), by name: a seed and a time in a log, a tie and a result beside two
//     words, a prefix, a weight, a rater and an alphabet. Ranks that repeat also get a question (check.go).
//
//  6. If no row is a header, the cells decide (headerless.go): the columns that the user gives by number; an id and
//     a word, in a file of runs; a word and a label, in either order; two words and an answer, which is a sign, else
//     a word such as "left", else a number in the third column.
//
// # The checks
//
// A layout with names is then compared with the first 1,000 rows, or with more in a log (check.go). Inputs with
// outputs are refused (mealy.go). Rows without a word are found, and a doubtful shape gets a warning (shape.go). So does
// each column that could play a role but has none (rivals.go, logrivals.go), and a reading that differs from that of
// the early releases (earlier.go). Every such warning gives the option for each reading in full (choice.go).
package dialect
