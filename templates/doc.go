// Package templates renders the dashboard's pages. It formats and does not compute. It serves package
// web alone: its arguments are internal types, so it is no part of the public API.
package templates

//go:generate go tool templ generate
