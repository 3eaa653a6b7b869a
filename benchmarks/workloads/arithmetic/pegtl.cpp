#include <functional>
#include <vector>
#include "../pegtl_input.hpp"
#include "workload.hpp"

namespace {

using namespace tao::pegtl;

struct blanks : star<one<' ', '\n', '\r', '\t'>> {};
template <char Character>
struct symbol : seq<one<Character>, blanks> {};

struct sum;
struct atom;
struct number : plus<digit> {};
struct negation : seq<symbol<'-'>, atom> {};
struct atom : sor<seq<number, blanks>, seq<symbol<'('>, sum, symbol<')'>>, negation> {};
struct multiplication : seq<symbol<'*'>, atom> {};
struct product : seq<atom, star<multiplication>> {};
struct addition : seq<symbol<'+'>, product> {};
struct subtraction : seq<symbol<'-'>, product> {};
struct sum : seq<product, star<sor<addition, subtraction>>> {};
struct statement : seq<sum, symbol<';'>> {};
struct file : seq<blanks, star<statement>, eof> {};

// Rules have no values in PEGTL, so the operands wait here.
using stack = std::vector<std::uint64_t>;

template <class Operation>
struct combine {
  static void apply0(stack& values) {
    const std::uint64_t right = values.back();
    values.pop_back();
    values.back() = Operation()(values.back(), right);
  }
};

template <class Rule>
struct action : nothing<Rule> {};
template <>
struct action<multiplication> : combine<std::multiplies<>> {};
template <>
struct action<addition> : combine<std::plus<>> {};
template <>
struct action<subtraction> : combine<std::minus<>> {};
template <>
struct action<statement> : combine<std::plus<>> {};

template <>
struct action<negation> {
  static void apply0(stack& values) { values.back() = 0 - values.back(); }
};

template <>
struct action<number> {
  static void apply(const auto& matched, stack& values) {
    std::uint64_t value = 0;
    for (const char c : matched) value = value * 10 + static_cast<unsigned>(c - '0');
    values.push_back(value);
  }
};

bench::outcome evaluate(std::string_view text) {
  bench::pegtl_input input(text.data(), text.size(), "");
  stack values{0};
  const bool accepted = parse<file, action>(input, values);
  return {accepted, values.front()};
}

const bench::add entry{
    bench::contender{.name = "PEGTL",
                     .parse = evaluate,
                     .note = "less work: no range check on numbers, no depth limit"}};

}  // namespace
