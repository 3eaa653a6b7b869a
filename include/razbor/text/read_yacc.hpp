// From a yacc or Bison file to a grammar.
#pragma once

#include <razbor/text/yacc/yacc_lowering.hpp>
#include <razbor/text/yacc/yacc_reduction.hpp>

namespace razbor {

/// The grammar of a yacc or Bison file, or the first thing in it that is wrong or not supported.
/// Code is passed over, an action within a rule counts as an empty rule, and useless rules are
/// dropped. Its named tokens have no patterns.
inline result<any_grammar> read_yacc(std::string_view text) {
  namespace yacc = detail::yacc;
  const options limits;
  detail::session run(text.empty() ? "" : text, limits);
  const yacc::file source = yacc::read_reduced_file(run);
  if (run.failure) return result<any_grammar>(*run.failure);
  const yacc::token_plan plan = yacc::plan_without_scanner(source);
  yacc::file_lowering lowering(run, source, plan);
  detail::model made = lowering.build();
  if (run.failure) return result<any_grammar>(*run.failure);
  // Canonical tables stand in for IELR's, and have each conflict in more states.
  if (source.table_type == "ielr" && made.lexical.expected.is_declared)
    made.lexical.expected = yacc::count_conflicts_of(made);
  return {std::in_place, detail::grammar_access::make(made)};
}

}  // namespace razbor
