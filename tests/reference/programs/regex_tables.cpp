// Builds the automata of random regular expressions at run time, with the code that the compiler
// runs, and compares what they find with RE2 and PCRE2.
#include <razbor/lexer/matching/stages.hpp>
#include <razbor/lexer/matching/thread_simulation.hpp>
#include <algorithm>
#include <cstdio>
#include "random_regexes.hpp"
#include "regex_peers.hpp"

namespace {

using namespace razbor::detail;
using peers::anchoring;
using peers::bounds;

class razbor_pattern {
 public:
  explicit razbor_pattern(const std::string& pattern) : pattern_(pattern) {
    language_ = build(pattern_goal::language);
    groups_ = build(pattern_goal::groups);
    preferred_ = build(pattern_goal::preferred);
  }

  std::string fault;

  bool matches(std::string_view text) const {
    return !run(language_, text, 0, text.size()).empty();
  }
  bounds capture(std::string_view text) const { return run(groups_, text, 0, text.size()); }

  std::vector<bounds> capture_all(std::string_view text, bool longest = false) const {
    const matcher_tables& tables = longest ? language_ : preferred_;
    std::vector<bounds> all;
    const char* const end = text.data() + text.size();
    fruitless_runs memory(text.data());
    for (const char* p = text.data(); p != end;) {
      const char* const found =
          memory.run(tables, tables.automaton.starts[neighbour_before(p, text.data())], p, end);
      if (found != p)
        all.push_back(run(groups_, text, size_t(p - text.data()), size_t(found - text.data())));
      p = found != p ? found : p + 1;
    }
    return all;
  }

  // The same two answers, as a pattern that has no DFA gives them.
  bounds simulated_capture(std::string_view text) const {
    std::vector<const char*> registers(2 * group_count_);
    const simulated& tagged = simulated_[size_t(pattern_goal::groups)];
    if (!thread_simulation(tagged.source, tagged.tables, pattern_goal::groups)
             .match(text.data(), text.data() + text.size(), neighbour::edge, neighbour::edge,
                    registers.data()))
      return {};
    return to_bounds(registers, text, 0, text.size());
  }
  std::vector<bounds> simulated_search(std::string_view text, pattern_goal goal) const {
    struct {
      static const char* next(const char* p, const char*) { return p; }
    } everywhere;
    thread_simulation threads(simulated_[size_t(goal)].source, simulated_[size_t(goal)].tables,
                              goal);
    std::vector<bounds> all;
    for (std::string_view found = text.substr(0, 0);
         !(found = threads.search(text.data(), found.end(), text.end(), everywhere)).empty();)
      all.push_back(run(groups_, text, size_t(found.begin() - text.data()),
                        size_t(found.end() - text.data())));
    return all;
  }

  // Whether a search would stop at the start of this match.
  bool is_foreseen(std::string_view text, long begin, long end) const {
    const auto holds = [&](const search_clue& clue, long at) {
      return std::all_of(clue.probes, clue.probes + clue.count, [&](const byte_probe& probe) {
        const long place = at + probe.offset;
        return place < 0 ||
               (place < long(text.size()) && probe.bytes.has(byte_at(text.data() + place)));
      });
    };
    for (long at = begin; at != end && size_t(at - begin) <= plan_.most_before; ++at) {
      for (size_t c = 0; c != plan_.count; ++c)
        if (size_t(at - begin) >= plan_.least_before && holds(plan_.clues[c], at)) return true;
      if (!plan_.before.has(byte_at(text.data() + at))) break;
    }
    return false;
  }

  // Whether the bytes that a failed attempt passes over could have started a match.
  bool is_passed_over(std::string_view text, long searched_from, long begin) const {
    return begin > searched_from && leading_run_.has(byte_at(text.data() + begin - 1));
  }

 private:
  matcher_tables build(pattern_goal goal) {
    const pattern_job job{
        {to_chars(pattern_), pattern_dialect::regex, {}}, {}, false, goal, pattern_role::token};
    pattern_slice slice{};
    start_pattern(job, slice, memory_);
    if (slice.is_simulated = true; slice.fault.size == 0)
      simulated_[size_t(goal)] = {slice.source, make_matcher_tables(slice, false, memory_)};
    for (slice = {}; !slice.is_done;) slice = advance_pattern(job, slice, memory_);
    if (slice.fault.size != 0) return fault = to_string_view(slice.fault), matcher_tables{};
    if (goal == pattern_goal::groups) group_count_ = slice.source.group_names.size;
    if (goal == pattern_goal::preferred)
      plan_ = pattern_search_stage<pattern_goal::preferred>::compute(slice),
      leading_run_ = slice.source.leading_run;
    return make_matcher_tables(slice, false, memory_);
  }

  bounds run(const matcher_tables& tables, std::string_view text, size_t from, size_t to) const {
    std::vector<const char*> registers(tables.register_count + 2 * group_count_);
    const char* p = text.data() + from;
    const char* const end = text.data() + to;
    state_index s = tables.automaton.starts[neighbour_before(p, text.data())];
    while (p != end && s != 0) s = tables.step(s, p, end, registers.data());
    if (!tables.finish(s, neighbour_after(end, text.data() + text.size()), registers.data(), end))
      return {};
    return to_bounds(registers, text, from, to);
  }

  bounds to_bounds(const std::vector<const char*>& registers, std::string_view text, size_t from,
                   size_t to) const {
    bounds found{long(from), long(to)};
    for (size_t r = first_tag_register; r != 2 * group_count_; ++r)
      found.push_back(registers[r] != nullptr ? registers[r] - text.data() : -1);
    return found;
  }

  struct simulated {
    thompson_automaton source;
    matcher_tables tables;
  };

  std::string pattern_;
  simulated simulated_[3] = {};  // by goal
  arena memory_;
  matcher_tables language_{}, groups_{}, preferred_{};
  search_plan plan_{};
  byte_set leading_run_{};
  size_t group_count_ = 0;
};

int failures = 0;

std::string shown(const std::vector<bounds>& all) {
  std::string text;
  for (const bounds& each : all) {
    for (const long offset : each) text += std::to_string(offset) + " ";
    text += "; ";
  }
  return text;
}

void expect(bool holds, const char* what, const std::string& pattern, const std::string& text,
            const std::vector<bounds>& ours = {}, const std::vector<bounds>& theirs = {}) {
  if (!holds && ++failures <= 20)
    std::printf("%s: /%s/ on \"%s\": %s against %s\n", what, pattern.c_str(), text.c_str(),
                shown(ours).c_str(), shown(theirs).c_str());
}

// Gives the number of matches.
size_t compare_answers(const testing::random_regex& made, testing::random_source& random) {
  const razbor_pattern ours(made.text);
  const peers::re2_pattern re2(made.text);
  const peers::pcre2_pattern pcre2(made.text);
  if (ours.fault.starts_with("makes the DFA too large")) return 0;
  expect(ours.fault.empty() && re2.is_valid() && pcre2.is_valid(), "refused", made.text,
         ours.fault);
  size_t count = 0;
  for (int i = 0; i != 24 && ours.fault.empty(); ++i) {
    const std::string text = testing::make_text(random, i < 16 ? 4 : 40);
    const auto same = [&](const char* what, const std::vector<bounds>& a,
                          const std::vector<bounds>& b) {
      expect(a == b, what, made.text, text, a, b);
    };
    const bounds whole = ours.capture(text);
    const std::vector<bounds> all = ours.capture_all(text);
    expect(ours.matches(text) == !whole.empty(), "matches and capture", made.text, text);
    same("whole, RE2", {whole}, {re2.match(text, 0, anchoring::whole)});
    same("search, RE2", all, peers::all_matches(re2, text));
    same("whole, simulated", {whole}, {ours.simulated_capture(text)});
    same("search, simulated", all, ours.simulated_search(text, pattern_goal::preferred));
    same("longest, simulated", ours.capture_all(text, true),
         ours.simulated_search(text, pattern_goal::language));
    if (!made.repeats_nothing && made.text.find("(?i") == std::string::npos) {
      same("whole, PCRE2", {whole}, {pcre2.match(text, 0, anchoring::whole)});
      same("search, PCRE2", all, peers::all_matches(pcre2, text));
    }
    for (size_t m = 0; m != all.size(); ++m)
      expect(ours.is_foreseen(text, all[m][0], all[m][1]) &&
                 !ours.is_passed_over(text, m != 0 ? all[m - 1][1] : 0, all[m][0]),
             "skipped", made.text, text, {all[m]});
    count += all.size() + (whole.empty() ? 0 : 1);
  }
  return count;
}

// Any string of these pieces is a pattern to both or to neither. Gives whether it is one.
bool compare_syntax(testing::random_source& random) {
  static constexpr const char* pieces[] = {
      "a", "b",    "(",         ")",    "(?:", "(?P<n>", "[",   "]",   "[^", "-",   "\\",
      "*", "+",    "{",         "}",    ",",   "1",      "{2}", "|",   "^",  "\\d", "\\b",
      "x", "\\x4", "[:alpha:]", "(?i:", "\\Q", "\\E",    "\\0", "\\8", "_",  "."};
  std::string pattern;
  for (size_t n = random.between(1, 6); n != 0; --n) pattern += random.pick(pieces);
  const razbor_pattern ours(pattern);
  const peers::re2_pattern re2(pattern);
  // RE2 also takes these, by accident of its parser.
  if (pattern.find("\\Q\\E") != pattern.npos ||
      ours.fault.find("a count is at most") != pattern.npos)
    return false;
  expect(ours.fault.empty() == re2.is_valid(), "syntax", pattern, ours.fault);
  for (int i = 0; i != 8 && ours.fault.empty() && re2.is_valid(); ++i) {
    std::string text;
    for (size_t n = random.below(6); n != 0; --n) text += random.pick(pieces);
    expect(ours.capture_all(text) == peers::all_matches(re2, text), "meaning", pattern, text);
  }
  return re2.is_valid();
}

}  // namespace

int main() {
  testing::random_source random(1);
  const size_t rounds = testing::rounds(1000);
  size_t matches = 0, valid = 0;
  for (size_t i = 0; i != rounds; ++i) {
    matches += compare_answers(testing::make_regex(random, 1 + int(i % 5)), random);
    for (int n = 0; n != 3; ++n) valid += compare_syntax(random) ? 1U : 0U;
  }
  std::printf("%zu patterns, %zu matches, %zu valid jumbles, %d differences\n", rounds, matches,
              valid, failures);
  return failures == 0 && matches > 10 * rounds && valid > rounds / 2 ? 0 : 1;
}
