package scheme

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

const (
	maxMembers  = 200_000
	maxIDLength = 200
)

// ReadMembers reads a member list, for a caller that runs a scheme in parts. It rejects the rows that cannot
// be read, and [Scheme] those that make no plan.
func ReadMembers(ctx context.Context, source study.Members, env study.Env) (*study.MemberList, error) {
	list, err := readMembers(ctx, source, env)
	if err != nil {
		return nil, invalid.Under("members", err)
	}
	rowOf := map[string]int{}
	list.Members = slices.DeleteFunc(list.Members, func(m study.Member) bool {
		switch earlier, repeated := rowOf[m.ID]; {
		case m.ID == "":
			reject(list, m, invalid.Missing("id", "is missing; give each member one"))
		case len(m.ID) > maxIDLength:
			reject(list, m, invalid.Field("id", "is %d bytes long; use at most %d", len(m.ID), maxIDLength))
		case repeated:
			reject(list, m, invalid.Field("id", "%q is also in row %d; give each member one row", m.ID, earlier))
		default:
			rowOf[m.ID] = m.Row
			return false
		}
		return true
	})
	return list, nil
}

func reject(l *study.MemberList, m study.Member, reason error) {
	l.Rejected = append(l.Rejected, study.RejectedRow{Row: m.Row, ID: fmt.Sprintf("%.*s", maxIDLength, m.ID), Reason: reason.Error()})
}

func checkMemberCount(count int) error {
	if count == 0 || count > maxMembers {
		return invalid.OutOfRange("", "has %d members; use 1 to 200,000", count)
	}
	return nil
}

func readMembers(ctx context.Context, s study.Members, env study.Env) (*study.MemberList, error) {
	switch named := s.File != "" || s.Dataset != ""; {
	case named && s.List != nil:
		return nil, invalid.Conflict("list", "cannot be given together with file or dataset; use one of them")
	case !named && s.List == nil:
		return nil, invalid.Missing("", "has no source; give one of file, dataset and list")
	case !named:
		list := &study.MemberList{Members: slices.Clone(s.List)}
		for i := range list.Members {
			list.Members[i].Row = cmp.Or(list.Members[i].Row, i+1)
		}
		return list, checkMemberCount(len(s.List))
	}
	t, err := data.LoadTable(ctx, data.TableSource{File: s.File, Dataset: s.Dataset, Sheet: s.Sheet, Decimal: s.Decimal}, env)
	if err != nil {
		return nil, err
	}
	if err := checkMemberCount(len(t.Rows)); err != nil {
		return nil, err
	}
	reader, err := newMemberReader(t)
	if err != nil {
		return nil, err
	}
	list := &study.MemberList{Warnings: t.Warnings}
	for _, row := range t.Rows {
		if member, err := reader.member(row); err != nil {
			reject(list, member, err)
		} else {
			list.Members = append(list.Members, member)
		}
	}
	if reader.partYears {
		list.Warnings = append(list.Warnings, "Some ages are not whole years. Each is taken as the age at the last birthday.")
	}
	if len(reader.unused) > 0 {
		list.Warnings = append(list.Warnings, fmt.Sprintf("These columns are not used: %.300s.", strings.Join(reader.unused, ", ")))
	}
	return list, nil
}

// memberReader knows a table's columns by the fields that they fill.
type memberReader struct {
	*table.Table
	columns   map[string]int
	unused    []string
	partYears bool
}

func newMemberReader(t *table.Table) (*memberReader, error) {
	r, used := &memberReader{Table: t, columns: map[string]int{}}, map[int]bool{}
	for i, names := range [][]string{
		{"id", "member id", "member"},
		{"age"},
		{"balance"},
		{"salary"},
		{"contribution_rate"},
		{"retirement_age"},
	} {
		column := -1
		for _, name := range names {
			if column < 0 {
				column = t.Column(name)
			}
		}
		if column < 0 && i < 4 {
			return nil, invalid.Field("", "has no column %q, only %.300s; a member list needs id, age, balance and salary",
				names[0], strings.Join(t.Header, ", "))
		}
		r.columns[names[0]], used[column] = column, true
	}
	for column, heading := range t.Header {
		if !used[column] {
			r.unused = append(r.unused, heading)
		}
	}
	return r, nil
}

func (r *memberReader) member(row table.Row) (study.Member, error) {
	fault := r.Check(row)
	number := func(field string, needed bool) *float64 {
		cell := row.Cell(r.columns[field])
		value, ok := r.Number(cell)
		switch {
		case cell == "" && !needed:
			return nil
		case cell == "":
			fault = cmp.Or(fault, invalid.Field(field, "is empty; give a number"))
		case !ok:
			fault = cmp.Or(fault, invalid.Field(field, "%.40q is not a number", cell))
		case strings.HasSuffix(field, "age"):
			fault = cmp.Or(fault, invalid.Range(field, value, 0, limits.MaxAge))
			r.partYears = r.partYears || value != math.Floor(value)
		case field == "contribution_rate" && strings.Contains(r.Header[r.columns[field]], "%") && !strings.Contains(cell, "%"):
			value /= 100
		case field == "contribution_rate" && value > 1 && value <= 100 && !strings.Contains(cell, "%"):
			fault = cmp.Or(fault, invalid.Field(field, "%q is more than the whole salary; write %[1]s%% or %s",
				cell, invalid.Number(value/100)))
		}
		return &value
	}
	m := study.Member{
		Row: row.Number, ID: row.Cell(r.columns["id"]), Age: int(*number("age", true)), Balance: *number("balance", true),
		Salary: *number("salary", true), ContributionRate: number("contribution_rate", false),
	}
	if age := number("retirement_age", false); age != nil {
		m.RetirementAge = new(int(*age))
	}
	return m, fault
}
