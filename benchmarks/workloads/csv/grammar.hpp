// RFC 4180. The value is the total length of the fields.
#pragma once

#include <razbor/razbor.hpp>
#include <cstdint>
#include <functional>

namespace csv {

namespace rz = razbor;

inline constexpr auto plain = rz::token("field", R"([^,"\r\n]+)");
inline constexpr auto quoted = rz::token("quoted field", R"(\"([^"]|\"\")*\")");
inline constexpr auto line_end = rz::lit("\n") | "\r\n";

inline constexpr rz::rule<std::uint64_t> file{"file"}, record{"record"}, field{"field or nothing"};

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::bytes,
    file   = (record % line_end).fold(std::uint64_t{0}, std::plus{}),
    record = (field % ",").fold(std::uint64_t{0}, std::plus{}),
    field  = (plain | quoted).map([](std::string_view text) { return text.size(); })
           | rz::empty.map([] { return std::size_t{0}; }));
// clang-format on

}  // namespace csv
