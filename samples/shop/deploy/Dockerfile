# After `ludo dist --out dist --runtime linux-x64 --self-contained`: docker build -f deploy/Dockerfile dist
FROM debian:bookworm-slim
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates libicu72 tzdata && rm -rf /var/lib/apt/lists/*
COPY . /app
# Uploads go here. Mount a volume on it, to keep them when the container is replaced.
RUN mkdir -p /app/data && chown -R nobody /app/data
VOLUME /app/data
# `docker stop` kills after 10 s, and a stop can take 4 s more than this.
ENV LUDO_APPLICATION_STOPTIMEOUT=5s
USER nobody
EXPOSE 9000
ENTRYPOINT ["/app/Shop"]
