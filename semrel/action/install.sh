# Installs semrel for action.yml, with the first of the given Pythons that is 3.11 or later and can make a
# virtual environment. Sets the output `python` to that environment's, or sets nothing if none would do.
set -euo pipefail

# Settings that are meant for the user's own project. Those that name an index or a proxy stay.
unset PYTHONPATH PYTHONHOME PIP_USER PIP_TARGET PIP_PREFIX PIP_ROOT PIP_NO_DEPS PIP_REQUIRE_HASHES \
  PIP_CONSTRAINT PIP_REQUIREMENT PIP_PYTHON PIP_NO_BUILD_ISOLATION

# One job may use two versions of the Action, each from a folder of its own.
venv="$RUNNER_TEMP/semrel-$(printf %s "$GITHUB_ACTION_PATH" | cksum | cut -d ' ' -f 1)"
if [ "${RUNNER_OS:-}" = Windows ]; then python="$venv/Scripts/python.exe"; else python="$venv/bin/python"; fi

make_venv() {
  cd "$RUNNER_TEMP" # Away from the project's .python-version.
  for candidate in "$@"; do
    if "$candidate" -I -c 'import sys; sys.exit(sys.version_info < (3, 11))' &&
      "$candidate" -I -m venv --clear "$venv"; then
      return 0
    fi
  done >/dev/null 2>&1
  return 1
}

if [ ! -e "$venv/installed" ]; then
  if ! make_venv "$@"; then
    echo "Found no Python of 3.11 or later that can make a virtual environment, among: $*"
    exit 0
  fi
  cd "$GITHUB_ACTION_PATH"
  "$python" -I -m pip install --quiet --no-input --no-compile --disable-pip-version-check .
  touch "$venv/installed"
  echo "Installed semrel on $("$python" -I --version)."
fi
echo "python=$python" >>"$GITHUB_OUTPUT"
