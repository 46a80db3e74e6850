package table

import (
	"encoding/binary"
	"math"
	"strconv"
	"unicode/utf16"

	"golang.org/x/text/encoding/charmap"
)

// An xls workbook is a stream of records in the Binary Interchange File Format (BIFF). These are the records that hold
// values or are needed to read them ([MS-XLS] 2.3).
const (
	recordFormula    = 0x006
	recordEnd        = 0x00a
	recordDate1904   = 0x022
	recordPassword   = 0x02f
	recordContinue   = 0x03c
	recordSheet      = 0x085
	recordMultipleRK = 0x0bd
	recordRichLabel  = 0x0d6
	recordStyle      = 0x0e0
	recordStrings    = 0x0fc
	recordSharedText = 0x0fd
	recordNumber     = 0x203
	recordLabel      = 0x204
	recordBoolean    = 0x205
	recordResultText = 0x207
	recordRK         = 0x27e
	recordFormat     = 0x41e
	recordBegin      = 0x809
)

// record reads through one BIFF record and the records that continue it. Reading past the end gives zeros.
type record struct {
	kind int
	data []byte
	more [][]byte
}

// nextRecord removes the next record from the stream. Its kind is −1 if the stream is truncated.
func nextRecord(stream *[]byte) record {
	r := record{kind: -1}
	for len(*stream) >= 4 {
		kind, end := int(binary.LittleEndian.Uint16(*stream)), 4+int(binary.LittleEndian.Uint16((*stream)[2:]))
		if end > len(*stream) || r.kind >= 0 && kind != recordContinue {
			break
		}
		if r.kind < 0 {
			r.kind, r.data = kind, (*stream)[4:end]
		} else if end > 4 {
			r.more = append(r.more, (*stream)[4:end])
		}
		*stream = (*stream)[end:]
	}
	return r
}

func (r *record) done() bool { return len(r.data) == 0 && len(r.more) == 0 }

// readUint reads size bytes as a little-endian number. Bytes after the eighth are skipped.
func (r *record) readUint(size int) (value uint64) {
	for i := 0; i < size && !r.done(); i++ {
		if len(r.data) == 0 {
			r.data, r.more = r.more[0], r.more[1:]
		}
		if i < 8 {
			value |= uint64(r.data[0]) << (8 * i)
		}
		r.data = r.data[1:]
	}
	return value
}

func (r *record) readUint16() int { return int(r.readUint(2)) }

// xls reads the values of an Excel 5 to 2003 workbook.
type xls struct {
	// unicode is true for Excel 97 and later. Earlier versions store text in a code page.
	unicode     bool
	styles      styles
	shared      []string
	sizeCounter sizeCounter
}

// text reads a string of length characters, and skips its formatting.
func (x *xls) text(r *record, length int) string {
	var flags uint64
	if x.unicode {
		flags = r.readUint(1)
	}
	trailer := 0
	if flags&8 != 0 {
		trailer += 4 * r.readUint16()
	}
	if flags&4 != 0 {
		trailer += int(r.readUint(4))
	}
	var units []uint16
	for len(units) < length && !r.done() {
		if len(r.data) == 0 && x.unicode { // Each continuation repeats the flag for the width of a character.
			flags = r.readUint(1)
		}
		unit := uint16(r.readUint(1 + int(flags&1)))
		if !x.unicode {
			unit = uint16(charmap.Windows1252.DecodeByte(byte(unit)))
		}
		units = append(units, unit)
	}
	r.readUint(trailer)
	return string(utf16.Decode(units))
}

func openXLS(data []byte) ([]*sheet, error) {
	stream, err := workbookStream(data)
	if err != nil {
		return nil, err
	}
	return readBIFF(stream)
}

func readBIFF(stream []byte) ([]*sheet, error) {
	x := &xls{styles: styles{codes: map[int]string{}}}
	var sheets []*sheet
	starts := map[int]*sheet{}
	rest := stream
	for r := nextRecord(&rest); r.kind != recordEnd; r = nextRecord(&rest) {
		switch r.kind {
		case -1:
			return nil, errDamaged()
		case recordPassword:
			return nil, errProtected()
		case recordBegin:
			x.unicode = r.readUint16() >= 0x600
		case recordDate1904:
			x.styles.from1904 = r.readUint16() == 1
		case recordStyle:
			x.styles.formats = append(x.styles.formats, int(r.readUint(4)>>16))
		case recordFormat:
			format, lengthSize := r.readUint16(), 1
			if x.unicode {
				lengthSize = 2
			}
			x.styles.codes[format] = x.text(&r, int(r.readUint(lengthSize)))
		case recordStrings:
			for r.readUint(8); !r.done() && len(x.shared) < maxCells/2; {
				x.shared = append(x.shared, x.text(&r, r.readUint16()))
			}
		case recordSheet:
			start, hidden, worksheet := int(r.readUint(4)), r.readUint(1)&3 != 0, r.readUint(1) == 0
			if s := (&sheet{hidden: hidden, name: x.text(&r, int(r.readUint(1)))}); worksheet {
				sheets, starts[start] = append(sheets, s), s
			}
		}
		if len(sheets) > maxSheets {
			return nil, errTooManySheets()
		}
	}
	for len(starts) > 0 {
		start := len(stream) - len(rest)
		if s := starts[start]; s != nil {
			delete(starts, start)
			if err := x.readSheet(s, &rest); err != nil {
				return nil, err
			}
		} else if nextRecord(&rest).kind < 0 {
			return nil, errDamaged()
		}
	}
	return sheets, nil
}

func (x *xls) readSheet(s *sheet, stream *[]byte) (err error) {
	s.from1904 = x.styles.from1904
	builder := sheetBuilder{sheet: s, sizeCounter: &x.sizeCounter}
	var row, column int
	put := func(text string) {
		if err == nil {
			err = builder.put(row+1, column, text)
		}
	}
	// An embedded chart has its own begin and end records, and its values are not cells, so track the nesting.
	for depth := 0; err == nil; {
		switch r := nextRecord(stream); r.kind {
		case -1:
			return errDamaged()
		case recordBegin:
			depth++
		case recordEnd:
			if depth--; depth <= 0 {
				return builder.flush()
			}
		case recordResultText:
			put(x.text(&r, r.readUint16()))
		case recordMultipleRK:
			for row, column = r.readUint16(), r.readUint16(); len(r.data) >= 6; column++ {
				put(x.cellText(&r))
			}
		case recordNumber, recordRK, recordFormula, recordSharedText, recordLabel, recordRichLabel, recordBoolean:
			if depth == 1 {
				row, column = r.readUint16(), r.readUint16()
				put(x.cellText(&r))
			}
		}
	}
	return err
}

// cellText reads a cell's style and value.
func (x *xls) cellText(r *record) string {
	style := r.readUint16()
	switch r.kind {
	case recordRK, recordMultipleRK:
		return x.styles.text(decodeRK(uint32(r.readUint(4))), style)
	case recordLabel, recordRichLabel:
		return x.text(r, r.readUint16())
	case recordSharedText:
		if i := r.readUint(4); i < uint64(len(x.shared)) {
			return x.shared[i]
		}
		return "#REF!"
	case recordBoolean:
		if value := r.readUint(2); value>>8 == 0 {
			return strconv.FormatBool(value != 0)
		}
		return "#N/A"
	}
	bits := r.readUint(8)
	if r.kind != recordFormula || bits>>48 != 0xffff {
		return x.styles.text(math.Float64frombits(bits), style)
	}
	// The formula's result is not a number, and its first byte says what it is.
	const text, boolean, emptyText = 0, 1, 3
	switch byte(bits) {
	case text, emptyText:
		return "" // any text follows in a record of its own
	case boolean:
		return strconv.FormatBool(byte(bits>>16) != 0)
	}
	return "#N/A"
}

// decodeRK reads Excel's compressed "RK" number: 30 bits of an integer or a float, and a flag that divides it by 100.
func decodeRK(packed uint32) float64 {
	value := math.Float64frombits(uint64(packed&^3) << 32)
	if packed&2 != 0 {
		value = float64(int32(packed) >> 2)
	}
	if packed&1 != 0 {
		value /= 100
	}
	return value
}
