package format

import (
	"archive/zip"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
)

const (
	spreadsheetML = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	relationships = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	officeLinks   = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

	sharedStrings = `<sst count="3"` + spreadsheetML + `><si><t>ab</t></si><si><r><t>b</t></r><r><t>a</t></r></si><si><t>&gt;</t></si></sst>`
	sharedCells   = `<c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c><c r="C1" t="s"><v>2</v></c>`
)

// workbook returns an .xlsx file with shared strings, and sheets named 1, 2 and so on that have these rows.
// Rows that start with name= and further attributes, up to a |, give their sheet those.
func workbook(shared string, sheets ...string) string {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	add := func(name, content string) {
		part, _ := archive.CreateHeader(&zip.FileHeader{Name: name})
		_, _ = io.WriteString(part, content)
	}
	var names, links string
	for i, rows := range sheets {
		attributes := fmt.Sprintf(`name="%d" r:id="s%[1]d"`, i+1)
		if strings.HasPrefix(rows, "name=") {
			attributes, rows, _ = strings.Cut(rows, "|")
		}
		rows, ranges, _ := strings.Cut(rows, "<mergeCell ")
		if ranges != "" {
			ranges = "<mergeCells><mergeCell " + ranges + "</mergeCells>"
		}
		names += "<sheet " + attributes + "/>"
		links += fmt.Sprintf(`<Relationship Id="s%d" Target="worksheets/s%[1]d.xml"/>`, i+1)
		add(fmt.Sprintf("xl/worksheets/s%d.xml", i+1), "<worksheet><sheetData>"+rows+"</sheetData>"+ranges+"</worksheet>")
	}
	add("_rels/.rels", relationships+`<Relationship Id="w" Target="xl/workbook.xml" Type="`+officeLinks+`/officeDocument"/></Relationships>`)
	add("xl/workbook.xml", "<workbook"+spreadsheetML+` xmlns:r="`+officeLinks+`"><sheets>`+names+`</sheets><calcPr fullCalcOnLoad="1"/></workbook>`)
	add("xl/_rels/workbook.xml.rels", relationships+links+"</Relationships>")
	add("xl/styles.xml", "<styleSheet"+spreadsheetML+`><numFmts><numFmt numFmtId="164" formatCode="0000"/><numFmt numFmtId="165" formatCode="mm:ss.0"/>`+
		`<numFmt numFmtId="166" formatCode="0.0 &quot;days&quot;"/><numFmt numFmtId="167" formatCode="mmm"/></numFmts><cellXfs><xf numFmtId="0"/>`+
		`<xf numFmtId="22"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/></cellXfs></styleSheet>`)
	add("xl/sharedStrings.xml", shared)
	archive.Close()
	return out.String()
}

// cellForms says how sheet writes a cell that starts with a mark.
var cellForms = [][2]string{
	{"date:", `s="1"><v>%s</v>`}, {"0000:", `s="2"><v>%s</v>`}, {"clock:", `s="3"><v>%s</v>`}, {"days:", `s="4"><v>%s</v>`},
	{"month:", `s="5"><v>%s</v>`}, {"error:", `t="e"><v>%s</v>`}, {"bool:", `t="b"><v>%s</v>`},
	{`="`, `t="str"><f>A1</f><v>%s</v>`}, {"=", `><f>A1</f><v>%s</v>`}, {"", `t="inlineStr"><is><t>%s</t></is>`},
}

// sheet returns rows whose cells stand between commas. An empty cell is left out, as Excel does.
func sheet(rows ...string) (xml string) {
	for n, row := range rows {
		xml += fmt.Sprintf(`<row r="%d">`, n+1)
		for i, s := range strings.Split(row, ",") {
			form := cellForms[slices.IndexFunc(cellForms, func(form [2]string) bool { return strings.HasPrefix(s, form[0]) })]
			if s != "" {
				xml += fmt.Sprintf(`<c r="%c%d" `+form[1]+"</c>", 'A'+i, n+1, s[len(form[0]):])
			}
		}
		xml += "</row>"
	}
	return xml
}

// book returns a workbook of one sheet.
func book(rows ...string) string { return workbook("", sheet(rows...)) }

// merged returns a workbook of one sheet with merged ranges.
func merged(ranges string, rows ...string) string {
	xml := sheet(rows...)
	for _, name := range strings.Fields(ranges) {
		xml += `<mergeCell ref="` + name + `"/>`
	}
	return workbook("", xml)
}

func TestWorkbooks(t *testing.T) {
	shared, labels := `<row r="1">`+sharedCells+`</row>`, sheet("label,word", "1,a", "0,")
	checkStudies(t, []reading{
		{content: workbook(sharedStrings, shared), want: "a.b>b.a"},
		{content: workbook("", sheet("About this study"), "", labels), want: "1:a 0:"},
		{content: workbook(sharedStrings, labels, shared), want: "1:a 0:", warning: `the sheet "1" is read and "2" is not`},
		{content: workbook(sharedStrings, `name="old" r:id="s1" state="hidden"|`+labels, shared), want: "a.b>b.a"},
		{content: workbook("", `name="old" r:id="s1" state="veryHidden"|`+labels), refusal: `"old" is hidden`},
		{content: workbook("", `name="a name that is longer than Excel allows" r:id="s1"|`+labels), want: "1:a 0:"},
		{content: workbook("", regexp.MustCompile(` r="\w+"`).ReplaceAllString(labels, "")), want: "1:a 0:"},
		{content: workbook("", strings.Replace(labels, "<t>a</t>", "<r><t>a</t></r><r><t>b</t></r><rPh><t>c</t></rPh>", 1)), want: "1:a.b 0:"},
		{content: book("label,word", "1,up_x000D_\ndown", "0,up_x000D_"), want: "1:up.down 0:up"},
		{content: book("left,right,relation", "a,b,>", "b,c,>,,check this"), want: "a>b b>c"},
		{content: book("", "", "left,right,choice", "a,b,maybe"), refusal: "line 4: unknown relation"},
		{content: book("p,q", "a,b"), refusal: `sheet "1": line 1: cannot tell the columns`},
		{content: workbook("", ""), refusal: "the workbook is empty"},
		{content: workbook("", labels+"<row"), refusal: "damaged"},
		{content: workbook(sharedStrings, strings.Replace(shared, "<v>0", "<v>-1", 1)), refusal: "a cell is damaged"},
		{content: workbook(sharedStrings, strings.Replace(shared, "<v>0", "<v>3", 1), labels), refusal: "a cell is damaged"},
		{content: workbook("", strings.Replace(labels, `"B2"`, `"ZZZZ2"`, 1)), refusal: "out of place"},
		{content: workbook("", labels+labels), refusal: "out of place"},
	})
}

func TestCellsThatHoldNoPlainValue(t *testing.T) {
	const pairs, log = "left,right,relation", "id,time,event,label"
	checkStudies(t, []reading{
		{content: book("word,label", "0000:11,bool:1", "0000:0,bool:0"), want: "1:0.0.1.1 0:0.0.0.0"},
		{content: book("word,score", "a,days:0.12", "b,days:0.11"), want: "a=0.12 b=0.11"},
		{content: book("word,cost", "a,clock:0.001", "b,clock:0.002"), want: "a=0.001 b=0.002"},
		{content: book("word,score", "a,date:45000", "b,3"), want: "a=45000 b=3", warning: "B2 is a date"},
		{content: book(log, "1,date:45000.500002,b,1", "1,date:45000.500001,a,1"), want: "1:a.b"},
		{content: book(log, "1,clock:0.9999,a,1", "1,clock:0.0001,b,1"), want: "1:a.b", warning: "midnight"},
		{content: book(pairs, "a,b,>", "a,date:37623,>"), refusal: "line 3: the cell B3 is a date"},
		{content: book(pairs, "month:37623,b,>"), refusal: "A2 is a date"},
		{content: book(pairs, "clock:0.04,b,>"), refusal: "A2 is a date or a time"},
		{content: book(pairs, "error:#REF!,b,>"), refusal: "A2 holds the error #REF!"},
		{content: book("word,class", "a,x", "b,error:#DIV/0!"), refusal: "B3 holds the error #DIV/0!"},
		{content: book("word,label", "a,1", "b,error:#N/A"), want: "1:a", warning: "no label"},
		{content: book(pairs+",comment", "a,b,>,error:#REF!"), want: "a>b"},
		{content: book(pairs, `="ab,=",>`), want: "a.b>"},
		{content: book(pairs, "=,b,>"), refusal: "A2 has a formula without a value"},
		{content: book(pairs, "=0,b,>"), refusal: "A2 has a formula without a value"},
		{content: book("word,label", "a,=0", "b,=1"), want: "0:a 1:b"},
		{content: book(pairs+",comment", "a,b,>,="), want: "a>b", warning: "D2 has a formula without a value"},
	})
}

func TestMergedCells(t *testing.T) {
	const pairs = "left,right,relation"
	checkStudies(t, []reading{
		{content: merged("A2:A3", pairs, "a,b,>", ",c,>", ",b,>"), want: "a>b a>c >b"},
		{content: merged("A2:B2", pairs, "a,,~"), want: "a~a"},
		{content: merged("A1:C1", "Our study", pairs, "a,b,>"), want: "a>b"},
		{content: merged("A1:B1 A2:B2", "left,,right,relation", "a,,b,>"), want: "a>b"},
		{content: merged("A2:A3 B2:B3 C2:C3", pairs, "a,b,>", "", "b,c,>"), want: "a>b b>c"},
		{content: merged("A2:A3 C2:C3 A4:A1048576", "id,event,label", "1,a,1", ",b", "2,b,0"), want: "1:a.b 0:b"},
		{content: merged("C2:C3", "id,event,reward", "1,a,2", "1,b", "2,b,3"), opts: Options{Labels: "sum"}, want: "a.b=2 b=3"},
	})
}

func TestASmallWorkbookCannotTakeMuchMemory(t *testing.T) {
	effort.Slow(t)
	const limit = 32 << 20
	long, pairs := strings.Repeat("a", 100_000), sheet("left,right,relation", "a,b,>")
	far := pairs + `<row r="1048576"><c><v>1</v></c></row>`
	for name, c := range map[string]struct{ content, want string }{
		"a shared string in many cells": {workbook(strings.Replace(sharedStrings, "ab", long, 1), "<row>"+strings.Repeat(`<c t="s"><v>0</v></c>`, 5000)+"</row>"), "memory"},
		"a long text in a tall range":   {merged("A1:A999", append([]string{long + ",1"}, slices.Repeat([]string{",1"}, 998)...)...), "memory"},
		"many wide rows":                {workbook("", strings.Repeat(`<row><c><v>1</v></c></row>`, 5000)+`<row><c r="XFD5001"><v>1</v></c></row>`), "memory"},
		"many shared strings":           {workbook(strings.Replace(sharedStrings, "<si>", strings.Repeat("<si/>", 500_000)+"<si>", 1), pairs), "memory"},
		"many attributes":               {workbook("", "<row"+strings.Repeat(` a=""`, 500_000)+"/>"), "memory"},
		"a row far down":                {workbook("", far, far), "memory"},
		"deep nesting":                  {workbook("", pairs+strings.Repeat("<a>", 500_000)), "nested too deeply"},
		"one sheet under two names":     {workbook("", pairs, `name="2" r:id="s1"|`), "listed twice"},
	} {
		if _, err := Read(strings.NewReader(c.content), Options{MaxMemory: limit}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
