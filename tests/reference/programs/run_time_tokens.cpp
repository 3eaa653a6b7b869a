// Builds a lexer from its arguments and prints token streams; see ../flex.py. The first is utf-8,
// or anything else for bytes. Then each token takes five: name, form, modes, change of mode and
// pattern. Status 3 means that the set is refused.
#include <razbor/razbor.hpp>
#include <cstdio>
#include <string_view>
#include "../../unit/lexer/run_time_lexer.hpp"
#include "token_stream.hpp"

namespace rz = razbor;

namespace {

rz::mode mode_of(char letter) {
  return letter == 'S'   ? rz::inclusive_mode("S")
         : letter == 'X' ? rz::exclusive_mode("X")
         : letter == '*' ? rz::every_mode
                         : rz::initial_mode;
}

template <class Token>
Token modified(Token token, std::string_view modes, std::string_view change) {
  if (!modes.empty()) token = token.in(mode_of(modes.front()), mode_of(modes.back()));
  if (change.starts_with("begin")) return token.begin(mode_of(change.back()));
  if (change.starts_with("push")) return token.push(mode_of(change.back()));
  return change == "pop" ? token.pop() : token;
}

}  // namespace

int main(int argc, char** argv) {
  const testing::run_time_lexer lexer([&](auto add) {
    if (std::string_view(argv[1]) != "utf-8") add(rz::bytes);
    for (char** word = argv + 2; argv + argc - word >= 5; word += 5) {
      const std::string_view form = word[1];
      const std::string_view pattern = word[4];
      if (form == "lit" || form == "nocase")
        add(modified(form == "lit" ? rz::lit(pattern) : rz::nocase(pattern), word[2], word[3]));
      else if (form == "skip")
        add(modified(rz::skip(rz::token(word[0], pattern)), word[2], word[3]));
      else
        add(modified(rz::token(word[0], pattern), word[2], word[3]));
    }
  });
  if (!lexer.fault().empty()) {
    std::puts(lexer.fault().c_str());
    return 3;
  }
  testing::print_token_streams([&](std::string_view text) { return lexer.tokenize(text); },
                               [&](rz::token_kind kind) { return lexer.name_of(kind); });
}
