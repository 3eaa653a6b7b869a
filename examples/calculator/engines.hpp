// The one grammar on each engine that takes it.
#pragma once

#include <razbor/razbor.hpp>
#include <string_view>
#include "grammar.hpp"

namespace calculator {

struct engine {
  std::string_view name;
  rz::result<number> (*parse)(std::string_view text, const rz::options& limits);
};

inline constexpr engine engines[] = {
    {"descent", rz::parse<grammar, rz::descent>},
    {"ll1", rz::parse<grammar, rz::ll1>},
    {"peg", rz::parse<grammar, rz::peg>},
    {"slr1", rz::parse<grammar, rz::slr1>},
    {"lalr1", rz::parse<grammar, rz::lalr1>},
    {"lr1", rz::parse<grammar, rz::lr1>},
    {"operator_precedence", rz::parse<grammar, rz::operator_precedence>}};

}  // namespace calculator
