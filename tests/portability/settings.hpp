// One grammar, which two translation units parse with.
#pragma once

#include <razbor/razbor.hpp>
#include <functional>
#include <string_view>

namespace settings {

namespace rz = razbor;

inline constexpr auto name = rz::token("name", "[a-zа-я_]+");
inline constexpr auto number = rz::token("number", R"([0-9]+(\.[0-9]+)?)").as<double>();
inline constexpr rz::rule<double> file{"file"}, sum{"sum"}, atom{"atom"};
inline constexpr auto second = [](std::string_view, double value) { return value; };

// The value is the total of all settings.
// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::skip(R"([ \n]+)"), rz::skip("#.*"),
    file = (*("set" >> name >> "=" >> sum).map(second)).fold(0.0, std::plus{}),
    sum  = (sum >> "+" >> atom).map(std::plus{}) | atom,
    atom = number | "(" >> sum >> ")");
// clang-format on

}  // namespace settings

// Defined in other translation units than main's.
razbor::result<double> total_by_descent(std::string_view text);
razbor::result<double> total_from_pieces(std::string_view text);
bool runs_agree_with_plain_loops();
