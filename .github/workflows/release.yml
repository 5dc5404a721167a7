# A tag such as v1.2.0 publishes what scripts/dist makes.
name: release
on:
  push:
    tags: ["v*"]

jobs:
  linux-and-windows:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v4
      # The checkout belongs to another user than the container's.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: The tag is the version
        run: grep -qx "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: rustup component add rust-src
      - run: rustup target add x86_64-pc-windows-gnu wasm32-unknown-unknown
      - run: scripts/dist linux windows
      - uses: actions/upload-artifact@v4
        with:
          name: linux-and-windows
          path: target/dist/mvn*

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup default 1.95
      - run: scripts/dist macos
      - uses: actions/upload-artifact@v4
        with:
          name: macos
          path: target/dist/mvn*

  publish:
    needs: [linux-and-windows, macos]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum mvn* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" mvn* SHA256SUMS --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
