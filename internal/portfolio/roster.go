package portfolio

// roster returns the engines for a problem.
func roster(p *Problem) (entries []*entry) {
	add := func(wanted bool, e *entry) {
		if wanted {
			entries = append(entries, e)
		}
	}
	clean, tolerant := !p.tolerant(), p.tolerant()
	search := &searchEngine{Problem: p}
	add(clean && p.Search, &entry{name: "the search", engine: search, exact: true, account: account{doubt: 1}})
	add(clean && p.SAT, &entry{name: "SAT", engine: &satEngine{Problem: p}, exact: true, account: account{delay: 300 * millisecond, doubt: 32}})
	add(clean, &entry{name: "the learner", engine: &learner{Problem: p}, account: account{delay: 2 * millisecond, doubt: 1}})
	add(clean && p.Search, &entry{name: "the beam", engine: &beam{search: search, width: 1}, account: account{delay: 4 * millisecond, doubt: 8}})
	add(tolerant, &entry{name: "contradictions", engine: &contradictions{Problem: p}, account: account{doubt: 1}})
	add(tolerant && p.Search, &entry{name: "the search", engine: &coreEngine{Problem: p}, exact: true, account: account{delay: 50 * millisecond, doubt: 4}})
	add(tolerant && p.SAT, &entry{name: "SAT", engine: &tolerantSAT{p}, exact: true, account: account{delay: 50 * millisecond, doubt: 4}})
	return entries
}
