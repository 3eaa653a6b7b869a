// What a port could not carry over, by line.
#pragma once

#include <razbor/text/yacc/yacc_file.hpp>
#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace razbor {

/// Something in a yacc or flex file that its port leaves out, or reads in its own way.
struct port_note {
  bool is_in_scanner;
  std::size_t line;
  std::string text;
  bool changes_language;  ///< The port may take other texts than the original does.
};

namespace detail::yacc {

inline std::string shown(std::string_view text) {
  message out;
  out << quoted{to_chars(text), 40};
  return std::string(to_string_view(out.text.items()));
}

// The alias of a token, if that seems to be its text and not a description like "a number".
inline std::string spelling_alias(const file& source, const symbol& token) {
  if (token.alias == unlimited) return {};
  const std::string& text = source.symbols[token.alias].name();
  const bool has_letter =
      std::ranges::any_of(text, [](char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; });
  // Where tokens have types, one that has none stands for a single text.
  const bool is_keyword = !token.has_type && text.find(' ') == std::string::npos &&
                          std::ranges::any_of(source.symbols, [](const symbol& each) {
                            return each.is_token && each.has_type;
                          });
  return !has_letter || is_keyword ? text : std::string();
}

class note_list {
 public:
  void add(bool is_in_scanner, span where, std::string text, bool changes_language) {
    notes_.push_back({is_in_scanner, where.begin, std::move(text), changes_language});
  }

  // Turns offsets into lines.
  std::vector<port_note> finish(std::string_view parser, std::string_view scanner) {
    // A line keeps the order of its notes. Clang warns within libstdc++'s stable_sort.
    std::multimap<std::pair<bool, size_t>, port_note> sorted;
    for (port_note& each : notes_)
      sorted.emplace(std::pair(each.is_in_scanner, each.line), std::move(each));
    notes_.clear();
    for (auto& each : sorted) notes_.push_back(std::move(each.second));
    size_t offsets[2] = {};
    size_t lines[2] = {1, 1};
    for (port_note& each : notes_) {
      const std::string_view text = each.is_in_scanner ? scanner : parser;
      size_t& line = lines[each.is_in_scanner ? 1 : 0];
      for (size_t& at = offsets[each.is_in_scanner ? 1 : 0]; at != each.line; ++at)
        if (text[at] == '\n' || (text[at] == '\r' && text.substr(at + 1, 1) != "\n")) ++line;
      each.line = line;
    }
    return std::move(notes_);
  }

 private:
  std::vector<port_note> notes_;
};

}  // namespace detail::yacc
}  // namespace razbor
