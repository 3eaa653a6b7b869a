// One slip in a valid text. It knows only the tokens of the tree, and nothing of the language.
#pragma once

#include <razbor/razbor.hpp>
#include <algorithm>
#include <cctype>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "../workload.hpp"

namespace slips {

enum class kind : unsigned char { deleted, inserted, replaced, closer, quote, margin };
inline constexpr const char* kind_names[] = {"token deleted", "token inserted", "token replaced",
                                             "lost closer",   "lost quote",     "wrong margin"};

// The bytes at `where` become `text`.
struct slip {
  razbor::span where;
  std::string text;

  std::string made_in(std::string_view whole) const {
    return std::string(whole).replace(where.begin, where.size(), text);
  }
};

// Those with text that shows.
inline std::vector<razbor::span> tokens_of(const razbor::tree& parsed) {
  std::vector<razbor::span> found;
  for (std::size_t i = 0; i != parsed.size(); ++i)
    if (parsed[i].is_token() &&
        parsed[i].text().find_first_not_of("\r\n") != std::string_view::npos)
      found.push_back(parsed[i].span());
  return found;
}

// Nothing if the token that it draws does not suit the kind.
inline std::optional<slip> draw(kind what, std::string_view text,
                                const std::vector<razbor::span>& tokens,
                                bench::random_numbers& random) {
  const auto text_of = [&](razbor::span token) { return text.substr(token.begin, token.size()); };
  const razbor::span token = tokens[random.below(tokens.size())];
  const std::string_view own = text_of(token);
  const std::string other(text_of(tokens[random.below(tokens.size())]));
  const std::size_t line = text.find_last_of('\n', token.begin) + 1;
  const bool is_first = text.find_first_not_of(" \t", line) == token.begin;
  const std::string blank = is_first ? "" : " ";
  switch (what) {
    case kind::closer:
      if (own != ")" && own != "]" && own != "]]" && own != "}" && own != "end") return {};
      [[fallthrough]];
    case kind::deleted:
      return slip{token, blank};
    case kind::inserted:
      return slip{{token.begin, token.begin}, blank + other + ' '};
    case kind::replaced:
      return slip{token, blank + other + ' '};
    case kind::quote: {
      if (own.back() != '"' && own.back() != '\'') return {};
      const std::size_t at =
          random.below(2) == 0 ? token.end - 1 : token.begin + own.find(own.back());
      return slip{{at, at + 1}, ""};
    }
    default: {
      const std::size_t blanks = 1 + random.below(4);
      if (!is_first) return {};
      if (random.below(2) == 0) return slip{{line, line}, std::string(blanks, ' ')};
      return slip{{line, std::min(line + blanks, token.begin)}, ""};
    }
  }
}

}  // namespace slips
