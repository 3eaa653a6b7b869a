# Sourced by the run scripts: installs what they need. Everything it says goes to standard error.

test_packages=(g++ libboost-dev doctest-dev cmake make git pkg-config python3 meson ninja-build
  flex bison lua5.4 lua-penlight unicode-data libhiredis-dev libhttp-parser-dev
  libre2-dev libpcre2-dev liburiparser-dev)
benchmark_packages=(g++ libboost-dev cmake make pkg-config libbenchmark-dev flex bison re2c
  tao-pegtl-dev rapidjson-dev libsimdjson-dev liblua5.4-dev libtomlplusplus-dev libhiredis-dev
  libhttp-parser-dev libpcre2-dev liburiparser-dev)

has_command() { command -v "$1" >/dev/null; }

has_header() {
  printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" |
    "${CXX:-g++}" -E -x c++ - >/dev/null 2>&1
}

# Looks for what a Debian package provides, so that a copy from anywhere else will do.
has_package() {
  case $1 in
    g++) has_command "${CXX:-g++}" ;;
    libboost-dev) has_header boost/hana/basic_tuple.hpp ;;
    doctest-dev) has_header doctest/doctest.h ;;
    libbenchmark-dev) has_header benchmark/benchmark.h ;;
    libsimdjson-dev) has_header simdjson.h ;;
    libtomlplusplus-dev) has_header toml++/toml.h ;;
    libhiredis-dev) has_header hiredis/hiredis.h ;;
    libhttp-parser-dev) has_header http_parser.h ;;
    libre2-dev) has_header re2/re2.h ;;
    libpcre2-dev) has_header pcre2.h ;;
    liburiparser-dev) has_header uriparser/Uri.h ;;
    rapidjson-dev) has_header rapidjson/reader.h ;;
    tao-pegtl-dev) has_header tao/pegtl.hpp ;;
    liblua5.4-dev) pkg-config --exists lua5.4 2>/dev/null ;;
    lua-penlight) lua5.4 -e 'require "pl.utils"' 2>/dev/null ;;
    g++-aarch64-linux-gnu) has_command aarch64-linux-gnu-g++ ;;
    g++-s390x-linux-gnu | g++-i686-linux-gnu) has_command "${1#g++-}-g++" ;;
    gcc-arm-none-eabi) has_command arm-none-eabi-g++ ;;
    ninja-build) has_command ninja ;;
    qemu-user) has_command qemu-aarch64 ;;
    unicode-data) [ -f /usr/share/unicode/UnicodeData.txt ] ;;
    g++-mingw-w64-x86-64-posix) has_command x86_64-w64-mingw32-g++-posix ;;
    lib*-dev | lib*-newlib | qtbase5-dev | wine64)
      [ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ] ;;
    *) has_command "$1" ;;
  esac
}

# Installs those of the packages that are missing, or else names them and fails.
require_packages() {
  local package missing=() as_root=()
  for package; do
    has_package "$package" || missing+=("$package")
  done
  [ ${#missing[@]} != 0 ] || return 0

  if [ "${missing[0]}" = g++ ] && [ -n "${CXX:-}" ]; then
    echo "razbor: CXX is set to $CXX, but there is no such compiler" >&2
    return 2
  fi
  # Headers cannot be looked for without a compiler, and any Boost that is there must stay.
  if [ "${missing[0]}" = g++ ] && [ $# != 1 ]; then
    require_packages g++ && require_packages "$@"
    return
  fi

  [ "$(id -u)" = 0 ] || as_root=(sudo)
  if ! has_command apt-get || ! has_command "${as_root[0]:-apt-get}"; then
    echo "razbor: please install these first (Debian's names): ${missing[*]}" >&2
    return 2
  fi
  echo "razbor: installing missing packages with apt-get: ${missing[*]}" >&2
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  # One unreachable source fails the update, although the others may have all we need.
  "${apt[@]}" update </dev/null >&2 || true
  if ! "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >/dev/null; then
    echo "razbor: that failed; please install these yourself: ${missing[*]}" >&2
    return 2
  fi
}
