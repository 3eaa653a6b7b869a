// Where the Lua in a file starts.
#pragma once

#include <algorithm>
#include <string_view>

namespace lua {

// The chunk in a file: what follows a byte-order mark and a first line that starts with `#`. That
// line's end stays, so that lines keep their numbers.
constexpr std::string_view chunk_of(std::string_view file) {
  if (file.starts_with("\xEF\xBB\xBF")) file.remove_prefix(3);
  if (file.starts_with('#')) file.remove_prefix(std::min(file.find('\n'), file.size()));
  return file;
}

}  // namespace lua
