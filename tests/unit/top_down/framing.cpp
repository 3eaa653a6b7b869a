// Counts, lengths and binary numbers, on every top-down engine and in push parsers.
#include <razbor/push.hpp>
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>
#include <support/random.hpp>
#include <cstdint>
#include <functional>

namespace rz = razbor;
using namespace std::string_view_literals;
using testing::outcome;
using testing::show;

namespace {

constexpr auto shown = [](const auto&... values) { return testing::show_all(values...); };
constexpr auto size = rz::token("size", "-?[0-9]+").as<long long>();
constexpr auto word = rz::token("word", "[a-z]+");
constexpr rz::rule<std::string> value{"value"};

constexpr auto replies_with(auto... settings) {
  return rz::grammar(settings..., value = ("$" >> rz::sized(size >> ":") >> ";").map(shown) |
                                          ("*" >> rz::counted(size >> ":", value)).map(shown) |
                                          ("#" >> rz::sized(size >> ":", *value)).map(shown) |
                                          (word >> (";" | rz::at_end)).map(shown));
}
constexpr auto replies = replies_with(rz::bytes, rz::directed, rz::skip(" +"));
constexpr auto plain_replies = replies_with(rz::bytes, rz::skip(" +"));

// The same language by hand. Gives false, and leaves `text` anywhere, if it has no value in front.
bool read_value(std::string_view& text, std::string& out) {
  const auto skip = [](std::string_view& from) {
    while (from.starts_with(' ')) from.remove_prefix(1);
  };
  const auto take = [&](char c) {
    return skip(text), text.starts_with(c) && (text.remove_prefix(1), true);
  };
  const char sign = take('$') ? '$' : take('*') ? '*' : take('#') ? '#' : 0;
  skip(text);
  const std::string_view run =
      text.substr(0, text.find_first_not_of(sign != 0 ? "0123456789" : "abc"));
  text.remove_prefix(run.size());
  if (run.empty() || (sign == 0 ? !take(';') && !text.empty() : !take(':'))) return false;
  if (sign == 0) return out = run, true;
  std::size_t count = std::stoul(std::string(run));
  if (count > text.size()) return false;
  std::string_view part = text.substr(0, count);
  if (sign != '*') text.remove_prefix(count);
  if (sign == '$') return out = part, take(';');
  std::vector<std::string> items;
  while (sign == '*' ? count-- != 0 : (skip(part), !part.empty()))
    if (!read_value(sign == '*' ? text : part, items.emplace_back())) return false;
  return out = show(items), true;
}

std::string random_value(testing::random_source& random, int depth) {
  const std::size_t sort = random.below(depth == 0 ? 2 : 4);
  const std::size_t count = random.below(4);
  std::string body;
  for (std::size_t i = 0; i != count; ++i)
    body += sort < 2 ? std::string(1, random.pick("ab ;$1:"sv)) : random_value(random, depth - 1);
  const std::string blank = random.one_in(4) ? " " : "";
  if (sort == 0) return blank + std::string(count + 1, 'c') + ";";
  if (sort == 2) return "*" + blank + show(count) + ":" + body;
  return (sort == 1 ? "$" : "#") + show(body.size()) + blank + ":" + body + (sort == 1 ? ";" : "");
}

template <class T>
std::string told(const rz::result<T>& parsed) {
  return outcome(parsed) + (!parsed && parsed.error().incomplete() ? " (incomplete)" : "");
}

template <const auto& Grammar>
std::string pushed(std::string_view text, std::size_t step, const rz::options& limits = {}) {
  rz::push_parser<Grammar> parser(limits);
  for (std::size_t at = 0; at < text.size(); at += step) parser.feed(text.substr(at, step));
  return told(parser.finish());
}

template <const auto& Grammar>
void check_against_hand_written() {
  testing::random_source random(5);
  for (std::size_t round = testing::rounds(300); round != 0; --round) {
    std::string text = random_value(random, 3);
    const std::size_t whole = text.size();
    if (round % 3 == 0) text[random.below(whole)] = random.pick("ab ;$*#012:"sv);
    if (round % 3 == 1) text.resize(random.below(whole));
    CAPTURE(text);
    std::string wanted;
    std::string_view rest = text;
    const bool is_valid = read_value(rest, wanted) && rest.find_first_not_of(' ') == rest.npos;
    const auto parsed = rz::parse<Grammar>(text);
    REQUIRE(static_cast<bool>(parsed) == is_valid);
    if (is_valid) REQUIRE(parsed.value() == wanted);
    if (!is_valid && round % 3 == 1) REQUIRE(parsed.error().incomplete());
    REQUIRE(told(rz::parse<Grammar, rz::ll1>(text)) == told(parsed));
    REQUIRE(pushed<Grammar>(text, 1 + round % 4) == told(parsed));
    REQUIRE(told(rz::match<Grammar>(text)) == (is_valid ? "ok" : told(parsed)));
    REQUIRE(told(rz::match<Grammar, rz::ll1>(text)) == (is_valid ? "ok" : told(parsed)));
    REQUIRE(rz::accepts<Grammar>(text) == is_valid);
    const auto tree = rz::parse_tree<Grammar>(text);
    REQUIRE((tree ? std::string(tree.value().root().text()) : tree.error().message()) ==
            (is_valid ? text : parsed.error().message()));
  }
}

}  // namespace

TEST_CASE("counts and lengths agree with a parser by hand, whole and pushed") {
  check_against_hand_written<replies>();
  check_against_hand_written<plain_replies>();
}

TEST_CASE_TEMPLATE("a count is hostile until its bytes have come", Engine, TOP_DOWN_ENGINES) {
  const auto parsed = [](std::string_view text) { return told(rz::parse<replies, Engine>(text)); };
  CHECK(parsed("*2:$3: ;\n;#4:a; b") == "[ ;\n [a b]]");
  CHECK(parsed("$-1:;") == "1:2: a count or length cannot be negative");
  CHECK(parsed("*99999999999999999999:").starts_with("1:2: number `9"));
  CHECK(parsed("$9223372036854775807:ab") ==
        "1:24: unexpected end of input after 2 of 9223372036854775807 bytes (incomplete)");
  CHECK(parsed("*9223372036854775807:a;") ==
        "1:24: expected `$`, `*`, `#` or word, found end of input (incomplete)");
  CHECK(parsed("#5:$9:ab;;;;;;;;") ==
        "1:7: a length of 9 runs past the end of the sized part that holds it, which has 2 bytes "
        "left");
  CHECK(parsed("#3:*1:a;") == "1:7: expected `$`, `*`, `#` or word, found end of the sized part");
  CHECK(parsed("#3:a;;") ==
        "1:6: expected `$`, `*`, `#`, word or end of the sized part, found `;`");
  CHECK(rz::parse<replies, Engine>(testing::repeat("*1:", 5000)).error().kind ==
        rz::error_kind::too_deep);
}

TEST_CASE("a pushed count has a limit") {
  CHECK(pushed<replies>("$8:12345678;", 1, {.max_token_size = 8}) == "12345678");
  for (const char* text : {"$9:", "*9:", "#9:"})
    CHECK(pushed<replies>(text, 1, {.max_token_size = 8}) ==
          "1:2: this count or length is too large: the limit is 8 (options::max_token_size)");
}

TEST_CASE("a tree has the bytes as a token") {
  CHECK(rz::to_sexpr(rz::parse_tree<replies, rz::ll1>("$ 2:  ;").value()) ==
        R"((value "$" (size "2") ":" ("sized bytes" "  ") ";"))");
}

namespace {

struct headers {
  std::size_t length = 0;
  int runs = 0;
};
constexpr rz::rule<std::string> request{"request"};
constexpr auto requests = rz::grammar(
    rz::directed,
    request = ("length " >> size.map_with([](rz::context<headers>& at, long long given) {
                at.state.length = static_cast<std::size_t>(given), ++at.state.runs;
              }) >>
               "\n" >> rz::sized(rz::empty.map_with([](rz::context<headers>& at) {
                 return ++at.state.runs, at.state.length;
               })) >>
               -rz::lit("!"))
                  .map(shown));

constexpr rz::rule<long long> matrix{"matrix"};
constexpr rz::rule<long long(long long)> rows{"rows"};
constexpr auto add = [](long long sum, long long item) { return sum + item; };
constexpr auto matrices = rz::grammar(
    rz::skip(" +"), matrix = (size >> "x" >> rows([](auto&, long long width) {
                                return width;
                              })).map([](long long, long long sum) { return sum; }),
    rows = rz::counted(size,
                       rz::counted(rz::empty.map_with([](auto& at) { return at.inherited; }), size)
                           .fold(0LL, add))
               .fold(0LL, add));

int conversions = 0;
constexpr auto hexadecimal = rz::token("hex", "[0-9a-f]+").map([](std::string_view digits) {
  return ++conversions, std::stoi(std::string(digits), nullptr, 16);
});
constexpr rz::rule<std::string_view> chunk{"chunk"};
constexpr auto tried = rz::grammar(
    rz::directed, value = (chunk >> "!" || chunk >> "?" || rz::token("rest", ".+")).map(shown),
    chunk = rz::sized(hexadecimal >> ":"));

}  // namespace

TEST_CASE_TEMPLATE("a count may come from the state, and no action runs twice", Engine, rz::descent,
                   rz::ll1) {
  headers good;
  CHECK(outcome(rz::parse_with<requests, Engine>("length 3\n!\n!!", good)) == "!\n!");
  headers bad;
  CHECK(outcome(rz::parse_with<requests, Engine>("length 3\nabcd", bad)) ==
        "2:4: expected `!` or end of input, found unreadable text `d`");
  CHECK((good.runs == 2 && bad.runs == 2));
  CHECK(outcome(rz::parse<matrices, Engine>("2 x 3  1 2  3 4  5 6")) == "21");
  CHECK(outcome(rz::parse<matrices, Engine>("2 x 2  1 2  3")) ==
        "1:14: expected size, found end of input");
  CHECK(outcome(rz::parse<matrices, Engine>("0 x 1000")) == "0");
  CHECK(rz::parse<matrices, Engine>("0 x 1000000000000").error().kind == rz::error_kind::too_long);
}

TEST_CASE_TEMPLATE("a count within attempts is worked out once", Engine, BACKTRACKING_ENGINES) {
  conversions = 0;
  CHECK(outcome(rz::parse<tried, Engine>("a:0123456789?")) == "0123456789");
  CHECK(conversions == 1);
  CHECK(outcome(rz::parse<tried, Engine>("a:01")) == "a:01");
  CHECK(outcome(rz::match<tried, Engine>("2:\n\n.")) == "3:1: expected `!` or `?`, found rest `.`");
  CHECK(conversions == 3);
}

namespace {

constexpr rz::rule<std::tuple<std::uint16_t, std::int32_t, float, double, signed char>> record{
    "record"};
constexpr auto binary = rz::grammar(
    rz::bytes, rz::directed,
    record = rz::big_endian<std::uint16_t> >> rz::little_endian<std::int32_t> >>
             rz::big_endian<float> >> rz::little_endian<double> >> rz::big_endian<signed char>);
constexpr std::string_view numbers =
    "\x01\x02"
    "\xFE\xFF\xFF\xFF"
    "\x3F\xC0\0\0"
    "\0\0\0\0\0\0\x04\xC0"
    "\x80"sv;

}  // namespace

TEST_CASE_TEMPLATE("binary numbers", Engine, rz::descent, rz::ll1, rz::lalr1) {
  static_assert(std::get<3>(rz::parse<binary, Engine>(numbers).value()) == -2.5);
  CHECK(outcome(rz::parse<binary, Engine>(numbers)) == "<258 -2 1.500000 -2.500000 -128>");
  CHECK(
      told(rz::parse<binary, Engine>(numbers.substr(0, 5))) ==
      R"(1:3: expected 4 bytes, found unfinished 4 bytes (the input ends at 1:6) `\xFE\xFF\xFF` (incomplete))");
  CHECK(pushed<binary>(numbers, 1) == outcome(rz::parse<binary, Engine>(numbers)));
}
