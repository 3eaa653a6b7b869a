// Recovery must keep its promises on any input, under any limits.
#include <support/recovery_promises.hpp>
#include <support/small_languages.hpp>
#include "fuzz_input.hpp"

namespace rz = razbor;
using namespace testing;
using namespace testing::languages;

namespace {

constexpr recovering_parser parsers[] = {
    recovering_parser_for<script, rz::ll1>(),
    recovering_parser_for<script, rz::ll1, rz::panic>(),
    recovering_parser_for<script, rz::lalr1>(),
    recovering_parser_for<script, rz::lalr1, rz::panic_to<statement>>(),
    recovering_parser_for<ordered_script, rz::descent>(),
    recovering_parser_for<outline, rz::ll1>(false),
    recovering_parser_for<outline, rz::lalr1>(false)};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzz_input in(data, size);
  const std::size_t chosen = in.below(std::size(parsers));
  const rz::options limits{.max_errors = 1 + in.below(12)};
  const std::vector<char> bytes = in.text(vocabulary);
  const std::string_view text(bytes.data(), bytes.size());
  const std::string broken = parsers[chosen].broken_promise(text, limits);
  require_equal(broken.empty() ? "" : "parser " + show(chosen) + ": " + broken, "", text);
  return 0;
}
