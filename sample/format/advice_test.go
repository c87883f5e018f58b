package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	adviceInMessage = regexp.MustCompile(`Options\.(Columns|Labels|Symbols|Separator|Format)=('[^']*'|\S+)( confirms)?|Options\.Sets`)
	placeholder     = regexp.MustCompile(`\b[A-D]\b|ANSWER|good=4|0=left|a=left`)
)

// followed returns the options with one piece of advice added.
func followed(opts Options, field, value string) Options {
	switch field {
	case "Columns":
		opts.Columns = value
	case "Labels":
		opts.Labels = strings.TrimPrefix(opts.Labels+","+value, ",")
	case "Symbols":
		opts.Symbols = Symbols(value)
	case "Separator":
		opts.Separator = value
	case "Format":
		opts.Format = Format(value)
	default:
		opts.Sets = true
	}
	return opts
}

// followAdvice reads a file again with each option that a message gives in full. Advice that confirms a guess
// must give the same sample, and end that message. Of the other advice in a message, some must make the file readable.
func followAdvice(t *testing.T, content string, opts Options) {
	t.Helper()
	if len(content) > 1<<12 { // such files test the limits
		return
	}
	first, warnings, err := read(content, opts)
	messages := strings.Split(warnings, "\n")
	if err != nil {
		messages = []string{err.Error()}
	}
	for _, message := range messages {
		var failures []error
		isAboutOptions := strings.Contains(message, "cannot be used") || strings.Contains(message, " is for ")
		pieces := adviceInMessage.FindAllStringSubmatch(message, -1)
		for _, piece := range pieces {
			value := strings.TrimRight(piece[2], ",;")
			if strings.HasPrefix(value, "'") {
				value = strings.Trim(value, "'")
			}
			if placeholder.MatchString(value) || isAboutOptions {
				continue
			}
			got, again, failure := read(content, followed(opts, piece[1], value))
			if failure != nil || slices.Contains(strings.Split(again, "\n"), message) {
				failures = append(failures, fmt.Errorf("%s gives %q, %w", piece[0], again, failure))
			}
			if piece[3] != "" && err == nil && (got != first || strings.Contains(again, message)) {
				t.Errorf("%q: %s changes %s to %s, %v, or leaves the warning %q", content, piece[0], first, got, failure, again)
			}
		}
		if len(failures) > 0 && len(failures) == len(pieces) {
			t.Errorf("%q: no advice in %q works: %v", content, message, failures)
		}
	}
}

// Each message here shows only the form of an option, which the test fills in as a user would.
func TestAdviceByExample(t *testing.T) {
	const pair, labels = "a.b>b", "1:a.b 0:b"
	const lists = `{"props": ["a"], "good_runs": [["a", "b"]], "bad_runs": [["b"]]}`
	for _, c := range []struct {
		content, advice string
		opts            Options
		want            string
	}{
		{"left,right,n,how\nab,b,x,1", "relation=C", Options{Columns: "relation=how", Labels: "paper"}, pair},
		{"left,right\nab,b", "chosen=A,rejected=B", Options{Columns: "chosen=left,rejected=right"}, pair},
		{"case,event,ok\n1,a,1\n1,b,1\n2,b,0", "label=C", Options{Columns: "label=ok"}, labels},
		{"episode,step,a,ok\n1,0,1,1\n1,1,0,1\n1,2,0,1", "label=C", Options{Columns: "label=ok"}, "1:{a}.{}.{}"},
		{"id,action,label\n1,a b,1\n2,b,0", "word=A,label=B", Options{Columns: "word=action,label=label"}, labels},
		{"id,n,event,label\n1,1,a,1\n1,1,b,1\n1,2,b,0", "id=A+B", Options{Columns: "id=id+n"}, labels},
		{"p,q,m,s\nk,ab,n,b", "use Options.Columns", Options{Columns: "chosen=q,rejected=s"}, pair},
		{"word,word,label\nx,ab,1\ny,b,0", "pick by number", Options{Columns: "2,3"}, labels},
		{"left,right,label\nab,b,0", "0=left", Options{Labels: "0=left"}, pair},
		{"left,right,label\nab,b,this", "map it", Options{Labels: "this=left"}, pair},
		{"left,right,winner\nab,b,ab\na,b,both", "ANSWER=MEANING", Options{Labels: "words,both=tie"}, pair + " a~b"},
		{"a,b,winner\nb,a,a", "a=left,b=right", Options{Labels: "a=left,b=right"}, "b>a"},
		{"word,score\nab,fine", "good=4", Options{Labels: "fine=4"}, "a.b=4"},
		{"run,day2,time,event,label\n1,2024-01-02,00:01,b,1\n1,2024-01-01,23:59,a,1\n2,2024-01-01,10:00,b,0", "time=day2+time", Options{Columns: "time=day2+time"}, labels},
		{lists, "positive=good_runs,negative=bad_runs", Options{Columns: "positive=good_runs,negative=bad_runs"}, labels},
		{lists, "Labels=classes", Options{Labels: "classes"}, "a.b@good_runs b@bad_runs"},
		{`{"positive": ["ab"], "others": ["b"]}`, "positive=A,negative=B", Options{Columns: "positive=positive,negative=others"}, labels},
		{`{"rt": 1} {"p": "ab", "q": "b"}`, "or Options.Columns", Options{Columns: "chosen=p,rejected=q"}, pair},
		{`{"meta": [{}], "n": 1} {"p": "ab", "q": "b"}`, "", Options{Columns: "p,q"}, pair},
		{`{"trials": [{"rt": 1}, {"p": "ab", "q": "b"}]}`, "or Options.Columns", Options{Columns: "chosen=p,rejected=q"}, pair},
		{`{"meta": [{}], "trials": [{"chosen": "ab", "rejected": "b"}]}`, "", Options{}, pair},
		{`{"text": "Hello", "type": "screen"} {"chosen": "ab", "rejected": "b"}`, "name the keys", Options{Columns: "chosen,rejected"}, pair},
		{`{"p": ["ab"], "q": ["b"], "r": ["a"]}`, "positive=p", Options{Columns: "positive=p,negative=q"}, labels},
	} {
		_, warnings, err := read(c.content, Options{})
		if !strings.Contains(fmt.Sprint(warnings, err), c.advice) {
			t.Errorf("%q: no message has %q: %s%v", c.content, c.advice, warnings, err)
		}
		s, err := Read(strings.NewReader(c.content), c.opts)
		if err != nil {
			t.Errorf("%q: %v", c.content, err)
		} else if study(s) != c.want {
			t.Errorf("%q: got %s, want %s", c.content, study(s), c.want)
		}
	}
}
