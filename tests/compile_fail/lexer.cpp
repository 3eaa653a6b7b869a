// Mistakes in tokens and filters. With MISTAKE=0 each is replaced by its nearest sound twin.
#include <razbor/filter.hpp>
#include <string_view>
#include "../support/mistake.hpp"

namespace rz = razbor;

// A build compiles either mistakes or all the twins.
#define CASE(number) (MISTAKE == 0 || MAKES(number))

constexpr std::string_view either(std::string_view mistake, std::string_view twin) {
  return MISTAKE != 0 ? mistake : twin;
}

// mistake 1: token tail | DFA too large | the limit is 2000 states
constexpr auto exponential = rz::lexer(
    rz::token("word", "[c-z]+"), rz::token("tail", either("[ab]*a[ab]{20}", "[ab]*a[ab]{3}")));

// mistake 2: token cycles | DFA too large | the limit is 2000 states
constexpr auto cycles =
    rz::token("cycles", either("(a{7})+|(a{11})+|(a{13})+|(a{17})+|(a{19})+", "(a{2})+|(a{3})+"));

// mistake 3: token window | DFA too large | the limit is 2000 states
constexpr rz::rule<> start{"start"};
constexpr auto many_classes = rz::grammar(
    start = rz::token("window", either(R"(.*\p{Lu}.{30}(0|1x|2y|3z|\p{Nd}w))", R"(.*\p{Lu}.)")));

// mistake 4: token dense | DFA too large | construction steps
constexpr auto dense = rz::token("dense", either("(a?){150}b", "(a?){3}b"));

// mistake 5: token call | offset 6 | trailing context vary in length
constexpr auto call = rz::token("call", either(R"([a-z]+/ *\()", R"([a-z]+/\()"));

// mistake 6: token greek | unknown property | XID_Start
constexpr auto greek = rz::token("greek", either(R"(\p{Greek}+)", R"(\p{L}+)"));

// mistake 7: rule `if` can never win | rule `[a-z]+`
constexpr auto echo = [](auto& at) { at.echo(); };
constexpr auto shadowed =
    rz::filter(rz::on(either("[a-z]+", "if"), echo), rz::on(either("if", "[a-z]+"), echo));

// mistake 8: a rule that rejects must say so
constexpr auto rejects = rz::on("a", [](auto& at) { at.reject(); });
#if MAKES(8)
constexpr auto rejecting = rz::filter(rejects);
#else
constexpr auto rejecting = rz::filter(rejects.rejecting());
#endif

// mistake 9: literal `b` can never win: no token enters mode inner | begin or push
constexpr rz::mode inner = rz::exclusive_mode("inner");
#if MAKES(9)
constexpr auto entering = rz::lexer("a", rz::lit("b").in(inner));
#else
constexpr auto entering = rz::lexer(rz::lit("a").push(inner), rz::lit("b").in(inner));
#endif

int main() {
  bool right = true;
#if CASE(9)
  right = right && !rz::tokenize<entering>("ab").first_error();
#endif
#if CASE(1)
  right = right && !rz::tokenize<exponential>("babbbxy").first_error();
#endif
#if CASE(2)
  right = right && rz::matches<cycles>("aaa");
#endif
#if CASE(3)
  right = right && rz::match<many_classes>("aЯb");
#endif
#if CASE(4)
  right = right && rz::matches<dense>("aab");
#endif
#if CASE(5)
  right = right && (*rz::find_all<call>("a f(").begin()).text == "f";
#endif
#if CASE(6)
  right = right && rz::matches<greek>("λ");
#endif
#if CASE(7)
  right = right && rz::run_filter<shadowed>("if x").value() == "if x";
#endif
#if CASE(8)
  right = right && rz::run_filter<rejecting>("a").value() == "a";
#endif
  return right ? 0 : 1;
}
