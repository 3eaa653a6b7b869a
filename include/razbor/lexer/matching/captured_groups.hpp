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

struct match_request {
  std::string_view text;  // not null
  size_t before;
  size_t after;
};

template <const auto& Pattern>
class captured_groups {
  static constexpr const pattern_slice& made =
      stage_of<Pattern, pattern_dfa_stage<pattern_goal::groups>>;
  static constexpr view<chars> names = made.source.group_names;

 public:
  // If the text does not match, group 0 is absent.
  RAZBOR_NOINLINE constexpr explicit captured_groups(const match_request& wanted) {
    match(wanted, std::make_index_sequence<2 * names.size>{});
  }

  /// How many groups there are, with the whole match as group 0.
  static constexpr std::size_t size() { return names.size; }

  /// The text of a group. Empty if it took no part in the match, or if there is no such group.
  RAZBOR_INLINE constexpr std::optional<std::string_view> operator[](std::size_t number) const {
    if (number >= names.size || bounds_[2 * number] == nullptr) return std::nullopt;
    return std::string_view(bounds_[2 * number],
                            static_cast<size_t>(bounds_[2 * number + 1] - bounds_[2 * number]));
  }
  RAZBOR_INLINE constexpr std::optional<std::string_view> operator[](std::string_view name) const {
    return (*this)[number_of(name)];
  }

 private:
  // Unrolled, so that a constant name gives a constant.
  template <size_t Number = 1>
  RAZBOR_INLINE static constexpr size_t number_of([[maybe_unused]] std::string_view name) {
    if constexpr (Number == names.size) {
      return unlimited;
    } else if constexpr (Number == unrolled_names) {
      size_t number = Number;
      while (number != names.size && (name.empty() || name != to_string_view(names[number])))
        ++number;
      return number;
    } else {
      constexpr chars known = names[Number];
      if constexpr (known.size != 0)
        if (name.size() == known.size &&
            is_named<Number>(name, std::make_index_sequence<known.size>{}))
          return Number;
      return number_of<Number + 1>(name);
    }
  }

  template <size_t Number, size_t... I>
  RAZBOR_INLINE static constexpr bool is_named(std::string_view name, std::index_sequence<I...>) {
    return ((name[I] == std::integral_constant<char, names[Number][I]>::value) && ...);
  }

  // The two registers that hold no tag get group 0, so a group's bounds are where its tags are.
  // Cleared and copied one by one, as g++ would use string instructions, which are slow to start.
  template <size_t... I>
  RAZBOR_INLINE constexpr void match(const match_request& wanted, std::index_sequence<I...>) {
    static_assert(first_tag_register == 2);
    const char* registers[made.is_simulated ? sizeof...(I) : made.made.register_count];
    [[maybe_unused]] const char* const cleared[] = {registers[I] = nullptr...};
    if (match_whole<Pattern, pattern_goal::groups>(wanted.text, wanted.before, wanted.after,
                                                   registers))
      registers[0] = wanted.text.data(), registers[1] = wanted.text.data() + wanted.text.size();
    [[maybe_unused]] const char* const copied[] = {bounds_[I] = registers[I]...};
  }

  static constexpr size_t unrolled_names = 32;

  const char* bounds_[2 * names.size];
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
