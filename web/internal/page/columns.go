package page

import "github.com/glidepath-dc/glidepath/core"

// Columns lists the columns of numbers in a data set's file. It is empty if the file cannot be read, which the study then reports.
func (s Site) Columns(name string) []string {
	return s.inspect(name, s.Dataset(name).Column).Columns
}

// DefaultColumn is the column that the headings of a data set's file single out, such as the close among a share's prices.
// It is empty if they single out none.
func (s Site) DefaultColumn(name string) string {
	return s.inspect(name, "").Column
}

// datasetColumn names a column of a data set.
type datasetColumn struct{ dataset, column string }

// inspect returns only the names that an inspection finds, and keeps them for the rest of the request.
func (s Site) inspect(name, column string) core.Inspection {
	key := datasetColumn{dataset: name, column: column}
	if known, found := s.columns[key]; found {
		return known
	}
	dataset := s.Dataset(name)
	if dataset.Data == nil && dataset.Name != "" && s.Env.FindDataset != nil {
		if saved, err := s.Env.FindDataset(s.RequestContext, name); err == nil && saved != nil {
			dataset = *saved
		}
	}
	dataset.Column = column
	inspection, _ := core.Inspect(s.RequestContext, dataset) // It lists the columns even beside a refusal.
	s.columns[key] = core.Inspection{Column: inspection.Column, Columns: inspection.Columns}
	return s.columns[key]
}
