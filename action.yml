name: semrel
description: Check that a repository's versions agree, compute the next one, or release it, directly or by pull request.
branding:
  icon: tag
  color: blue

inputs:
  command:
    description: "`check` checks that tags, manifests and lockfiles agree. `next` computes the next version. `bump` releases it. `pr` keeps a release pull request up to date, and tags it once it is merged."
    default: check
  level:
    description: major, minor, patch, premajor, preminor, prepatch, prerelease, release, a version, or auto to read the commits.
    default: auto
  preid:
    description: The prerelease's name, such as rc.
  identifier-base:
    description: A prerelease's first number, 0 or 1, or false for none.
  package:
    description: The packages to release, by name or folder, one on each line.
  all:
    description: Release every published package. With the level auto, only those that have changes.
    default: "false"
  working-directory:
    description: The folder to run in, relative to the workspace.
    default: .
  push:
    description: Push the release's commit and tags.
    default: "true"
  commit:
    description: With false, `bump` only writes the files. Nothing is committed, tagged or pushed.
    default: "true"
  dry-run:
    description: Report what `bump` or `pr` would do, and change nothing.
    default: "false"
  changelog:
    description: Add the notes to the changelog. By default the repository's settings decide. With no setting, `pr` adds them and `bump` does not.
  floating-tags:
    description: Also move v1 and v1.2 to the release. By default the repository's settings decide.
  message:
    description: The commit message. May use {version}, {previous}, {tag} and {name}.
  allow-dirty:
    description: Release even if earlier steps changed tracked files. Their changes stay out of the release.
    default: "false"
  git-user-name:
    description: The name for commits and tags. By default git's own setting, or else github-actions[bot].
  git-user-email:
    description: The email address for commits and tags. By default git's own setting, or else that of github-actions[bot].
  github-release:
    description: Make a GitHub Release for each new tag, or publish its draft.
    default: "false"
  token:
    description: The token for pull requests and GitHub Releases. Fetching and pushing use the credentials of actions/checkout.
    default: ${{ github.token }}
  strict:
    description: Make `check` fail on warnings too.
    default: "false"
  fetch:
    description: Fetch the tags and history that the checkout lacks.
    default: "true"

# The values after || are used if semrel could not be installed.
outputs:
  state:
    description: checked, planned, proposed, released, already-released, nothing-to-release, superseded or failed.
    value: ${{ steps.semrel.outputs.state || 'failed' }}
  released:
    description: true if this step made a release. Opening a pull request does not count.
    value: ${{ steps.semrel.outputs.released || 'false' }}
  version:
    description: The new version. With nothing to release, the current one.
    value: ${{ steps.semrel.outputs.version }}
  previous-version:
    description: The version before the new one. With nothing to release, the current one.
    value: ${{ steps.semrel.outputs.previous-version }}
  tag:
    description: The tag of `version`.
    value: ${{ steps.semrel.outputs.tag }}
  major:
    description: The first number of `version`.
    value: ${{ steps.semrel.outputs.major }}
  minor:
    description: The second number of `version`.
    value: ${{ steps.semrel.outputs.minor }}
  patch:
    description: The third number of `version`.
    value: ${{ steps.semrel.outputs.patch }}
  diff:
    description: The kind of change, such as minor or prerelease. Empty with nothing to release.
    value: ${{ steps.semrel.outputs.diff }}
  prerelease:
    description: true if `version` is a prerelease.
    value: ${{ steps.semrel.outputs.prerelease || 'false' }}
  commit:
    description: The commit of the release.
    value: ${{ steps.semrel.outputs.commit }}
  notes:
    description: The release notes, in Markdown.
    value: ${{ steps.semrel.outputs.notes }}
  pull-request-url:
    description: The URL of the release pull request that `pr` opened, updated, kept or closed.
    value: ${{ steps.semrel.outputs.pull-request-url }}
  pull-request-number:
    description: The number of that pull request.
    value: ${{ steps.semrel.outputs.pull-request-number }}
  json:
    description: What the command prints with --json, on one line.
    value: ${{ steps.semrel.outputs.json || '{}' }}

runs:
  using: composite
  steps:
    - id: install
      name: Install semrel on the runner's Python
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/semrel/action/install.sh" python3 python

    - id: setup
      name: Get a newer Python
      if: steps.install.outputs.python == ''
      uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
      with:
        python-version: "3.13"
        update-environment: false

    - id: retry
      name: Install semrel on that Python
      if: steps.install.outputs.python == ''
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/semrel/action/install.sh" "$SEMREL_PYTHON"
      env:
        SEMREL_PYTHON: ${{ steps.setup.outputs.python-path }}

    - id: semrel
      name: Run semrel
      shell: bash
      # -I keeps the repository's own modules, and PYTHONPATH, from being imported.
      run: |
        if [ -n "$SEMREL_LIBRARIES" ]; then export LD_LIBRARY_PATH="$SEMREL_LIBRARIES${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"; fi
        "${SEMREL_PYTHON:?semrel needs Python 3.11 or later, with venv}" -I -X utf8 -m semrel.action
      env:
        SEMREL_PYTHON: ${{ steps.install.outputs.python || steps.retry.outputs.python }}
        SEMREL_LIBRARIES: ${{ steps.install.outputs.libraries || steps.retry.outputs.libraries }}
        SEMREL_INPUT_COMMAND: ${{ inputs.command }}
        SEMREL_INPUT_LEVEL: ${{ inputs.level }}
        SEMREL_INPUT_PREID: ${{ inputs.preid }}
        SEMREL_INPUT_IDENTIFIER_BASE: ${{ inputs.identifier-base }}
        SEMREL_INPUT_PACKAGE: ${{ inputs.package }}
        SEMREL_INPUT_ALL: ${{ inputs.all }}
        SEMREL_INPUT_WORKING_DIRECTORY: ${{ inputs.working-directory }}
        SEMREL_INPUT_PUSH: ${{ inputs.push }}
        SEMREL_INPUT_COMMIT: ${{ inputs.commit }}
        SEMREL_INPUT_DRY_RUN: ${{ inputs.dry-run }}
        SEMREL_INPUT_CHANGELOG: ${{ inputs.changelog }}
        SEMREL_INPUT_FLOATING_TAGS: ${{ inputs.floating-tags }}
        SEMREL_INPUT_MESSAGE: ${{ inputs.message }}
        SEMREL_INPUT_ALLOW_DIRTY: ${{ inputs.allow-dirty }}
        SEMREL_INPUT_GIT_USER_NAME: ${{ inputs.git-user-name }}
        SEMREL_INPUT_GIT_USER_EMAIL: ${{ inputs.git-user-email }}
        SEMREL_INPUT_GITHUB_RELEASE: ${{ inputs.github-release }}
        SEMREL_INPUT_TOKEN: ${{ inputs.token }}
        SEMREL_INPUT_STRICT: ${{ inputs.strict }}
        SEMREL_INPUT_FETCH: ${{ inputs.fetch }}
