# Publishes the web page on GitHub Pages. UNTRIED: it has never been run on GitHub.
# In the repository's settings, set the source of Pages to "GitHub Actions"; then start it by hand.
name: Publish the page
on: workflow_dispatch
permissions:
  contents: read
  pages: write
  id-token: write
jobs:
  publish:
    runs-on: ubuntu-latest
    container: debian:12
    environment: github-pages
    steps:
      - uses: actions/checkout@v4
      - run: scripts/web && mkdir site && cp build/web/pagewave.html site/index.html
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site
      - uses: actions/deploy-pages@v4
