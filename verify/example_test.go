package verify_test

import (
	"fmt"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

func ExampleCheck() {
	var b sample.Builder
	b.Compare(b.Word("t"), pdfa.Better, b.Word("d", "o"), 1)
	s := b.Sample()
	broken, _ := verify.Check(s, generate.Garden())
	for _, v := range broken {
		fmt.Println(s.Format(v.Entry), "but the model says", v.Got)
	}
	// Output: t > do but the model says |
}
