package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

var (
	// ErrNotEmpty means that a restore would replace existing data.
	ErrNotEmpty = errors.New("the database is not empty")
	// ErrBadBackup means that a file cannot be restored.
	ErrBadBackup = errors.New("cannot be restored")
)

// tables lists the tables in a backup. Each comes after the tables that it refers to.
func tables() []string {
	return []string{
		"files", "uploads", "dataset_versions", "datasets", "users", "tokens", "studies", "study_versions", "study_data", "links",
		"schemes", "scheme_data", "scheme_chunks", "audit",
	}
}

// Backup writes a consistent snapshot of the database to a SQLite file, whichever engine holds it. The file appears
// only once it is complete.
func (s *Store) Backup(ctx context.Context, path string) error {
	dir, err := os.MkdirTemp(filepath.Dir(path), ".glidepath-backup-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }() // It is empty unless the backup failed.
	backup, err := openFile(ctx, Path(dir))
	if err != nil {
		return err
	}
	err = s.snapshot(ctx, func(from queries) error {
		return backup.transact(ctx, func(to queries) error { return copyTables(from, to) })
	})
	if err := errors.Join(err, backup.Close()); err != nil {
		return err
	}
	return os.Rename(Path(dir), path)
}

// Restore loads a backup in one transaction, and queues the unfinished work of its schemes. Unless replace is set, the
// database must be empty.
func (s *Store) Restore(ctx context.Context, source io.Reader, replace bool, enqueue Enqueue) error {
	// An older backup must be migrated, so the work is done on a copy.
	dir, err := os.MkdirTemp("", "glidepath-restore-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }() // This is only a temporary copy.
	backup, err := openBackup(ctx, source, Path(dir))
	if err != nil {
		return fmt.Errorf("%w: %w", ErrBadBackup, err)
	}
	defer func() { _ = backup.Close() }() // This is only a temporary copy.
	return s.audited(ctx, "", "restored a backup", "", func(to queries) error {
		for _, table := range slices.Backward(tables()) {
			var used bool
			if err := to.queryOne(singleField(&used), `SELECT EXISTS (SELECT 1 FROM `+table+`)`); err != nil {
				return err
			}
			if used && !replace {
				return ErrNotEmpty
			}
			if err := to.exec(`DELETE FROM ` + table); err != nil {
				return err
			}
		}
		if err := copyTables(backup.outsideTransaction(ctx), to); err != nil {
			return err
		}
		waiting, err := to.unfinishedChunks()
		if err != nil {
			return err
		}
		return enqueue(ctx, to.tx, waiting)
	})
}

func openBackup(ctx context.Context, source io.Reader, path string) (*Store, error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	_, err = io.Copy(file, source)
	if err := errors.Join(err, file.Close()); err != nil {
		return nil, err
	}
	// Check the file before migrating it. Otherwise an empty file, or another program's database, would become a valid
	// empty backup.
	db, err := sql.Open("sqlite", path)
	if err != nil {
		return nil, err
	}
	var checkResult string
	err = db.QueryRowContext(ctx, `SELECT quick_check FROM pragma_quick_check, `+
		`(SELECT COUNT(*) FROM dataset_versions, goose_db_version)`).Scan(&checkResult)
	if errors.Join(err, db.Close()) != nil || checkResult != "ok" {
		return nil, errors.New("it is damaged, or is not a Glidepath backup")
	}
	return openFile(ctx, path)
}

func copyTables(from, to queries) error {
	for _, table := range tables() {
		if err := copyTable(from, to, table); err != nil {
			return fmt.Errorf("copying %s: %w", table, err)
		}
	}
	return nil
}

func copyTable(from, to queries, table string) error {
	rows, err := from.executor.QueryContext(from.ctx, `SELECT * FROM `+table)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }() // rows.Err reports any error.
	columns, err := rows.ColumnTypes()
	if err != nil {
		return err
	}
	var names, placeholders []string
	var values []any
	for i, column := range columns {
		names, placeholders = append(names, `"`+strings.ReplaceAll(column.Name(), `"`, `""`)+`"`),
			append(placeholders, fmt.Sprintf("$%d", i+1))
		// SQLite gives a boolean as a number, which PostgreSQL would refuse.
		switch column.DatabaseTypeName() {
		case "BOOLEAN", "BOOL":
			values = append(values, new(sql.NullBool))
		case "BIGINT", "INT8":
			values = append(values, new(sql.NullInt64))
		case "BYTEA":
			values = append(values, new([]byte))
		default:
			values = append(values, new(sql.NullString))
		}
	}
	insert, err := to.tx.PrepareContext(to.ctx,
		`INSERT INTO `+table+` (`+strings.Join(names, ", ")+`) VALUES (`+strings.Join(placeholders, ", ")+`)`)
	if err != nil {
		return err
	}
	defer func() { _ = insert.Close() }() // The transaction reports any error.
	for rows.Next() {
		if err := rows.Scan(values...); err != nil {
			return err
		}
		if _, err := insert.ExecContext(to.ctx, values...); err != nil {
			return err
		}
	}
	return rows.Err()
}
