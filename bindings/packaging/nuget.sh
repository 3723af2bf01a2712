#!/usr/bin/env bash
# nuget.sh BUILD_FOLDER OUTPUT_FOLDER: packs the C# binding with the libraries of that build.
set -euo pipefail
build=$(realpath "$1")
output=$(realpath -m "$2")
project=$(dirname "${BASH_SOURCE[0]}")/../csharp/Ftbdd
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1

cmake --install "$build" --prefix "$scratch/linux" --strip >/dev/null
options=(--artifacts-path "$scratch/artifacts" --disable-build-servers --verbosity quiet
         -p:LinuxPrefix="$scratch/linux")
if [[ -f $build/windows/bin/ftbdd.dll ]]; then
  cmake --build "$build/windows" >/dev/null
  cmake --install "$build/windows" --prefix "$scratch/windows" --strip >/dev/null
  options+=(-p:WindowsPrefix="$scratch/windows")
fi

if ! dotnet restore "$project" "${options[@]}" >&2; then
  framework=net$(dotnet --version | cut -d . -f 1).0
  echo "nuget.sh: NETStandard.Library is out of reach, so the package is for $framework only" >&2
  options+=(-p:TargetFramework="$framework")
fi
dotnet pack "$project" "${options[@]}" --output "$output" -warnaserror
