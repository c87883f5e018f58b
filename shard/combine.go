package shard

import "errors"

// A Verdict is the answer of a whole search.
type Verdict struct {
	Job
	Outcome Outcome // None only if every shard, and nothing else, is there and found none
	Winner  *Record // the record with the model, if the outcome is Found

	Idle []string // the outcome speaks only of models that loop on these symbols

	Propositions []string // if not nil, it speaks only of models that read no others

	Rerun   []int     // the shards that are missing or stopped
	Foreign []Foreign // records of another search; any of them leaves the outcome Open

	Nodes            int64
	Seconds, Longest float64 // over the shards that finished
}

// A Foreign record differs from most of the others.
type Foreign struct {
	Index  int // among the records given
	Reason string
}

// Combine gives the overall answer. The search in question is the one that most
// records belong to. A shard may be given more than once, as after a rerun.
func Combine(records []*Record) (*Verdict, error) {
	if len(records) == 0 {
		return nil, errors.New("there is no record to combine")
	}
	for _, r := range records {
		if err := r.validate(); err != nil {
			return nil, err
		}
	}
	v := &Verdict{Outcome: Open, Job: commonest(records, func(r *Record) (Job, bool) { return r.Job, true })}
	split := commonest(records, func(r *Record) (string, bool) { return r.Split, r.Job == v.Job && r.Outcome != Open })
	done := make([]bool, v.Shards+1)
	for i, r := range records {
		if reason := r.differsFrom(v.Job, split); reason != "" {
			v.Foreign = append(v.Foreign, Foreign{i, reason})
			continue
		}
		v.Idle, v.Propositions = r.Idle, r.Propositions
		if r.Outcome == Found && v.Winner == nil {
			v.Winner = r
		}
		if r.Outcome != Open && !done[r.Shard] {
			done[r.Shard] = true
			v.Nodes += r.Nodes
			v.Seconds += r.Seconds
			v.Longest = max(v.Longest, r.Seconds)
		}
	}
	v.conclude(done)
	return v, nil
}

func (v *Verdict) conclude(done []bool) {
	for shard := 1; shard <= v.Shards && v.Winner == nil; shard++ {
		if !done[shard] {
			v.Rerun = append(v.Rerun, shard)
		}
	}
	switch {
	case len(v.Foreign) > 0:
		v.Winner = nil
	case v.Winner != nil:
		v.Outcome = Found
	case len(v.Rerun) == 0:
		v.Outcome = None
	}
}

// commonest returns the key that most records have, the earliest on a tie.
func commonest[K comparable](records []*Record, key func(*Record) (K, bool)) (best K) {
	count, most := map[K]int{}, 0
	for _, r := range records {
		if k, ok := key(r); ok {
			count[k]++
			if count[k] > most {
				best, most = k, count[k]
			}
		}
	}
	return best
}

func (r *Record) differsFrom(job Job, split string) string {
	switch {
	case r.Sample != job.Sample:
		return "it is for another sample, or other idle symbols or propositions"
	case r.MaxStates != job.MaxStates:
		return "it is for another k"
	case r.Shards != job.Shards:
		return "it is for another number of shards"
	case r.Program != job.Program:
		return "it was written by another version of the program"
	case r.Outcome != Open && r.Split != split:
		return "its program divided the search differently, or used another engine or formula"
	}
	return ""
}
