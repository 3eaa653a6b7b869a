// Input that is pushed in pieces must give what the whole input gives.
#include <razbor/push.hpp>
#include <support/small_languages.hpp>
#include <array>
#include "fuzz_input.hpp"

namespace rz = razbor;
using namespace testing;
using namespace testing::languages;

namespace {

using piece_sizes = std::array<std::size_t, 3>;

template <class Parser>
std::string pushed(std::string_view text, const piece_sizes& sizes) {
  Parser parser;
  for (std::size_t count = 0; !text.empty(); ++count) {
    // A copy that is freed at once, so that the sanitizer sees any text that dangles.
    const std::string_view next = text.substr(0, sizes[count % sizes.size()]);
    const std::vector<char> piece(next.begin(), next.end());
    text.remove_prefix(piece.size());
    if (parser.feed({piece.data(), piece.size()}) == rz::push_status::failed) break;
  }
  return outcome(parser.finish());
}

template <class Engine>
void compare(std::size_t language, std::string_view text, const piece_sizes& sizes) {
  if (language == 0)
    require_equal(pushed<rz::push_parser<script, Engine>>(text, sizes),
                  outcome(rz::parse<script, Engine>(text)), text);
  else
    require_equal(pushed<rz::push_matcher<outline, Engine>>(text, sizes),
                  outcome(rz::match<outline, Engine>(text)), text);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzz_input in(data, size);
  const std::size_t choice = in.below(4);
  const piece_sizes sizes{1 + in.below(4), in.below(4), in.below(32)};
  const std::vector<char> bytes = in.text(vocabulary);
  const std::string_view text(bytes.data(), bytes.size());
  if (choice < 2)
    compare<rz::ll1>(choice, text, sizes);
  else
    compare<rz::lalr1>(choice - 2, text, sizes);
  return 0;
}
