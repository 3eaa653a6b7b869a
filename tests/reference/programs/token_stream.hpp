// Prints token streams for the scripts that compare them with another lexer's.
#pragma once

#include <razbor/razbor.hpp>
#include <cstdio>
#include <string>

namespace testing {

// Reads texts from standard input, each ended by a NUL, and prints a line of NAME:BEGIN:END for
// each. An unreadable character is named `?`.
template <class Tokenize, class NameOf>
void print_token_streams(Tokenize tokenize, NameOf name_of) {
  std::string text;
  for (int c = std::getchar(); c != EOF; c = std::getchar()) {
    if (c != 0) {
      text += static_cast<char>(c);
      continue;
    }
    for (const razbor::lexeme& token : tokenize(text)) {
      const std::string name(token.kind == razbor::unreadable ? "?" : name_of(token.kind));
      std::printf("%s:%zu:%zu ", name.c_str(), token.span.begin, token.span.end);
    }
    std::puts("");
    text.clear();
  }
}

template <const auto& Lexer>
void print_token_streams() {
  print_token_streams(razbor::tokenize<Lexer>, razbor::name_of<Lexer>);
}

}  // namespace testing
