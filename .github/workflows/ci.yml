# What .ci/run cannot show on one Linux machine: other systems, a container engine, and Windows' own answers.
name: CI

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
      - run: npm ci
      - run: npm test

  compose:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    env:
      POSTGRES_PASSWORD: only-for-this-run
      MODEMATCH_WRITE_TOKENS: only-for-this-run
    steps:
      - uses: actions/checkout@v5
      - run: docker compose up --build --wait
      - name: Import a file, and match on it
        shell: bash
        run: |
          curl --fail-with-body -sS -H "Authorization: Bearer $MODEMATCH_WRITE_TOKENS" \
            -T examples/files/vdd_settings.xml localhost:8080/profiles/ci/import
          curl --fail-with-body -sS 'localhost:8080/outputs/ci.0/closest-match?client=1920x1080@60&device=11_0' |
            grep '"exact":true'
      - name: Load the addon that lowers the workers' priority
        run: docker compose exec -T modematch node --eval 'require("@napi-rs/nice")'
      - if: ${{ !cancelled() }}
        run: docker compose logs

  capture:
    runs-on: windows-latest
    timeout-minutes: 20
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - run: npm ci
      - run: node dist/cli.js capture --record recording.json > profile.json
      - run: node dist/cli.js verify recording.json | tee verify.txt
      - run: node dist/cli.js apply --client 1280x720@60 && node dist/cli.js restore
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v6
        with:
          name: windows-recording
          path: |
            recording.json
            profile.json
            verify.txt
