# A server, PostgreSQL and two workers. docs/deployment.md lists the settings, which go in a file named .env.
name: glidepath

x-glidepath: &glidepath
  build: .
  restart: unless-stopped
  stop_grace_period: 20s
  depends_on:
    database:
      condition: service_healthy

x-database: &database
  GLIDEPATH_DATABASE: postgres://glidepath@database/glidepath
  PGPASSWORD: ${DATABASE_PASSWORD:?choose one, and put it in .env}

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: glidepath
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?choose one, and put it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # While it first sets up, PostgreSQL answers on its socket alone, so the check asks over TCP.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, glidepath]
      interval: 2s
      retries: 60

  server:
    <<: *glidepath
    command: [serve, --no-jobs]
    environment:
      <<: *database
      GLIDEPATH_ADDR: 0.0.0.0:8080
      GLIDEPATH_HOST: ${SERVER_NAME:-localhost}
      GLIDEPATH_FIRST_ADMIN: ${ADMIN_EMAIL:?put the first account's email address in .env}
      GLIDEPATH_FIRST_ADMIN_PASSWORD: ${ADMIN_PASSWORD:-}
    ports:
      - 127.0.0.1:${SERVER_PORT:-8080}:8080

  worker:
    <<: *glidepath
    command: [worker]
    environment: *database
    deploy:
      replicas: 2

volumes:
  database:
