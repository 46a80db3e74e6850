package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"strings"
	"time"
)

// State is the stage that a scheme's run has reached.
type State string

// These are the states of a run. It is queued until a worker starts on it.
const (
	Queued    State = "queued"
	Running   State = "running"
	Done      State = "done"
	Cancelled State = "cancelled"
	Failed    State = "failed"
)

// Active says whether there is work left to do.
func (s State) Active() bool { return s == Queued || s == Running }

const (
	isActive = `state IN ('queued', 'running')`
	// schemeLifetime is how long a run is kept, unless a saved study uses its data.
	schemeLifetime = 90 * 24 * time.Hour
)

// Scheme is one run of a scheme. Done and Total count the rows of its member list, including invalid ones.
type Scheme struct {
	ID, Owner string
	// Fingerprint is the same for runs of the same request on the same data.
	Fingerprint string
	State       State
	// Problem says why it failed.
	Problem     string
	Done, Total int
	CreatedAt   int64
}

const schemeColumns = `id, owner, fingerprint, state, problem, done, total, created_at`

func (s *Scheme) fields() []any {
	return []any{&s.ID, &s.Owner, &s.Fingerprint, &s.State, &s.Problem, &s.Done, &s.Total, &s.CreatedAt}
}

// Chunk is the part of a scheme that one job runs. Members lists its members, and Result is the result for the first
// Done of them. Both are JSON.
type Chunk struct {
	ChunkKey
	Done, Total     int
	Members, Result string
}

// ChunkKey names a chunk.
type ChunkKey struct {
	Scheme string `json:"scheme"`
	Number int    `json:"number"`
}

// Enqueue makes a job for each chunk, as part of a transaction.
type Enqueue func(ctx context.Context, tx *sql.Tx, chunks []ChunkKey) error

// SchemeInput is what all of a scheme's chunks share: a core.ProjectRequest as JSON, and the pins of the data that it
// names.
type SchemeInput struct {
	Project string
	Data    Pins
}

// AddScheme stores a run and its jobs in one transaction, and removes expired runs.
func (s *Store) AddScheme(ctx context.Context, owner, fingerprint string, work SchemeInput, chunks []Chunk,
	enqueue Enqueue) (Scheme, error) {
	scheme := Scheme{ID: newID(), Owner: owner, Fingerprint: fingerprint, State: Done, CreatedAt: s.now().Unix()}
	var waiting []ChunkKey
	for number, chunk := range chunks {
		scheme.Done, scheme.Total = scheme.Done+chunk.Done, scheme.Total+chunk.Total
		if chunk.Done < chunk.Total {
			scheme.State, waiting = Queued, append(waiting, ChunkKey{Scheme: scheme.ID, Number: number})
		}
	}
	return scheme, s.audited(ctx, owner, "started a scheme", scheme.ID, func(q queries) error {
		err := cmp.Or(
			q.exec(`DELETE FROM schemes WHERE created_at < $1 AND id NOT IN (SELECT scheme_id FROM scheme_data JOIN `+
				`study_data USING (name, hash))`,
				s.now().Add(-schemeLifetime).Unix()),
			q.exec(`INSERT INTO schemes (`+schemeColumns+`, project) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)`,
				append(scheme.fields(), work.Project)...))
		for _, pinned := range work.Data {
			name, hash, _ := strings.Cut(pinned, "@")
			err = cmp.Or(err, q.exec(`INSERT INTO scheme_data (scheme_id, name, hash) VALUES ($1, $2, $3)`, scheme.ID, name, hash))
		}
		for number := 0; number < len(chunks) && err == nil; number++ {
			chunk := chunks[number]
			err = q.exec(`INSERT INTO scheme_chunks (scheme_id, number, done, total, members, result) VALUES ($1, $2, $3, $4, $5, $6)`,
				scheme.ID, number, chunk.Done, chunk.Total, chunk.Members, chunk.Result)
		}
		if err != nil {
			return err
		}
		return enqueue(ctx, q.tx, waiting)
	})
}

// Scheme is the run with this ID.
func (s *Store) Scheme(ctx context.Context, id string) (scheme Scheme, err error) {
	err = s.outsideTransaction(ctx).queryOne(scheme.fields(), `SELECT `+schemeColumns+` FROM schemes WHERE id = $1`, id)
	return scheme, err
}

// FindScheme returns the most useful run with this fingerprint. It prefers a finished run, then an active one, then the
// newest.
func (s *Store) FindScheme(ctx context.Context, fingerprint string) (scheme Scheme, err error) {
	err = s.outsideTransaction(ctx).queryOne(scheme.fields(), `SELECT `+schemeColumns+` FROM schemes WHERE fingerprint = $1
		ORDER BY state = 'done' DESC, `+isActive+` DESC, created_at DESC LIMIT 1`, fingerprint)
	return scheme, err
}

// SchemeData lists the versions of the data sets that a run used, without their Data.
func (s *Store) SchemeData(ctx context.Context, id string) ([]Version, error) {
	return queryAll(s.outsideTransaction(ctx), (*Version).fields,
		`SELECT `+versionColumns+` FROM scheme_data JOIN dataset_versions USING (name, hash) WHERE scheme_id = $1`, id)
}

// Backlog counts the runs under way, and the members that they have left.
func (s *Store) Backlog(ctx context.Context) (schemes, members int, err error) {
	err = s.outsideTransaction(ctx).queryOne([]any{&schemes, &members},
		`SELECT COUNT(*), CAST(COALESCE(SUM(total - done), 0) AS BIGINT) FROM schemes WHERE `+isActive)
	return schemes, members, err
}

// TakeChunk reads a chunk for a worker, and marks its run as running. It returns ErrNotFound if the run has ended.
func (s *Store) TakeChunk(ctx context.Context, key ChunkKey) (chunk Chunk, work SchemeInput, err error) {
	chunk.ChunkKey = key
	err = s.transact(ctx, func(q queries) error {
		err := q.queryOne(singleField(&work.Project),
			`UPDATE schemes SET state = 'running' WHERE id = $1 AND `+isActive+` RETURNING project`, key.Scheme)
		if err != nil {
			return err
		}
		if work.Data, err = queryAll(q, singleField[string], `SELECT name || '@' || hash FROM scheme_data WHERE scheme_id = $1`,
			key.Scheme); err != nil {
			return err
		}
		return q.queryOne([]any{&chunk.Done, &chunk.Total, &chunk.Members, &chunk.Result},
			`SELECT done, total, members, result FROM scheme_chunks WHERE scheme_id = $1 AND number = $2`, key.Scheme, key.Number)
	})
	return chunk, work, err
}

// RecordProgress saves a chunk's result after count more members. It returns ErrConflict if another worker has saved
// progress since the chunk was read, or if the run has ended. Each member is therefore counted exactly once.
func (s *Store) RecordProgress(ctx context.Context, chunk Chunk, count int, result string) error {
	return s.transact(ctx, func(q queries) error {
		err := q.execExpectingRow(ErrConflict, `UPDATE schemes SET done = done + $2,
			state = CASE WHEN done + $2 = total THEN 'done' ELSE state END
			WHERE id = $1 AND `+isActive, chunk.Scheme, count)
		if err != nil {
			return err
		}
		return q.execExpectingRow(ErrConflict,
			`UPDATE scheme_chunks SET done = done + $4, result = $5 WHERE scheme_id = $1 AND number = $2 AND done = $3`,
			chunk.Scheme, chunk.Number, chunk.Done, count, result)
	})
}

// SchemeResults lists the JSON result of each of a run's chunks.
func (s *Store) SchemeResults(ctx context.Context, id string) ([]string, error) {
	return queryAll(s.outsideTransaction(ctx), singleField[string],
		`SELECT result FROM scheme_chunks WHERE scheme_id = $1 ORDER BY number`, id)
}

// StopScheme marks a run as cancelled or failed. A run that has already ended is left unchanged.
func (s *Store) StopScheme(ctx context.Context, actor, id string, state State, problem string) error {
	err := s.audited(ctx, actor, "stopped a scheme", id+", "+string(state), func(q queries) error {
		return q.execExpectingRow(ErrConflict, `UPDATE schemes SET state = $2, problem = $3 WHERE id = $1 AND `+isActive, id,
			string(state), problem)
	})
	if errors.Is(err, ErrConflict) {
		return nil
	}
	return err
}

// DeleteScheme removes a run with its members and results.
func (s *Store) DeleteScheme(ctx context.Context, actor, id string) error {
	return s.audited(ctx, actor, "deleted a scheme's run", id, func(q queries) error {
		return q.execExpectingRow(ErrNotFound, `DELETE FROM schemes WHERE id = $1`, id)
	})
}

func (q queries) unfinishedChunks() ([]ChunkKey, error) {
	return queryAll(q, func(k *ChunkKey) []any { return []any{&k.Scheme, &k.Number} },
		`SELECT scheme_id, number FROM scheme_chunks c JOIN schemes ON id = scheme_id WHERE c.done `+
			`< c.total AND `+isActive+` ORDER BY created_at, id, number`)
}

// ManagedBy says whether the user started the run or is an admin.
func (s Scheme) ManagedBy(u User) bool { return s.Owner == u.Email || u.Role == Admin }
