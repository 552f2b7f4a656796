# RubyGems and Bundler, Elixir and Mix, and Deno.
apt_install bundle:ruby-bundler mix:elixir
if [[ ! -x .venv-tools/deno/bin/deno ]]; then
  python3 -m venv .venv-tools/deno
  .venv-tools/deno/bin/pip install -q "deno>=2.4,<3"
fi
export PATH="$PATH:$PWD/.venv-tools/deno/bin"

# Debian has no Dart.
if ! command -v dart >/dev/null; then
  conda_install dart dart-sdk
  export PATH="$PATH:$PWD/.venv-tools/dart/bin"
fi
