services:
  modematch:
    build: .
    command: [serve, --examples]
    environment:
      DATABASE_URL: postgres://modematch@postgres/modematch
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
      MODEMATCH_WRITE_TOKENS: ${MODEMATCH_WRITE_TOKENS:?choose a token for writes}
      MODEMATCH_READ_TOKENS: ${MODEMATCH_READ_TOKENS:-}
      MODEMATCH_HOST_SECRETS: ${MODEMATCH_HOST_SECRETS:-}
    ports:
      - 127.0.0.1:8080:8080
    depends_on:
      postgres:
        condition: service_healthy
    restart: unless-stopped
    stop_grace_period: 15s

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: modematch
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the image's first-run server does not listen on.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, modematch]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  postgres:
