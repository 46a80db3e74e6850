// Package glidepath holds the files that the dashboard serves. The Go API is in package core.
package glidepath

import "embed"

// Static is the static directory: the stylesheet, the scripts and the vendored libraries.
//
//go:embed static
var Static embed.FS

// Manual holds the README, the pages under docs with their images, and the other files that those link to.
//
//go:embed README.md docs examples compose.yaml core/internal/data/history/NOTICE.txt
var Manual embed.FS
