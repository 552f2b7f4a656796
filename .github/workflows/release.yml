name: Release

on:
  workflow_dispatch:
    inputs:
      level:
        description: A level such as minor, a version, or auto to read the commits
        default: auto
      dry-run:
        description: Only show what would be released
        type: boolean
        default: false

permissions: {}

concurrency: release

jobs:
  release:
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: true # The release is pushed with them.
      - uses: ./
        with:
          strict: true
      - uses: ./
        with:
          command: bump
          level: ${{ inputs.level }}
          dry-run: ${{ inputs.dry-run }}
          changelog: true
          floating-tags: true
          github-release: true
