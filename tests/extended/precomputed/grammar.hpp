#pragma once

#include <razbor/razbor.hpp>
#include <functional>
#include <string_view>

namespace script {

namespace rz = razbor;

// The program that computes the tables cannot link to these.
std::size_t measure_comment(std::string_view rest);
int negated(int value);

inline constexpr auto number = rz::token("number", "[0-9]+").as<int>();
inline constexpr rz::rule<int> lines{"lines"}, sum{"sum", "a sum"};

inline constexpr auto grammar = rz::grammar(
    rz::skip(" +"), rz::skip("#", measure_comment), rz::precedence(rz::left("+"), rz::right("-")),
    lines = (+("print" >> sum >> ";")).fold(0, std::plus{}),
    sum = (sum >> "+" >> sum).map(std::plus{}) | ("-" >> sum).map(&negated) | number);

}  // namespace script
