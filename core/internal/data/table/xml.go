package table

import (
	"bufio"
	"bytes"
	"html"
	"io"
	"strings"
)

// element is an XML tag, with the text that stands before it.
type element struct {
	// name has no prefix.
	name       string
	closing    bool
	attributes string
	before     string
}

func (e *element) text() string { return html.UnescapeString(e.before) }

// attribute finds a value by its name, whatever the prefix.
func (e *element) attribute(name string) string {
	for rest := e.attributes; ; {
		key, after, found := strings.Cut(rest, "=")
		if after = strings.TrimSpace(after); !found || after == "" {
			return ""
		}
		var value string
		value, rest, _ = strings.Cut(after[1:], after[:1])
		if localName(strings.TrimSpace(key)) == name {
			return html.UnescapeString(value)
		}
	}
}

func localName(name string) string { return name[strings.IndexByte(name, ':')+1:] }

// walkXML visits each tag; an empty element is visited as it opens and as it closes. It is several
// times faster than encoding/xml, and keeps no stack, so no nesting or token can fill memory.
func walkXML(r io.Reader, visit func(*element) error) error {
	scanner := bufio.NewScanner(r)
	scanner.Buffer(nil, 1<<20)
	scanner.Split(splitAfterTag)
	var e element
	for scanner.Scan() {
		before, tag, _ := strings.Cut(scanner.Text(), "<")
		tag, empty := strings.CutSuffix(tag[:len(tag)-1], "/")
		tag, closing := strings.CutPrefix(tag, "/")
		end := strings.IndexAny(tag, " \t\r\n")
		if end < 0 {
			end = len(tag)
		}
		e = element{name: localName(tag[:end]), closing: closing, attributes: tag[end:], before: before}
		if err := visit(&e); err != nil {
			return err
		}
		if e.closing, e.before = true, ""; empty {
			if err := visit(&e); err != nil {
				return err
			}
		}
	}
	if scanner.Err() != nil {
		return errDamaged()
	}
	return nil
}

// splitAfterTag ends a token at the first > that closes a tag, outside its quoted values.
func splitAfterTag(data []byte, _ bool) (advance int, token []byte, err error) {
	var quote byte
	for i := bytes.IndexByte(data, '<'); i >= 0 && i < len(data); i++ {
		switch b := data[i]; {
		case quote != 0:
			if b == quote {
				quote = 0
			}
		case b == '"' || b == '\'':
			quote = b
		case b == '>':
			return i + 1, data[:i+1], nil
		}
	}
	return 0, nil, nil
}
