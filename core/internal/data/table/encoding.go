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

// decode converts a file to UTF-8. It guesses a legacy code page with a warning. Digits are the same in every code
// page, so a wrong guess can garble a heading but never a number.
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
	var validSequences, invalidBytes, invalidInRuns int
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if size > 1 {
			validSequences++
		} else if r == utf8.RuneError {
			invalidBytes++
			if i >= 2 && data[i] >= 0xc0 && data[i-1] >= 0xc0 && data[i-2] >= 0xc0 {
				invalidInRuns++
			}
		}
		i += size
	}
	page, name := charmap.Windows1252, "Western (Windows-1252)"
	// Cyrillic words are whole runs of high bytes, while Western accents mostly stand alone.
	if 3*invalidInRuns > invalidBytes {
		page, name = charmap.Windows1251, "Cyrillic (Windows-1251)"
	}
	var out strings.Builder
	out.Grow(len(data) + 2*invalidBytes)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r >= utf8.RuneSelf && (size == 1 || validSequences < invalidBytes) {
			r, size = page.DecodeByte(data[0]), 1
		}
		out.WriteRune(r)
		data = data[size:]
	}
	return out.String(), []string{"The file is not UTF-8, so its text was read as " + name + ". If headings look wrong, save it as UTF-8."}
}

// wideEncoding recognises UTF-16 and UTF-32 by their byte order marks, and unmarked UTF-16 by its many zero bytes. It
// returns nil for anything else.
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
