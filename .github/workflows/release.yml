# Attaches binaries to a release when it is published. This workflow has not been run.
name: Release

on:
  release:
    types: [published]

permissions:
  contents: write

jobs:
  binary:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
      TAG: ${{ github.event.release.tag_name }}
      # Or the Windows binary would need the Visual C++ runtime installed.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -Ctarget-feature=+crt-static
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      # On Debian 12, so that the binary runs with an older C library than the runner's.
      - if: runner.os == 'Linux'
        run: >
          docker run --rm --user "$(id -u):$(id -g)" --volume "$PWD:/tumble" --workdir /tumble
          rust:1.95-bookworm cargo install --locked --path . --root installed
      - if: runner.os != 'Linux'
        run: |
          rustup toolchain install 1.95 --profile minimal --target "$TARGET" && rustup default 1.95
          cargo install --locked --path . --target "$TARGET" --root installed
      - name: Pack
        run: |
          mv installed/bin "tumble-$TARGET"
          cp README.md LICENSE-* "tumble-$TARGET"
          mkdir packed
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "packed/tumble-$TARGET.zip" "tumble-$TARGET"
          else
            tar -czf "packed/tumble-$TARGET.tar.gz" "tumble-$TARGET"
          fi
      - run: gh release upload --clobber "$TAG" packed/*
        env:
          GH_TOKEN: ${{ github.token }}
