# Publishes the playground. In the repository's settings, the source of Pages must be GitHub Actions.
name: Playground
on: workflow_dispatch
permissions:
  contents: read
  pages: write
  id-token: write
jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup target add wasm32-unknown-unknown && playground/build
      - uses: actions/upload-pages-artifact@v3
        with:
          path: playground/site
      - id: deploy
        uses: actions/deploy-pages@v4
