// Package glidepath holds the files that the dashboard serves. The Go API is in package core.
package glidepath

import "embed"

// Static is the static directory: the stylesheet, the scripts and the vendored libraries.
//
//go:embed static
var Static embed.FS
