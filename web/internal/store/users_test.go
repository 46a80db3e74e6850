package store

import (
	"sync"
	"testing"
	"time"
)

func tokensExpireAndAreRevoked(t *testing.T, db database) {
	s, ctx := db.open(t), t.Context()
	check(s.AddUser(ctx, "", owner))
	wantError(t, s.AddUser(ctx, "", owner), ErrNameTaken)
	for _, c := range []struct {
		name         string
		event        func() error
		session, api error
	}{
		{"nothing", func() error { return nil }, nil, nil},
		{"time", func() error { s.now = func() time.Time { return time.Now().Add(time.Hour) }; return nil }, ErrNotFound, nil},
		{"a change", func() error { return s.SetPassword(ctx, owner.Email, owner.Email, "second", false) }, ErrNotFound, nil},
		{"a reset", func() error { return s.SetPassword(ctx, admin.Email, owner.Email, "third", true) }, ErrNotFound, ErrNotFound},
		{"disabling", func() error { return s.SetAccess(ctx, admin.Email, owner.Email, Editor, true) }, ErrNotFound, ErrNotFound},
	} {
		t.Run(c.name, func(t *testing.T) {
			user := must(s.User(ctx, owner.Email))
			session, api := must(s.AddToken(ctx, "", user, Session, "", time.Hour)), must(s.AddToken(ctx, "", user, API, "", 0))
			check(c.event())
			wantError(t, errorOf(s.UserByToken(ctx, Session, session)), c.session)
			wantError(t, errorOf(s.UserByToken(ctx, API, api)), c.api)
			wantError(t, errorOf(s.UserByToken(ctx, Session, api)), ErrNotFound)
			wantError(t, errorOf(s.UserByToken(ctx, API, hashOf([]byte(api)))), ErrNotFound)
		})
	}
	check(s.SetAccess(ctx, admin.Email, owner.Email, Editor, false))
	// The password has changed since owner was read.
	wantError(t, errorOf(s.AddToken(ctx, "", owner, Session, "", 0)), ErrNotFound)
}

func anAdminAlwaysRemains(t *testing.T, db database) {
	s, ctx := db.open(t), t.Context()
	early := must(s.AddStudy(ctx, User{}, Study{Name: "before accounts"}))
	emails := []string{admin.Email, "second@example.com"}
	for _, email := range emails {
		check(s.AddUser(ctx, "", User{Email: email, Role: Admin}))
	}
	wantError(t, errorOf(s.Study(ctx, admin, early, 0)), nil)
	var both sync.WaitGroup
	var results [2]error
	for i, email := range emails {
		both.Go(func() { results[i] = s.SetAccess(ctx, email, email, Viewer, false) })
	}
	both.Wait()
	if results != [2]error{nil, ErrLastAdmin} && results != [2]error{ErrLastAdmin, nil} {
		t.Errorf("two admins stepping down at once got %v", results)
	}
}
