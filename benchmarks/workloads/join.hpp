// For generators. Unlike the operands of +, pieces in braces are made in one order everywhere.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace bench {

inline std::string join(std::initializer_list<std::string_view> pieces) {
  std::string text;
  for (const std::string_view piece : pieces) text += piece;
  return text;
}

}  // namespace bench
