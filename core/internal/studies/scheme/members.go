package scheme

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/data"
	"github.com/glidepath-dc/glidepath/core/internal/data/table"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/study"
)

const (
	maxMembers  = 200_000
	maxIDLength = 200
)

// ReadMembers reads a member list, and rejects the rows that cannot be read. Run later rejects those that make no valid plan.
func ReadMembers(ctx context.Context, source study.Members, env study.Env) (*study.MemberList, error) {
	list, err := readMembers(ctx, source, env)
	if err != nil {
		return list, invalid.Under("members", err)
	}
	rowOf := map[string]int{}
	list.Members = slices.DeleteFunc(list.Members, func(m study.Member) bool {
		switch earlier, repeated := rowOf[m.ID]; {
		case m.ID == "":
			reject(list, m, invalid.Missing("id", "is missing; give each member one"))
		case len(m.ID) > maxIDLength:
			reject(list, m, invalid.OutOfRange("id", "is %d bytes long; use at most %d", len(m.ID), maxIDLength))
		case repeated:
			reject(list, m, invalid.Field("id", "%q is also in row %d; give each member one row", m.ID, earlier))
		case m.Sex != "" && m.Sex != "male" && m.Sex != "female":
			reject(list, m, invalid.OneOf("sex", m.Sex, "male", "female"))
		default:
			rowOf[m.ID] = m.Row
			return false
		}
		return true
	})
	slices.SortStableFunc(list.Rejected, func(a, b study.RejectedRow) int { return cmp.Compare(a.Row, b.Row) })
	return list, nil
}

func reject(list *study.MemberList, m study.Member, reason error) {
	list.Rejected = append(list.Rejected, study.RejectedRow{Row: m.Row, ID: fmt.Sprintf("%.*s", maxIDLength, m.ID), Reason: reason.Error()})
}

func checkMemberCount(count int) error {
	if count == 0 || count > maxMembers {
		return invalid.OutOfRange("", "has %d members; use 1 to 200,000", count)
	}
	return nil
}

// readMembers may return a list beside a refusal. It then has only the file's headings and the columns that were recognised.
func readMembers(ctx context.Context, source study.Members, env study.Env) (*study.MemberList, error) {
	switch named := source.File != "" || source.Dataset != ""; {
	case named && source.List != nil:
		return nil, invalid.Conflict("list", "cannot be given together with file or dataset; use one of them")
	case !named && source.List == nil:
		return nil, invalid.Missing("", "has no source; give one of file, dataset and list")
	case !named:
		list := &study.MemberList{Members: slices.Clone(source.List)}
		for i := range list.Members {
			list.Members[i].Row = cmp.Or(list.Members[i].Row, i+1)
		}
		return list, checkMemberCount(len(source.List))
	}
	t, err := data.LoadTable(
		ctx, data.TableSource{File: source.File, Dataset: source.Dataset, Sheet: source.Sheet, Decimal: source.Decimal}, env,
	)
	if err != nil {
		return nil, err
	}
	if err := checkMemberCount(len(t.Rows)); err != nil {
		return nil, err
	}
	reader := &memberReader{Table: t, list: &study.MemberList{Headings: t.Header, Warnings: t.Warnings, Columns: map[string]string{}}}
	if err := reader.prepare(source); err != nil {
		return reader.list, err
	}
	reader.readRows()
	return reader.list, nil
}

// MembersCSV writes a list as a file that holds only what a scheme uses, so that names and dates of birth need not be kept.
// Reading it back gives the same members and rejections, with the same row numbers.
func MembersCSV(list *study.MemberList) []byte {
	number := func(value float64) string { return strconv.FormatFloat(value, 'f', 4, 64) }
	rows := map[int][]string{}
	for _, m := range list.Members {
		row := []string{m.ID, strconv.Itoa(m.Age), m.Sex, number(m.Balance), number(m.Salary), "", "", list.Currency, ""}
		if m.ContributionRate != nil {
			row[5] = number(100**m.ContributionRate) + "%"
		}
		if m.RetirementAge != nil {
			row[6] = strconv.Itoa(*m.RetirementAge)
		}
		rows[m.Row] = row
	}
	for _, rejected := range list.Rejected {
		rows[rejected.Row] = []string{rejected.ID, "", "", "", "", "", "", "", rejected.Reason}
	}
	var file bytes.Buffer
	file.WriteString("id,age,sex,balance,salary,contribution_rate,retirement_age,currency," + problemHeading + "\n")
	line := 2
	for _, number := range slices.Sorted(maps.Keys(rows)) {
		for ; line < min(number, table.MaxObservations); line++ {
			file.WriteByte('\n')
		}
		for column, cell := range rows[number] {
			if column > 0 {
				file.WriteByte(',')
			}
			// Every cell is quoted, so that no separator inside an ID or a reason can be mistaken for the file's own.
			file.WriteString(`"` + strings.ReplaceAll(strings.Join(strings.Fields(cell), " "), `"`, `""`) + `"`)
		}
		file.WriteByte('\n')
		line++
	}
	return file.Bytes()
}
