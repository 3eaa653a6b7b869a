// The groups of one match.
#pragma once

#include <razbor/dsl/compile_message.hpp>
#include <razbor/dsl/dialect_pattern.hpp>
#include <razbor/lexer/matching/matcher_code.hpp>
#include <razbor/lexer/matching/thread_simulation.hpp>
#include <optional>

namespace razbor::detail {

template <const auto& Pattern, pattern_goal Goal>
struct pattern_mistake {
  static constexpr chars text() { return frozen<pattern_mistake>.fault; }
  static constexpr verdict compute(arena& memory) {
    return {compose(
        memory,
        Pattern.written.dialect == pattern_dialect::regex ? "razbor::regex " : "razbor::abnf ",
        stage_of<Pattern, pattern_dfa_stage<Goal>>.fault)};
  }
};

inline constexpr auto stand_in_pattern = razbor::regex("x");

// `Pattern`, or if it has a mistake something that compiles, so that the report is the only error.
template <const auto& Pattern, pattern_goal Goal>
constexpr const auto& checked_pattern() {
  if constexpr (stage_of<Pattern, pattern_dfa_stage<Goal>>.fault.size != 0)
    return (void)&report<pattern_mistake<Pattern, Goal>>::stop, stand_in_pattern;
  // Groups can do without their DFA, but not if the pattern explodes even without them.
  else if constexpr (Goal == pattern_goal::groups &&
                     stage_of<Pattern, pattern_dfa_stage<Goal>>.is_simulated)
    return checked_pattern<Pattern, pattern_goal::language>();
  else
    return Pattern;
}

// Whether all of `text` matches between these neighbours. Leaves the groups in the registers.
template <const auto& Pattern, pattern_goal Goal>
RAZBOR_INLINE constexpr bool match_whole(std::string_view text, size_t before, size_t after,
                                         const char** registers) {
  constexpr const pattern_slice& made = stage_of<Pattern, pattern_dfa_stage<Goal>>;
  const char* const end = text.data() + text.size();
  if constexpr (made.is_simulated)
    return thread_simulation(made.source, stage_of<Pattern, matcher_tables_stage<Goal>>, Goal)
        .match(text.data(), end, before, after, registers);
  else
    return matcher_code<Pattern, Goal, false>::match(text.data(), end, before, after, registers);
}

template <const auto& Pattern>
class captured_groups {
  static constexpr const pattern_slice& made =
      stage_of<Pattern, pattern_dfa_stage<pattern_goal::groups>>;
  static constexpr view<chars> names = made.source.group_names;

 public:
  /// How many groups there are, with the whole match as group 0.
  static constexpr std::size_t size() { return names.size; }

  /// The text of a group. Empty if it took no part in the match, or if there is no such group.
  RAZBOR_INLINE constexpr std::optional<std::string_view> operator[](std::size_t number) const {
    if (number >= names.size || bounds_[2 * number] == nullptr) return std::nullopt;
    return std::string_view(bounds_[2 * number],
                            static_cast<size_t>(bounds_[2 * number + 1] - bounds_[2 * number]));
  }
  RAZBOR_INLINE constexpr std::optional<std::string_view> operator[](std::string_view name) const {
    return (*this)[number_of(name, std::make_index_sequence<names.size>{})];
  }

 private:
  friend struct group_access;

  template <size_t Number>
  static constexpr std::string_view name_of = to_string_view(names[Number]);

  // Unrolled, so that a constant name gives a constant.
  template <size_t... Number>
  RAZBOR_INLINE static constexpr size_t number_of(std::string_view name,
                                                  std::index_sequence<Number...>) {
    size_t found = unlimited;
    [[maybe_unused]] const bool each[] = {
        (!name_of<Number>.empty() && name == name_of<Number> && (found = Number) != 0)...};
    return found;
  }

  // The two registers that hold no tag get group 0, so a group's bounds are where its tags are.
  RAZBOR_INLINE constexpr bool match(std::string_view text, size_t before, size_t after) {
    static_assert(first_tag_register == 2);
    const char* registers[made.is_simulated ? 2 * names.size : made.made.register_count] = {};
    if (!match_whole<Pattern, pattern_goal::groups>(text, before, after, registers)) return false;
    bounds_[0] = text.data(), bounds_[1] = text.data() + text.size();
    for (size_t i = first_tag_register; i != 2 * names.size; ++i) bounds_[i] = registers[i];
    return true;
  }

  const char* bounds_[2 * names.size] = {};
};

struct group_access {
  template <const auto& Pattern>
  RAZBOR_INLINE static constexpr bool match(captured_groups<Pattern>& groups, std::string_view text,
                                            size_t before, size_t after) {
    return groups.match(text, before, after);
  }
};

// The groups of a temporary string, which they keep.
template <const auto& Pattern>
class groups_with_text : public captured_groups<Pattern> {
 public:
  constexpr groups_with_text(const captured_groups<Pattern>& found, const keep_alive& owner)
      : captured_groups<Pattern>(found), owner_(owner) {}

 private:
  keep_alive owner_;
};

}  // namespace razbor::detail
