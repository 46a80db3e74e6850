package glidepath

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

var recordAPI = flag.String("record-api", "", "write today's exported API to this file, to mark a release")

// Each release leaves a list of its exported names, with their types. Later code may add to that list,
// but every line of it must still be true.
func TestReleasedGoAPIIsKept(t *testing.T) {
	current := exportedAPI(t)
	if *recordAPI != "" {
		if err := os.WriteFile(*recordAPI, []byte(strings.Join(current, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	releases, _ := filepath.Glob("testdata/release-*/api.txt")
	if len(releases) == 0 {
		t.Fatal("no released API is recorded")
	}
	for _, release := range releases {
		text, err := os.ReadFile(release)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			if line = strings.TrimSpace(line); !slices.Contains(current, line) {
				t.Errorf("%s promises, but the code no longer has: %s", release, line)
			}
		}
	}
}

// apiLister writes one line for each exported name, field and method.
type apiLister struct {
	// publicNames gives the name by which a program knows a type, wherever the type is declared.
	publicNames map[*types.TypeName]string
	listed      map[*types.TypeName]bool
	lines       []string
}

func exportedAPI(t *testing.T) []string {
	t.Helper()
	loaded, err := packages.Load(&packages.Config{Context: t.Context(), Mode: packages.NeedName | packages.NeedTypes}, "./core", "./web")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("the packages do not load: %v", err)
	}
	lister := &apiLister{publicNames: map[*types.TypeName]string{}, listed: map[*types.TypeName]bool{}}
	var objects []types.Object
	for _, pkg := range loaded {
		for _, name := range pkg.Types.Scope().Names() {
			if object := pkg.Types.Scope().Lookup(name); object.Exported() {
				objects = append(objects, object)
			}
		}
	}
	for _, object := range objects {
		_, isType := object.(*types.TypeName)
		if named, ok := types.Unalias(object.Type()).(*types.Named); ok && isType {
			lister.publicNames[named.Obj()] = object.Pkg().Name() + "." + object.Name()
		}
	}
	for _, object := range objects {
		name := object.Pkg().Name() + "." + object.Name()
		switch object := object.(type) {
		case *types.Const:
			lister.add("const %s %s = %s", name, lister.describe(object.Type()), object.Val())
		case *types.TypeName:
			lister.describe(object.Type())
		default:
			lister.add("value %s %s", name, lister.describe(object.Type()))
		}
	}
	slices.Sort(lister.lines)
	return lister.lines
}

func (l *apiLister) add(format string, args ...any) {
	l.lines = append(l.lines, strings.TrimSpace(fmt.Sprintf(format, args...)))
}

// describe writes a type without the names of parameters or of aliases, since neither matters to a caller.
func (l *apiLister) describe(typ types.Type) string {
	switch typ := types.Unalias(typ).(type) {
	case *types.Named:
		if typ.Obj().Pkg() == nil || !strings.HasPrefix(typ.Obj().Pkg().Path(), module) {
			return typ.String()
		}
		name := l.listNamed(typ.Origin())
		if typ.TypeArgs().Len() > 0 && typ.TypeArgs().At(0).String() != "T" {
			name += "[" + l.describe(typ.TypeArgs().At(0)) + "]"
		}
		return name
	case *types.Pointer:
		return "*" + l.describe(typ.Elem())
	case *types.Slice:
		return "[]" + l.describe(typ.Elem())
	case *types.Map:
		return "map[" + l.describe(typ.Key()) + "]" + l.describe(typ.Elem())
	case *types.Signature:
		text := "func" + l.describeTuple(typ.Params()) + " " + l.describeTuple(typ.Results())
		if typ.Variadic() {
			text += " variadic"
		}
		return text
	default:
		return typ.String()
	}
}

func (l *apiLister) describeTuple(tuple *types.Tuple) string {
	var parts []string
	for variable := range tuple.Variables() {
		parts = append(parts, l.describe(variable.Type()))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// listNamed lists one of the project's types, even an internal one that a program reaches only through a field.
func (l *apiLister) listNamed(named *types.Named) string {
	name, public := l.publicNames[named.Obj()]
	if !public {
		name = "internal." + named.Obj().Name()
	}
	if l.listed[named.Obj()] {
		return name
	}
	l.listed[named.Obj()] = true
	if types.Comparable(named) {
		l.add("type %s is comparable", name)
	}
	if fields, ok := named.Underlying().(*types.Struct); ok {
		l.add("type %s struct", name)
		for i := range fields.NumFields() {
			if field := fields.Field(i); field.Exported() {
				jsonName, _, _ := strings.Cut(reflect.StructTag(fields.Tag(i)).Get("json"), ",")
				l.add("field %s.%s %s %s", name, field.Name(), l.describe(field.Type()), jsonName)
			}
		}
	} else {
		l.add("type %s %s", name, l.describe(named.Underlying()))
	}
	for method := range named.Methods() {
		if method.Exported() {
			l.add("method %s.%s %s", name, method.Name(), l.describe(method.Type()))
		}
	}
	return name
}
