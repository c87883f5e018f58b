package verify_test

import (
	"context"
	"fmt"
	"strings"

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

func ExampleCertificate() {
	var b sample.Builder
	b.Compare(b.Word("a"), pdfa.Better, b.Word(), 1)
	b.Compare(b.Word("a", "a"), pdfa.Better, b.Word("a"), 2)
	certificate := `{"format": "pdfa-refutation", "version": 1, "max_states": 2, "alphabet": ["a"]}
0 0 1
1 0
`
	proved, err := verify.Certificate(context.Background(), b.Sample(), strings.NewReader(certificate), verify.CertificateOptions{})
	fmt.Println("more than", proved.MaxStates, "states are needed:", err == nil)
	// Output: more than 2 states are needed: true
}
