// Command keyedfields reports struct literals that do not name their fields. With -fix it adds the names.
//
// go vet makes this check only for types from other packages. The one exception here is a table of
// cases in a test, whose unnamed struct type is declared just above its rows.
package main

import (
	"go/ast"
	"go/types"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/singlechecker"
)

func main() {
	singlechecker.Main(&analysis.Analyzer{Name: "keyedfields", Doc: "reports struct literals that do not name their fields", Run: run})
}

func run(pass *analysis.Pass) (any, error) {
	for _, file := range pass.Files {
		if ast.IsGenerated(file) {
			continue
		}
		inTest := strings.HasSuffix(pass.Fset.File(file.Pos()).Name(), "_test.go")
		for node := range ast.Preorder(file) {
			if literal, ok := node.(*ast.CompositeLit); ok {
				checkLiteral(pass, literal, inTest)
			}
		}
	}
	return nil, nil
}

func checkLiteral(pass *analysis.Pass, literal *ast.CompositeLit, inTest bool) {
	literalType := types.Unalias(pass.TypesInfo.TypeOf(literal))
	if pointer, ok := literalType.(*types.Pointer); ok {
		literalType = pointer.Elem() // an element of []*T may leave out its &T
	}
	fields, isStruct := literalType.Underlying().(*types.Struct)
	if !isStruct || len(literal.Elts) == 0 {
		return
	}
	_, keyed := literal.Elts[0].(*ast.KeyValueExpr)
	_, unnamedType := literalType.(*types.Struct)
	if keyed || inTest && unnamedType {
		return
	}
	var edits []analysis.TextEdit
	for i, value := range literal.Elts {
		edits = append(edits, analysis.TextEdit{Pos: value.Pos(), End: value.Pos(), NewText: []byte(fields.Field(i).Name() + ": ")})
	}
	pass.Report(analysis.Diagnostic{
		Pos:            literal.Pos(),
		Message:        "this struct literal does not name its fields",
		SuggestedFixes: []analysis.SuggestedFix{{Message: "Name the fields", TextEdits: edits}},
	})
}
