FROM ubuntu:24.04 AS build
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates dotnet-sdk-10.0
WORKDIR /source
COPY . .
RUN dotnet publish APPLICATION_NAME.csproj --configuration Release --output /app

FROM ubuntu:24.04
RUN apt-get update && apt-get install -y --no-install-recommends aspnetcore-runtime-10.0 ca-certificates tzdata \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /app
COPY --from=build /app .
# Uploads and a SQLite file go here. Mount a volume on it, to keep them when the container is replaced.
RUN mkdir -p data && chown nobody data
VOLUME /app/data
# `docker stop` kills after 10 s, and a stop can take 4 s more than this.
ENV LUDO_APPLICATION_STOPTIMEOUT=5s
USER nobody
EXPOSE 9000
ENTRYPOINT ["dotnet", "APPLICATION_NAME.dll"]
