// A file of records, each a list of numbers and short quoted texts:  1;"Иван";62100.
#pragma once

#include <razbor/recovery.hpp>
#include <algorithm>
#include <charconv>
#include <string_view>
#include <variant>
#include <vector>

namespace records {

namespace rz = razbor;

using field = std::variant<int, std::string_view>;
using record = std::vector<field>;

inline constexpr int largest_integer = 1'000'000;
inline constexpr int longest_text = 8;  // in code points

// Not as<int>(), so that a number beyond `int` gets the same message as any other large one.
inline constexpr auto integer =
    rz::token("int", "[0-9]+").map_with([](auto& at, std::string_view digits) -> field {
      int value = 0;
      const auto read = std::from_chars(digits.data(), digits.data() + digits.size(), value);
      if (read.ec != std::errc() || value > largest_integer)
        at.fail("integer too large; the limit is 1000000");
      return value;
    });

inline constexpr auto text =
    rz::token("text", R"(\p{L}[\p{L}0-9]*)").map_with([](auto& at, std::string_view word) -> field {
      const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
      if (std::ranges::count_if(word, starts_character) > longest_text)
        at.fail("text too long; the limit is 8 characters");
      return word;
    });

// Word processors turn a quote into either typographic one, so they need not pair up.
inline constexpr auto quote =
    rz::token("quote", R"(["\u{201C}\u{201D}])").map([](std::string_view) {});

inline constexpr rz::rule<std::vector<record>> file_rule{"file"};
inline constexpr rz::rule<record> record_rule{"record"};
inline constexpr rz::rule<field> field_rule{"field"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::skip(R"(\p{White_Space}+)"),
    file_rule   = +record_rule,
    record_rule = field_rule % ";" >> ".",
    // After an error in a field, reading goes on at the next `;` or `.`.
    field_rule  = rz::recover(integer | quote >> text >> quote, rz::resume_reports, 0),
    rz::reserve(rz::token("illegal character", ".")));
// clang-format on

}  // namespace records
