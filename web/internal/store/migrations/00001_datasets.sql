-- The same statements must run on SQLite and on PostgreSQL. Times are Unix seconds.

-- +goose Up
CREATE TABLE files (
    hash     TEXT PRIMARY KEY,
    label    TEXT NOT NULL,
    added_at BIGINT NOT NULL,
    content  BYTEA NOT NULL
);

CREATE TABLE dataset_versions (
    name         TEXT NOT NULL,
    hash         TEXT NOT NULL,
    file_hash    TEXT NOT NULL REFERENCES files (hash),
    title        TEXT NOT NULL,
    source       TEXT NOT NULL,
    holds        TEXT NOT NULL,
    column_name  TEXT NOT NULL,
    sheet        TEXT NOT NULL,
    date_order   TEXT NOT NULL,
    decimal_mark TEXT NOT NULL,
    kind         TEXT NOT NULL,
    unit         TEXT NOT NULL,
    dividends    BOOLEAN,
    row_count    BIGINT NOT NULL,
    frequency    TEXT NOT NULL,
    first_date   TEXT NOT NULL,
    last_date    TEXT NOT NULL,
    saved_at     BIGINT NOT NULL,
    PRIMARY KEY (name, hash)
);

CREATE INDEX dataset_versions_file ON dataset_versions (file_hash);

CREATE TABLE datasets (
    name TEXT PRIMARY KEY,
    hash TEXT NOT NULL,
    FOREIGN KEY (name, hash) REFERENCES dataset_versions (name, hash)
);

-- +goose Down
DROP TABLE datasets;
DROP TABLE dataset_versions;
DROP TABLE files;
