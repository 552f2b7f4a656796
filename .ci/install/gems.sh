# RubyGems and Bundler, Elixir and Mix, and Deno.
apt_install bundle:ruby-bundler mix:elixir
if [[ ! -x .venv-tools/deno/bin/deno ]]; then
  python3 -m venv .venv-tools/deno
  .venv-tools/deno/bin/pip install -q "deno>=2.4,<3"
fi
export PATH="$PATH:$PWD/.venv-tools/deno/bin"

# Dart, from conda-forge, since Debian has none. Any client will do; GitHub's runners have conda in $CONDA.
if ! command -v dart >/dev/null; then
  if [[ ! -x .venv-tools/dart/bin/dart ]]; then
    if ! conda_client=$(command -v micromamba mamba conda "${CONDA:-.}/bin/conda"); then
      echo "error: the tests need the Dart SDK. Install it, or install micromamba, mamba or conda to fetch it." >&2
      exit 1
    fi
    "${conda_client%%$'\n'*}" create -y -q -p "$PWD/.venv-tools/dart" --override-channels -c conda-forge dart-sdk
  fi
  export PATH="$PATH:$PWD/.venv-tools/dart/bin"
fi
