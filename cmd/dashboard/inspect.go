package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
)

type inspectCommand struct {
	File      string `arg:"" help:"A CSV, TSV, xlsx, xls or ods file, or - for standard input."`
	Column    string `placeholder:"NAME" help:"The column to read, when several hold numbers."`
	Sheet     string `placeholder:"NAME" help:"The sheet or table to read, when several hold data."`
	DateOrder string `placeholder:"dmy|mdy" help:"Whether the day or the month comes first in a date such as 01/02/2024."`
	Decimal   string `placeholder:".|," help:"The decimal mark, for a number such as 1.234."`
	Kind      string `placeholder:"price|return|rate" help:"Refuse values that cannot be of this kind."`
	Holds     string `placeholder:"series|life_table|members" help:"What the file holds; a series by default."`
	Unit      string `placeholder:"percent|decimal" help:"The unit of a return or a rate."`
}

func (c inspectCommand) Run(ctx context.Context, streams console) error {
	data, err := readInput(c.File, streams.in, core.MaxFileBytes)
	if err != nil {
		return &core.InputError{Field: "file", Message: fmt.Sprintf("%.200q cannot be read: %v", c.File, err)}
	}
	inspection, err := core.Inspect(ctx, core.Dataset{
		Data: data, Column: c.Column, Sheet: c.Sheet, DateOrder: c.DateOrder, Decimal: c.Decimal, Kind: c.Kind, Unit: c.Unit,
		Holds: c.Holds,
	})
	if refusal, ok := errors.AsType[*core.InputError](err); ok && refusal.Field != "file" {
		// The message is shared with the API and the pages, so add the name of the flag that resolves it.
		return fmt.Errorf("%w (with --%s)", err, strings.ReplaceAll(refusal.Field, "_", "-"))
	}
	if err != nil {
		return err
	}
	return streams.printJSON(inspection)
}
