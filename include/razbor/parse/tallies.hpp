// A loop that is tallied is checked by a step on values, and `match` runs none of those. So a call
// that only recognises parses a twin of the grammar, which has no other step.
#pragma once

#include <razbor/grammar/model_copy.hpp>
#include <razbor/parse/input.hpp>
#include <razbor/top_down/stages.hpp>

namespace razbor::detail {

template <const auto& Grammar>
inline constexpr bool has_tallies = first_tallied(model_of<Grammar>.syntax) != 0;

// Its one part gives every site its type, which has no value.
template <const auto& Source>
struct tally_grammar : grammar_value<definition<void, empty_expression>> {};

template <const auto& Source>
inline constexpr tally_grammar<Source> tallies_of{razbor::grammar(stand_in_definition)};

template <const auto& Source>
constexpr model lower_grammar(const tally_grammar<Source>&, arena& memory) {
  model made = model_of<Source>;
  made.syntax.nodes = copy_table(made.syntax.nodes, memory, [](node& at) {
    at.site = 0;
    at.flags &= ~(flag::gives_text | flag::folded | flag::on_scratch);
    if (at.kind == node_kind::apply && at.step != value_step::accumulate)
      at.kind = node_kind::sequence, at.step = value_step::none, at.flags = 0, at.symbol = 0;
  });
  made.syntax.rules = copy_table(made.syntax.rules, memory, [](rule_definition& rule) {
    rule.site = 0, rule.has_value = rule.takes_inherited = false;
  });
  buffer<site_link> sites(1, {unlimited, 0});
  made.sites = memory.keep(sites);
  return made;
}

template <const auto& Grammar, class Engine, class Given>
constexpr result<void> match_with_tallies(const Given& given, const options& limits) {
  nothing state;
  return Engine::template run<tallies_of<Grammar>>(engine_input<tallies_of<Grammar>, Given>(given),
                                                   &state, limits);
}

// For a call that will parse `given` itself: only what the tallies find wrong with it.
template <const auto& Grammar, class Engine, class Given>
constexpr result<void> check_tallies(const Given& given, const options& limits) {
  if constexpr (std::is_same_v<Given, front>) {
    std::string_view rest = view_of(given);
    result<void> checked = detail::match_with_tallies<Grammar, Engine>(front(rest), limits);
    if (!checked && checked.error().kind == error_kind::semantic) return checked;
  } else {
    result<void> checked = detail::match_with_tallies<Grammar, Engine>(given, limits);
    for (const error& found : checked.errors())
      if (found.kind == error_kind::semantic) return checked;
  }
  return result<void>(std::in_place);
}

template <class Faults>
struct decisions_for {
  template <const auto&>
  static constexpr decisions taken() {
    return {};
  }
};
template <strategy Method>
struct decisions_for<top_down_fault_stage<Method>> {
  template <const auto& Grammar>
  static constexpr decisions taken() {
    return stage_of<Grammar, decisions_stage<Method>>;
  }
};

// Such a loop takes all the items that it sees, and fails too late for another way to be tried.
// `taken` is for `planned`, and may be empty.
constexpr chars find_tally_fault(const analysed_rules& written, const rule_set& planned,
                                 const decisions& taken, bool has_values, arena& memory) {
  const auto refuse = [&](const rule_set& syntax, node_index n, const auto&... pieces) {
    return compose(memory, "rule ", printable{syntax.rules[syntax.rule_of(n)].name}, " uses ",
                   tallied_name(syntax, n), pieces...);
  };
  for (node_index n = 1; n != written.syntax.nodes.size; ++n) {
    if (!written.syntax.nodes[n].has(flag::tallied)) continue;
    if (const token_index t = common_bit(written.first[n], written.follow[n], written.first.words);
        t != unlimited)
      return refuse(written.syntax, n, ", which is counted only once it ends, so ",
                    written.lexical.labels[t],
                    " cannot both go on with it and come after it; end "
                    "it with another token");
    if (!has_values && (written.lexical.is_framed || written.syntax.has(node_kind::hand_written)))
      return refuse(written.syntax, n,
                    ", which a call without values cannot check beside razbor::counted, "
                    "razbor::sized or hand_written; use parse or push_parser");
  }
  for (node_index n = 1; taken.marks.size != 0 && n != planned.nodes.size; ++n)
    if (planned.nodes[n].kind == node_kind::loop && planned.nodes[n].has(flag::tallied) &&
        taken.has(n, decision::speculated))
      return refuse(planned, n,
                    ", which is counted only once it ends, so it cannot run within an attempt of "
                    "|| or a lookahead; left-factor and write |");
  return {};
}

// `Engine` takes `Grammar`, which has tallies.
template <const auto& Grammar, class Engine, bool HasValues>
struct tally_check {
  static constexpr verdict compute(arena& memory) {
    return {find_tally_fault(rules_as_written<Grammar>, stage_of<Grammar, top_down_plan>.syntax,
                             decisions_for<typename Engine::fault_stage>::template taken<Grammar>(),
                             HasValues, memory)};
  }
};

}  // namespace razbor::detail
