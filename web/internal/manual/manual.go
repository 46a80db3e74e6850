// Package manual turns the README and the pages under docs into HTML, so that a server has the manual of its own version.
package manual

import (
	"bytes"
	"io/fs"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	extensionast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/glidepath-dc/glidepath/internal/view"
)

const (
	// Path is the address of the README. Each page under docs has its name after this, such as /manual/planner.
	Path = "/manual"
	// FilesPath is followed by the path of an image or of another file that a page links to.
	FilesPath = Path + "/files/"

	readme = "README.md"
)

// Address returns the address of a page under docs, given as a name and perhaps an anchor, such as "team#accounts".
func Address(part string) string { return strings.TrimSuffix(Path+"/"+part, "/") }

// Chapter is one page of the manual.
type Chapter struct {
	Address, Title string
	// Sections link to its second-level headings.
	Sections view.Links
	// HTML is everything but its title. Any HTML in the Markdown is left out.
	HTML string
	// linked lists the addresses in its links, without their anchors.
	linked []string
}

// Read renders the README, and then the pages under docs in the order in which the README last links to them. That is the order
// of its table of contents.
func Read(files fs.FS) ([]Chapter, error) {
	names, err := fs.Glob(files, "docs/*.md")
	if err != nil {
		return nil, err
	}
	var chapters []Chapter
	for _, name := range append([]string{readme}, names...) {
		source, err := fs.ReadFile(files, name)
		if err != nil {
			return nil, err
		}
		chapter, err := render(name, source)
		if err != nil {
			return nil, err
		}
		chapters = append(chapters, chapter)
	}
	order := map[string]int{}
	for i, address := range chapters[0].linked {
		order[address] = i - len(chapters[0].linked) // A page that is not linked has 0, and so comes last.
	}
	slices.SortStableFunc(chapters[1:], func(a, b Chapter) int { return order[a.Address] - order[b.Address] })
	return chapters, nil
}

func render(name string, source []byte) (Chapter, error) {
	markdown := goldmark.New(goldmark.WithExtensions(extension.Table), goldmark.WithParserOptions(parser.WithAutoHeadingID()))
	document, chapter := markdown.Parser().Parse(text.NewReader(source)), Chapter{Address: addressOfFile(name)}
	if title, found := document.FirstChild().(*ast.Heading); found {
		chapter.Title = plainText(title, source)
		document.RemoveChild(document, title)
	}
	for _, node := range descendants(document) {
		switch node := node.(type) {
		case *ast.Link:
			node.Destination = resolve(name, node.Destination)
			address, _, _ := strings.Cut(string(node.Destination), "#")
			chapter.linked = append(chapter.linked, address)
		case *ast.Image:
			node.Destination = resolve(name, node.Destination)
		case *ast.Heading:
			if id, _ := node.AttributeString("id"); node.Level == 2 {
				anchor, _ := id.([]byte)
				chapter.Sections = append(chapter.Sections, view.Link{Label: plainText(node, source), Href: "#" + string(anchor)})
			}
		case *extensionast.Table:
			node.SetAttributeString("tabindex", "0") // A keyboard can then scroll a wide table.
		}
	}
	var html bytes.Buffer
	err := markdown.Renderer().Render(&html, source, document)
	chapter.HTML = html.String()
	return chapter, err
}

// resolve turns a link that is relative to a file into an address on the server.
func resolve(from string, destination []byte) []byte {
	link, err := url.Parse(string(destination))
	if err != nil || link.Scheme != "" || link.Host != "" || link.Path == "" {
		return destination
	}
	link.Path = addressOfFile(path.Join(path.Dir(from), link.Path))
	return []byte(link.String())
}

func addressOfFile(name string) string {
	switch {
	case name == readme:
		return Path
	case path.Dir(name) == "docs" && path.Ext(name) == ".md":
		return Address(strings.TrimSuffix(path.Base(name), ".md"))
	}
	return FilesPath + name
}

func descendants(node ast.Node) (all []ast.Node) {
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		all = append(append(all, child), descendants(child)...)
	}
	return all
}

func plainText(node ast.Node, source []byte) string {
	var plain []byte
	for _, part := range descendants(node) {
		if part, isText := part.(*ast.Text); isText {
			plain = append(plain, part.Value(source)...)
		}
	}
	return string(plain)
}
