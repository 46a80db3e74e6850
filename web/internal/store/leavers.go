package store

import (
	"context"
	"errors"
)

var (
	// ErrStillActive means that an account's work cannot be taken over, because the account has not been disabled.
	ErrStillActive = errors.New("the account is not disabled")
	// ErrCannotOwn means that the account that is to take over some work is disabled or is only a viewer.
	ErrCannotOwn = errors.New("the account cannot own work")
)

// Work counts what an account owns.
type Work struct{ Studies, Datasets int }

// WorkOf counts an account's studies and data sets, private ones included.
func (s *Store) WorkOf(ctx context.Context, email string) (work Work, err error) {
	err = s.outsideTransaction(ctx).queryOne([]any{&work.Studies, &work.Datasets}, `SELECT
		(SELECT COUNT(*) FROM studies WHERE owner = $1),
		(SELECT COUNT(*) FROM datasets JOIN dataset_versions USING (name, hash) WHERE owner = $1)`, email)
	return work, err
}

// TransferWork gives a disabled account's studies, data sets and scheme runs to another account. What was private stays
// private, to the new owner.
func (s *Store) TransferWork(ctx context.Context, actor, from, to string) error {
	return s.audited(ctx, actor, "transferred work", from+" to "+to, func(q queries) error {
		var leaver, successor User
		for email, u := range map[string]*User{from: &leaver, to: &successor} {
			if err := q.queryOne(u.fields(), `SELECT `+userColumns+` FROM users WHERE email = $1`, email); err != nil {
				return err
			}
		}
		switch {
		case from == to || successor.Disabled || !successor.Role.Covers(Editor):
			return ErrCannotOwn
		case !leaver.Disabled:
			return ErrStillActive
		}
		// Links from before there were accounts count as their owner's, and must not start to work under the new one.
		err := q.exec(`UPDATE links SET author = $1 WHERE author = '' AND study_id IN (SELECT id FROM studies WHERE owner = $1)`, from)
		if err != nil {
			return err
		}
		for _, table := range []string{"studies", "dataset_versions", "schemes"} {
			if err := q.exec(`UPDATE `+table+` SET owner = $2 WHERE owner = $1`, from, to); err != nil {
				return err
			}
		}
		return nil
	})
}

// LinksMadeBy lists an account's links that have not expired, to any study.
func (s *Store) LinksMadeBy(ctx context.Context, email string) ([]Link, error) {
	return s.outsideTransaction(ctx).unexpiredLinks(linkMaker+` = $1`, email)
}

// RevokeLinksMadeBy deletes one of an account's links, or all of them if hash is empty.
func (s *Store) RevokeLinksMadeBy(ctx context.Context, actor, email, hash string) error {
	return s.transact(ctx, func(q queries) error {
		studies, err := queryAll(q, singleField[string], `DELETE FROM links WHERE hash IN (SELECT hash FROM links
			JOIN studies ON id = study_id WHERE `+linkMaker+` = $1 AND $2 IN ('', hash)) RETURNING study_id`, email, hash)
		if err != nil {
			return err
		}
		for _, id := range studies {
			if err := q.logEvent(actor, "revoked a link", id); err != nil {
				return err
			}
		}
		return nil
	})
}
