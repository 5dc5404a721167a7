name: ci
on: [push, pull_request]

jobs:
  checks:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v4
      # The checkout belongs to another user than the container's.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: rustup component add rust-src
      - run: rustup target add wasm32-unknown-unknown x86_64-pc-windows-gnu aarch64-apple-darwin
      - run: bash .ci/run

  # The cases recorded from the original tools, on the real systems.
  systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup default 1.95
      - run: cargo test --locked --test recorded -- "classic::" --skip "released::"
      - run: cargo test --locked --test recorded -- "modern::" --skip "released::"
      - run: cargo test --locked --test end_to_end -- "windows::" "grading::" "habits::"
