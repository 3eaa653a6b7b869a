// Tokens that cannot be read as they are written.
#include "../support/mistake.hpp"

namespace rz = razbor;

constexpr rz::rule<> value{"value"};
constexpr auto word = rz::token("word", "[0-9a-z]+");
constexpr auto number = rz::token("number", "[0-9]+");

constexpr auto sound = rz::grammar(rz::skip(" +"), value = number | word);

// mistake 1: token number has a malformed pattern | at offset 6 | never closed; add )
constexpr auto malformed = rz::grammar(value = rz::token("number", "[0-9]+(e[0-9]+") | word);

// mistake 2: token number can never win: token word | mention it earlier
constexpr auto shadowed = rz::grammar(value = word | number);

// mistake 3: token number matches the empty string | + for *
constexpr auto empty_token = rz::grammar(value = rz::token("number", "[0-9]*") | word);

// mistake 4: skipped pattern | matches the empty string
constexpr auto empty_skip = rz::grammar(rz::skip(" *"), value = number | word);

// mistake 5: only a string literal stands for a token | razbor::lit
#if MAKES(5)
constexpr auto marks = rz::grammar(value = word >> *"!");
#else
constexpr auto marks = rz::grammar(value = word >> *rz::lit("!"));
#endif

int main() {
  return mistake<1, malformed, sound>("1") + mistake<2, shadowed, sound>("1") +
         mistake<3, empty_token, sound>("1") + mistake<4, empty_skip, sound>(" 1") +
         (rz::match<marks>("a!!") ? 0 : 1);
}
