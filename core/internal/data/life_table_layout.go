package data

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// deathRates is one-year death rates, from a first age to the table's last.
type deathRates struct {
	firstAge int
	rates    []float64
}

func (d deathRates) lastAge() int { return d.firstAge + len(d.rates) - 1 }

// lifeTableLayout says where a life table keeps its ages and death rates. The sexes may stand side by side in columns, and
// sexes or years may be stacked one under another.
type lifeTableLayout struct {
	*table.Table
	ageColumn int
	// sources has one entry for each column of each block of rows.
	sources  []rateSource
	warnings []string
}

// rateSource is a column within one block of rows.
type rateSource struct {
	column int
	rows   []table.Row
	// sex is "male", "female" or "".
	sex string
}

var (
	wordPattern      = regexp.MustCompile(`\p{L}+`)
	yearPattern      = regexp.MustCompile(`\b(1[6-9]|2[01])\d\d\b`)
	firstYearPattern = regexp.MustCompile(`(?i)^(< ?1|under 1)( year)?$`)
	agePattern       = regexp.MustCompile(`(?i)^(?:age )?(\d{1,3})(?:[.,]0+)?\s*(?:(?:[-–—]|to)\s*(\d{1,3})|\+|\pL[\pL ]*)?[. ]*$`)
	deathRatePattern = regexp.MustCompile(
		`(?i)(^|[^\pL])n?q ?[(_]?x|^q$|probabilit.* (dying|death)|death.* probabilit|(death|mortality)[ _]rate`)
	// otherMeasurePattern matches the other columns of an actuarial table: central rates, survivors, deaths and expectations.
	otherMeasurePattern = regexp.MustCompile(`(?i)(^|[^\pL])n?[mldetpa] ?[(_]?x([^\pL]|$)|central|expectan|surviv|number`)
)

func lowerWords(text string) []string { return wordPattern.FindAllString(strings.ToLower(text), 50) }

// SexOf reads "male" or "female" from a text. It is "" if the text names neither or both.
func SexOf(text string) string {
	found := map[string]bool{}
	for _, word := range lowerWords(text) {
		switch alone := len(word) == len(strings.TrimSpace(text)); {
		case slices.Contains(
			[]string{"female", "females", "women", "woman"}, word,
		), alone && word == "f", strings.HasPrefix(word, "female"):
			found["female"] = true
		case slices.Contains([]string{"males", "men", "man"}, word), alone && word == "m", strings.HasPrefix(word, "male"):
			found["male"] = true
		}
	}
	if len(found) != 1 {
		return ""
	}
	return slices.Collect(maps.Keys(found))[0]
}

// parseAge reads an age such as 60, 60-61, 110+ or "100 and over". A wider interval belongs to an abridged table.
func parseAge(cell string) (age int, ok bool) {
	if firstYearPattern.MatchString(cell) {
		return 0, true
	}
	parts := agePattern.FindStringSubmatch(cell)
	if parts == nil {
		return 0, false
	}
	age, _ = strconv.Atoi(parts[1]) // the pattern admits only digits
	end, err := strconv.Atoi(parts[2])
	return age, age <= 200 && (err != nil || end == age || end == age+1)
}

func newLifeTableLayout(t *table.Table) (*lifeTableLayout, error) {
	l := &lifeTableLayout{Table: t}
	headed := func(words ...string) int {
		return slices.IndexFunc(t.Header, func(heading string) bool {
			found := lowerWords(heading)
			return len(found) > 0 && slices.Contains(words, found[0]) && !deathRatePattern.MatchString(heading)
		})
	}
	l.ageColumn = max(t.Column("age"), t.Column("x"))
	if l.ageColumn < 0 {
		l.ageColumn = max(headed("age", "ages", "exact", "x"), 0)
	}
	yearColumn, sexColumn := headed("year", "period"), headed("sex", "gender")
	if yearColumn == l.ageColumn {
		yearColumn = -1
	}
	for _, block := range l.latestBlocks(yearColumn, sexColumn) {
		for column := range t.Header {
			if column != l.ageColumn && column != yearColumn && column != sexColumn {
				sex := cmp.Or(SexOf(t.Header[column]), SexOf(t.Headings(column)), block.sex)
				l.sources = append(l.sources, rateSource{column: column, rows: block.rows, sex: sex})
			}
		}
	}
	if len(l.sources) == 0 {
		return nil, invalid.Field("", "has only one column; a life table needs ages and one-year death rates")
	}
	return l, nil
}

type rowBlock struct {
	year, sex string
	rows      []table.Row
}

// latestBlocks groups the rows by year and sex, and keeps the latest year's. Without a column for them, those come from the
// title above each run of ages.
func (l *lifeTableLayout) latestBlocks(yearColumn, sexColumn int) []*rowBlock {
	var blocks []*rowBlock
	byKey, title, lastAge := map[[2]string]*rowBlock{}, "", math.MaxInt
	for _, row := range l.Rows {
		if age, ok := parseAge(row.Cell(l.ageColumn)); ok {
			if age <= lastAge && len(blocks) < 1000 {
				title = cmp.Or(l.TitleAbove(row), title)
			}
			lastAge = age
		} else if len(blocks) > 0 && row.Cell(yearColumn)+row.Cell(sexColumn) == "" {
			blocks[len(blocks)-1].rows = append(blocks[len(blocks)-1].rows, row)
			continue
		}
		key := [2]string{yearPattern.FindString(cmp.Or(row.Cell(yearColumn), title)), SexOf(title)}
		if sexColumn >= 0 {
			key[1] = cmp.Or(SexOf(row.Cell(sexColumn)), strings.ToLower(row.Cell(sexColumn)))
		}
		if byKey[key] == nil {
			byKey[key] = &rowBlock{year: key[0], sex: key[1]}
			blocks = append(blocks, byKey[key])
		}
		byKey[key].rows = append(byKey[key].rows, row)
	}
	latest := slices.MaxFunc(blocks, func(a, b *rowBlock) int { return cmp.Compare(a.year, b.year) }).year
	if slices.ContainsFunc(blocks, func(b *rowBlock) bool { return b.year != latest && b.year != "" }) {
		l.warnings = append(l.warnings, fmt.Sprintf("The life table's file holds several years. The latest, %s, is used.", latest))
		blocks = slices.DeleteFunc(blocks, func(b *rowBlock) bool { return b.year != latest })
	}
	return blocks
}

// choose finds the one source that a name stands for, or the two that "unisex" mixes. A name may be a heading, a sex, or both.
func (l *lifeTableLayout) choose(name string) ([]rateSource, error) {
	where := func(keep func(rateSource) bool) []rateSource {
		return slices.DeleteFunc(slices.Clone(l.sources), func(s rateSource) bool { return !keep(s) })
	}
	ofSex := func(sex string) []rateSource {
		return l.deathRatesAmong(where(func(s rateSource) bool { return s.sex == sex }))
	}
	male, female := ofSex("male"), ofSex("female")
	named := where(func(s rateSource) bool {
		return name != "" && (s.column == l.Column(name) || strings.EqualFold(l.nameOf(s), name))
	})
	sole := l.deathRatesAmong(l.sources)
	switch {
	case len(named) == 1:
		if heading := l.Header[named[0].column]; otherMeasurePattern.MatchString(heading) {
			l.warnings = append(l.warnings, fmt.Sprintf("The column %.60q is read as one-year death rates (qx), but its heading "+
				"suggests another measure.", heading))
		}
		return named, nil
	case name == "unisex" && len(male) == 1 && len(female) == 1:
		return []rateSource{male[0], female[0]}, nil
	case name == "male" && len(male) == 1:
		return male, nil
	case name == "female" && len(female) == 1:
		return female, nil
	case len(sole) == 1 && (name == "" || name == "unisex"):
		if name != "" && sole[0].sex != "" {
			l.warnings = append(l.warnings, fmt.Sprintf("The life table has only %s death rates, so they stand for unisex.", sole[0].sex))
		}
		return sole, nil
	}
	var names []string
	for _, source := range l.sources[:min(len(l.sources), 30)] {
		names = append(names, l.nameOf(source))
	}
	if len(male) == 1 && len(female) == 1 {
		names = append(names, "male", "female", "unisex")
	}
	if name == "" {
		return nil, invalid.OneOf("column", name, names...)
	}
	return nil, invalid.UnknownChoice("column", "%.60q does not pick out the death rates; use one of %s", name, strings.Join(names, ", "))
}

// nameOf is a source's heading, with its sex if several blocks share that heading.
func (l *lifeTableLayout) nameOf(source rateSource) string {
	if slices.ContainsFunc(l.sources, func(other rateSource) bool { return other.column == source.column && other.sex != source.sex }) {
		return strings.TrimSpace(l.Header[source.column] + " " + source.sex)
	}
	return l.Header[source.column]
}

// deathRatesAmong keeps the sources whose headings call them death rates. If none does, it keeps those that are not called
// something else.
func (l *lifeTableLayout) deathRatesAmong(sources []rateSource) []rateSource {
	sources = slices.DeleteFunc(slices.Clone(sources), func(s rateSource) bool {
		heading := l.Header[s.column]
		return otherMeasurePattern.MatchString(heading) && !deathRatePattern.MatchString(heading) ||
			strings.Contains(strings.ToLower(heading), "central") ||
			!slices.ContainsFunc(s.rows, func(row table.Row) bool { return row.Cell(s.column) != "" })
	})
	named := slices.DeleteFunc(slices.Clone(sources), func(s rateSource) bool { return !deathRatePattern.MatchString(l.Header[s.column]) })
	if len(named) > 0 {
		return named
	}
	return sources
}

// read checks a source's rates, and puts them in the order of age.
func (l *lifeTableLayout) read(source rateSource) (deathRates, error) {
	byAge, found := map[int]float64{}, deathRates{firstAge: math.MaxInt}
	for _, row := range source.rows {
		if err := l.Check(row); err != nil {
			return found, err
		}
		cell := row.Cell(source.column)
		age, isAge := parseAge(row.Cell(l.ageColumn))
		rate, isRate := l.Number(cell)
		_, repeated := byAge[age]
		switch {
		case !isAge && !isRate, cell == "":
			continue // a note, or a column that ends before its neighbour
		case !isAge:
			return found, invalid.Field("", "row %d: %.40q is not a single year of age; use a table with a row for each age from 0 to 200",
				row.Number, row.Cell(l.ageColumn))
		case !isRate || rate < 0 || rate > 1:
			return found, invalid.Field("column", "row %d: %.40q is not a one-year death rate; use a decimal from 0 to 1", row.Number, cell)
		case repeated:
			return found, invalid.Field("", "row %d repeats age %d; a life table has one row for each age, sex and year", row.Number, age)
		}
		byAge[age], found.firstAge = rate, min(found.firstAge, age)
	}
	if len(byAge) == 0 {
		return found, invalid.Field("column", "%.60q holds no death rates", l.Header[source.column])
	}
	for age := found.firstAge; age < found.firstAge+len(byAge); age++ {
		rate, has := byAge[age]
		if !has {
			return found, invalid.Field("", "has no death rate for age %d; a life table needs every age from its first to its last", age)
		}
		found.rates = append(found.rates, rate)
	}
	// Survival chances lie from 0 to 1 too, and would otherwise price an annuity at almost nothing.
	if first := found.rates[0]; first > 0.5 && first > found.rates[len(found.rates)-1] {
		return found, invalid.Field("column", "%.60q falls with age from %s, as chances of surviving do; use a column of death rates",
			l.Header[source.column], invalid.Number(first))
	}
	return found, nil
}
