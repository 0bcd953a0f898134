name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      # Ludo's packages are in lib/, so the SDK is all that this needs.
      - run: dotnet build -warnaserror
      - run: dotnet test
        working-directory: test
