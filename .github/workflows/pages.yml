name: Publish the book

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency:
  group: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          # The browser's version, so that the build can make its bytecode.
          python-version: "3.12"
      - run: pip install ".[fast]"
      - run: rf-handbook build --out _build/site
      - name: Refuse to publish dead sliders
        run: test -f _build/site/_static/handbook/runtime/pyodide.asm.wasm
      - name: Refuse to publish without bytecode
        run: python -m zipfile --list _build/site/_static/handbook/runtime/numpy.zip | grep 'numpy/__init__.pyc'
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/site
      - id: deployment
        uses: actions/deploy-pages@v5
