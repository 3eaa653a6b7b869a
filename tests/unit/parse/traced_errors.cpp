// Errors from the trail of a generated parser are those of the table machines, in every field.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/grown_texts.hpp>
#include <support/outcome.hpp>

namespace rz = razbor;
using namespace testing;

namespace {

template <rz::detail::lr_form Form>
using lr_code = rz::detail::lr_engine<rz::detail::lr_method::lalr1, Form>;

constexpr auto blanks = rz::skip(R"([ \r\n]+)");
constexpr auto string = rz::token("string", R"('([^'\\\n]|\\n|\\e[0-9]{3})*')");
constexpr auto number = rz::token("number", R"([0-9]+(\.[0-9]+)?(e-?[0-9]+)?)");
constexpr auto name = rz::token("name", "[a-z]+");
constexpr rz::rule<> all{"all"}, value{"value", "a value"}, pair{"pair"}, sum{"sum"}, atom{"atom"};

constexpr std::size_t long_bracket(std::string_view rest) {
  const std::size_t end = rest.find("]]");
  return end == rest.npos ? rz::malformed_token : end + 2;
}

constexpr auto read_block = [](rz::cursor& in) {
  in.expect("{");
  while (in.ok() && !in.accept("}"))
    if (in.call(atom); in.accept("(")) in.expect(")");
};

// clang-format off
// Its brackets need not match.
constexpr auto data = rz::grammar(blanks,
    all   = *value,
    value = "{" >> rz::list(pair, ",", rz::trailing) >> "}" | "[" >> *value >> (rz::lit("]") | ")") | number | "true",
    pair  = string >> -(":" >> value));

// Attempts, guards, operators, and long tokens that start as short ones.
constexpr auto script = rz::grammar(blanks, rz::skip(R"("/*"([^*]|\*+[^*/])*\*+"/")"),
    all   = *((name >> "=" >> sum || sum) >> ";"),
    sum   = rz::operators(atom, rz::nonassoc(rz::op("<")), rz::left(rz::op("/"), rz::op("&&")), rz::prefix(rz::op("*"))),
    atom  = rz::not_followed_by("no") >> name >> -string | number >> rz::not_followed_by(rz::lit("=") | string)
          | "(" >> sum >> ")" | rz::hand_written(rz::starts_with("{"), rz::uses("}", "(", ")", atom), read_block)
          | "[" >> (sum | rz::followed_by("]")) >> "]" | rz::token("text", R"(\[=\[)", long_bracket));

constexpr auto calls = rz::grammar(blanks, rz::skip(R"("/*"([^*]|\*+[^*/])*\*+"/")"),
    rz::precedence(rz::nonassoc("<"), rz::left("/")),
    all  = *((name >> "=" >> sum | sum) >> (";" | rz::at_end)),
    sum  = sum >> "<" >> sum | sum >> "/" >> sum | atom,
    atom = name >> -string | number | "(" >> -(sum % ",") >> ")" | "[" >> rz::lit("*") >> "]");
// clang-format on

static_assert(rz::match<data>("[{'a':1 2}]").error().offset == 8);

std::string told(const rz::result<void>& parsed) {
  if (parsed) return "ok";
  const rz::error& found = parsed.error();
  return show_all(outcome(parsed), static_cast<int>(found.kind), found.offset, found.length,
                  found.found(), found.expected(), found.opened_at, found.incomplete());
}

template <const auto& Grammar, class Engine>
rz::result<void> check_text(std::string_view text) {
  CAPTURE(text);
  const rz::options limits;
  const rz::detail::engine_input<Grammar> input(text);
  rz::detail::session run(input.text, limits);
  Engine::template check<Grammar>(run, input);
  rz::result<void> parsed = rz::match<Grammar, Engine>(text);
  REQUIRE(told(parsed) ==
          (run.failure ? told(rz::detail::failed<void, Grammar>(run, input)) : "ok"));
  return parsed;
}

// Long input takes other ways than short, and so does an error far from the end.
template <const auto& Grammar, class Engine>
std::size_t check_errors(const std::vector<std::string>& pieces, std::string_view sentence) {
  const std::string before = repeat(sentence, 1500 / sentence.size());
  random_source random(5);
  return grow_texts(pieces, 4000, [&](const std::string& text) {
    const std::string longer = text + random.pick(pieces) + random.pick(pieces);
    (void)check_text<Grammar, Engine>((random.one_in(4) ? before : "") + longer +
                                      (random.one_in(4) ? repeat(random.pick(pieces), 70) : ""));
    return check_text<Grammar, Engine>(text);
  });
}

}  // namespace

TEST_CASE("a trail gives the error of the tables") {
  const std::vector<std::string> values{"{", "}",  "[",  "]",        ")",    ",", ":",  "'a'",
                                        "'", "\\", "1",  ".",        "e",    "-", "tr", "true",
                                        " ", "\n", "\r", "\xD0\x96", "\xD0", "?"};
  CHECK(check_errors<data, rz::descent>(values, "{'\xE3\x81\x82':1.5} ") > 50);
  CHECK(check_errors<data, lr_code<rz::detail::lr_form::fused_code>>(values, "[1e5]\r\n") > 50);
  const std::vector<std::string> code{
      "a",  "no",  "{", "}",  "=", ";", ";", "<",
      "/",  "*",   "&", "&&", "(", ")", "[", "]",
      "[=", "'a'", "'", "1",  ".", ",", " ", "/* a long * and **\xD0\x96 quiet remark ",
      "*/", "?"};
  CHECK(check_errors<script, rz::descent>(code, "a = b / 1.5; /* c */") > 20);
  CHECK(check_errors<calls, lr_code<rz::detail::lr_form::fused_code>>(code, "a = (b);") > 20);
  CHECK(check_errors<calls, lr_code<rz::detail::lr_form::code>>(code, "a = (b);") > 20);
}

TEST_CASE("deep brackets, and nesting past the limit") {
  for (const std::size_t depth : {63U, 64U, 65U, 200U, 2000U}) {
    const std::string open = repeat("[", depth);
    for (const std::string& text : {open, open + repeat("]", depth - 2) + "}"}) {
      (void)check_text<data, rz::descent>(text);
      (void)check_text<data, lr_code<rz::detail::lr_form::fused_code>>(text);
    }
  }
}
