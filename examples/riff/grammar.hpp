// The chunks of a RIFF file, such as WAV, AVI or WebP, by chapter 2 of IBM's and Microsoft's
// "Multimedia Programming Interface and Data Specifications 1.0".
#pragma once

#include <razbor/razbor.hpp>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

namespace riff {

namespace rz = razbor;

struct chunk {
  std::size_t offset;
  std::string_view id;
  std::size_t size;  // without the identifier, the size itself and the pad byte
  // Only RIFF and LIST chunks have these.
  std::string_view type = {};
  std::vector<chunk> children = {};
};

inline constexpr std::size_t header_size = 8;

inline constexpr auto make_data = [](auto& at, std::string_view id, std::string_view data) {
  return chunk{at.span.begin, id, data.size()};
};
inline constexpr auto make_list = [](auto& at, std::string_view type, std::vector<chunk> children) {
  return chunk{at.span.begin, at.text.substr(0, 4), at.span.size() - header_size, type,
               std::move(children)};
};

// `RIFF` and `LIST` are codes too. A literal wins the tie, but only where it can come next.
inline constexpr auto code = rz::token("four-character code", "[ -~]{4}");
inline constexpr auto size = rz::little_endian<std::uint32_t>;
inline constexpr auto pad_byte = rz::token("pad byte", R"(\x00)");

inline constexpr auto size_of_data = [](auto&, const chunk& read) { return read.size; };
inline constexpr auto one_if_odd = rz::empty.map_with([](auto& at) { return at.inherited % 2; });

inline constexpr rz::rule<std::vector<chunk>> file{"file"};
inline constexpr rz::rule<chunk> any_chunk{"chunk"}, form{"form"}, list{"list"}, data{"data"};
inline constexpr rz::rule<void(std::size_t)> padding{"padding"};

// What a form or list holds is padded already, so its own size is even. A large AVI file has
// several forms.
// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::bytes, rz::directed,
    file      = +form,
    any_chunk = form | list | data,
    form      = ("RIFF" >> rz::sized(size, code >> *any_chunk)).map_with(make_list),
    list      = ("LIST" >> rz::sized(size, code >> *any_chunk)).map_with(make_list),
    data      = (code >> rz::sized(size)).map_with(make_data) >> padding(size_of_data),
    padding   = rz::counted(one_if_odd, pad_byte));
// clang-format on

}  // namespace riff
