# Publishes the site. In the repository's settings, choose "GitHub Actions" as the source for Pages.
name: Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - name: Fetch NumPy, pandas, matplotlib and seaborn, and what python-packages.txt names
        # Without them, the site asks its users whether to fetch them.
        continue-on-error: true
        run: |
          npm run packages
          if [ -f python-packages.txt ]; then xargs npm run packages -- < python-packages.txt; fi
      - name: Build, with the folder "course" if there is one
        run: |
          if [ -d course ]; then export PERCIK_COURSE=course; fi
          npm run build:app
      - uses: actions/upload-pages-artifact@v3
        with:
          path: dist/app

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
