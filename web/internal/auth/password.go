package auth

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"

	"github.com/glidepath-dc/glidepath/core"
)

// These are the Argon2id costs that OWASP recommends. Each hash records its own costs, so they can be raised later.
const (
	memoryKiB, passes, lanes             = 19 << 10, 2, 1
	costFormat                           = "m=%d,t=%d,p=%d"
	minPasswordLength, maxPasswordLength = 8, 256
)

func checkPassword(password string) error {
	if count := utf8.RuneCountInString(password); count < minPasswordLength || count > maxPasswordLength {
		return &core.InputError{
			Field:   "password",
			Message: fmt.Sprintf("has %d characters; use %d to %d", count, minPasswordLength, maxPasswordLength),
		}
	}
	return nil
}

// hashPassword returns a salted hash in the standard PHC string format.
func hashPassword(password string) string {
	salt := make([]byte, 16)
	_, _ = rand.Read(salt) // rand.Read never returns an error.
	// Normalise the password, because keyboards encode accented letters in different ways.
	key := argon2.IDKey([]byte(norm.NFC.String(password)), salt, passes, memoryKiB, lanes, 32)
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf("$argon2id$v=19$"+costFormat+"$%s$%s", memoryKiB, passes, lanes, encode(salt), encode(key))
}

// passwordMatches reports whether a password has this hash. It is false if the hash is malformed or its costs are
// unreasonably high.
func passwordMatches(hash, password string) bool {
	rest, isArgon2id := strings.CutPrefix(hash, "$argon2id$v=19$")
	parts := strings.Split(rest, "$")
	if !isArgon2id || len(parts) != 3 {
		return false
	}
	var memory, time uint32
	var threads uint8
	if _, err := fmt.Sscanf(parts[0], costFormat, &memory, &time, &threads); err != nil || memory > 256<<10 || time < 1 ||
		time > 16 || threads < 1 {
		return false
	}
	salt, saltErr := base64.RawStdEncoding.DecodeString(parts[1])
	want, keyErr := base64.RawStdEncoding.DecodeString(parts[2])
	if saltErr != nil || keyErr != nil || len(want) < 16 {
		return false
	}
	return subtle.ConstantTimeCompare(want,
		argon2.IDKey([]byte(norm.NFC.String(password)), salt, time, memory, threads, uint32(len(want)))) == 1
}

// TemporaryPassword returns a password with 80 random bits, for an admin to give to a user.
func TemporaryPassword() string {
	text := strings.ToLower(rand.Text())
	return text[:4] + "-" + text[4:8] + "-" + text[8:12] + "-" + text[12:16]
}
