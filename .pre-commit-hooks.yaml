- id: semrel-check
  name: semrel check
  description: Checks that tags, manifests, lockfiles and dependency ranges agree.
  entry: semrel-hook
  language: python
  pass_filenames: false
  require_serial: true
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: 3.2.0
  # Manifests, lockfiles, configuration, and the source files that may hold a version.
  files: &relevant '(^|/)(package(-lock)?\.json|npm-shrinkwrap\.json|bun\.lock|pnpm-(lock|workspace)\.yaml|\.yarnrc\.yml|lerna\.json|Cargo\.(toml|lock)|pyproject\.toml|setup\.(cfg|py)|(uv|poetry)\.lock|(Chart|requirements)\.(yaml|lock)|composer\.(json|lock)|go\.(mod|work)|pdm\.lock|pom\.xml|maven\.config|[^/]*\.gradle(\.kts)?|(gradle|version)\.properties|libs\.versions\.toml|[^/]+\.(csproj|fsproj|vbproj|slnx?|nuspec|props|targets|gemspec)|packages\.lock\.json|version\.(json|dart)|(gem_)?version\.rb|lib/[^/]+\.rb|[^/]*[Gg]emfile[^/]*\.lock|gemfiles/[^/]+\.lock|gems\.locked|pubspec(_overrides)?\.yaml|pubspec\.lock|melos\.yaml|mix\.(exs|lock)|deno\.(jsonc?|lock)|jsr\.jsonc?|import[-_]map\.json|([A-Z]+_)?VERSION(\.txt)?|version\.txt|CITATION\.cff|\.release-please-manifest\.json|semrel\.toml|(__init__|_*version_*|_*about_*|_*meta(data)?_*|const(ants)?)\.py)$'

- id: semrel-fix
  name: semrel check --fix
  description: Updates outdated versions in lockfiles, ranges and copies. Fails if it changed a file.
  entry: semrel-hook --fix
  language: python
  pass_filenames: false
  require_serial: true
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: 3.2.0
  files: *relevant

- id: semrel-check-tag
  name: semrel check --tag
  description: Stops a push if a tag has a different version than the manifests.
  entry: semrel-hook --pre-push
  language: python
  pass_filenames: false
  always_run: true
  stages: [pre-push]
  minimum_pre_commit_version: 3.2.0
