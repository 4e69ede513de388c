# Build from the repository's root: docker build -f docker/Dockerfile -t jmavil .

FROM node:22-bookworm-slim AS node

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
# The viewer's build needs Node and npm.
COPY --from=node /usr/local /usr/local
WORKDIR /source
COPY . .
RUN dotnet publish src/JmaVil.Web --configuration Release --use-current-runtime --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install --directory --owner "$APP_UID" /data
USER $APP_UID
WORKDIR /data
VOLUME /data
ENV ASPNETCORE_HTTP_PORTS="" ASPNETCORE_URLS=http://+:8080 JmaVil__DataDirectory=/data
EXPOSE 8080
# The image has bash, and no curl.
HEALTHCHECK --interval=15s --start-period=30s \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["dotnet", "/app/JmaVil.Web.dll"]
