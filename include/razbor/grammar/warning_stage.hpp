// The stage that gives the warnings of one search, and the search for misspelt allowances.
#pragma once

#include <razbor/grammar/stages.hpp>
#include <razbor/grammar/warning_list.hpp>

namespace razbor::detail {

struct no_warnings : light_stage<warning_list> {
  static constexpr warning_list compute() { return {}; }
};

template <class Search, class... Inputs>
struct finds_warnings : light_stage<bool, model_stage, Inputs...> {
  static constexpr bool compute(const model& grammar, const typename Inputs::result&... inputs) {
    warning_writer out(grammar.lexical, 0);
    Search::find(out, grammar, inputs...);
    return out.count != 0;
  }
};

template <class Search, class... Inputs>
struct worded_warnings : stage<warning_list, model_stage, Inputs...> {
  static constexpr warning_list compute(const model& grammar,
                                        const typename Inputs::result&... inputs, arena& memory) {
    warning_writer out(grammar.lexical, worded_warning_limit.get());
    Search::find(out, grammar, inputs...);
    return out.finish(memory);
  }
};

// `Search` has `find(writer, model, inputs...)`. A first run only counts, so that a sound grammar
// has no table to freeze.
template <class Search, class... Inputs>
using warning_stage =
    either<finds_warnings<Search, Inputs...>, worded_warnings<Search, Inputs...>, no_warnings>;

constexpr void find_idle_allowances(warning_writer& out, const model& grammar) {
  for (const chars name : grammar.lexical.allowed) {
    bool known = grammar.syntax.find_rule(name) != unlimited;
    for (token_index t = first_user_token; !known && t != grammar.lexical.tokens.size; ++t)
      known = same_text(allowed_name(grammar.lexical.tokens.data[t]), name);
    for (const named_pattern& definition : grammar.lexical.definitions)
      known = known || same_text(definition.name, name);
    if (!known)
      out.add("razbor::allow names ", quoted{name},
              ", which is no rule, token or defined pattern; correct or remove it");
  }
}

}  // namespace razbor::detail
