// Fuzzes the readers of regular expressions and ABNF, and the automata that are made of them.
#include <razbor/lexer/matching/stages.hpp>
#include <razbor/regex/dialects/preparing.hpp>
#include <cstdint>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace razbor::detail;
  if (size == 0) return 0;
  const pattern_job job{{{reinterpret_cast<const char*>(data) + 1, size - 1},
                         data[0] % 2 == 0 ? pattern_dialect::regex : pattern_dialect::abnf,
                         to_chars("a")},
                        {},
                        data[0] / 2 % 2 == 0,
                        static_cast<pattern_goal>(data[0] / 4 % 3),
                        pattern_role::alone};
  arena memory;
  pattern_slice slice{};
  start_pattern(job, slice, memory);
  if (slice.is_done || slice.source.code.size > 150) return 0;
  for (slice = {}; !slice.is_done;) slice = advance_pattern(job, slice, memory);
  if (slice.fault.size != 0 || slice.is_simulated) return 0;
  const matcher_tables tables = make_matcher_tables(slice, job.raw_bytes, memory);
  matcher_planner(tables, slice.source.class_bytes, true).build(memory);
  pattern_search_stage<pattern_goal::preferred>::compute(slice);
  pattern_preparer(job.raw_bytes).add(slice.source, slice.made.automaton);
  return 0;
}
