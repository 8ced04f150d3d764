# Tests every change. To publish the book too, set Pages to "GitHub Actions" in the
# repository's settings and add the repository variable PUBLISH_BOOK = true.
# This workflow is untried: it has not yet run on GitHub.
name: book

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container: python:3.11-bookworm
    env:
      PIP_CACHE_DIR: /tmp/pip
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: /tmp/pip
          key: pip-${{ hashFiles('requirements.txt') }}
      - run: bash .ci/run
      - uses: actions/upload-pages-artifact@v3
        with:
          path: book/_build/html

  quick:
    strategy:
      matrix:
        include:
          - { os: windows-latest, python: "3.11" }
          - { os: ubuntu-latest, python: "3.x" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          check-latest: true
          cache: pip
      - run: python tasks.py test --quick

  publish:
    if: github.ref == 'refs/heads/main' && vars.PUBLISH_BOOK == 'true'
    needs: test
    runs-on: ubuntu-latest
    timeout-minutes: 15
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
