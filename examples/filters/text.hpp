// Filters for plain text. LF, CRLF and CR each end a line.
#pragma once

#include <razbor/filter.hpp>
#include <algorithm>
#include <charconv>
#include <cstddef>
#include <string>

namespace filters {

namespace rz = razbor;

inline constexpr auto line_end = rz::define("line_end", R"(\r\n?|\n)");

struct counts {
  std::size_t lines = 0;
  std::size_t words = 0;
  std::size_t characters = 0;
};

// A line end is one character however it is stored, so that the counts describe the text.
inline constexpr auto word_count =
    rz::filter(line_end,
               rz::on(R"(\P{White_Space}+)",
                      [](rz::filter_context<counts>& at) {
                        ++at.state.words;
                        for (const char byte : at.text)
                          at.state.characters += (byte & 0xC0) != 0x80 ? 1 : 0;
                      }),
               rz::on("{line_end}",
                      [](rz::filter_context<counts>& at) {
                        ++at.state.lines;
                        ++at.state.characters;
                      }),
               rz::on(".", [](rz::filter_context<counts>& at) { ++at.state.characters; }));

// The state is the number of lines so far.
inline constexpr auto line_numbering = rz::filter(
    line_end, rz::on(R"([^\r\n]*{line_end}|[^\r\n]+)", [](rz::filter_context<std::size_t>& at) {
      const std::string number = std::to_string(++at.state);
      at.write(std::string(6 - std::min<std::size_t>(6, number.size()), ' ') + number + '\t');
      at.echo();
    }));

// The state is what a plus sign stands for. A % without two digits is copied, as browsers do.
inline constexpr auto url_decoding = rz::filter(
    rz::on("%[[:xdigit:]]{2}",
           [](rz::filter_context<char>& at) {
             unsigned byte = 0;
             std::from_chars(at.text.data() + 1, at.text.data() + 3, byte, 16);
             at.write(std::string(1, static_cast<char>(byte)));
           }),
    rz::on(rz::lit("+"), [](rz::filter_context<char>& at) { at.write({&at.state, 1}); }));

}  // namespace filters
