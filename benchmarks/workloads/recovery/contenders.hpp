// JSON on one engine, for each workload of this folder.
#pragma once

#include <razbor/recovery.hpp>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include "../json/grammar.hpp"
#include "../total.hpp"

namespace recovery {

namespace rz = razbor;

inline constexpr rz::rule<std::uint64_t> value{"value"};
inline constexpr auto length = [](std::string_view text) -> std::uint64_t { return text.size(); };

constexpr auto list(auto open, auto item, auto close) {
  return (open >> -(item % ",").fold(std::uint64_t{0}, std::plus{}) >> close)
      .map([](std::optional<std::uint64_t> total) { return total.value_or(0); });
}

// The value is the total length of the strings and numbers.
// clang-format off
inline constexpr auto grammar = rz::grammar(
    json::blanks,
    value = list(rz::lit("{"), (json::string.map(length) >> ":" >> value).map(std::plus{}),
                 rz::lit("}"))
          | list(rz::lit("["), value, rz::lit("]"))
          | (json::string | json::number).map(length)
          | (rz::lit("true") | "false" | "null").map([] { return std::uint64_t{0}; }));
// clang-format on

template <class Engine>
bench::outcome validate(std::string_view text) {
  return {static_cast<bool>(rz::match<grammar, Engine>(text))};
}

template <class Engine>
struct on_valid_input {
  explicit on_valid_input(const std::string& name) {
    bench::add{bench::contender{name, validate<Engine>, {}, "recovery, match"}};
    bench::add{bench::contender{name, bench::total<grammar, Engine>, {}, "recovery, parse"}};
  }
};

// Here an input counts as accepted if recovery gets to its end.
template <class Engine>
struct on_broken_input {
  explicit on_broken_input(const std::string& name) {
    bench::add{bench::contender{name, recover, {}, "recovery, garbage"}};
  }

  static bench::outcome recover(std::string_view text) {
    const rz::options limits{.max_errors = std::numeric_limits<std::size_t>::max()};
    return {rz::match<grammar, Engine>(text, limits).has_value()};
  }
};

// The same call on a large text, and on a copy that lacks one `]` in the middle.
template <class Engine>
struct on_one_slip {
  explicit on_one_slip(const std::string& name) {
    bench::add{bench::contender{name + ", valid", validate<Engine>, {}, "one slip, match"}};
    bench::add{bench::contender{name + ", broken", match, {}, "one slip, match"}};
    bench::add{
        bench::contender{name + ", valid", bench::total<grammar, Engine>, {}, "one slip, parse"}};
    bench::add{bench::contender{name + ", broken", parse, {}, "one slip, parse"}};
  }

  static std::string_view broken(std::string_view text) {
    static std::string copy;
    if (bench::checking || copy.size() != text.size())
      (copy = text)[text.find(']', text.size() / 2)] = ' ';
    return copy;
  }
  static bench::outcome has_one_error(const auto& parsed) {
    return {parsed.has_value() && parsed.errors().size() == 1};
  }
  static bench::outcome match(std::string_view text) {
    return has_one_error(rz::match<grammar, Engine>(broken(text)));
  }
  static bench::outcome parse(std::string_view text) {
    return has_one_error(rz::parse<grammar, Engine>(broken(text)));
  }
};

}  // namespace recovery
