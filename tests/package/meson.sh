# Builds a consumer with Meson, against the installed package and with razbor as a subproject.
set -euo pipefail
scratch=${1:?}/work
rm -rf "$scratch"

cmake -S . -B "$scratch/razbor" -DBUILD_TESTING=OFF
cmake --install "$scratch/razbor" --prefix "$scratch/installed"
cp -R tests/package/consumer "$scratch/source"
meson setup "$scratch/with_package" "$scratch/source" --pkg-config-path "$scratch/installed/share/pkgconfig"
meson test -C "$scratch/with_package"

mkdir -p "$scratch/source/subprojects/razbor"
cp -R CMakeLists.txt LICENSE include examples "$scratch/source/subprojects/razbor"
meson setup "$scratch/with_subproject" "$scratch/source" -Dvendored=true
meson test -C "$scratch/with_subproject"
