package auth

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/store"
)

// reference is the hash of "password" in the reference implementation's tests (P-H-C/phc-winner-argon2, src/test.c).
const reference = "$argon2id$v=19$m=65536,t=2,p=1$c29tZXNhbHQ$CTFhFdXPJO1aFaMaO6Mm5c8y7cJHAph8ArZWb2GRPPc"

func TestHashes(t *testing.T) {
	own := hashPassword("caf\u00e9 au lait")
	if !passwordMatches(reference, "password") || passwordMatches(reference, "Password") ||
		!passwordMatches(own, "cafe\u0301 au lait") || own == hashPassword("caf\u00e9 au lait") {
		t.Errorf("a hash such as %s is wrong", own)
	}
}

func FuzzPasswordMatches(f *testing.F) {
	for _, hash := range []string{
		"", "$argon2id$v=19$m=8,t=1,p=1$c29tZXNhbHQ$", strings.Replace(reference, "65536", "8", 1),
		strings.Replace(reference, "p=1", "p=0", 1),
	} {
		f.Add(hash)
	}
	f.Fuzz(func(t *testing.T, hash string) {
		if passwordMatches(hash, "another") {
			t.Error("it matched")
		}
	})
}

const email, password = "editor@example.com", "a long password"

func withAccount(t *testing.T) *Accounts {
	t.Helper()
	s, err := store.Open(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	a := New(s)
	if err := a.Add(t.Context(), "", " Editor@Example.com", store.Editor, password, false); err != nil {
		t.Fatal(err)
	}
	return a
}

func TestBadAccountsAreRefused(t *testing.T) {
	a := withAccount(t)
	for _, c := range [][4]string{
		{"email", "nobody", "viewer", password},
		{"email", "A <a@example.com>", "viewer", password},
		{"email", "EDITOR@example.com", "viewer", password},
		{"role", "a@example.com", "owner", password},
		{"password", "a@example.com", "viewer", "short"},
	} {
		if refusal, ok := errors.AsType[*core.InputError](a.Add(t.Context(), "", c[1], store.Role(c[2]), c[3], false)); !ok ||
			refusal.Field != c[0] {
			t.Errorf("%v gave %v", c, refusal)
		}
	}
}

func TestFailedLoginsAreThrottledEvenAtOnce(t *testing.T) {
	a := withAccount(t)
	for range 6 {
		if _, err := a.Login(t.Context(), "desk", email, password); err != nil {
			t.Fatal("a right password counted against the limit:", err)
		}
	}
	var checked atomic.Int32
	var tries sync.WaitGroup
	for i := range 12 {
		tries.Go(func() {
			if _, err := a.Login(t.Context(), fmt.Sprint(i), email, "mistyped"); errors.Is(err, ErrWrongCredentials) {
				checked.Add(1)
			}
		})
	}
	tries.Wait()
	_, err := a.Login(t.Context(), "desk", email, password)
	if _, throttled := errors.AsType[*Throttled](err); !throttled || checked.Load() != 5 {
		t.Errorf("%d tries were checked, and the next gave %v", checked.Load(), err)
	}
	a.now = func() time.Time { return time.Now().Add(throttleWindow) }
	if _, err := a.Login(t.Context(), "desk", email, password); err != nil || len(a.bySource.tries) != 0 {
		t.Errorf("later, a login gave %v and %d tallies remain", err, len(a.bySource.tries))
	}
}

func TestOneSourceIsThrottledAcrossAddresses(t *testing.T) {
	a := withAccount(t)
	a.bySource.limit = 2
	for i := range 3 {
		if _, err := a.Login(t.Context(), "desk", fmt.Sprint(i, "@example.com"), password); errors.Is(err, ErrWrongCredentials) != (i < 2) {
			t.Errorf("try %d gave %v", i, err)
		}
	}
}
