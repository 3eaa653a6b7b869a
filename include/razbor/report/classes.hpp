// The classes that a grammar is in, and all that keeps it from an engine.
#pragma once

#include <razbor/report/tables.hpp>
#include <razbor/text/run_time_warnings.hpp>

namespace razbor {

namespace detail {

// Each example is a search of its own.
inline constexpr size_t listed_conflict_limit = 500;

inline std::string lr_verdict(const grammar_analyses& analysed, lr_method method) {
  if (analysed.bottom_up_form_fault().size != 0) return "no";
  if (method == lr_method::lr1) {
    // The canonical tables are far larger, and have every shift/reduce conflict of these.
    const std::string merged = lr_verdict(analysed, lr_method::lalr1);
    if (merged != "no" || analysed.actions(lr_method::lalr1).shift_reduce_count != 0) return merged;
  }
  if (analysed.lr_size_fault(method).size != 0) return "too large to tell";
  detail::arena memory;
  const lr_actions actions =
      method >= lr_method::lalr1
          ? analysed.actions(method)
          : make_lr_actions(analysed.bottom_up_rules(), analysed.productions(),
                            analysed.automaton(method), analysed.lookaheads(method), memory, 1);
  return actions.conflicts.size != 0  ? "no"
         : actions.settled_count != 0 ? "only with its conflicts settled"
                                      : "yes";
}

inline std::string ll_verdict(const grammar_analyses& analysed) {
  if (analysed.get<is_textbook_ll1>()) return "yes";
  if (!analysed.get<takes_top_down<strategy::predictive>>()) return "no";
  detail::arena memory;
  return find_left_recursion(analysed.rules_as_written(), memory).size != 0
             ? "only with left recursion as loops"
             : "only with its conflicts settled";
}

inline sheet classes_sheet(const grammar_analyses& analysed) {
  const auto by_precedence = [&](precedence_method method) -> std::string {
    if (analysed.bottom_up_form_fault().size != 0) return "no";
    if (analysed.productions().symbol_count() > precedence_symbol_limit) return "too large to tell";
    const precedence_tables& tables = analysed.tables(method);
    return tables.fault.size != 0         ? "no"
           : tables.settlements.size != 0 ? "only with its conflicts settled"
                                          : "yes";
  };
  return {{{{"class"}, {"holds the grammar"}},
           {{"LL(1)"}, {ll_verdict(analysed)}},
           {{"PEG"}, {analysed.engine_fault(engine_kind::peg).size == 0 ? "well formed" : "no"}},
           {{"LR(0)"}, {lr_verdict(analysed, lr_method::lr0)}},
           {{"SLR(1)"}, {lr_verdict(analysed, lr_method::slr1)}},
           {{"LALR(1)"}, {lr_verdict(analysed, lr_method::lalr1)}},
           {{"LR(1)"}, {lr_verdict(analysed, lr_method::lr1)}},
           {{"simple precedence"}, {by_precedence(precedence_method::simple)}},
           {{"weak precedence"}, {by_precedence(precedence_method::weak)}},
           {{"operator precedence"}, {by_precedence(precedence_method::operators)}}}};
}

// "12 states, 1 shift/reduce conflict"; empty if there is no automaton.
inline std::string lr_summary(const grammar_analyses& analysed, lr_method method) {
  if (lr_fault(analysed, method).size != 0) return {};
  const lr_actions& actions = analysed.actions(method);
  std::string text = counted(analysed.automaton(method).states.size, "state");
  if (actions.shift_reduce_count != 0)
    text += ", " + counted(actions.shift_reduce_count, "shift/reduce conflict");
  if (actions.reduce_reduce_count != 0)
    text += ", " + counted(actions.reduce_reduce_count, "reduce/reduce conflict");
  if (actions.settled_count != 0) text += ", " + std::to_string(actions.settled_count) + " settled";
  return text;
}

}  // namespace detail

/// The first of `descent`, `lalr1` and `lr1` that takes the grammar. Failing that, the one whose
/// conflicts say most.
inline engine_kind suggested_engine(const any_grammar& grammar) {
  const detail::grammar_analyses& analysed = detail::grammar_access::analyses(grammar);
  if (analysed.written().lexical.wants_lr1) return engine_kind::lr1;
  if (analysed.written().fault.size != 0 || grammar.fits(engine_kind::descent) ||
      analysed.bottom_up_form_fault().size != 0)
    return analysed.written().lexical.precedence.levels.size != 0 ? engine_kind::lalr1
                                                                  : engine_kind::descent;
  return detail::lr_verdict(analysed, detail::lr_method::lalr1) == "no" &&
                 detail::lr_verdict(analysed, detail::lr_method::lr1) != "no" &&
                 grammar.fits(engine_kind::lr1)
             ? engine_kind::lr1
             : engine_kind::lalr1;
}

/// Why `engine` does not take the grammar; empty if it does. LL and LR conflicts come one by one,
/// each with a shortest input, up to 500. Anything else is the one text of `any_grammar::check`.
inline std::vector<std::string> conflicts_of(const any_grammar& grammar, engine_kind engine) {
  using namespace detail;
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  std::vector<std::string> found;
  if (grammar.fits(engine)) return found;
  detail::arena memory;
  const auto add = [&](chars text) { found.emplace_back(to_string_view(text)); };
  if (analysed.lexer_fault().size == 0) {
    if (is_top_down(engine) && analysed.top_down_form_fault().size == 0) {
      for (const conflict& each :
           find_conflicts(analysed.top_down_rules(), strategy_of(engine), listed_conflict_limit))
        add(explain(analysed.top_down_rules(), each, memory));
    } else if (const lr_method method = lr_method_of(engine);
               is_lr(engine) && lr_fault(analysed, method).size == 0) {
      const lr_example_search search(analysed.bottom_up_rules(), analysed.productions(),
                                     analysed.automaton(method), example_work);
      for (const lr_conflict& each : analysed.actions(method).conflicts)
        if (found.size() != listed_conflict_limit)
          add(compose(memory, "state ", each.state, ": ",
                      explain(analysed.bottom_up_rules(), analysed.productions(),
                              analysed.automaton(method), each, search, memory)));
    }
  }
  if (found.empty()) found.push_back(grammar.check(engine));
  return found;
}

/// The classes that the grammar is in; then, for `engine`, any number of states, `conflicts_of`
/// and the warnings.
inline result<std::string> check_text(const any_grammar& grammar, engine_kind engine) {
  using namespace detail;
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  if (analysed.written().fault.size != 0) return refused<std::string>(analysed.written().fault);
  std::string text = classes_sheet(analysed).as_text() + "\n";
  text.append(engine_name(engine));
  text += grammar.fits(engine) ? " takes the grammar\n" : " does not take the grammar\n";
  if (const std::string summary = is_lr(engine) ? lr_summary(analysed, lr_method_of(engine)) : "";
      !summary.empty())
    text += summary + "\n";
  const std::vector<std::string> conflicts = conflicts_of(grammar, engine);
  for (const std::string& each : conflicts) text.append("\n").append(each).append("\n");
  if (conflicts.size() == listed_conflict_limit) text += "\nThe list stops here.\n";
  if (!conflicts.empty() && analysed.lexer_fault().size == 0)
    if (const std::string_view hint = analysed.other_engine(engine);
        !hint.empty() && !conflicts.back().ends_with(hint))
      text.append("\n").append(hint.substr(hint.find_first_not_of(". "))).append("\n");
  for (const std::string& each : warnings_of(grammar, engine))
    text.append("\nwarning: ").append(each).append("\n");
  return {std::in_place, std::move(text)};
}

}  // namespace razbor
