// Package templates renders the dashboard's pages. It only lays out what it is given. It is for package web
// alone: its arguments are internal types, so it is not part of the public API.
package templates

//go:generate go tool templ generate -path .. -log-level warn
