package table

import (
	"encoding/binary"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/invalid"
)

// workbookStream takes the workbook out of a compound file ([MS-CFB]), a small file system of chained
// sectors. It trusts no size or link, so nothing that it builds is larger than the file.
func workbookStream(data []byte) ([]byte, error) {
	const headerSize, entrySize, smallSector, smallStream = 512, 128, 64, 4096
	if len(data) < headerSize || data[30] != 9 && data[30] != 12 {
		return nil, errDamaged()
	}
	size := 1 << data[30]
	body := data[min(size, len(data)):]
	index := data[76:headerSize:headerSize]
	for next := word(data, 68); len(index) < len(data)/size*4+headerSize; {
		more := sector(body, size, next)
		if len(more) < size {
			break
		}
		index, next = append(index, more[:size-4]...), word(more, size-4)
	}
	var links []byte
	for at := 0; at < len(index) && len(links) < len(data); at += 4 {
		links = append(links, sector(body, size, word(index, at))...)
	}
	directory := chain(body, size, links, word(data, 48))
	for at := 0; at+entrySize <= len(directory); at += entrySize {
		entry := directory[at:]
		switch name := strings.ReplaceAll(string(entry[:min(entry[64], 64)]), "\x00", ""); strings.ToLower(name) {
		case "encryptedpackage":
			return nil, errProtected()
		case "workbook", "book":
			if word(entry, 120) >= smallStream {
				return chain(body, size, links, word(entry, 116)), nil
			}
			small, smallLinks := chain(body, size, links, word(directory, 116)), chain(body, size, links, word(data, 60))
			return chain(small, smallSector, smallLinks, word(entry, 116)), nil
		}
	}
	return nil, invalid.Field("", "is an Office file with no workbook in it, or a damaged one; use CSV, TSV, xlsx or xls")
}

func word(data []byte, at int) int { return int(binary.LittleEndian.Uint32(data[at:])) }

// sector is empty if its number is out of range, as the marks for the end of a chain are.
func sector(body []byte, size, number int) []byte {
	if number < 0 || number > len(body)/size {
		return nil
	}
	return body[number*size : min((number+1)*size, len(body))]
}

func chain(body []byte, size int, links []byte, next int) (stream []byte) {
	for next >= 0 && next < len(links)/4 && len(stream) < len(body) {
		part := sector(body, size, next)
		if len(part) == 0 {
			break
		}
		stream, next = append(stream, part...), word(links, 4*next)
	}
	return stream
}
