// What keeps memory beyond a call brings the heap with it, and then no call is held to its scratch.
#include <razbor/razbor.hpp>
#include "board.hpp"

namespace {

namespace rz = razbor;

constexpr auto inner = rz::inclusive_mode("inner");
constexpr rz::rule<> text{"text"};
constexpr auto nested = rz::grammar(text = *rz::token("open", "<").push(inner));

}  // namespace

bool firmware() {
  static char opening[4000];
  for (char& byte : opening) byte = '<';
  const std::string_view input(opening, sizeof opening);
  std::size_t tokens = 0;
  for (const auto& each : rz::tokenize<nested>(input)) tokens += each.text.size();
  check(tokens == input.size(), "a range of tokens has a heap");
  check(rz::accepts<nested>(input), "so has a call");
  return failures == 0;
}
