name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    # .ci/install-programs names Debian's packages. The init process reaps the servers that tests kill.
    container:
      image: debian:12
      options: --init --shm-size 1g
    steps:
      - run: apt-get update -qq && apt-get install -qq --no-install-recommends ca-certificates curl git libicu72
      - uses: actions/checkout@v6
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: .ci/run

  windows:
    runs-on: windows-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - name: The libraries, and the READMEs in PowerShell
        env:
          JMAVIL_SLOW_TESTS: 1
        run: dotnet test --filter "FullyQualifiedName~Tests.Grib|FullyQualifiedName~Tests.Core|FullyQualifiedName~in_PowerShell"
      - name: The self-contained folder, as a service
        run: .ci/check-windows-service.ps1
