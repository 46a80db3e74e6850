package store

import (
	"context"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core"
)

// ClientStudies lists the IDs of a client's studies, whoever owns them and deleted or not. Case and spacing do not matter.
func (s *Store) ClientStudies(ctx context.Context, client string) ([]string, error) {
	studies, err := queryAll(s.outsideTransaction(ctx), func(s *Study) []any {
		return []any{&s.ID, &s.Client}
	}, `SELECT id, client FROM studies WHERE client <> ''`)
	var ids []string
	for _, study := range studies {
		if slices.EqualFunc(strings.Fields(study.Client), strings.Fields(client), strings.EqualFold) {
			ids = append(ids, study.ID)
		}
	}
	return ids, err
}

// Erase permanently removes studies, with their versions and links, the scheme runs of their member lists, and any
// deleted data sets that only they still used.
func (s *Store) Erase(ctx context.Context, actor string, ids ...string) error {
	err := s.transact(ctx, func(q queries) error {
		if err := q.lock(); err != nil {
			return err
		}
		for _, id := range ids {
			err := q.exec(`DELETE FROM schemes WHERE id IN (SELECT scheme_id FROM scheme_data
				JOIN study_data USING (name, hash) JOIN dataset_versions USING (name, hash) WHERE study_id = $1 AND holds = $2)`,
				id, core.HoldsMembers)
			if err != nil {
				return err
			}
			if err := q.execExpectingRow(ErrNotFound, `DELETE FROM studies WHERE id = $1`, id); err != nil {
				return err
			}
			if err := q.logEvent(actor, "erased a study", id); err != nil {
				return err
			}
		}
		return q.clearUnusedData()
	})
	return s.overwriteRemovedData(ctx, err)
}
