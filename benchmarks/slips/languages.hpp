// The languages in which slips are made.
#pragma once

#include <razbor/text.hpp>
#include <string_view>
#include <vector>

namespace slips {

struct language {
  std::string_view name;
  std::string_view extension;
  razbor::any_grammar grammar;
  std::vector<razbor::engine_kind> engines;
  bool has_margins;
};

std::vector<language> languages();

}  // namespace slips
