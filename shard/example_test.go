package shard_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/search"
	"github.com/mcpdfa/mcpdfa/shard"
)

func ExampleCombine() {
	s := generate.Characteristic(generate.Garden())
	var records []*shard.Record
	for index := 1; index <= 2; index++ { // each of these could run on another machine
		record, err := shard.Solve(context.Background(), s, 5, search.Shard{Index: index, Count: 3}, "example", search.Options{})
		if err != nil {
			log.Fatal(err)
		}
		records = append(records, record)
	}
	verdict, _ := shard.Combine(records)
	fmt.Println(verdict.Outcome == shard.None, "rerun", verdict.Rerun)
	// Output: false rerun [3]
}
