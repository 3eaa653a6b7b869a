// Sums that end in semicolons, and tagged lines whose last token says how to read their numbers.
#pragma once

#include <razbor/glr.hpp>
#include <cstdint>
#include <functional>

namespace tagged {

namespace rz = razbor;

inline constexpr auto number = rz::token("number", "[0-9]+").as<std::uint64_t>();
inline constexpr rz::rule<std::uint64_t> file{"file"}, line{"line"}, sum{"sum"}, product{"product"},
    atom{"atom"}, terms{"terms"}, factors{"factors"};

// clang-format off
constexpr auto make_grammar(auto lines, auto... more_rules) {
  return rz::grammar(
      rz::skip(R"([ \n]+)"),
      file    = (*(line >> ";")).fold(std::uint64_t{0}, std::plus{}),
      line    = lines,
      sum     = (sum >> "+" >> product).map(std::plus{}) | product,
      product = (product >> "*" >> atom).map(std::multiplies{}) | atom,
      atom    = number | "(" >> sum >> ")",
      more_rules...);
}

// LALR(1): it keeps both results until the last token.
struct both { std::uint64_t added, multiplied; };
inline constexpr rz::rule<both> numbers{"numbers"};
inline constexpr auto factored = make_grammar(
    sum | ("@" >> numbers >> "+").map([](both of) { return of.added; })
        | ("@" >> numbers >> "*").map([](both of) { return of.multiplied; }),
    numbers = number.map([](std::uint64_t n) { return both{n, n}; })
            | (numbers >> number).map([](both of, std::uint64_t n) {
                return both{of.added + n, of.multiplied * n};
              }));

// The same language, with two stacks throughout each tagged line.
inline constexpr auto forking = make_grammar(
    sum | "@" >> terms >> "+" | "@" >> factors >> "*",
    terms   = number | (terms >> number).map(std::plus{}),
    factors = number | (factors >> number).map(std::multiplies{}));
// clang-format on

}  // namespace tagged
