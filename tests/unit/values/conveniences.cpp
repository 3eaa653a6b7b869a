// Constants, bases, filling, member pointers, unquote, the actions of skips, and joined grammars.
#include <razbor/push.hpp>
#include <razbor/recovery.hpp>
#include <razbor/unquote.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/random.hpp>
#include <charconv>
#include <cstdint>
#include <functional>
#include <memory>
#include <ostream>
#include <string>
#include <variant>

namespace {

namespace rz = razbor;
using rz::lit;

template <class T>
std::string placed(const rz::result<T>& outcome) {
  if (outcome) return "accepted";
  return std::to_string(outcome.error().offset) + "+" + std::to_string(outcome.error().length) +
         ": " + outcome.error().message();
}

enum class colour : unsigned char { red, green };
struct bag {
  int sum = 0;
  void add(int value) { sum += value; }
  int twice() const { return 2 * sum; }
};
struct record {
  std::string name;
  std::vector<std::string> tags;
  std::optional<std::string> note;
  std::vector<int> numbers;
  std::vector<colour> colours;
  int twice;
  std::string copy;
  std::string text;
};

constexpr auto name = rz::token("name", "[g-z]+");
constexpr auto hex = rz::token("hex", "[-+]?(0[xX])?[0-9a-fA-F]+").as<std::int8_t>(16);
constexpr auto string = rz::token("string", R"(\"([^"\\]|\\.)*\")").map(rz::unquote<>);
constexpr auto hue = lit("R").to(colour::red) | lit("G").to(colour::green);
constexpr rz::rule<record> entry{"entry"};
constexpr auto entries =
    rz::grammar(rz::skip(" +"), entry = name >> "[" >> -(name % ",") >> "]" >> -name >>
                                        -(hex.map(rz::make<int>) % ",") >> *hue >> ";" >>
                                        (*hex).fold(bag{}, &bag::add).map(&bag::twice) >>
                                        name.as<std::string>() >> string >> ".");

TEST_CASE_TEMPLATE("values fill a record with no glue", Engine, rz::descent, rz::ll1, rz::lalr1) {
  const record full =
      rz::parse<entries, Engine>(R"(m [n,o] p 0x7f,-80 GR; 1 +a q "\x41\101\n".)").value();
  CHECK((full.name == "m" && full.tags == std::vector<std::string>{"n", "o"} && full.note == "p"));
  CHECK(full.numbers == std::vector{127, -128});
  CHECK(full.colours == std::vector{colour::green, colour::red});
  CHECK((full.twice == 22 && full.copy == "q" && full.text == "AA\n"));
  const record bare = rz::parse<entries, Engine>(R"(m []; q "".)").value();
  CHECK((bare.tags.empty() && !bare.note && bare.numbers.empty() && bare.text.empty()));
  CHECK(placed(rz::parse<entries, Engine>(R"(m [] 0x80; q "".)")) ==
        "5+4: number `0x80` is out of range for a signed 8-bit integer");
  CHECK(placed(rz::parse<entries, Engine>(R"(m []; q "ab\qc" ;)")) ==
        R"(11+2: the escape `\q` is unknown)");
}

TEST_CASE_TEMPLATE("a bad escape in pushed input has its place", Engine, rz::ll1, rz::lalr1) {
  rz::push_parser<entries, Engine> parser;
  const std::string text =
      "m []; q" + std::string(70000, ' ') + R"("a\u12z")" + std::string(70000, ' ') + ".";
  for (std::size_t i = 0; i < text.size(); i += 3) parser.feed(std::string_view(text).substr(i, 3));
  const auto parsed = parser.finish();
  CHECK(placed(parsed) == R"(70009+4: the escape `\u12` has too few digits)");
  CHECK(parsed.error().column == 70010);
}

template <int Base>
void compare_with_from_chars(testing::random_source& random, std::string_view prefix) {
  for (int round = 0; round != 3000; ++round) {
    std::string digits(1 + random.below(Base == 2 ? 17 : 6), '0');
    for (char& each : digits) each = "0123456789aBcDeFgHiJkLmNoPqRsTuVwXyZ"[random.below(Base)];
    const std::string sign = random.one_in(2) ? "-" : "", plain = sign + digits;
    std::int16_t ours = 0, theirs = 0;
    const bool fits =
        std::from_chars(plain.data(), plain.data() + plain.size(), theirs, Base).ec == std::errc{};
    const auto status = rz::detail::read_in_base<Base>(sign + std::string(prefix) + digits, ours);
    CHECK(((status == rz::detail::number_status::exact) == fits && ours == theirs));
  }
}

TEST_CASE("bases read as from_chars does") {
  testing::random_source random(3);
  compare_with_from_chars<2>(random, "0b"), compare_with_from_chars<8>(random, "0O");
  compare_with_from_chars<16>(random, "0x"), compare_with_from_chars<16>(random, "");
  compare_with_from_chars<36>(random, "");
}

constexpr rz::escapes doubled{.letters = "'", .meanings = "'", .introducer = '\''};
constexpr rz::escapes braced{.quote_size = 3, .hex = true, .braced_unicode = true};

TEST_CASE("unquote knows C's and JSON's escapes, and a table of the user's") {
  CHECK(rz::unquote<>(R"("\a\?\0\1234\x0041\u00e9\U0001F600\
z")")
            .value() == std::string("\a?\0\1234A\u00e9\U0001F600z", 13));
  CHECK(rz::unquote<rz::json_escapes>(R"("\/\ud83d\uDE00")").value() == "/\U0001F600");
  CHECK(rz::unquote<doubled>("'it''s'").value() == "it's");
  CHECK(rz::unquote<braced>(R"('''\x414\u{e9}''')").value() == "A4\u00e9");
  CHECK(rz::unquote<>("\"").value().empty());
  CHECK(placed(rz::unquote<>(R"("a\400")")) == R"(2+4: the escape `\400` is too large for a byte)");
  CHECK(placed(rz::unquote<>(R"("\x100000041")")).starts_with("1+11: "));
  CHECK(placed(rz::unquote<>(R"("\ud800")")).ends_with("is a surrogate"));
  CHECK(placed(rz::unquote<>(R"("\U00110000")")).ends_with("U+10FFFF"));
  CHECK(placed(rz::unquote<>(R"("a\")")) == R"(2+1: the escape `\` is not finished)");
  CHECK(placed(rz::unquote<rz::json_escapes>(R"("\ud83d\u0041")")) ==
        R"(1+6: the escape `\ud83d` is half of a surrogate pair)");
  CHECK(placed(rz::unquote<rz::json_escapes>("\"\\\u00e9\"")).starts_with("1+3: "));
  CHECK(placed(rz::unquote<braced>(R"('''\u{41''')")).ends_with("lacks its closing brace"));
}

struct notes {
  std::string kept;
  void keep(std::string_view text) { kept += text; }
};
constexpr rz::rule<> words{"words"};
constexpr auto commented(auto... settings) {
  return rz::grammar(
      settings..., rz::skip(" +"), rz::skip("#[0-9]*").map_with(&notes::keep),
      rz::skip("!").map_with([](auto& at, std::string_view) { at.fail("no shouting"); }),
      words = *name >> ";");
}
constexpr auto plainly_commented = commented();
constexpr auto directed_commented = commented(rz::directed);

template <const auto& Grammar, class Engine>
void check_comments() {
  notes state;
  CHECK(rz::parse_with<Grammar, Engine>("#1 m #2#3 n; #4", state));
  CHECK(state.kept == "#1#2#3#4");
  std::string_view rest = "#5 m; #6 n;";
  CHECK(rz::parse_with<Grammar, Engine>(rz::front(rest), state));
  CHECK(state.kept == "#1#2#3#4#5");
  CHECK(placed(rz::parse_with<Grammar, Engine>("m !;", state)) == "2+1: no shouting");
  CHECK(rz::match<Grammar, Engine>("m !;"));
}

TEST_CASE_TEMPLATE("the action of a skip runs once for each match", Engine, rz::descent,
                   rz::lalr1) {
  check_comments<plainly_commented, Engine>(), check_comments<directed_commented, Engine>();
}

constexpr rz::rule<int> sum{"sum"}, term{"term"}, pair{"pair"}, unused{"unused"};
constexpr rz::rule<std::vector<int>> sums{"sums"};
constexpr auto arithmetic = rz::grammar(
    rz::skip(" +"), rz::define("digit", "[0-9]"),
    unused = ("let" >> sum).map_with([](auto& at, int) { return at.state.no_such_member; }),
    term = rz::token("number", "{digit}+").as<int>() | "(" >> sum >> ")" | name.to(0),
    sum = "=" >> rz::operators(term, rz::left(rz::op("+", std::plus{}))));
constexpr auto pairs = rz::grammar(pair = (sum >> "*" >> sum).map(std::multiplies{}), arithmetic);
constexpr auto lists = rz::grammar(arithmetic, pairs, sums = ("@" >> pair | term) % ",");

static_assert(rz::parse<rz::from<arithmetic, term>>("(=1 + 2)").value() == 3);
static_assert(rz::warning_count<lists> == 0);

TEST_CASE_TEMPLATE("a grammar is a part of another, and may start at any rule", Engine, rz::descent,
                   rz::lalr1) {
  CHECK(rz::parse<lists, Engine>("@ =1+2 * =4, 5").value() == std::vector{12, 5});
  constexpr const auto& terms = rz::from<lists, term>;
  CHECK(rz::parse<terms, Engine>("lot").value() == 0);
  CHECK_FALSE(rz::parse<terms, Engine>("let"));  // still a keyword
  CHECK(rz::to_sexpr(rz::parse_tree<terms, Engine>("7").value()) == R"((term (number "7")))");
}

// Its conflict is in a rule that `from` drops.
constexpr rz::rule<> statement{"statement"}, condition{"condition"};
constexpr auto dangling = rz::grammar(rz::expect(1),
                                      statement = "x" | "i" >> condition >> statement |
                                                  "i" >> condition >> statement >> "e" >> statement,
                                      condition = +lit("c"));
static_assert(rz::fits<rz::from<dangling, condition>> &&
              rz::fits<rz::from<dangling, statement>, rz::lalr1>);

TEST_CASE("a line_index gives what locate gives") {
  testing::random_source random(5);
  constexpr std::string_view pieces[] = {"a",      "\r",         "\n",       "\r\n",
                                         "\u00e9", "\U0001F600", "\xF0\x9F", "\x80"};
  for (int round = 0; round != 12; ++round) {
    std::string text = round % 3 == 1 ? "\xEF\xBB\xBF" : "";
    for (int i = 0; i != 40 * round; ++i) text += pieces[random.below(8)];
    const rz::line_index index(text);
    for (std::size_t offset = 0; offset != text.size() + 3; ++offset)
      CHECK(index.locate(offset) == rz::locate(text, offset));
  }
}

}  // namespace
