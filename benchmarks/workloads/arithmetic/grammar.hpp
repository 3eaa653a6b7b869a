// Expressions that end in semicolons. The value is their sum.
#pragma once

#include <razbor/razbor.hpp>
#include <cstdint>
#include <functional>

namespace arithmetic {

namespace rz = razbor;

inline constexpr auto number = rz::token("number", "[0-9]+").as<std::uint64_t>();
inline constexpr rz::rule<std::uint64_t> file{"file"}, sum{"sum"}, product{"product"}, atom{"atom"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::skip(R"([ \t\r\n]+)"),
    file    = (*(sum >> ";")).fold(std::uint64_t{0}, std::plus{}),
    sum     = (sum >> "+" >> product).map(std::plus{})
            | (sum >> "-" >> product).map(std::minus{})
            | product,
    product = (product >> "*" >> atom).map(std::multiplies{}) | atom,
    atom    = number | "(" >> sum >> ")" | ("-" >> atom).map(std::negate{}));
// clang-format on

}  // namespace arithmetic
