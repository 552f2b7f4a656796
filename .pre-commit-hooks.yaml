- id: semrel-check
  name: semrel check
  description: Holds tags, manifests, lockfiles and dependency ranges to one another.
  entry: semrel-hook
  language: python
  pass_filenames: false
  require_serial: true
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: 3.2.0
  # Manifests, lockfiles, configuration, and the Python modules that may hold a version.
  files: &relevant '(^|/)(package(-lock)?\.json|npm-shrinkwrap\.json|bun\.lock|pnpm-(lock|workspace)\.yaml|\.yarnrc\.yml|lerna\.json|Cargo\.(toml|lock)|pyproject\.toml|setup\.(cfg|py)|(uv|poetry)\.lock|Chart\.(yaml|lock)|composer\.(json|lock)|go\.(mod|work)|VERSION(\.txt)?|version\.txt|CITATION\.cff|\.release-please-manifest\.json|semrel\.toml|(__init__|_*version_*|_*about_*|_*meta(data)?_*|const(ants)?)\.py)$'

- id: semrel-fix
  name: semrel check --fix
  description: Mends stale copies of a version, and fails if it changed a file.
  entry: semrel-hook --fix
  language: python
  pass_filenames: false
  require_serial: true
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: 3.2.0
  files: *relevant

- id: semrel-check-tag
  name: semrel check --tag
  description: Stops a push whose tag disagrees with the manifests.
  entry: semrel-hook --pre-push
  language: python
  pass_filenames: false
  always_run: true
  stages: [pre-push]
  minimum_pre_commit_version: 3.2.0
