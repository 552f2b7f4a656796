# Installs semrel for action.yml, with the first of the given Pythons that is 3.11 or later and can make a
# virtual environment. Sets the outputs `python`, that environment's, and `libraries`, a folder that it needs
# on LD_LIBRARY_PATH. If no Python would do, it sets nothing.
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
    if "$candidate" -I -c 'import sys; sys.version_info >= (3, 11) or sys.exit(sys.version)' &&
      "$candidate" -I -m venv --clear "$venv"; then
      return 0
    fi
  done 2>&1
  return 1
}

# A Python from actions/setup-python finds its own library only on GitHub's runners, and not in a container.
libraries=$(dirname "$1")/../lib
if [[ $1 == /* ]] && compgen -G "$libraries/libpython3*" >/dev/null; then
  export LD_LIBRARY_PATH=$libraries${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
else
  libraries=
fi

if [ ! -e "$venv/installed" ]; then
  if ! said=$(make_venv "$@"); then
    echo "Found no Python of 3.11 or later that can make a virtual environment, among: $*"
    echo "$said"
    exit 0
  fi
  cd "$GITHUB_ACTION_PATH"
  "$python" -I -m pip install --quiet --no-input --no-compile --disable-pip-version-check .
  printf %s "$libraries" >"$venv/installed"
  echo "Installed semrel on $("$python" -I --version)."
fi
printf 'python=%s\nlibraries=%s\n' "$python" "$(cat "$venv/installed")" >>"$GITHUB_OUTPUT"
