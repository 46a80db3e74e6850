package forms

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/glidepath-dc/glidepath/internal/view"
)

// RowList is rows of fields that the user can add and remove, such as incomes or assets.
type RowList struct {
	// Name is the key of the number of rows. The field "amount" of the second row of "income" has the key "income2-amount".
	Name string
	// Noun names one row in lower case, as in "Add income" and "Income 2".
	Noun string
	// Default is the number of rows in the page's example. Min and Max bound it.
	Default, Min, Max int
	// Fields is called for each row in turn, counted from 0, once the fields before it have been read. It should make the
	// variables that the row is read into.
	Fields func(row int) []Field
}

// Key returns the address's key for a field of a row, counted from 0.
func (l *RowList) Key(row int, field string) string {
	return l.Name + strconv.Itoa(row+1) + "-" + field
}

// TableRow is a row of a table of fields. Every row has the same labels, which head the columns, and its own keys.
type TableRow struct {
	Title  string
	Fields []Field
}

// filledRow is a row of a RowList or of a table, after it has been read.
type filledRow struct {
	title   string
	entries []*filledField
}

// readRows reads a group's list or table. The add function reads one field into the form.
func readRows(group Group, add func(Field) *filledField) (rows []filledRow) {
	addRow := func(title string, fields []Field) {
		row := filledRow{title: title}
		for _, field := range fields {
			e := add(field)
			e.rowTitle, row.entries = title, append(row.entries, e)
		}
		rows = append(rows, row)
	}
	if group.Table != nil {
		for _, row := range group.Table() {
			addRow(row.Title, row.Fields)
		}
	}
	list := group.List
	if list == nil {
		return rows
	}
	counter := add(Field{
		Name: list.Name, Label: group.Title, Default: strconv.Itoa(list.Default), Value: Whole(new(int)),
		Limits: Range{float64(list.Min), float64(list.Max)}, SetByLinks: true,
	})
	// The count comes from the text, because a hidden group is not read but must keep its rows.
	count, _ := strconv.Atoi(counter.text)
	for row := range min(max(count, list.Min), list.Max) {
		fields := list.Fields(row)
		for i := range fields {
			fields[i].Name = list.Key(row, fields[i].Name)
		}
		addRow(fmt.Sprintf("%s%s %d", strings.ToUpper(list.Noun[:1]), list.Noun[1:], row+1), fields)
	}
	return rows
}

// fullLabel is a field's label after the title of its row, if it has one.
func (e *filledField) fullLabel() string {
	if e.rowTitle == "" {
		return e.Label
	}
	return e.rowTitle + ", " + strings.ToLower(e.Label)
}

// addNewRows adds to a query the changes for rows that the form does not have yet, as a preset with a longer list makes.
func (f *Filled) addNewRows(query url.Values, changes Texts) {
	for name, text := range changes {
		inList := slices.ContainsFunc(f.form.Groups, func(g Group) bool { return g.List != nil && strings.HasPrefix(name, g.List.Name) })
		if inList && !slices.ContainsFunc(f.entries, func(e *filledField) bool { return e.Name == name }) {
			query.Set(name, text)
		}
	}
}

// viewRows adds a group's rows to its view. Adding and removing a row are links, so they work without JavaScript.
func (f *Filled) viewRows(group *view.Group, g int, address func(url.Values) string) {
	list, rows := f.form.Groups[g].List, f.rows[g]
	group.IsTable = f.form.Groups[g].Table != nil
	for r, row := range rows {
		shown := view.FieldRow{Title: row.title}
		for _, e := range row.entries {
			shown.Fields = append(shown.Fields, e.view(f.Style))
		}
		if list != nil && len(rows) > list.Min {
			shown.Remove = &view.Link{Label: "Remove", Href: address(f.Query(withoutRow(list, rows, r)))}
		}
		group.Rows = append(group.Rows, shown)
	}
	if list != nil && len(rows) < list.Max {
		group.Add = &view.Link{Label: "Add " + list.Noun, Href: address(f.Query(Texts{list.Name: strconv.Itoa(len(rows) + 1)}))}
	}
}

// withoutRow returns the changes that remove a row, and move the later rows up.
func withoutRow(list *RowList, rows []filledRow, removed int) Texts {
	changes := Texts{list.Name: strconv.Itoa(len(rows) - 1)}
	for r := removed; r < len(rows); r++ {
		for i, e := range rows[r].entries {
			if changes[e.Name] = e.Default; r+1 < len(rows) {
				changes[e.Name] = rows[r+1].entries[i].text
			}
		}
	}
	return changes
}

// ChoicesOf is like Choices, for options that depend on earlier fields. A ticked option that they remove is dropped.
func ChoicesOf(into *[]string, options func() []Option) Value {
	value := textValue(view.Checkboxes, func(text string) error {
		chosen := strings.Split(text, ",")
		for _, option := range options() {
			if slices.Contains(chosen, option.Value) {
				*into = append(*into, option.Value)
			}
		}
		return nil
	})
	value.options = options
	return value
}
