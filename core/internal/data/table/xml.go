package table

import (
	"bufio"
	"bytes"
	"html"
	"io"
	"strings"
)

const maxTokenBytes = 1 << 20

// element is an opening or closing XML tag, with the text between it and the previous tag.
type element struct {
	// name is the tag's name without its namespace prefix.
	name       string
	closing    bool
	attributes string
	before     string
}

func (e *element) text() string { return html.UnescapeString(e.before) }

// attribute returns the value of an attribute, ignoring namespace prefixes, or "" if there is none.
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

// walkXML visits each tag. An empty element such as <c/> is visited twice, as it opens and as it closes. This is
// several times faster than encoding/xml, and its memory is bounded: it keeps no stack, and refuses a token over 1 MB.
func walkXML(r io.Reader, visit func(*element) error) error {
	scanner := bufio.NewScanner(r)
	scanner.Buffer(nil, maxTokenBytes)
	scanner.Split(splitAfterTag)
	var e element
	// pending is the text so far of an element that a CDATA section or a comment has interrupted.
	var pending strings.Builder
	for scanner.Scan() {
		before, tag, _ := strings.Cut(scanner.Text(), "<")
		if tag[0] == '!' || tag[0] == '?' {
			pending.WriteString(before)
			if literal, ok := strings.CutPrefix(tag, "![CDATA["); ok {
				pending.WriteString(html.EscapeString(strings.TrimSuffix(literal, "]]>")))
			}
			if pending.Len() > maxTokenBytes {
				return errDamaged()
			}
			continue
		}
		if pending.Len() > 0 {
			before = pending.String() + before
			pending.Reset()
		}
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

// splitAfterTag is a bufio.SplitFunc whose tokens end after a tag, a CDATA section or a comment.
func splitAfterTag(data []byte, _ bool) (advance int, token []byte, err error) {
	start := bytes.IndexByte(data, '<')
	if start < 0 {
		return 0, nil, nil
	}
	if rest := data[start:]; bytes.HasPrefix(rest, []byte("<!")) {
		terminator := ">"
		if bytes.HasPrefix(rest, []byte("<![CDATA[")) {
			terminator = "]]>"
		} else if bytes.HasPrefix(rest, []byte("<!--")) {
			terminator = "-->"
		}
		length := bytes.Index(rest, []byte(terminator))
		if length < 0 {
			return 0, nil, nil
		}
		end := start + length + len(terminator)
		return end, data[:end], nil
	}
	var quote byte
	for i := start; i < len(data); i++ {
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
