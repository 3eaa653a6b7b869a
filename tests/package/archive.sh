# Unpacks the CPack archive, and builds a consumer with the flags that pkg-config gives for it.
set -euo pipefail
scratch=${1:?}/work
rm -rf "$scratch"

cmake -S . -B "$scratch/razbor" -DBUILD_TESTING=OFF
(cd "$scratch/razbor" && cpack)
tar -xzf "$scratch"/razbor/razbor-*.tar.gz -C "$scratch" --strip-components 1

flags=$(PKG_CONFIG_PATH=$scratch/share/pkgconfig pkg-config --cflags razbor)
xargs "$CXX" -std=c++20 tests/package/consumer/main.cpp -o "$scratch/consumer" <<<"$flags"
"$scratch/consumer"
