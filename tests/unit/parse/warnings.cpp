// The warnings that need types, and those of lexers, patterns and filters.
#include <razbor/filter.hpp>
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <cstdint>
#include <functional>
#include <ostream>
#include <variant>

namespace {

namespace rz = razbor;
namespace detail = rz::detail;
using rz::lit;

template <const auto& Grammar, class State = detail::unknown_state>
constexpr std::string_view lost =
    to_string_view(detail::stage_of<Grammar, detail::value_warnings_stage<Grammar, State>>.lines);

struct declaration {
  long size;
  bool is_constant;
};
struct wrapper {
  std::variant<std::monostate, long> value;
};
enum class colour : unsigned char { red, green };

constexpr auto number = rz::token("number", "[0-9]+").as<long>();
constexpr rz::rule<> plain{"plain"}, blank{"blank"};
constexpr rz::rule<long> atom{"atom"};
constexpr rz::rule<double> real{"real"};
constexpr rz::rule<std::string_view> sign{"sign"};
constexpr rz::rule<declaration> declared{"declared"};
constexpr rz::rule<wrapper> wrapped{"wrapped"};
constexpr rz::rule<colour> hue{"hue"};
constexpr auto yes = [] { return true; };
constexpr auto from_state = [](auto& at) -> long { return at.state.value; };

constexpr auto lost_flag = rz::grammar(declared = number >> -lit("const"));
constexpr auto kept_flag = rz::grammar(declared = number >> lit("const").map(yes));
constexpr auto allowed_flag = rz::grammar(declared = number, rz::allow("declared"));
constexpr auto misspelt = rz::grammar(declared = number, rz::allow("declare", "number"));

TEST_CASE("an aggregate needs a value for each member") {
  CHECK(lost<lost_flag>.starts_with("in rule declared ( number [`const`] ) gives (long"));
  CHECK(rz::warning_count<lost_flag> == 1);
  CHECK(rz::warning_count<kept_flag> == 0);
  CHECK(rz::warning_count<allowed_flag> == 0);
  CHECK(rz::warning_count<misspelt> == 2);
}

constexpr auto keyword = rz::grammar(atom = number | "true" | "false");
constexpr auto signs = rz::grammar(sign = lit("+") | "-");
constexpr auto colours = rz::grammar(hue = lit("red") | "green");
constexpr auto nested = rz::grammar(atom = "(" >> (number | "none") >> ")");
constexpr auto in_table =
    rz::grammar(atom = rz::operators(number | "pi", rz::left(rz::op("+", std::plus{}))));
constexpr auto beside_state = rz::grammar(atom = lit("it").map_with(from_state) | "true");
constexpr auto defaults = rz::grammar(atom = number | rz::empty);
constexpr auto by_rule = rz::grammar(atom = number | blank, blank = rz::empty);
constexpr auto recovers = rz::grammar(atom = number | rz::error_token >> ";");
constexpr auto null = rz::grammar(wrapped = number | "null");
constexpr auto as_text = rz::grammar(sign = rz::text(number | "-"));
constexpr auto dropped = rz::grammar(plain = number | "true");

TEST_CASE("an alternative that reads a token gives a value") {
  CHECK(lost<keyword>.starts_with("in rule atom ( `true` ) reads a token but gives no value"));
  CHECK(lost<nested>.starts_with("in rule atom ( `none` )"));
  CHECK(lost<in_table>.starts_with("in rule atom ( `pi` )"));
  CHECK(rz::warning_count<keyword> == 1);
  CHECK(rz::warning_count<signs> == 1);
  CHECK(rz::warning_count<colours> == 1);
  CHECK(rz::warning_count<beside_state> == 1);
  CHECK(rz::warning_count<defaults> == 0);
  CHECK(rz::warning_count<by_rule> == 0);
  CHECK(rz::warning_count<recovers> == 0);
  CHECK(rz::warning_count<null> == 0);
  CHECK(rz::warning_count<as_text> == 0);
  CHECK(rz::warning_count<dropped> == 0);
}

constexpr auto narrow = rz::grammar(atom = (number % "+").fold(short{0}, std::plus{}));
constexpr auto truncates = rz::grammar(atom = (+number.as<double>()).fold(0, std::plus{}));
constexpr auto wide = rz::grammar(atom = (number % "+").fold(0L, std::plus{}));
constexpr auto promoted =
    rz::grammar(atom = (+number.as<std::uint8_t>()).fold(std::uint8_t{0}, std::bit_xor{}));
constexpr auto any_positive =
    rz::grammar(atom = (+number).fold(false, [](bool any, long next) { return any | (next > 0); }));
constexpr auto checksum =
    rz::grammar(atom = (+number).fold(std::uint8_t{0}, [](int sum, long next) {
      return (sum + static_cast<int>(next)) & 0xFF;
    }));
constexpr auto null_text = rz::grammar(rz::rule<const char*>{"text"} = lit("a") | "b");
constexpr auto zero_pair =
    rz::grammar(rz::rule<std::pair<long, long>>{"pair"} = number >> number | "b");
static_assert(rz::warning_count<null_text> == 1 && rz::warning_count<zero_pair> == 1);
constexpr auto into_real =
    rz::grammar(real = (+number).fold(0.0, [](double, long last) { return last; }));
constexpr auto narrow_by_state =
    rz::grammar(atom = (+lit("it").map_with(from_state)).fold(short{0}, std::plus{}));

TEST_CASE("a fold keeps what its step gives") {
  struct state {
    long value;
  };
  CHECK(lost<narrow>.starts_with("in rule atom the fold on ( number {`+` number} ) narrows"));
  CHECK(rz::warning_count<truncates> == 1);
  CHECK(rz::warning_count<wide> == 0);
  CHECK((rz::warning_count<any_positive> == 0 && rz::warning_count<checksum> == 0));
  CHECK(rz::warning_count<promoted> == 0);
  CHECK(rz::warning_count<into_real> == 0);
  CHECK(lost<narrow_by_state>.empty());
  CHECK_FALSE(lost<narrow_by_state, state>.empty());
}

constexpr auto hexadecimal = rz::grammar(plain = rz::token("hex", "0x[0-9a-f]+").as<int>());
constexpr auto fraction = rz::token("fraction", R"([0-9]+\.[0-9]+)");
constexpr auto as_integer = rz::grammar(plain = fraction.as<int>() >> fraction.as<int>());
constexpr auto as_real = rz::grammar(plain = fraction.as<double>());
constexpr auto with_context =
    rz::grammar(plain = rz::token("low", R"([0-9]+/\.\.)").as<int>() >>
                        rz::token("last", "-[0-9]$").as<int>() >> rz::nocase("inf").as<double>());

TEST_CASE("as<T> needs a token that can be decimal") {
  CHECK(rz::warning_count<hexadecimal> == 1);
  CHECK(rz::warning_count<as_integer> == 1);
  CHECK(rz::warning_count<as_real> == 0);
  CHECK(rz::warning_count<with_context> == 0);
}

constexpr auto word = rz::pattern(R"(\bcat\b)");
constexpr auto backspaces = rz::pattern(R"(\bcat\b)", rz::allow("pattern"));
constexpr auto tokens = rz::lexer("x", rz::skip("#.*?;"), rz::define("end", "x$"));
constexpr auto allowed_tokens =
    rz::lexer("x", rz::skip("#.*?;"), rz::define("end", "x$"), rz::allow("#.*?;", "end"));
constexpr auto at_end = rz::filter(rz::on("<<EOF>>", [](auto&) {}));
constexpr auto allowed_end = rz::filter(rz::on("<<EOF>>", [](auto&) {}), rz::allow("<<EOF>>"));
constexpr auto trailing = rz::grammar(plain = rz::greedy(number % ",") >> -lit(","));
constexpr auto undefined = rz::grammar(atom = blank);

TEST_CASE("anything that has tokens has a count") {
  CHECK(rz::warning_count<word> == 1);
  CHECK(rz::warning_count<tokens> == 2);
  CHECK(rz::warning_count<at_end> == 1);
  CHECK(rz::warning_count<trailing> == 1);
  CHECK(rz::warning_count<undefined> == 0);
  CHECK(rz::warning_count<allowed_tokens> == 0);
  CHECK(rz::matches<backspaces>("\bcat\b"));
  CHECK(rz::run_filter<allowed_end>("a<<EOF>>").value() == "a");
}

constexpr auto hidden = rz::grammar(plain = blank || lit("y") >> "z", blank = lit("x") | "y");

TEST_CASE("the compiler finds dead parts on each engine") {
  CHECK(rz::warning_count<hidden> == 1);
  CHECK(detail::engine_warnings<trailing, rz::lalr1>::count == 1);
  CHECK(detail::engine_warnings<trailing, rz::peg>::count == 0);
}

template <const auto& Grammar, class Engine = rz::descent>
constexpr std::string_view refusal =
    to_string_view(detail::stage_of<Grammar, typename Engine::fault_stage>.fault);

constexpr auto comma = rz::grammar(plain = lit("x") % "," >> -lit(","));
constexpr auto dangling = rz::grammar(plain = "if" >> plain >> -("else" >> plain) | "x");
constexpr auto words = rz::grammar(plain = *(+lit("a") | "1"));
constexpr auto short_first = rz::grammar(plain = lit("a") | lit("a") >> "b");
constexpr auto no_order = rz::grammar(plain = blank >> "b", blank = lit("a") | lit("a") >> "b");

TEST_CASE("the compiler proves the cures that it names") {
  CHECK(refusal<comma>.ends_with("more = x >> more || empty"));
  CHECK(refusal<dangling, rz::lalr1>.ends_with("wrap ( [`else` plain] ) in razbor::greedy"));
  CHECK(refusal<words>.ends_with("razbor::greedy; or left-factor"));
  CHECK(refusal<short_first>.ends_with("first ( `a` `b` ), then ( `a` )"));
  CHECK(refusal<no_order>.ends_with("out of the alternatives"));
  CHECK(refusal<no_order, rz::lalr1>.ends_with("decide later"));
}

}  // namespace
