# NuGet's own code judges order and ranges, and Mono's MSBuild engine judges conditions and imports.
apt_install mcs:mono-mcs xbuild:mono-xbuild
if [[ ! -d .venv-tools/nuget/node_modules/nuget-exe ]]; then
  npm install --prefix .venv-tools/nuget --no-package-lock --ignore-scripts --silent nuget-exe@5.8.0
fi
