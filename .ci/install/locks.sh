# The package managers whose frozen checks judge a release. tests/node has an older pnpm as well.
apt_install composer:composer go:golang-go

if [[ ! -f .venv-tools/node/installed ]]; then
  # Bun and pnpm put their programs in place with an install script, so they cannot stand in tests/node.
  npm install --prefix .venv-tools/node --no-package-lock --silent \
    pnpm@12.30.1 @yarnpkg/cli-dist@4.18.1 bun@1.5.0 yarn-1@npm:yarn@1.22.22
  touch .venv-tools/node/installed
fi

if [[ ! -f .venv-tools/python/installed ]]; then
  python3 -m venv .venv-tools/python
  .venv-tools/python/bin/pip install -q poetry pdm==2.29.4 "hishel<2" # PDM cannot lock with hishel 2.
  touch .venv-tools/python/installed
fi
