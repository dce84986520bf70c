# Airflow with Celery workers, Redis and PostgreSQL. See docs/scaling-out.md.
#
#   docker/make-secrets
#   docker compose up --build --detach
name: shadowsettle

x-health: &health
  interval: 30s
  timeout: 20s
  retries: 3
  start_period: 2m

x-shadowsettle: &shadowsettle
  build: .
  init: true
  restart: unless-stopped
  environment:
    SHADOWSETTLE_HOME: /var/lib/shadowsettle
    SHADOWSETTLE_DATABASE_URL: postgresql://shadowsettle:${POSTGRES_PASSWORD:?run docker/make-secrets}@postgres:5432/shadowsettle
    SHADOWSETTLE_BROKER_URL: redis://:${REDIS_PASSWORD:?run docker/make-secrets}@redis:6379/0
    SHADOWSETTLE_AIRFLOW_URL: http://api-server:8080
    SHADOWSETTLE_AUTH_MANAGER: ${AUTH_MANAGER:-fab}
    SHADOWSETTLE_PUBLIC_URL: "${PUBLIC_URL:-}"
    SHADOWSETTLE_WORKERS: "${TASKS_PER_WORKER:-2}"
  volumes:
    - home:/var/lib/shadowsettle
  depends_on:
    set-up: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  postgres:
    image: postgres:18
    command: >-
      postgres -c shared_buffers=1GB -c work_mem=64MB -c max_wal_size=8GB -c max_connections=200
      -c max_locks_per_transaction=256 -c random_page_cost=1.1
    restart: unless-stopped
    shm_size: 1gb
    environment:
      POSTGRES_USER: shadowsettle
      POSTGRES_DB: shadowsettle
      POSTGRES_INITDB_ARGS: --locale=C --encoding=UTF8
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run docker/make-secrets}
    ports:
      - 127.0.0.1:${POSTGRES_PORT:-5432}:5432
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      <<: *health
      # Over TCP, because the server that first makes the database answers on its socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, shadowsettle]
      interval: 5s

  redis:
    image: redis:7
    command: [redis-server, --appendonly, "yes", --requirepass, "${REDIS_PASSWORD:?run docker/make-secrets}"]
    restart: unless-stopped
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?run docker/make-secrets}
    volumes:
      - redis:/data
    healthcheck:
      <<: *health
      test: [CMD, redis-cli, -e, -p, "6379", ping]
      interval: 5s

  set-up:
    <<: *shadowsettle
    command: [shadowsettle, service, set-up]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  api-server:
    <<: *shadowsettle
    command: [shadowsettle, service, api-server, --host, 0.0.0.0]
    ports:
      - 127.0.0.1:${AIRFLOW_PORT:-8080}:8080
    healthcheck:
      <<: *health
      test: [CMD, shadowsettle, service, api-server, --check]

  dag-processor:
    <<: *shadowsettle
    command: [shadowsettle, service, dag-processor]
    healthcheck:
      <<: *health
      test: [CMD, shadowsettle, service, dag-processor, --check]

  scheduler:
    <<: *shadowsettle
    command: [shadowsettle, service, scheduler]
    healthcheck:
      <<: *health
      test: [CMD, shadowsettle, service, scheduler, --check]

  triggerer:
    <<: *shadowsettle
    command: [shadowsettle, service, triggerer]
    healthcheck:
      <<: *health
      test: [CMD, shadowsettle, service, triggerer, --check]

  worker:
    <<: *shadowsettle
    command: [shadowsettle, service, worker]
    deploy:
      replicas: 2
    # A worker that is asked to stop finishes its tasks first, and reports them to the API server.
    stop_grace_period: 5m
    depends_on:
      api-server: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      <<: *health
      test: [CMD, shadowsettle, service, worker, --check]

volumes:
  home:
  postgres:
  redis:
