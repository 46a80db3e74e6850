-- +goose Up
CREATE TABLE users (
    email         TEXT PRIMARY KEY,
    role          TEXT NOT NULL,
    password_hash TEXT NOT NULL,
    must_change   BOOLEAN NOT NULL,
    disabled      BOOLEAN NOT NULL,
    created_at    BIGINT NOT NULL
);

-- Sessions and API tokens. An expires_at of 0 is never, here and in links.
CREATE TABLE tokens (
    hash       TEXT PRIMARY KEY,
    email      TEXT NOT NULL REFERENCES users (email),
    purpose    TEXT NOT NULL,
    label      TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    expires_at BIGINT NOT NULL
);

CREATE INDEX tokens_email ON tokens (email);

-- An owner, author or actor of '' is the one user of a server without accounts.
CREATE TABLE studies (
    id         TEXT PRIMARY KEY,
    owner      TEXT NOT NULL,
    name       TEXT NOT NULL,
    client     TEXT NOT NULL,
    search     TEXT NOT NULL,
    shared     BOOLEAN NOT NULL,
    deleted    BOOLEAN NOT NULL,
    version    BIGINT NOT NULL,
    updated_at BIGINT NOT NULL
);

CREATE INDEX studies_updated ON studies (updated_at);

CREATE TABLE study_versions (
    study_id TEXT NOT NULL REFERENCES studies (id) ON DELETE CASCADE,
    version  BIGINT NOT NULL,
    author   TEXT NOT NULL,
    saved_at BIGINT NOT NULL,
    kind     TEXT NOT NULL,
    page     TEXT NOT NULL,
    query    TEXT NOT NULL,
    request  TEXT NOT NULL,
    PRIMARY KEY (study_id, version)
);

CREATE TABLE study_data (
    study_id TEXT NOT NULL REFERENCES studies (id) ON DELETE CASCADE,
    version  BIGINT NOT NULL,
    name     TEXT NOT NULL,
    hash     TEXT NOT NULL,
    PRIMARY KEY (study_id, version, name),
    FOREIGN KEY (name, hash) REFERENCES dataset_versions (name, hash)
);

CREATE INDEX study_data_version ON study_data (name, hash);

CREATE TABLE links (
    hash       TEXT PRIMARY KEY,
    study_id   TEXT NOT NULL REFERENCES studies (id) ON DELETE CASCADE,
    version    BIGINT NOT NULL,
    author     TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    expires_at BIGINT NOT NULL
);

CREATE INDEX links_study ON links (study_id);

CREATE TABLE schemes (
    id          TEXT PRIMARY KEY,
    owner       TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    state       TEXT NOT NULL,
    problem     TEXT NOT NULL,
    done        BIGINT NOT NULL,
    total       BIGINT NOT NULL,
    created_at  BIGINT NOT NULL,
    project     TEXT NOT NULL
);

CREATE INDEX schemes_fingerprint ON schemes (fingerprint);

CREATE TABLE scheme_data (
    scheme_id TEXT NOT NULL REFERENCES schemes (id) ON DELETE CASCADE,
    name      TEXT NOT NULL,
    hash      TEXT NOT NULL,
    PRIMARY KEY (scheme_id, name),
    FOREIGN KEY (name, hash) REFERENCES dataset_versions (name, hash)
);

-- The result covers the first `done` of a chunk's members.
CREATE TABLE scheme_chunks (
    scheme_id TEXT NOT NULL REFERENCES schemes (id) ON DELETE CASCADE,
    number    BIGINT NOT NULL,
    done      BIGINT NOT NULL,
    total     BIGINT NOT NULL,
    members   TEXT NOT NULL,
    result    TEXT NOT NULL,
    PRIMARY KEY (scheme_id, number)
);

-- It names accounts and IDs, never clients, so that erasing a client leaves it whole. Its time is in nanoseconds.
CREATE TABLE audit (
    at      BIGINT NOT NULL,
    actor   TEXT NOT NULL,
    action  TEXT NOT NULL,
    subject TEXT NOT NULL
);

CREATE INDEX audit_at ON audit (at);

-- +goose Down
DROP TABLE audit;
DROP TABLE scheme_chunks;
DROP TABLE scheme_data;
DROP TABLE schemes;
DROP TABLE links;
DROP TABLE study_data;
DROP TABLE study_versions;
DROP TABLE studies;
DROP TABLE tokens;
DROP TABLE users;
