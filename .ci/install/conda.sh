# Programs of which Debian has none, or one too old, come from conda-forge.

# conda_install FOLDER PACKAGE puts a package in .venv-tools/FOLDER. GitHub's runners have conda in $CONDA.
conda_install() {
  local clients
  [[ ! -d .venv-tools/$1/bin ]] || return 0
  if ! clients=$(command -v micromamba mamba conda "${CONDA:-.}/bin/conda"); then
    echo "error: the tests need $2 from conda-forge. Install micromamba, mamba or conda." >&2
    exit 1
  fi
  "${clients%%$'\n'*}" create -y -q -p "$PWD/.venv-tools/$1" --override-channels -c conda-forge "$2"
}

# For the tests of reftable and of hooks in git's settings. All others use the system's git.
conda_install git "git>=2.54"
conda_install helm kubernetes-helm
