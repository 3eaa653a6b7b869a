// Keeps a grammar that is read at run time within what the analyses can take.
#pragma once

#include <razbor/grammar/model.hpp>

namespace razbor::detail {

// The analyses recurse over the depth of an expression, and the lowering to productions over the
// length of an alternative.
inline constexpr size_t expression_depth_limit = 256;
inline constexpr size_t alternative_size_limit = 4096;
inline constexpr size_t rule_count_limit = 7000;
inline constexpr size_t node_count_limit = 100000;
// The lowering compares each repetition with the others.
inline constexpr size_t repetition_limit = 4096;

struct size_fault {
  rule_index rule;
  chars text;  // empty if the rules are within the limits
};

constexpr size_fault find_size_fault(const rule_set& syntax, arena& memory) {
  buffer<size_t> depths(syntax.nodes.size);
  buffer<size_t> sizes(syntax.nodes.size);
  size_t repetitions = 0;
  for (rule_index r = 0; r != syntax.rules.size; ++r) {
    const rule_definition& rule = syntax.rules.data[r];
    const auto past = [&](std::string_view what, size_t limit, std::string_view unit) {
      return size_fault{r, compose(memory, "rule ", printable{rule.name}, what,
                                   " past the limit of ", limit, unit)};
    };
    if (r == rule_count_limit) return past(" is", rule_count_limit, " rules");
    if (rule.root > node_count_limit)
      return past(" takes the grammar", node_count_limit, " symbols and operators");
    for (node_index n = rule.first; n <= rule.root; ++n) {
      for (node_index c = syntax.nodes.data[n].child; c != 0; c = syntax.nodes.data[c].next) {
        if (depths.data[c] > depths.data[n]) depths.data[n] = depths.data[c];
        sizes.data[n] += sizes.data[c];
      }
      if (syntax.nodes.data[n].kind == node_kind::loop && ++repetitions > repetition_limit)
        return past(" takes the grammar", repetition_limit, " repetitions");
      if (++depths.data[n] > expression_depth_limit)
        return past(" is nested", expression_depth_limit, " levels");
      if (++sizes.data[n] > alternative_size_limit && syntax.nodes.data[n].production != 0)
        return past(" has an alternative", alternative_size_limit, " symbols and operators");
    }
  }
  return {};
}

}  // namespace razbor::detail
