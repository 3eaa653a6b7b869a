// Matching and searching with a regular expression or ABNF.
#pragma once

#include <razbor/lexer/matching/captured_groups.hpp>
#include <razbor/lexer/start_finder.hpp>
#include <razbor/lexer/tokenize.hpp>

namespace razbor {

namespace detail {

// ABNF is a language, so its longest match is the one that counts.
template <const auto& Pattern>
inline constexpr pattern_goal search_goal =
    Pattern.written.dialect == pattern_dialect::regex ? pattern_goal::preferred
                                                      : pattern_goal::language;

template <const auto& Pattern,
          bool IsSimulated =
              stage_of<Pattern, pattern_dfa_stage<search_goal<Pattern>>>.is_simulated>
class pattern_searcher {
  static constexpr pattern_goal goal = search_goal<Pattern>;
  using code = matcher_code<Pattern, goal, true>;
  static constexpr byte_set leading_run =
      stage_of<Pattern, pattern_dfa_stage<goal>>.source.leading_run;
  // Unless it goes round a cycle, the DFA cannot read this far past its match.
  static constexpr auto reach =
      static_cast<std::ptrdiff_t>(4 * code::tables.automaton.state_count() + 32);

 public:
  constexpr explicit pattern_searcher(std::string_view text)
      : begin(text.data()), end(begin + text.size()), finder_(begin), fruitless_(begin) {
    require_heap();
  }

  // The first match from `p` on that is not empty; or else an empty one at the end.
  RAZBOR_NOINLINE constexpr raw_token next(const char* p) {
    for (const char* const last = end; (p = finder_.next(p, last)) != last;) {
      const state_index start = code::start(code::has_one_start ? 0 : neighbour_before(p, begin));
      const char* stop = p;
      const bool is_retracing = fruitless_.covers(p);
      const char* found = RAZBOR_LIKELY(!is_retracing) ? code::longest(start, stop, last) : p;
      if (RAZBOR_UNLIKELY(is_retracing || stop - found > reach))
        found = fruitless_.run(code::tables, start, p, last);
      if (found != p) return {first_user_token, p, found};
      ++p;
      if constexpr (leading_run.any())
        if (is_in<leading_run>(byte_at(p - 1))) p = skip_run<leading_run>(p, last);
    }
    return {end_token, end, end};
  }

  const char* begin;
  const char* end;

 private:
  start_finder<stage_of<Pattern, pattern_search_stage<goal>>> finder_;
  fruitless_runs fruitless_;
};

template <const auto& Pattern>
class pattern_searcher<Pattern, true> {
  static constexpr pattern_goal goal = search_goal<Pattern>;

 public:
  constexpr explicit pattern_searcher(std::string_view text)
      : begin(text.data()),
        end(begin + text.size()),
        finder_(begin),
        threads_(stage_of<Pattern, pattern_dfa_stage<goal>>.source,
                 stage_of<Pattern, matcher_tables_stage<goal>>, goal) {}

  constexpr raw_token next(const char* p) {
    const std::string_view found = threads_.search(begin, p, end, finder_);
    if (found.empty()) return {end_token, end, end};
    return {first_user_token, found.data(), found.data() + found.size()};
  }

  const char* begin;
  const char* end;

 private:
  start_finder<stage_of<Pattern, pattern_search_stage<goal>>> finder_;
  thread_simulation threads_;
};

template <const auto& Pattern, bool GivesGroups>
class match_range {
  template <bool Groups>
  static constexpr auto make_value(const pattern_searcher<Pattern>& within,
                                   const raw_token& found) {
    if constexpr (Groups) {
      return captured_groups<Pattern>({found.text(), neighbour_before(found.begin, within.begin),
                                       neighbour_after(found.end, within.end)});
    } else {
      return lexeme{found.kind,
                    found.text(),
                    {static_cast<size_t>(found.begin - within.begin),
                     static_cast<size_t>(found.end - within.begin)}};
    }
  }

 public:
  class iterator {
   public:
    using value_type =
        decltype(make_value<GivesGroups>(std::declval<pattern_searcher<Pattern>>(), {}));
    using difference_type = std::ptrdiff_t;

    constexpr iterator() : iterator("") {}
    constexpr explicit iterator(std::string_view text, const keep_alive& owner = {})
        : owner_(owner), searcher_(text), found_(searcher_.next(text.data())) {}

    RAZBOR_INLINE constexpr value_type operator*() const {
      return make_value<GivesGroups>(searcher_, found_);
    }

    RAZBOR_INLINE constexpr iterator& operator++() {
      return found_ = searcher_.next(found_.end), *this;
    }
    constexpr iterator operator++(int) {
      const iterator before = *this;
      ++*this;
      return before;
    }

    constexpr bool operator==(std::default_sentinel_t) const { return found_.kind == end_token; }
    constexpr bool operator==(const iterator& other) const {
      return found_.begin == other.found_.begin;
    }

   private:
    keep_alive owner_;
    pattern_searcher<Pattern> searcher_;
    raw_token found_;
  };

  constexpr explicit match_range(std::string_view text) : text_(text.empty() ? "" : text) {}
  constexpr explicit match_range(const kept_text& kept) : text_(kept.text), owner_(kept.owner) {}

  constexpr iterator begin() const { return iterator(text_, owner_); }
  constexpr std::default_sentinel_t end() const { return {}; }

 private:
  std::string_view text_;
  keep_alive owner_;
};

template <const auto& Pattern>
using plain_matches = match_range<checked_pattern<Pattern, search_goal<Pattern>>(), false>;

// `Pattern`, if it has groups.
template <const auto& Pattern>
constexpr const auto& pattern_with_groups() {
  RAZBOR_REQUIRE(
      "razbor: only a pattern from razbor::regex or razbor::abnf has groups; a plain string is in "
      "flex's dialect, which has none",
      dialect_pattern_type<decltype(Pattern)>);
  if constexpr (dialect_pattern_type<decltype(Pattern)>)
    return checked_pattern<Pattern, pattern_goal::groups>();
  else
    return stand_in_pattern;
}

template <const auto& Pattern>
using grouped_matches = match_range<
    checked_pattern<pattern_with_groups<Pattern>(), search_goal<pattern_with_groups<Pattern>()>>(),
    true>;

}  // namespace detail

/// Whether all of `text` matches, in any way.
template <const auto& Pattern>
  requires detail::dialect_pattern_type<decltype(Pattern)>
constexpr bool matches(std::string_view text) {
  using namespace detail;
  return match_whole<checked_pattern<Pattern, pattern_goal::language>(), pattern_goal::language>(
      text, neighbour::edge, neighbour::edge, nullptr);
}

/// A lazy forward range of the leftmost, non-empty matches in `text` that do not overlap: the
/// preferred ones of a `regex`, and the longest of `abnf`.
template <const auto& Pattern>
  requires detail::dialect_pattern_type<decltype(Pattern)>
constexpr auto find_all(std::string_view text) {
  return detail::plain_matches<Pattern>(text);
}

/// For a temporary string, which the range and its iterators keep.
template <const auto& Pattern, detail::temporary_string Text>
  requires detail::dialect_pattern_type<decltype(Pattern)>
constexpr auto find_all(Text&& text) {
  return detail::plain_matches<Pattern>(detail::kept_text(static_cast<Text&&>(text)));
}

/// If all of `text` matches, its groups, in a `std::optional`.
template <const auto& Pattern>
RAZBOR_INLINE constexpr auto capture(std::string_view text) {
  using namespace detail;
  std::optional<captured_groups<pattern_with_groups<Pattern>()>> found(
      std::in_place,
      match_request{text.data() != nullptr ? text : "", neighbour::edge, neighbour::edge});
  if (!(*found)[0]) found.reset();
  return found;
}

/// For a temporary string, which the groups keep.
template <const auto& Pattern, detail::temporary_string Text>
constexpr auto capture(Text&& text) {
  const detail::kept_text kept(static_cast<Text&&>(text));
  std::optional<detail::groups_with_text<detail::pattern_with_groups<Pattern>()>> found;
  if (const auto groups = razbor::capture<Pattern>(kept.text)) found.emplace(*groups, kept.owner);
  return found;
}

/// A lazy forward range of the groups of each match that `find_all` gives.
template <const auto& Pattern>
constexpr auto capture_all(std::string_view text) {
  return detail::grouped_matches<Pattern>(text);
}

/// For a temporary string, which the range and its iterators keep.
template <const auto& Pattern, detail::temporary_string Text>
constexpr auto capture_all(Text&& text) {
  return detail::grouped_matches<Pattern>(detail::kept_text(static_cast<Text&&>(text)));
}

}  // namespace razbor
