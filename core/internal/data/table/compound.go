package table

import (
	"bytes"
	"io"
	"strings"

	"github.com/richardlehane/mscfb"
)

// maxDirectoryBytes allows a compound file about 4,000 entries, where a workbook has a handful. The limit is needed
// because the memory that mscfb uses grows with the square of the depth of the directory.
const maxDirectoryBytes = 512 << 10

// workbookStream extracts the workbook from a compound file ([MS-CFB]), the container format of xls files and of
// password-protected xlsx files.
func workbookStream(data []byte) ([]byte, error) {
	source := &limitedReaderAt{source: bytes.NewReader(data), remaining: maxDirectoryBytes}
	container, err := mscfb.New(source)
	if err != nil {
		return nil, errDamaged()
	}
	// A stream whose sectors form a loop can claim any length, but a real one is shorter than the file.
	source.remaining = 2 * len(data)
	for _, entry := range container.File {
		if len(entry.Path) > 0 {
			continue // This belongs to an embedded document.
		}
		switch strings.ToLower(entry.Name) {
		case "encryptedpackage":
			return nil, errProtected()
		case "workbook", "book":
			// Copying in small pieces matters: one large read takes mscfb quadratic time.
			var stream bytes.Buffer
			if _, err := io.Copy(struct{ io.Writer }{Writer: &stream}, entry); err != nil {
				return nil, errDamaged()
			}
			return stream.Bytes(), nil
		}
	}
	return nil, errNoWorkbook()
}

// limitedReaderAt fails once more than a set number of bytes have been read from it.
type limitedReaderAt struct {
	source    io.ReaderAt
	remaining int
}

func (r *limitedReaderAt) ReadAt(into []byte, offset int64) (int, error) {
	if r.remaining -= len(into); r.remaining < 0 {
		return 0, io.ErrUnexpectedEOF
	}
	return r.source.ReadAt(into, offset)
}
