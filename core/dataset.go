package core

// Dataset is a named data file, with the options that settle how it is read.
type Dataset struct {
	Name string
	// Data is the file as it was given.
	Data []byte
}
