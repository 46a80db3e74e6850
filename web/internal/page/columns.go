package page

import "github.com/glidepath-dc/glidepath/core"

// Columns lists the columns of numbers in a data set's file. It is empty if the file cannot be read, which the study then reports.
func (s Site) Columns(name string) []string {
	columns, known := s.columns[name]
	if known {
		return columns
	}
	dataset := s.Dataset(name)
	if dataset.Data == nil && dataset.Name != "" && s.Env.FindDataset != nil {
		if saved, err := s.Env.FindDataset(s.RequestContext, name); err == nil && saved != nil {
			dataset = *saved
		}
	}
	inspection, _ := core.Inspect(s.RequestContext, dataset) // It lists the columns even beside a refusal.
	s.columns[name] = inspection.Columns
	return inspection.Columns
}
