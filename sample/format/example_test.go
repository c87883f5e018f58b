package format_test

import (
	"log"
	"os"
	"strings"

	"github.com/mcpdfa/mcpdfa/sample/format"
)

func Example() {
	s, err := format.Read(strings.NewReader("Left;Right;Relation\nab;a;left\n;b;tie\n"), format.Options{})
	if err == nil {
		err = format.Write(os.Stdout, s, format.Pref)
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// ab > a
	// ε ~ b
}
