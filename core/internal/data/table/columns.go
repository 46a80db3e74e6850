package table

import "slices"

// Columns is a sheet of series that has been parsed once, so that many of its columns can be read quickly.
type Columns struct {
	// Names lists the columns of numbers.
	Names []string

	sheet   *sheet
	layout  *layout
	options Options
	// stacked is set if the series are one under another. Names then lists the series, and headings their columns of numbers.
	stacked  *stack
	headings []string
}

// ReadColumns finds the sheet that ReadSeries would read with the same options, and lists its columns of numbers.
func ReadColumns(data []byte, options Options) (*Columns, error) {
	columns, _, err := readBestSheet(data, options, func(s *sheet) (*Columns, int, error) {
		c, err := s.columns(options)
		if err != nil {
			return nil, 0, err
		}
		rank := c.layout.rank()
		if options.Column != "" && c.Has(options.Column) {
			rank += 6
		}
		return c, rank, c.sheet.checkWidths(c.layout)
	})
	return columns, err
}

// columns finds a sheet's dates and its columns of numbers.
func (s *sheet) columns(options Options) (*Columns, error) {
	s = s.withDatesInAColumn()
	l, err := s.findLayout()
	if err != nil {
		return nil, err
	}
	if len(l.numeric) == 0 {
		return nil, errNoNumbers()
	}
	// Finding a stack takes its column of names out of the numeric ones, so it comes first.
	c := &Columns{sheet: s, layout: l, options: options, stacked: l.findStack()}
	names := l.header.names(l.numeric[len(l.numeric)-1] + 1)
	for _, column := range l.numeric {
		c.headings = append(c.headings, names[column])
	}
	if c.Names = c.headings; c.stacked != nil {
		c.Names = c.stacked.choices(c.headings)
	}
	return c, nil
}

// rank is higher for a sheet with dates, and with at least three rows.
func (l *layout) rank() int {
	if l.dateColumn >= 0 {
		return min(len(l.rows), 3) + 3
	}
	return min(len(l.rows), 3)
}

// Has reports whether a heading names one of the columns.
func (c *Columns) Has(name string) bool { return findName(c.Names, name) >= 0 }

// Series reads the named column.
func (c *Columns) Series(name string) (*Series, error) {
	if c.stacked != nil {
		// Reading a stacked series drops the other rows from the layout, so it gets a copy.
		l := *c.layout
		l.rows, l.dateCells, l.undatedRows = slices.Clone(l.rows), slices.Clone(l.dateCells), slices.Clone(l.undatedRows)
		result, options := &Series{
			Columns:  c.headings,
			Sheet:    c.sheet.name,
			Warnings: slices.Concat(c.sheet.warnings, l.warnings),
		}, c.options
		options.Column = name
		return result, c.sheet.readStacked(result, &l, c.stacked, options)
	}
	choice, err := chooseColumn(c.Names, name)
	if err != nil {
		return nil, err
	}
	result := &Series{
		Column: c.Names[choice], Columns: c.Names, Sheet: c.sheet.name, Warnings: slices.Concat(c.sheet.warnings, c.layout.warnings),
	}
	return result, c.sheet.readColumn(result, c.layout, c.layout.numeric[choice], c.options)
}
