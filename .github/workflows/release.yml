# Makes the tarball with a prebuild for every platform, and tests each on its own system. This workflow has not been run yet.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  pack:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm run pack:all
      - uses: actions/upload-artifact@v4
        with:
          name: package
          path: |
            freshet-*.tgz
            prebuilds/*/*.node

  test:
    needs: pack
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-15, macos-15-intel, windows-2022]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/download-artifact@v4
        with:
          name: package
      - run: npm ci --ignore-scripts
      - run: npm run prepare
      - run: npm run jest -- test/closed-forms test/flood test/lifecycle test/native test/results test/cli test/ensemble
