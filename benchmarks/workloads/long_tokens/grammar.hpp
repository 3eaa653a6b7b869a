// Names and strings between C comments. The value is their total length.
#pragma once

#include <razbor/razbor.hpp>
#include <cstdint>

namespace long_tokens {

namespace rz = razbor;

inline constexpr auto name = rz::token("name", "[a-z]+");
inline constexpr auto string = rz::token("string", R"(\"([^"\\\n]|\\.)*\")");
inline constexpr auto add_length = [](std::uint64_t total, std::string_view token) {
  return total + token.size();
};

inline constexpr rz::rule<std::uint64_t> file{"file"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::bytes,
    rz::skip(R"([ \n]+)"),
    rz::skip(R"("//".*)"),
    rz::skip(R"("/*"([^*]|\*+[^*/])*\*+"/")"),
    file = (*(name | string)).fold(std::uint64_t{0}, add_length));
// clang-format on

}  // namespace long_tokens
