package store

import (
	"errors"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
)

func saveMembers(t *testing.T, s *Store, u User, content string, options SaveOptions) (Version, error) {
	list := core.Dataset{Name: "staff", Holds: core.HoldsMembers, Data: []byte(content)}
	v, _, err := s.SaveDataset(t.Context(), u, list, Extent{}, options)
	return v, err
}

// contentsFor returns what a user's study would read under a reference, or "" if it would find nothing.
func contentsFor(t *testing.T, s *Store, u User, pins Pins, reference string) string {
	if d := must(s.Env(u, pins).FindDataset(t.Context(), reference)); d != nil {
		return string(d.Data)
	}
	return ""
}

func aMemberListIsPrivateUntilShared(t *testing.T, db database) {
	s, ctx := db.open(t), t.Context()
	first := must(saveMembers(t, s, owner, "first", SaveOptions{}))
	second := must(saveMembers(t, s, owner, "second", SaveOptions{Replace: true}))
	for _, other := range []User{colleague, admin, {}} {
		if got := contentsFor(t, s, other, nil, "staff") + contentsFor(t, s, other, nil, second.Pinned()); got != "" {
			t.Errorf("%q reads %q", other.Email, got)
		}
		if listed := must(s.Datasets(ctx, other)); len(listed) != 0 {
			t.Errorf("%q is offered %+v", other.Email, listed)
		}
		wantError(t, errorOf(s.File(ctx, other, second.FileHash)), ErrNotFound)
		wantError(t, s.DeleteDataset(ctx, other, "staff"), ErrNotFound)
		wantError(t, s.ShareDataset(ctx, other, "staff", true), ErrNotFound)
		wantError(t, errorOf(saveMembers(t, s, other, "theirs", SaveOptions{Replace: true})), ErrNameTaken)
	}
	check(s.ShareDataset(ctx, owner, "staff", true))
	if now, earlier := contentsFor(t, s, colleague, nil, "staff"), contentsFor(t, s, colleague, nil, first.Pinned()); now != "second" ||
		earlier != "" {
		t.Errorf("once it is shared, a colleague reads %q, and %q of the version before", now, earlier)
	}
	contentsFor(t, s, colleague, nil, "staff")
	if found := must(s.Events(ctx, "READ list "+colleague.Email, 0, 9)); len(found) != 1 || found[0].Subject != second.ID() {
		t.Errorf("a search of the audit log found %v", found)
	}
	if found := must(s.Events(ctx, "%", 0, 9)); len(found) != 0 {
		t.Errorf("a percent sign matched %v", found)
	}
	events := must(s.Events(ctx, "", 0, 2))
	if read := events[0]; read.Actor != colleague.Email || read.Action != string(ReadMembers) || read.Subject != second.ID() ||
		events[1].Action == read.Action {
		t.Errorf("two reads were logged as %+v", events)
	}
	wantError(t, s.ShareDataset(ctx, colleague, "staff", false), ErrNotOwner)
	wantError(t, s.DeleteDataset(ctx, colleague, "staff"), ErrNotOwner)
}

func aNameUsedAgainOpensNoEarlierData(t *testing.T, db database) {
	s, ctx := db.open(t), t.Context()
	private := must(saveMembers(t, s, owner, "private", SaveOptions{}))
	addStudy(t, s, Study{Revision: Revision{Data: Pins{private.Pinned()}}})
	check(s.DeleteDataset(ctx, owner, "staff"))
	must(saveMembers(t, s, colleague, "theirs", SaveOptions{Shared: new(true)}))
	check(s.ShareDataset(ctx, colleague, "staff", true))
	if got := contentsFor(t, s, colleague, nil, private.Pinned()); got != "" {
		t.Errorf("the name's new owner reads %q", got)
	}
}

func purgingEmptiesEveryCopy(t *testing.T, db database) {
	s, ctx := db.open(t), t.Context()
	kept := must(saveMembers(t, s, owner, "salaries", SaveOptions{}))
	study := addStudy(t, s, Study{Revision: Revision{Data: Pins{kept.Pinned()}}})
	run := addScheme(t, s, study.Data)
	check(s.DeleteDataset(ctx, owner, "staff"))
	if keepers := must(s.StudiesUsing(ctx, "staff")); len(keepers) != 1 || keepers[0].ID != study.ID {
		t.Errorf("it is kept by %+v", keepers)
	}
	check(s.PurgeDataset(ctx, admin.Email, "staff"))
	must(saveMembers(t, s, owner, "other people", SaveOptions{}))
	_, err := s.Env(owner, study.Data).FindDataset(ctx, "staff")
	if _, refused := errors.AsType[*core.InputError](err); !refused {
		t.Errorf("the study reads its purged data with the error %v", err)
	}
	wantError(t, errorOf(s.Scheme(ctx, run.ID)), ErrNotFound)
	if left := must(queryAll(s.outsideTransaction(ctx), singleField[string], `SELECT hash FROM files WHERE hash = $1`,
		kept.FileHash)); len(left) != 0 {
		t.Error("its file is still stored")
	}
}

func aLeaversWorkIsTakenOver(t *testing.T, db database) {
	s, ctx := db.open(t), t.Context()
	for _, u := range []User{admin, owner, colleague} {
		check(s.AddUser(ctx, "", u))
	}
	must(saveMembers(t, s, owner, "salaries", SaveOptions{}))
	private, shared := addStudy(t, s, Study{}), addStudy(t, s, Study{Shared: true})
	link := must(s.AddLink(ctx, owner, shared.ID, 0))
	wantError(t, s.TransferWork(ctx, admin.Email, owner.Email, colleague.Email), ErrStillActive)

	check(s.SetAccess(ctx, admin.Email, owner.Email, Editor, true))
	wantError(t, errorOf(s.LinkedStudy(ctx, link)), ErrNotFound)
	check(s.TransferWork(ctx, admin.Email, owner.Email, colleague.Email))
	wantError(t, errorOf(s.LinkedStudy(ctx, link)), ErrNotFound)
	wantError(t, errorOf(s.Study(ctx, colleague, private.ID, 0)), nil)
	wantError(t, errorOf(s.Study(ctx, admin, private.ID, 0)), ErrNotFound)
	if got := contentsFor(t, s, colleague, nil, "staff"); got != "salaries" || contentsFor(t, s, admin, nil, "staff") != "" {
		t.Errorf("the successor reads %q, or the list is no longer private", got)
	}

	if links := must(s.LinksMadeBy(ctx, owner.Email)); len(links) != 1 || !links[0].Suspended {
		t.Errorf("the leaver's links are %+v", links)
	}
	check(s.RevokeLinksMadeBy(ctx, admin.Email, owner.Email, ""))
	check(s.SetAccess(ctx, admin.Email, owner.Email, Editor, false))
	wantError(t, errorOf(s.LinkedStudy(ctx, link)), ErrNotFound)
}
