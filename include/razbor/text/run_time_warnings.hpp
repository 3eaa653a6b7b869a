// The warnings about a grammar that is known at run time. It has no types, so it loses no values.
#pragma once

#include <razbor/parse/warnings.hpp>
#include <razbor/text/any_grammar.hpp>
#include <string>
#include <vector>

namespace razbor::detail {

inline warning_list dead_parts_on(const grammar_analyses& analysed, engine_kind engine) {
  if (analysed.engine_fault(engine).size != 0) return {};
  if (!is_top_down(engine)) return analysed.get<bottom_up_dead_parts_stage>();
  // What `ll1` takes, it runs as `descent` does.
  return engine == engine_kind::peg
             ? analysed.get<top_down_dead_parts_stage<strategy::packrat>>()
             : analysed.get<top_down_dead_parts_stage<strategy::backtracking>>();
}

inline std::vector<std::string> warnings_of(const any_grammar& grammar, engine_kind engine) {
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  std::vector<std::string> found;
  if (analysed.written().fault.size != 0) return found;
  for (const warning_list& list :
       {analysed.get<pattern_warnings_stage>(), analysed.get<conversion_warnings_stage>(),
        dead_parts_on(analysed, engine)})
    for (size_t i = 0; i != list.worded; ++i) found.emplace_back(to_string_view(list[i]));
  return found;
}

}  // namespace razbor::detail
