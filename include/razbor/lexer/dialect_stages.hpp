// From the regular expressions and ABNF among a grammar's patterns to what its lexer takes in their
// place. stages.hpp asks for this only if there are any, so razbor.hpp does not include it.
#pragma once

#include <razbor/lexer/stages.hpp>
#include <razbor/regex/dialects/preparing.hpp>

namespace razbor::detail {

// Jobs are numbered as the tokens and then the definitions are.
constexpr pattern_job job_in_lexicon(const lexicon& lexical, size_t number) {
  const bool is_token = number < lexical.tokens.size;
  const pattern_text written =
      is_token ? written_pattern_of(lexical.tokens[number])
               : written_pattern_of(lexical.definitions[number - lexical.tokens.size]);
  return {
      written,
      {},
      lexical.raw_bytes,
      written.dialect == pattern_dialect::regex ? pattern_goal::preferred : pattern_goal::language,
      is_token ? pattern_role::token : pattern_role::definition};
}

// `unlimited` if there is none from `number` on.
constexpr size_t next_job(const lexicon& lexical, size_t number) {
  for (; number != lexical.tokens.size + lexical.definitions.size; ++number)
    if (job_in_lexicon(lexical, number).written.dialect != pattern_dialect::flex) return number;
  return unlimited;
}

struct lexicon_slices_stage : sliced_stage<pattern_slice, lexicon_stage> {
  static constexpr pattern_slice compute(const lexicon& lexical, const pattern_slice& previous,
                                         arena& memory) {
    pattern_slice slice = previous;
    if (previous.count == 0 || previous.is_done)
      slice = {}, slice.job = next_job(lexical, previous.job + 1);
    return advance_pattern(job_in_lexicon(lexical, slice.job), slice, memory);
  }
  static constexpr bool is_last(const lexicon& lexical, const pattern_slice& slice, size_t) {
    return slice.is_done &&
           (slice.fault.size != 0 || next_job(lexical, slice.job + 1) == unlimited);
  }
};

struct prepared_patterns_stage : stage<prepared_patterns, lexicon_stage, lexicon_slices_stage> {
  static constexpr prepared_patterns compute(const lexicon& lexical, view<pattern_slice> slices,
                                             arena& memory) {
    buffer<prepared_pattern> of_token(lexical.tokens.size);
    buffer<prepared_pattern> of_definition(lexical.definitions.size);
    pattern_preparer preparer(lexical.raw_bytes);
    for (const pattern_slice& slice : slices) {
      if (!slice.is_done) continue;
      if (slice.fault.size != 0) return refusal(lexical, slice.job, slice.fault, memory);
      const bool is_token = slice.job < of_token.size;
      if (const size_t types = is_token ? lexical.tokens[slice.job].group_types : 0,
          groups = slice.source.group_names.size - 1;
          types != 0 && types != groups)
        return refusal(
            lexical, slice.job,
            compose(memory, "has ", groups, groups == 1 ? " group" : " groups",
                    ", but groups<T...>() names ", types, types == 1 ? " type" : " types",
                    "; name one for each, and write (?:...) where no group is meant"),
            memory);
      const prepared_pattern& made =
          (is_token ? of_token[slice.job] : of_definition[slice.job - of_token.size]) =
              preparer.add(slice.source, slice.made.automaton);
      if (preparer.too_large())
        return refusal(lexical, slice.job,
                       compose(memory, "cannot join the lexer: ", patterns_too_large()), memory);
      if (!is_token && (made.looks_ahead || made.looks_behind()))
        return refusal(lexical, slice.job,
                       to_chars("has an assertion about the text around it, which a part of a "
                                "pattern cannot have; make it a token of its own"),
                       memory);
    }
    return preparer.finish(of_token, of_definition, memory);
  }

 private:
  static constexpr prepared_patterns refusal(const lexicon& lexical, size_t job, chars cause,
                                             arena& memory) {
    prepared_patterns refused{};
    if (job < lexical.tokens.size)
      refused.fault = compose(memory, lexical.tokens[job], " ", cause);
    else
      refused.fault =
          compose(memory, "the defined pattern ",
                  printable{lexical.definitions[job - lexical.tokens.size].name}, " ", cause);
    return refused;
  }
};

}  // namespace razbor::detail
