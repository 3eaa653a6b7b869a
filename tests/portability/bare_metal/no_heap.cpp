// Each kind of grammar that needs working memory, in a program that must link no heap.
#include <razbor/razbor.hpp>
#include <functional>
#include "../../../benchmarks/workloads/json/grammar.hpp"
#include "board.hpp"

namespace {

namespace rz = razbor;
using namespace std::string_view_literals;

template <class Result>
bool fails_with(const Result& parsed, std::string_view message) {
  char line[160];
  if (parsed) return false;
  if (parsed.error().write_message(line, sizeof line) == message) return true;
  return print(line), print("\n"), false;
}

// `count` copies of `piece`, and then `last`.
std::string_view repeated(std::string_view piece, std::size_t count, std::string_view last = "") {
  static char text[4096];
  std::size_t size = 0;
  for (std::size_t i = 0; i <= count; ++i)
    for (const char byte : i != count ? piece : last) text[size++] = byte;
  return {text, size};
}

void check_json() {
  check(rz::accepts<json::grammar>(R"({"a": [1, 2.5e3, "é", null]})"), "JSON is accepted");
  const auto bad = rz::match<json::grammar>("[1,\n 2 3]");
  check(fails_with(bad, "expected `,` or `]`, found number `3`") && bad.error().line == 2 &&
            bad.error().column == 4 && bad.error().expected().is({",", "]"}),
        "an error is whole");
  const auto open = rz::match<json::grammar>(repeated("[", 40, "1"), {.max_stack = 100000});
  check(!open && open.error().opened_at == 39U, "many brackets are remembered");
  const auto deep = rz::match<json::grammar>(repeated("[", 4000));
  check(!deep && deep.error().kind == rz::error_kind::too_deep, "deep input is an error");
}

constexpr auto name = rz::token("name", "[a-z]+");
constexpr auto number = rz::token("number", R"([0-9]+(\.[0-9]+)?(e-?[0-9]+)?)").as<double>();
constexpr rz::rule<double> line{"line"}, sum{"sum"}, atom{"atom"};
constexpr auto refuse = [](auto& at) { return at.fail(repeated("я", 100)), 0.0; };

// clang-format off
constexpr auto calculator = rz::grammar(
    rz::skip(" +"),
    line = (name >> "=" >> sum).map([](std::string_view, double value) { return -value; }) || sum,
    sum  = (sum >> "+" >> atom).map(std::plus{}) | atom,
    atom = number | "(" >> sum >> ")" | rz::lit("!").map_with(refuse)
         | name.map([](std::string_view) { return 100.0; }));
// clang-format on

void check_values() {
  check(rz::parse<calculator>("x = 0.1 + (2)").value() == -2.1, "an attempt gives its value");
  check(rz::parse<calculator>("x + 1").value() == 101, "so does the next alternative");
  check(rz::parse<calculator>("2.2250738585072011e-308").value() == 2.2250738585072011e-308,
        "a double is rounded rightly");
  check(rz::parse<calculator>("1e999").error().kind == rz::error_kind::invalid_number,
        "a number is out of range");
  check(fails_with(rz::parse<calculator>("x 1"),
                   "expected `=`, `+` or end of input, found number `1`"),
        "both alternatives are expected");
  check(fails_with(rz::parse<calculator>("!"), repeated("я", 64)), "a long message is cut");
}

constexpr rz::rule<double> frame{"frame"};
constexpr auto count = rz::big_endian<unsigned short>;
constexpr auto evaluate = [](std::string_view text) { return rz::parse<calculator>(text).value(); };
constexpr auto frames = rz::grammar(
    rz::bytes, rz::directed,
    frame = "\x7E" >> rz::counted(count, rz::sized(count).map(evaluate)).fold(0.0, std::plus{}));

void check_messages() {
  std::string_view rest = "\x7E\0\2\0\0030.5\0\0031+2\x7E\0\1\0\0071"sv;
  check(rz::parse<frames>(rz::front(rest)).value() == 3.5, "an action may parse too");
  const auto cut = rz::parse<frames>(rz::front(rest));
  check(!cut && cut.error().incomplete() && rest.front() == '\x7E', "a message is incomplete");
}

constexpr auto comment = rz::exclusive_mode("comment");
constexpr rz::rule<> words{"words"};
constexpr auto commented =
    rz::grammar(rz::skip(" "), rz::skip(R"(\{)").in(rz::every_mode).push(comment),
                rz::skip(R"(\})").in(comment).pop(), rz::skip("[^{}]").in(comment), words = *name);

void check_exhaustion() {
  check(static_cast<bool>(rz::match<commented>("a {b {c} ?} d")), "modes nest");
  check(fails_with(rz::match<commented>("a {b"),
                   "unfinished comment (the input ends in that mode at 1:5) `{`"),
        "an open mode is an error");
  // More often than calls can run at once, so each must have given its place back.
  for (int i = 0; i != 40; ++i)
    check(fails_with(rz::match<commented>(repeated("{", 4000)),
                     "the parse needs more memory than RAZBOR_SCRATCH_SIZE"),
          "memory that runs out is an error");
  check(!rz::accepts<commented>(repeated("{", 4000)) && rz::accepts<commented>("a"),
        "the next call is unharmed");
}

}  // namespace

bool firmware() {
  check_json(), check_values(), check_messages(), check_exhaustion();
  return failures == 0;
}
