// Every engine that takes a grammar must give the same value or the same error.
#include <support/small_languages.hpp>
#include "fuzz_input.hpp"

namespace rz = razbor;
using namespace testing;
using namespace testing::languages;

namespace {

constexpr rz::rule<> sum{"sum"}, product{"product"}, factor{"factor"};
constexpr auto arithmetic =
    rz::grammar(rz::skip(" +"), sum = sum >> "+" >> product | product,
                product = product >> "*" >> factor | factor, factor = "(" >> sum >> ")" | "1");
constexpr std::string_view arithmetic_words[] = {"1", "+", "*", "(", ")", " ", "1+", "1*("};

// Engines count depth in their own ways, so the limit must stay out of reach.
constexpr rz::options limits{.max_depth = 100'000};

template <const auto& Grammar, class First, class... Others>
void compare_values(std::string_view text) {
  const std::string wanted = outcome(rz::parse<Grammar, First>(text, limits));
  (require_equal(outcome(rz::parse<Grammar, Others>(text, limits)), wanted, text), ...);
}

template <const auto& Grammar, class First, class... Others>
void compare_errors(std::string_view text) {
  const std::string wanted = outcome(rz::match<Grammar, First>(text, limits));
  (require_equal(outcome(rz::match<Grammar, Others>(text, limits)), wanted, text), ...);
}

// A precedence parser may notice an error later than the others.
template <class... Engines>
void compare_verdicts(std::string_view text) {
  const bool wanted = static_cast<bool>(rz::match<arithmetic, rz::slr1>(text, limits));
  (require_equal(show(static_cast<bool>(rz::match<arithmetic, Engines>(text, limits))),
                 show(wanted), text),
   ...);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzz_input in(data, size);
  const std::size_t language = in.below(4);
  const std::vector<char> bytes = language == 3 ? in.text(arithmetic_words) : in.text(vocabulary);
  const std::string_view text(bytes.data(), bytes.size());
  if (language == 0) compare_values<script, rz::descent, rz::ll1, rz::peg, rz::lalr1>(text);
  if (language == 1) compare_errors<ordered_script, rz::descent, rz::peg>(text);
  if (language == 2) compare_errors<outline, rz::descent, rz::ll1, rz::lr1>(text);
  if (language == 3) compare_verdicts<rz::weak_precedence, rz::operator_precedence>(text);
  return 0;
}
