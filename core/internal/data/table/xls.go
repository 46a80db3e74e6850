package table

import (
	"encoding/binary"
	"math"
	"strconv"
	"unicode/utf16"

	"golang.org/x/text/encoding/charmap"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// The BIFF records that hold values or are needed to read them ([MS-XLS] 2.3).
const (
	recordFormula    = 0x006
	recordEnd        = 0x00a
	recordDate1904   = 0x022
	recordPassword   = 0x02f
	recordContinue   = 0x03c
	recordSheet      = 0x085
	recordPackedRow  = 0x0bd
	recordRichLabel  = 0x0d6
	recordStyle      = 0x0e0
	recordStrings    = 0x0fc
	recordSharedText = 0x0fd
	recordNumber     = 0x203
	recordLabel      = 0x204
	recordBoolean    = 0x205
	recordResultText = 0x207
	recordPacked     = 0x27e
	recordFormat     = 0x41e
	recordBegin      = 0x809
)

// record is a cursor in a BIFF record and its continuations. Past the end it gives zeros.
type record struct {
	kind int
	data []byte
	more [][]byte
}

// nextRecord takes a record off the stream. Its kind is −1 if the stream is cut short.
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

// take reads so many bytes as a little-endian number.
func (r *record) take(size int) (value uint64) {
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

func (r *record) short() int { return int(r.take(2)) }

// xls reads the values of an Excel 5 to 2003 workbook.
type xls struct {
	// modern is true from Excel 97 on, when text became Unicode.
	modern bool
	styles styles
	shared []string
	budget budget
}

// text reads a string of so many characters.
func (x *xls) text(r *record, length int) string {
	var flags uint64
	if x.modern {
		flags = r.take(1)
	}
	trailer := 0
	if flags&8 != 0 {
		trailer += 4 * r.short()
	}
	if flags&4 != 0 {
		trailer += int(r.take(4))
	}
	var units []uint16
	for len(units) < length && !r.done() {
		if len(r.data) == 0 && x.modern { // each continuation says again how wide its characters are
			flags = r.take(1)
		}
		unit := uint16(r.take(1 + int(flags&1)))
		if !x.modern {
			unit = uint16(charmap.Windows1252.DecodeByte(byte(unit)))
		}
		units = append(units, unit)
	}
	r.take(trailer)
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
			x.modern = r.short() >= 0x600
		case recordDate1904:
			x.styles.from1904 = r.short() == 1
		case recordStyle:
			x.styles.formats = append(x.styles.formats, int(r.take(4)>>16))
		case recordFormat:
			format, lengthSize := r.short(), 1
			if x.modern {
				lengthSize = 2
			}
			x.styles.codes[format] = x.text(&r, int(r.take(lengthSize)))
		case recordStrings:
			for r.take(8); !r.done() && len(x.shared) < maxCells/2; {
				x.shared = append(x.shared, x.text(&r, r.short()))
			}
		case recordSheet:
			start, hidden, worksheet := int(r.take(4)), r.take(1)&3 != 0, r.take(1) == 0
			if s := (&sheet{hidden: hidden, name: x.text(&r, int(r.take(1)))}); worksheet {
				sheets, starts[start] = append(sheets, s), s
			}
		}
		if len(sheets) > 1000 {
			return nil, invalid.Field("", "has more than 1,000 sheets; keep only those that are needed")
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
	filler := sheetFiller{sheet: s, budget: &x.budget}
	var row, column int
	put := func(text string) {
		if err == nil {
			err = filler.put(row+1, column, text)
		}
	}
	// A chart inside a sheet has a beginning, values and an end of its own.
	for depth := 0; err == nil; {
		switch r := nextRecord(stream); r.kind {
		case -1:
			return errDamaged()
		case recordBegin:
			depth++
		case recordEnd:
			if depth--; depth <= 0 {
				return filler.flush()
			}
		case recordResultText:
			put(x.text(&r, r.short()))
		case recordPackedRow:
			for row, column = r.short(), r.short(); len(r.data) >= 6; column++ {
				put(x.cellText(&r))
			}
		case recordNumber, recordPacked, recordFormula, recordSharedText, recordLabel, recordRichLabel, recordBoolean:
			if depth == 1 {
				row, column = r.short(), r.short()
				put(x.cellText(&r))
			}
		}
	}
	return err
}

// cellText reads a cell's style and value.
func (x *xls) cellText(r *record) string {
	style := r.short()
	switch r.kind {
	case recordPacked, recordPackedRow:
		return x.styles.text(unpack(uint32(r.take(4))), style)
	case recordLabel, recordRichLabel:
		return x.text(r, r.short())
	case recordSharedText:
		if i := r.take(4); i < uint64(len(x.shared)) {
			return x.shared[i]
		}
		return "#REF!"
	case recordBoolean:
		if value := r.take(2); value>>8 == 0 {
			return strconv.FormatBool(value != 0)
		}
		return "#N/A"
	}
	bits := r.take(8)
	if r.kind == recordFormula && bits>>48 == 0xffff { // not a number; if it is text, that follows
		return "#N/A"
	}
	return x.styles.text(math.Float64frombits(bits), style)
}

// unpack reads an RK number: 30 bits of an integer or of a float, perhaps in hundredths.
func unpack(packed uint32) float64 {
	value := math.Float64frombits(uint64(packed&^3) << 32)
	if packed&2 != 0 {
		value = float64(int32(packed) >> 2)
	}
	if packed&1 != 0 {
		value /= 100
	}
	return value
}
