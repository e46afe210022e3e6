# This workflow has not been run.
name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  # Formatting, lints and every test, on a software adapter and virtual displays.
  linux:
    strategy:
      fail-fast: false
      matrix:
        part: [lint, native, web]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install 1.95 --profile default && rustup default 1.95
      - uses: Swatinem/rust-cache@v2
        with:
          key: ${{ matrix.part }}
      - run: bash .ci/run ${{ matrix.part }}

  # The tests that need no adapter, and an installed binary run from another folder.
  install:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - uses: Swatinem/rust-cache@v2
      - run: cargo test --locked
      - run: cargo install --locked --path .
      - run: cd .. && tumble trace --duration 0.1
