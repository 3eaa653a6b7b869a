// What the program that razbor_precompute builds reads of a grammar. The analyses are in another
// file of that program, so that the two compile side by side.
#pragma once

#include <razbor/bottom_up/stages.hpp>
#include <razbor/grammar/model_copy.hpp>
#include <razbor/precompute/fingerprint.hpp>
#include <cstdint>

namespace razbor::detail {

struct table_request {
  model written;
  view<step_identity> identities;  // empty if the grammar has no action
  size_t key;
  std::uint64_t fingerprint;
};

// The program defines it.
table_request requested_tables();

// Without its functions, so that the program links without them.
template <const auto& Grammar>
struct bare_model {
  static constexpr model compute(arena& memory) {
    model made = model_of<Grammar>;
    made.lexical.tokens = copy_table(made.lexical.tokens, memory,
                                     [](token_definition& token) { token.function = nullptr; });
    return made;
  }
};

constexpr bool has_value_steps(const model& lowered) {
  for (const node& at : lowered.syntax.nodes)
    if (at.kind == node_kind::apply || at.has(flag::folded)) return lowered.fault.size == 0;
  return false;
}

template <const auto& Grammar>
  requires grammar_type<decltype(Grammar)>
table_request request_tables() {
  table_request made{frozen<bare_model<Grammar>>, {}, name_key<Grammar>, fingerprint_of<Grammar>};
  if constexpr (has_value_steps(model_of<Grammar>))
    made.identities = stage_of<Grammar, identities_stage>.of_node;
  return made;
}

}  // namespace razbor::detail
