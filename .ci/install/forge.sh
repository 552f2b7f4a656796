# GitHub's published description of its API, which the tests' server checks each request against.
if [[ ! -f .venv-tools/github-api.json ]]; then
  mkdir -p .venv-tools
  archive=.venv-tools/$(npm pack --silent --pack-destination .venv-tools @octokit/openapi@24.0.0)
  tar -xzOf "$archive" package/generated/api.github.com.json >.venv-tools/github-api.part
  mv .venv-tools/github-api.part .venv-tools/github-api.json
  rm "$archive"
fi
