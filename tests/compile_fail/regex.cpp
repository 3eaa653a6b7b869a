// Regular expressions and ABNF that cannot be built.
#include <razbor/regex.hpp>
#include "../support/mistake.hpp"

namespace rz = razbor;

// mistake 1: razbor::regex has a malformed pattern | at offset 6 | back-references are not
// supported
constexpr auto twice = rz::regex(MAKES(1) ? R"((\w+) \1)" : R"((\w+) (\w+))");

// mistake 2: makes the DFA too large | `(a|b){20}` at offset 7 | Lower the count
constexpr auto late = rz::regex(MAKES(2) ? "(a|b)*a(a|b){20}" : "(a|b)*a(a|b){2}");

// mistake 3: razbor::abnf has a mistake in line 2 | rule list recurses (list -> item -> list)
constexpr auto nested = rz::abnf(
    MAKES(3) ? "list = 1*item\nitem = \"(\" list \")\"" : "list = 1*item\nitem = \"()\"", "list");

// mistake 4: only a pattern from razbor::regex or razbor::abnf has groups
#if MAKES(4)
constexpr auto digit = rz::pattern("([0-9])");
#else
constexpr auto digit = rz::regex("([0-9])");
#endif

// mistake 5: token pair has 2 groups, but groups<T...>() names 1 type
constexpr rz::rule<int> first{"first"};
constexpr auto pair = rz::token("pair", rz::regex(MAKES(5) ? R"((\d)(,\d))" : R"((\d)(?:,\d))"));
constexpr auto pairs = rz::grammar(first = pair.groups<int>());

// mistake 6: token word has a mistake in line 2 of its ABNF | rule letter is not defined
constexpr rz::rule<> value{"value"};
constexpr auto undefined =
    rz::grammar(value = rz::token("word", rz::abnf("\nword = 1*letter", "word")));
constexpr auto defined =
    rz::grammar(value = rz::token("word", rz::abnf("\nword = 1*ALPHA", "word")));

// mistake 7: a regex or abnf is a pattern | razbor::token(name, pattern)
#if MAKES(7)
constexpr auto signs = rz::grammar(value = rz::lit("-") >> rz::regex("[+]+"));
#else
constexpr auto signs = rz::grammar(value = rz::lit("-") >> rz::token("plus", rz::regex("[+]+")));
#endif

int main() {
  const bool all_match = rz::capture<twice>("a b") && rz::matches<late>("baab") &&
                         rz::matches<nested>("()()") && rz::capture<digit>("1") &&
                         rz::parse<pairs>("1,2") && rz::accepts<signs>("-+");
  return (all_match ? 0 : 1) + mistake<6, undefined, defined>("ab");
}
