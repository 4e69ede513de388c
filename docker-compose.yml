# One server with SQLite, on port 8080:
#   docker compose up
# Two servers on PostgreSQL behind nginx, on port 8081, with JMAVIL_WRITE_KEY and POSTGRES_PASSWORD in the environment or in .env:
#   docker compose --profile replicas up proxy
# An unset secret is passed on empty, and what needs it then refuses to start.

x-server: &server
  build:
    context: .
    dockerfile: docker/Dockerfile
  restart: unless-stopped
  stop_grace_period: 2m

x-replica: &replica
  <<: *server
  profiles: [replicas]
  environment:
    ConnectionStrings__Postgres: Host=postgres;Database=jmavil;Username=jmavil
    PGPASSWORD: ${POSTGRES_PASSWORD-}
    JmaVil__WriteKey: ${JMAVIL_WRITE_KEY-}
  networks:
    default:
      # The one name under which the proxy finds every replica.
      aliases: [servers]
  depends_on:
    postgres:
      condition: service_healthy

services:
  jmavil:
    <<: *server
    environment:
      # Without one, the server makes its own: docker compose exec jmavil cat /data/write.key
      JmaVil__WriteKey: ${JMAVIL_WRITE_KEY-}
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - data:/data

  postgres:
    profiles: [replicas]
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: jmavil
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD-}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=jmavil]
      interval: 5s
      retries: 12

  server1: *replica
  server2: *replica

  proxy:
    profiles: [replicas]
    image: nginx:stable
    restart: unless-stopped
    ports:
      - 127.0.0.1:8081:8080
    volumes:
      - ./docker/nginx.conf:/etc/nginx/conf.d/default.conf:ro
    depends_on:
      server1:
        condition: service_healthy
      server2:
        condition: service_healthy

volumes:
  data:
  postgres:
