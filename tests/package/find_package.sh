# Installs with no build step, moves the result, and builds a consumer against it.
set -euo pipefail
scratch=${1:?}/work
rm -rf "$scratch"

cmake -S . -B "$scratch/razbor" -DBUILD_TESTING=OFF
cmake --install "$scratch/razbor" --prefix "$scratch/installed"
mv "$scratch/installed" "$scratch/moved"

cmake -S tests/package/consumer -B "$scratch/consumer" -DCMAKE_PREFIX_PATH="$scratch/moved"
cmake --build "$scratch/consumer"
"$scratch/consumer/consumer"

# A Boost that is only a folder of headers, in the versioned layout, wins over the system's.
boost=$scratch/boost/include/boost-1_99
mkdir -p "$boost/boost/hana"
touch "$boost/boost/hana/basic_tuple.hpp"
cmake -S tests/package/consumer -B "$scratch/own_boost" -DCMAKE_PREFIX_PATH="$scratch/moved" \
  -DBoost_ROOT="$scratch/boost" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
grep -F "$boost" "$scratch/own_boost/compile_commands.json"
