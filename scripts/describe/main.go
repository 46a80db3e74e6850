// Command describe collects the comments on JSON types and their fields, which a running program cannot otherwise
// see, so that the OpenAPI document can use them as descriptions.
//
//	describe OUTPUT DIRECTORY...
//
// OUTPUT is a JSON object whose keys are "package.Type" and "package.Type.Field".
package main

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"log"
	"os"
	"path/filepath"
	"strings"
)

func main() {
	if len(os.Args) < 3 {
		log.Fatal("usage: describe OUTPUT DIRECTORY...")
	}
	descriptions := map[string]string{}
	for _, directory := range os.Args[2:] {
		paths, _ := filepath.Glob(filepath.Join(directory, "*.go")) // the pattern is valid
		for _, path := range paths {
			if strings.HasSuffix(path, "_test.go") {
				continue
			}
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
			if err != nil {
				log.Fatal(err)
			}
			describeFile(file, descriptions)
		}
	}
	text, err := json.MarshalIndent(descriptions, "", "\t")
	if err == nil {
		err = os.WriteFile(os.Args[1], append(text, '\n'), 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func describeFile(file *ast.File, descriptions map[string]string) {
	add := func(key string, comment *ast.CommentGroup) {
		if comment != nil {
			descriptions[key] = strings.Join(strings.Fields(comment.Text()), " ")
		}
	}
	for _, declaration := range file.Decls {
		general, ok := declaration.(*ast.GenDecl)
		if !ok || general.Tok != token.TYPE {
			continue
		}
		spec := general.Specs[0].(*ast.TypeSpec)
		fields, isStruct := spec.Type.(*ast.StructType)
		if !isStruct {
			continue
		}
		typeName := file.Name.Name + "." + spec.Name.Name
		for _, field := range fields.Fields.List {
			if field.Tag != nil && strings.Contains(field.Tag.Value, `json:"`) && len(field.Names) == 1 {
				add(typeName, general.Doc)
				add(typeName+"."+field.Names[0].Name, field.Doc)
			}
		}
	}
}
