// Helpers for the tests of grammars that are read from text.
#pragma once

#include <razbor/text/any_grammar.hpp>
#include <doctest/doctest.h>
#include <fstream>
#include <iterator>
#include <string>

namespace testing {

// "line:column: message", or "accepted".
template <class T>
std::string placed(const razbor::result<T>& outcome) {
  if (outcome) return "accepted";
  const razbor::error& found = outcome.error();
  return std::to_string(found.line) + ":" + std::to_string(found.column) + ": " + found.message();
}

inline razbor::any_grammar loaded(const razbor::result<razbor::any_grammar>& outcome) {
  REQUIRE(placed(outcome) == "accepted");
  return outcome.value();
}

inline std::string grammar_file(const std::string& name) {
  std::ifstream file(RAZBOR_SOURCE_DIR "/tests/grammars/" + name);
  REQUIRE(file);
  return {std::istreambuf_iterator<char>(file), {}};
}

inline std::string repeated(std::string_view piece, int count) {
  std::string text;
  while (count-- != 0) text += piece;
  return text;
}

}  // namespace testing
