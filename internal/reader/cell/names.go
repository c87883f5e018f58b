// Package cell reads single cells: relations, labels, numbers, scores and times. Each function looks at one text
// alone, and accepts the ways in which people, spreadsheets and data frames write that value. What only a whole
// column can show, such as whether 1.250 has thousands, is left to package entry.
//
// The package also holds all the names that the readers know, for columns and for answers.
package cell

import (
	"slices"
	"strings"
)

// Names is a list of names with spaces between them. Where several columns match, the earlier name wins.
type Names string

// The known names. A test compares them with docs/formats.md, row by row. Those
// of columns and answers are written as text.Key leaves them.
const (
	SidePairs   Names = "left/right lhs/rhs first/second w1/w2 w/w2 w/w' u/v x/y l/r a/b 1/2 0/1"
	RankedPairs Names = "chosen/rejected winner/loser better/worse preferred/dispreferred preferred/rejected preferred/other"
	PairStems   Names = "word trace trajectory traj sequence seq segment string option item path response model events actions route run episode clip"
	ListPairs   Names = "accepting/rejecting accepted/rejected accept/reject positive/negative positives/negatives pos/neg"
	ListStems   Names = "samples sample examples words traces strings sequences"

	AnswerColumns  Names = "relation rel preference pref comparison label answer choice winner verdict outcome result response judgement judgment operator op sign b y"
	WinnerColumns  Names = "chosen preferred better best selected"
	LikertColumns  Names = "rating likert score"
	OutcomeColumns Names = "result outcome verdict"
	TieColumns     Names = "tie istie tied draw isdraw equal indifferent"

	WordColumns     Names = "word trace sequence string"
	MoreWordColumns Names = "trajectory traj seq path events actions symbols input inputs episode text"
	LabelColumns    Names = "label accepted accept accepting class"
	ScoreColumns    Names = "score reward return rating utility fitness payoff stars totalscore finalscore totalreward episodereward cumulativereward totalreturn episodereturn"
	CostColumns     Names = "cost loss penalty rank totalcost"
	ClassColumns    Names = "category"
	MoreMarkColumns Names = "type output outputs target outcome sign"
	RankColumns     Names = "rank ranking place"
	QuestionColumns Names = "question questionid qid query queryid group groupid promptid task trial round set"

	IDColumns    Names = "caseconceptname caseid case traceid sequenceid seqid wordid sessionid session episodeid episode runid run trajectoryid id trace sequence userid user"
	SeedColumns  Names = "seed"
	EventColumns Names = "symb symbol event activity action conceptname eventname activityname"
	TimeColumns  Names = "timetimestamp timestamp time step timestep order stepindex eventindex starttimestamp starttime completetimestamp eventtime createdat datetime date ts t frame tick turn stepid stepno seqno frameid clock timems elapsed"
	DayColumns   Names = "date day"
	StepRewards  Names = "reward cost penalty"

	PrefixColumns Names = "prompt prefix context"
	RaterColumns  Names = "rater raterid annotator annotatorid judge labeler labeller participant participantid respondent subject subjectid worker workerid"
	WeightColumns Names = "weight weights count counts frequency freq multiplicity votes sampleweight occurrences numvotes nvotes"

	Better       Names = "left first better gt greater leftbetter leftisbetter leftwins preferleft preferred win succ"
	Worse        Names = "right second worse lt less rightbetter rightisbetter rightwins preferright lose loss prec"
	Indifferent  Names = "tie tied equal equals eq same draw indifferent indifference equivalent equallygood sim neutral nopreference"
	Incomparable Names = "incomparable incomp notcomparable noncomparable uncomparable cannotcompare cantcompare perp"
	Draws        Names = "~ = 0.5 0,5 0.5-0.5 1/2 1/2-1/2 ½ ½-½"
	Weak         Names = "geq leq ge le succeq preceq atleastasgood notworse noworse weaklybetter weaklypreferred"
	NoAnswer     Names = "unsure notsure unknown dontknow idontknow donotknow canttell cannottell noanswer unanswered abstain abstained pass"

	Accepted Names = "1 + true yes accept accepted accepting positive pos"
	Rejected Names = "0 - − – false no reject rejected rejecting negative neg"
	Missing  Names = "? na n/a #n/a <na> nan null unlabelled unlabeled skip skipped"
	NoEvent  Names = "None null NULL NA nan NaN <NA>"
)

// All returns the names.
func (n Names) All() []string { return strings.Fields(string(n)) }

// Has reports whether a name is in the list.
func (n Names) Has(name string) bool {
	return strings.Contains(string(n), name) && slices.Contains(n.All(), name)
}
