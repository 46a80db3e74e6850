package table

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decode turns a file into UTF-8. Digits are the same in every legacy code page, so a wrong guess
// among those can garble a heading but never a number; it is made with a warning.
func decode(data []byte) (text string, warnings []string) {
	if wide := wideEncoding(data); wide != nil {
		if decoded, err := wide.NewDecoder().Bytes(data); err == nil {
			data = decoded
		}
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if utf8.Valid(data) {
		return string(data), nil
	}
	var sound, stray, inRuns int
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if size > 1 {
			sound++
		} else if r == utf8.RuneError {
			stray++
			if i >= 2 && data[i] >= 0xc0 && data[i-1] >= 0xc0 && data[i-2] >= 0xc0 {
				inRuns++
			}
		}
		i += size
	}
	page, name := charmap.Windows1252, "Western (Windows-1252)"
	if 3*inRuns > stray {
		page, name = charmap.Windows1251, "Cyrillic (Windows-1251)"
	}
	var out strings.Builder
	out.Grow(len(data) + 2*stray)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r >= utf8.RuneSelf && (size == 1 || sound < stray) {
			r, size = page.DecodeByte(data[0]), 1
		}
		out.WriteRune(r)
		data = data[size:]
	}
	return out.String(), []string{"The file is not UTF-8, and its letters were read as " + name + ". If headings look wrong, save it as UTF-8."}
}

// wideEncoding recognises UTF-16 and UTF-32 by their marks, or UTF-16 by the zero half of each digit.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	head := data[:min(len(data), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[1] > len(head)/4+4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/4+4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}
