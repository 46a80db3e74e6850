package tearsheet

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/internal/view"
	"github.com/glidepath-dc/glidepath/web/internal/charts"
	"github.com/glidepath-dc/glidepath/web/internal/format"
)

func yearLabel(year core.YearReturn) string {
	if year.Partial {
		return strconv.Itoa(year.Year) + " (part)"
	}
	return strconv.Itoa(year.Year)
}

// returnCells has a return for each fund, and marks the best.
func (c Comparison) returnCells(pick func(Fund) float64) (cells []view.Cell) {
	returns := charts.Column(c.Funds, pick)
	for _, value := range returns {
		cells = append(cells, view.Cell{Text: c.Format.Percent(value, 1), Marked: len(returns) > 1 && value >= slices.Max(returns)-1e-9})
	}
	return cells
}

// YearTable has each fund's return in each year.
func (c Comparison) YearTable() view.Table {
	table := view.Table{Title: "Returns by year", Columns: c.names("Year"), Note: "Net of fees and costs. The best of each year is marked."}
	for i, year := range c.Benchmark().ByYear {
		table.Rows = append(table.Rows, view.Row{
			Label: yearLabel(year), Cells: c.returnCells(func(f Fund) float64 { return f.ByYear[i].Return }),
		})
	}
	return table
}

// MonthTables has a table of one fund's returns by month and year, unless the periods are years or have no dates.
func (c Comparison) MonthTables(fund Fund) []view.Block {
	if len(fund.ByMonth) == 0 || c.PerYear == 1 {
		return nil
	}
	step := max(12/c.PerYear, 1)
	table := view.Table{Title: "Returns by month: " + fund.Name, Columns: []string{"Year"}, Note: "In percent. Losses are shaded."}
	for month := step; month <= 12; month += step {
		heading := time.Month(month).String()[:3]
		if step > 1 {
			heading = time.Month(month - step + 1).String()[:3] + " to " + heading
		}
		table.Columns = append(table.Columns, heading)
	}
	if table.Columns = append(table.Columns, "Whole year"); step > 1 {
		table.Title, table.Note = "Returns by period: "+fund.Name, table.Note+" With a period of a month, each month has a column."
	}
	worst := slices.Min(charts.Column(fund.ByMonth, func(m core.MonthReturn) float64 { return m.Return }))
	for _, year := range fund.ByYear {
		cells := make([]view.Cell, 12/step)
		for _, month := range fund.ByMonth {
			if month.Year != year.Year {
				continue
			}
			cell := view.Cell{Text: c.Format.Number(100*month.Return, 1)}
			if month.Return < 0 {
				cell.Shade = -0.2 - 0.8*month.Return/worst
			}
			cells[(month.Month-1)/step] = cell
		}
		table.Rows = append(table.Rows, view.Row{
			Label: yearLabel(year), Cells: append(cells, view.Cell{Text: c.Format.Number(100*year.Return, 1)}),
		})
	}
	return []view.Block{table}
}

// CrisisTables has a table of the returns in well-known crises, if the record covers any.
func (c Comparison) CrisisTables() []view.Block {
	table := view.Table{
		Title: "Returns in crises", Columns: slices.Insert(c.names("Crisis"), 1, "Dates"),
		Note: "The whole return over the periods that overlap each crisis. The best is marked.",
	}
	for i, crisis := range c.Benchmark().Crises {
		dates := view.Cells(format.Month(crisis.Start) + " to " + format.Month(crisis.End))
		table.Rows = append(table.Rows, view.Row{
			Label: crisis.Name, Cells: append(dates, c.returnCells(func(f Fund) float64 { return f.Crises[i].Return })...),
		})
	}
	if table.Rows == nil {
		return nil
	}
	return []view.Block{table}
}

// DrawdownTables lists each fund's worst falls.
func (c Comparison) DrawdownTables() (tables view.Columns) {
	for _, fund := range c.Funds {
		table := view.Table{Title: "The worst falls: " + fund.Name, Columns: []string{"Peak", "Trough", "Recovered", "Depth"}}
		for _, fall := range fund.Drawdowns {
			recovery := "Not yet"
			if fall.Recovery != nil {
				recovery = c.DateLabel(*fall.Recovery)
			}
			table.Rows = append(table.Rows, view.Row{
				Label: c.DateLabel(fall.Peak), Cells: view.Cells(c.DateLabel(fall.Trough), recovery, c.Format.Percent(fall.Depth, 1)),
			})
		}
		if table.Rows == nil {
			table.Note = "It never fell."
		}
		tables = append(tables, table)
	}
	return tables
}

// SharpeTables has a table that tests each Sharpe ratio against the benchmark's, unless the benchmark is alone.
func (c Comparison) SharpeTables() []view.Block {
	if len(c.Funds) == 1 {
		return nil
	}
	f := c.Format
	table := view.Table{
		Title:   fmt.Sprintf("Is the Sharpe ratio really different from that of “%s”?", c.Benchmark().Name),
		Columns: []string{"Strategy", "Difference", "95% interval", "Verdict"},
		Note:    "From a block bootstrap of the two strategies' returns together.",
	}
	for _, fund := range c.Funds[:len(c.Funds)-1] {
		cells := view.Cells(format.Undefined, format.Undefined, "Cannot be tested")
		if d := fund.SharpeDifference; d != nil {
			verdict := "Could be chance"
			switch {
			case max(-d.Low, d.High) < 0.005:
				verdict = "The same"
			case d.Low > 0:
				verdict = "Higher"
			case d.High < 0:
				verdict = "Lower"
			}
			// An end that rounded to zero would hide whether the interval excludes it.
			digits := 2
			for digits < 4 && verdict != "The same" && min(math.Abs(d.Low), math.Abs(d.High)) < 0.5*math.Pow10(-digits) {
				digits++
			}
			cells = view.Cells(f.Number(d.Estimate, digits), f.Number(d.Low, digits)+" to "+f.Number(d.High, digits), verdict)
		}
		table.Rows = append(table.Rows, view.Row{Label: fund.Name, Color: fund.Color, Cells: cells})
	}
	return []view.Block{table}
}
