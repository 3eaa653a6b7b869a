// Ports a yacc or Bison file, and perhaps its flex file, to razbor.
#pragma once

#include <razbor/text/flex/scanner_plan.hpp>
#include <razbor/text/read_yacc.hpp>
#include <razbor/text/to_cpp.hpp>
#include <algorithm>
#include <iterator>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace razbor {

/// What `port_yacc` gives.
struct yacc_port {
  any_grammar grammar;  ///< It has the conflicts that the file does not expect.
  any_grammar settled;  ///< It settles those as Bison does, unless the file asks for GLR.
  std::string cpp;      ///< A header that defines the settled `grammar`, and its `engine`.
  std::vector<port_note> notes;
};

namespace detail::yacc {

// Tokens that no rule takes come last, so that a catch-all among them wins no tie.
inline token_plan plan_for_port(const file& source, note_list& notes) {
  token_plan plan = plan_without_scanner(source);
  const std::vector<bool> used = source.used_symbols();
  std::set<std::string> literals;
  for (const planned_token& each : plan.tokens)
    if (each.form == token_form::literal) literals.insert(each.name);
  for (planned_token& each : plan.tokens)
    if (each.form == token_form::external)
      if (const std::string text = spelling_alias(source, source.symbols[each.symbol]);
          !text.empty() && literals.insert(text).second)
        each = {each.symbol, token_form::literal, text, text};
  const auto is_unused = [&](const planned_token& each) {
    return each.symbol != unlimited && !used[each.symbol];
  };
  std::vector<planned_token> unused;
  std::ranges::copy_if(plan.tokens, std::back_inserter(unused), is_unused);
  std::erase_if(plan.tokens, is_unused);
  plan.tokens.insert(plan.tokens.end(), unused.begin(), unused.end());
  if (const auto first = std::ranges::find(plan.tokens, token_form::external, &planned_token::form);
      first != plan.tokens.end())
    notes.add(false, source.symbols[first->symbol].first_mention.where,
              "with no scanner, named tokens have no patterns. Add those, and list the tokens in "
              "the scanner's order: the first wins a tie",
              false);
  return plan;
}

inline void note_actions(const session& run, const file& source, note_list& notes,
                         std::vector<bool>& resumes_reports) {
  resumes_reports.resize(source.productions.size());
  for (const symbol_number left : source.rules) {
    std::set<size_t> preferences{0};
    for (const size_t p : source.symbols[left].productions) {
      const production& each = source.productions[p];
      const flex::word_list words = flex::words_of(run.text_of(each.action));
      resumes_reports[p] = flex::has_word(words, "yyerrok");
      for (const char* const name :
           {"YYABORT", "YYACCEPT", "YYBACKUP", "YYERROR", "yyclearin", "BEGIN"})
        if (flex::has_word(words, name))
          notes.add(false, each.action, std::string(name) + " in this action is left out", true);
      for (size_t i = 1; i < words.size(); ++i)
        if ((words[i] == "0" || words[i] == "-") && words[i - 1] == "$" &&
            (i < 2 || words[i - 2] != "$")) {
          notes.add(false, each.action,
                    "this action reads a value to the left of its rule; pass that through at.state",
                    false);
          break;
        }
      if (each.merge.size() != 0)
        notes.add(false, each.merge, "%merge is left out, so two readings here are an error", true);
      preferences.insert(each.preference);
    }
    if (preferences.size() > 3)
      notes.add(false, source.symbols[left].defined_at,
                "only the highest %dprec of this rule is carried over", true);
  }
}

inline cpp_remarks remarks_for(const session& run, const file& source, const token_plan& plan,
                               const file_lowering& lowered, const std::vector<port_note>& notes) {
  cpp_remarks made;
  made.engine = source.is_generalised ? "glr" : source.table_type == "lalr" ? "lalr1" : "lr1";
  for (const port_note& each : notes)
    made.heading += (each.is_in_scanner ? "Scanner, line " : "Grammar, line ") +
                    std::to_string(each.line) + ": " + each.text + ".\n";
  for (size_t p = 0; p != source.productions.size(); ++p)
    if (const size_t number = lowered.number_in_model[p]; number != 0) {
      made.of_production.resize((std::max)(made.of_production.size(), number + 1));
      made.of_production[number] = flex::without_braces(run.text_of(source.productions[p].action));
    }
  for (size_t i = 0; i != plan.tokens.size(); ++i) {
    made.of_token.resize((std::max)(made.of_token.size(), lowered.token_in_model[i] + 1));
    made.of_token[lowered.token_in_model[i]] = plan.tokens[i].remark;
  }
  return made;
}

// Whether some conflict of Bison's is several here.
inline bool counts_otherwise(const file& source, const token_plan& plan) {
  std::set<symbol_number> seen;
  return source.table_type == "ielr" ||
         std::ranges::any_of(plan.tokens, [&](const planned_token& each) {
           return each.symbol != unlimited && !seen.insert(each.symbol).second;
         });
}

inline result<yacc_port> port(std::string_view parser, std::optional<std::string_view> scanner,
                              std::string_view space) {
  const options limits;
  session run(parser.empty() ? "" : parser, limits);
  const file source = read_reduced_file(run);
  if (run.failure) return result<yacc_port>(*run.failure);
  note_list notes;
  token_plan plan;
  if (scanner) {
    session scanning(scanner->empty() ? "" : *scanner, limits);
    const flex::file rules = flex::reader(scanning).read();
    if (!scanning.failure) plan = flex::scanner_planner(scanning, rules, source, notes).build();
    if (scanning.failure) return result<yacc_port>(*scanning.failure);
  } else {
    plan = plan_for_port(source, notes);
  }
  file_lowering lowering(run, source, plan);
  note_actions(run, source, notes, lowering.resumes_reports);
  model made = lowering.build();
  if (run.failure) return result<yacc_port>(*run.failure);

  model settled = made;
  settled.lexical.expected = lowering.declared_conflicts();
  if (!source.fixes_conflicts()
          ? !source.is_generalised
          : settled.lexical.expected.is_declared && counts_otherwise(source, plan))
    settled.lexical.expected = count_conflicts_of(settled);
  const expected_conflicts expected = settled.lexical.expected;
  if (source.fixes_conflicts() && !source.is_generalised) made = settled;
  if (!source.fixes_conflicts() && expected.is_declared)
    notes.add(false, source.symbols[source.rules[0]].defined_at,
              "there is no %expect, but " + std::to_string(expected.shift_reduce) +
                  " shift/reduce and " + std::to_string(expected.reduce_reduce) +
                  " reduce/reduce conflicts, which are settled as Bison does",
              false);
  std::vector<port_note> listed = notes.finish(parser, scanner.value_or(""));
  std::string cpp =
      cpp_writer(settled, remarks_for(run, source, plan, lowering, listed)).write(space);
  return {std::in_place, yacc_port{grammar_access::make(made),
                                   grammar_access::make(source.is_generalised ? made : settled),
                                   std::move(cpp), std::move(listed)}};
}

}  // namespace detail::yacc

/// The port of a yacc or Bison file and its flex file, with the C++ in the namespace `space`. An
/// error is in `scanner` if `read_yacc(parser)` finds none.
inline result<yacc_port> port_yacc(std::string_view parser,
                                   std::optional<std::string_view> scanner = std::nullopt,
                                   std::string_view space = "language") {
  return detail::yacc::port(parser, scanner, space);
}

}  // namespace razbor
