package openapi

import (
	_ "embed"
	"encoding/json"
	"path"
	"reflect"
	"strings"
	"sync"
)

//go:generate go run ../../../scripts/describe descriptions.json ../../../core/study ../.. ../api

//go:embed descriptions.json
var descriptionsJSON []byte

// descriptions holds the Go comments on the API's types and fields.
var descriptions = sync.OnceValue(func() map[string]string {
	var all map[string]string
	_ = json.Unmarshal(descriptionsJSON, &all) // the file is generated, and a test reads it
	return all
})

// descriptionKey is the key of a struct's own description. A field's key adds a dot and its Go name.
func descriptionKey(t reflect.Type) string {
	name, _, _ := strings.Cut(t.Name(), "[")
	return path.Base(t.PkgPath()) + "." + name
}
