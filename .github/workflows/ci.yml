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
  test:
    runs-on: ubuntu-latest
    # Debian 12 has the flex and bison that the tests compare against: 2.6.4 and 3.8.2.
    container: rust:1.95-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      # In a container the checkout belongs to another user.
      - run: git config --global --add safe.directory "$PWD"
      - run: bash .ci/run
