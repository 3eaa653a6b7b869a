// A lost closer often shows only at the end of the input, since later closers stand in for it. The
// margins still tell where it was (de Jonge, Kats, Visser and Söderberg, 2012): at the first line
// that lies deeper in the parse than the line that it is aligned with.
#pragma once

#include <razbor/recovery/mended_trail.hpp>
#include <unordered_map>

namespace razbor::detail {

// The width of the margin if `token` starts a line, and otherwise `unlimited`.
inline size_t margin_before(std::string_view text, const raw_token& token) {
  const char* p = token.begin;
  while (p != text.data() && (p[-1] == ' ' || p[-1] == '\t')) --p;
  return token.begin != token.end && !is_line_end(*token.begin) &&
                 (p == text.data() || is_line_end(p[-1]))
             ? static_cast<size_t>(token.begin - p)
             : unlimited;
}

// How far back each such line starts among the last `reach` tokens, the earliest first.
inline std::vector<size_t> lines_that_lack(token_index closer, token_source& source,
                                           const mended_trail& trail, size_t reach) {
  struct line {
    size_t margin;
    std::ptrdiff_t open;  // how many of `closer` are still to come
  };
  std::unordered_map<configuration, std::ptrdiff_t> counts;
  buffer<token_index> way;
  const auto open_at = [&](size_t back) {
    const auto [known, is_new] = counts.try_emplace(trail.before(back).parsed);
    if (is_new) {
      way.size = 0, source.parser.complete(known->first, way, 1024);
      known->second = std::count(way.begin(), way.end(), closer);
    }
    return known->second;
  };
  std::vector<line> outer;
  std::vector<size_t> found;
  for (size_t back = reach; back != 0; --back) {
    const size_t margin = margin_before(source.text, trail.behind(back));
    if (margin == unlimited) continue;
    // A line that starts with a closer belongs to the level outside.
    const line here{margin, (std::min)(open_at(back), open_at(back - 1))};
    while (!outer.empty() && outer.back().margin > margin) outer.pop_back();
    if (outer.empty() || outer.back().margin != margin) outer.push_back(here);
    if (here.open > outer.back().open) found.push_back(back);
    outer.back() = here;
  }
  return found;
}

}  // namespace razbor::detail
