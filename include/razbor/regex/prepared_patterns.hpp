// A lexer's regular expressions and ABNF, each made deterministic by itself and then written as a
// position automaton. That is how they join the patterns in flex's dialect: a preferred match is
// the longest match of such an automaton.
#pragma once

#include <razbor/regex/nfa.hpp>
#include <razbor/regex/pattern_dialect.hpp>
#include <cstdint>

namespace razbor::detail {

struct prepared_position {
  std::uint32_t set;
  std::uint32_t first_link;
  std::uint32_t end_link;
  std::uint32_t accepts;  // the kinds of neighbour before which it does
};

struct prepared_pattern {
  size_t first_position;
  size_t position_count;
  prepared_position starts[neighbour::kinds];  // by the neighbour before; no links if none matches
  size_t length;                               // if all its matches have one; else `unlimited`
  bool matches_empty;
  bool looks_ahead;

  constexpr bool starts_alike(size_t a, size_t b) const {
    return starts[a].first_link == starts[b].first_link && starts[a].end_link == starts[b].end_link;
  }
  constexpr bool looks_behind() const {
    return !starts_alike(0, 1) || !starts_alike(0, 2) || !starts_alike(0, 3);
  }
};

struct prepared_patterns {
  view<prepared_pattern> of_token;  // both are empty if all patterns are flex's
  view<prepared_pattern> of_definition;
  view<prepared_position> positions;
  view<std::uint32_t> links;  // to positions, counted within their pattern
  view<nfa::stored_set> sets;
  view<code_range> ranges;
  chars fault;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(of_token, of_definition, positions, links, sets, ranges, fault);
  }
};

// Copies one prepared pattern into an automaton.
class pattern_splice {
 public:
  constexpr pattern_splice(nfa& automaton, const prepared_patterns& all,
                           const prepared_pattern& pattern)
      : nfa_(automaton), all_(all), pattern_(pattern), base_(automaton.positions.size) {
    buffer<size_t> interned(all.sets.size);
    for (const prepared_position& each : positions()) {
      size_t& set = interned.data[each.set];
      if (set == 0) set = intern(all.sets.data[each.set]) + 1;
      nfa_.character(set - 1);
    }
    for (size_t p = 0; p != pattern.position_count; ++p) link(base_ + p, positions().data[p]);
  }

  // As part of a larger pattern. It must look at no neighbour.
  constexpr fragment as_fragment() {
    const bool is_fixed = pattern_.length != unlimited;
    fragment whole{{},
                   {},
                   is_fixed                 ? pattern_.length
                   : pattern_.matches_empty ? 0U
                                            : 1U,
                   pattern_.length};
    const auto add = [&](position_list first, position_list last) {
      whole = nfa_.alternate(whole, {first, last, whole.shortest, whole.longest});
    };
    for (size_t i = pattern_.starts[0].first_link; i != pattern_.starts[0].end_link; ++i)
      add({base_ + all_.links.data[i], base_ + all_.links.data[i]}, {});
    for (size_t p = 0; p != pattern_.position_count; ++p)
      if (positions().data[p].accepts != 0) add({}, {base_ + p, base_ + p});
    return whole;
  }

  // As a token. One that looks ahead accepts only after the next character, or at the end.
  constexpr void accept(bool raw_bytes) {
    const position_index peeks = nfa_.positions.size;
    for (size_t kind = 0; pattern_.looks_ahead && kind != neighbour::edge; ++kind) {
      nfa_.character(nfa_.intern(characters_of(kind, raw_bytes)));
      nfa_.positions.back().accepts = nfa_.positions.back().peeks = true;
      nfa_.has_peeks = nfa_.has_end_anchors = true;
    }
    for (size_t p = 0; p != pattern_.position_count; ++p) {
      const unsigned kinds = positions().data[p].accepts;
      nfa::position& at = nfa_.positions.data[base_ + p];
      at.peeks = pattern_.looks_ahead;
      (at.peeks ? at.accepts_at_end : at.accepts) = (kinds >> neighbour::edge & 1) != 0;
      for (size_t kind = 0; at.peeks && kind != neighbour::edge; ++kind)
        if ((kinds >> kind & 1) != 0) nfa_.link(base_ + p, peeks + kind);
    }
  }

  constexpr position_index entry(size_t neighbour_before) {
    const position_index made = nfa_.character(0).last.head;
    link(made, pattern_.starts[neighbour_before]);
    return made;
  }

 private:
  constexpr view<prepared_position> positions() const {
    return {all_.positions.data + pattern_.first_position, pattern_.position_count};
  }

  constexpr size_t intern(const nfa::stored_set& stored) {
    return nfa_.intern(nfa::load(stored, all_.ranges.data));
  }

  constexpr void link(position_index from, const prepared_position& source) {
    for (size_t i = source.first_link; i != source.end_link; ++i)
      nfa_.link(from, base_ + all_.links.data[i]);
  }

  static constexpr character_set characters_of(size_t kind, bool raw_bytes) {
    character_set set;
    if (kind != neighbour::word_character) set.add('\n', '\n');
    if (kind != neighbour::line_feed) set.add_ranges(word_character_bounds);
    if (kind == neighbour::other) set.invert(raw_bytes ? 0xFF : last_code_point);
    return set;
  }

  nfa& nfa_;
  const prepared_patterns& all_;
  const prepared_pattern& pattern_;
  position_index base_;
};

}  // namespace razbor::detail
