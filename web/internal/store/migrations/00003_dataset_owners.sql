-- +goose Up
-- Each version has its own owner, so that a name that is deleted and used again does not open the earlier data.
-- Data sets from before this migration have no owner, and stay shared.
ALTER TABLE dataset_versions ADD COLUMN owner TEXT NOT NULL DEFAULT '';
ALTER TABLE dataset_versions ADD COLUMN shared BOOLEAN NOT NULL DEFAULT TRUE;

-- Who has uploaded a file, and may therefore review it. An email of '' means any editor who has its address.
CREATE TABLE uploads (
    hash  TEXT NOT NULL REFERENCES files (hash) ON DELETE CASCADE,
    email TEXT NOT NULL,
    PRIMARY KEY (hash, email)
);

INSERT INTO uploads (hash, email) SELECT hash, '' FROM files WHERE hash NOT IN (SELECT file_hash FROM dataset_versions);

-- +goose Down
DROP TABLE uploads;
ALTER TABLE dataset_versions DROP COLUMN shared;
ALTER TABLE dataset_versions DROP COLUMN owner;
