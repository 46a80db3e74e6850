// Package openapi describes an API in OpenAPI 3.1, from its routes and the Go types on either side.
package openapi

import (
	"cmp"
	"net/http"
	"reflect"
	"strconv"
	"strings"
)

// Operation is one method at one path, in which :name is a parameter.
type Operation struct {
	ID, Method, Path, Summary string
	// Role is the least that may use it.
	Role string
	// Status is that of success; 200 by default.
	Status int
	Query  []Query
	// Request and Result are nil where there is no body.
	Request, Result reflect.Type
}

// Query is an optional parameter.
type Query struct{ Name, Type, Description string }

// Document is ready to be written as JSON.
type Document struct {
	OpenAPI string `json:"openapi"`
	Info    struct {
		Title       string `json:"title"`
		Version     string `json:"version"`
		Description string `json:"description"`
	} `json:"info"`
	Security   []map[string][]string           `json:"security"`
	Paths      map[string]map[string]operation `json:"paths"`
	Components struct {
		Schemas         schemas                   `json:"schemas"`
		SecuritySchemes map[string]securityScheme `json:"securitySchemes"`
	} `json:"components"`
}

type securityScheme struct {
	Type   string `json:"type"`
	Scheme string `json:"scheme"`
}

type operation struct {
	ID          string          `json:"operationId"`
	Summary     string          `json:"summary"`
	Description string          `json:"description"`
	Parameters  []parameter     `json:"parameters,omitempty"`
	RequestBody *body           `json:"requestBody,omitempty"`
	Responses   map[string]body `json:"responses"`
}

type parameter struct {
	Name        string  `json:"name"`
	In          string  `json:"in"`
	Description string  `json:"description,omitempty"`
	Required    bool    `json:"required,omitempty"`
	Schema      *schema `json:"schema"`
}

type body struct {
	Description string           `json:"description,omitempty"`
	Required    bool             `json:"required,omitempty"`
	Content     map[string]media `json:"content,omitempty"`
}

type media struct {
	Schema *schema `json:"schema"`
}

// Describe makes the document. Problem is the type of every error.
func Describe(operations []Operation, problem reflect.Type) *Document {
	d := &Document{OpenAPI: "3.1.0", Paths: map[string]map[string]operation{}, Security: []map[string][]string{{"token": {}}}}
	d.Info.Title, d.Info.Version = "Glidepath", "1"
	d.Info.Description = "Rates and weights are decimals, an undefined figure is null, and an unknown field is refused. A token is needed once the server has an account."
	d.Components.Schemas, d.Components.SecuritySchemes = schemas{}, map[string]securityScheme{"token": {"http", "bearer"}}
	content := func(mediaType string, t reflect.Type) map[string]media {
		if t == nil {
			return nil
		}
		return map[string]media{mediaType: {d.Components.Schemas.of(t)}}
	}
	for _, o := range operations {
		status := cmp.Or(o.Status, http.StatusOK)
		described := operation{ID: o.ID, Summary: o.Summary, Description: "The least role is " + o.Role + ".", Responses: map[string]body{
			strconv.Itoa(status): {Description: http.StatusText(status), Content: content("application/json", o.Result)},
			"default":            {Description: "A refusal. 429 and 503 come with Retry-After.", Content: content("application/problem+json", problem)},
		}}
		if o.Request != nil {
			described.RequestBody = &body{Required: true, Content: content("application/json", o.Request)}
		}
		segments := strings.Split(o.Path, "/")
		for i, segment := range segments {
			if name, variable := strings.CutPrefix(segment, ":"); variable {
				segments[i] = "{" + name + "}"
				described.Parameters = append(described.Parameters, parameter{Name: name, In: "path", Required: true, Schema: &schema{Type: "string"}})
			}
		}
		for _, q := range o.Query {
			described.Parameters = append(described.Parameters, parameter{Name: q.Name, In: "query", Description: q.Description, Schema: &schema{Type: q.Type}})
		}
		path := strings.Join(segments, "/")
		if d.Paths[path] == nil {
			d.Paths[path] = map[string]operation{}
		}
		d.Paths[path][strings.ToLower(o.Method)] = described
	}
	return d
}
