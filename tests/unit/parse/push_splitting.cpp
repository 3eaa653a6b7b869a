// Where pushed input is split changes nothing: the value or the error is that of a whole parse.
#include <razbor/push.hpp>
#include <doctest/doctest.h>
#include <support/outcome.hpp>
#include <support/random.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace rz = razbor;
using namespace testing;
using rz::lit;

namespace {

using pieces = std::vector<std::string_view>;

std::string in_full(const rz::result<std::string>& parsed) {
  if (parsed) return parsed.value();
  const rz::error& error = parsed.error();
  return show_all(outcome(parsed), static_cast<int>(error.kind), error.offset, error.found());
}

template <const auto& Grammar, class Engine>
std::string pushed(const pieces& input) {
  rz::push_parser<Grammar, Engine> parser;
  // Each piece is an allocation that ends with the call, for AddressSanitizer to watch.
  for (const std::string_view piece : input) {
    const std::vector<char> copy(piece.begin(), piece.end());
    parser.feed({copy.data(), copy.size()});
  }
  return in_full(parser.finish());
}

pieces cut_every(std::string_view text, std::size_t size) {
  pieces parts;
  for (std::size_t at = 0; at < text.size(); at += size) parts.push_back(text.substr(at, size));
  return parts;
}

class splitter {
 public:
  template <const auto& Grammar>
  static splitter of() {
    return {[](std::string_view text) { return in_full(rz::parse<Grammar, rz::lalr1>(text)); },
            pushed<Grammar, rz::ll1>, pushed<Grammar, rz::lalr1>};
  }

  void at_every_byte(std::string_view text) const {
    INFO(text);
    const std::string wanted = whole(text);
    for (std::size_t at = 0; at <= text.size(); ++at)
      check({text.substr(0, at), text.substr(at)}, wanted);
    check(cut_every(text, 1), wanted);
  }

  // Texts joined from `fragments`, most of them wrong somewhere.
  void random_texts(const pieces& fragments) const {
    random_source random(1);
    for (std::size_t round = rounds(40); round != 0; --round) {
      std::string text;
      for (std::size_t count = random.below(9); count != 0; --count) text += random.pick(fragments);
      at_every_byte(text);
    }
  }

  // Long enough for the parser to drop the start of its buffer more than once.
  void long_text(std::string_view unit, std::string_view ending) const {
    INFO(unit, ending);
    const std::string text = repeat(unit, 9000 / unit.size()) + std::string(ending);
    const std::string wanted = whole(text);
    for (const std::size_t size : {1U, 97U, 4099U}) check(cut_every(text, size), wanted);
  }

  std::string (*whole)(std::string_view);
  std::string (*with_ll1)(const pieces&);
  std::string (*with_lalr1)(const pieces&);

 private:
  void check(const pieces& input, const std::string& wanted) const {
    INFO(input.size(), " pieces, the first of size ", input.empty() ? 0 : input[0].size());
    REQUIRE(with_ll1(input) == wanted);
    REQUIRE(with_lalr1(input) == wanted);
  }
};

constexpr auto placed = [](auto& at, const auto&... values) {
  if (at.text == "fail") at.fail("failed");
  return '(' + show_all(at.span.begin, at.text, values...) + ')';
};
constexpr auto append = [](std::string all, const std::string& more) {
  return std::move(all) + more;
};
constexpr auto no_text = [] { return std::string(); };
constexpr auto name = rz::token("name", "[a-zа-я€😀]+");
constexpr rz::rule<std::string> items{"items"}, item{"item"}, piece{"piece"};

constexpr auto data = rz::grammar(
    rz::skip(R"([ \r\n]+)"), rz::skip(R"(\/\*([^*]|\*+[^*/])*\*+\/)"),
    items = (*item).fold(no_text, append),
    item = name.map_with(placed) | (lit("/") | "*" | "." | "...").map_with(placed) |
           rz::token("number", R"([0-9]+(\.[0-9]+)?(e[0-9]+)?)").as<double>().map_with(placed) |
           ("[" >> rz::token("string", "'[^']*'") >> items >> "]").map_with(placed));

TEST_CASE("UTF-8, line ends, comments, and tokens that start like longer ones") {
  const splitter split = splitter::of<data>();
  CHECK(split.whole("да 1.e") == "(0 да да)(5 1 1.000000)(6 .)(7 e e)");
  for (const char* text : {"", "да €😀 ['a\r\nb' 1.5e3 1.e 12e] .. .... /* x **/ / *", "\uFEFFa ?",
                           "\xEF\xBB\xBF", "\xEF\xBB", "\xEF", "\xEF\xBB\xBF\xEF\xBB\xBF",
                           "a\r\n\r\nб\r]", "a /* open", "['open", "a\xF0\x9F\x98", "a \xE2\x82z",
                           "['\xC0\x80']", "a ['' b fail]", "1 1e999 ", "[ name", "a 中", "['' a"})
    split.at_every_byte(text);
  split.random_texts(
      {"a", "я", "😀", "1", ".", "e", " ", "\r", "\n", "/*", "*/", "[''", "'", "]", "\xF0\x9F"});
  for (const char* ending : {"", "я ]", "\r\n['open", " fail"})
    split.long_text("['€' я 1.5]\r\n", ending);
  split.long_text("я😀 ", "?");
  split.long_text("/* a */ ", "]");
}

constexpr auto quoted = rz::exclusive_mode("quoted");
constexpr auto interpolation = rz::grammar(
    rz::skip(" +"), items = (*item).fold(no_text, append),
    item = name.map_with(placed) |
           (lit("'").push(quoted) >> *piece >> lit("'").in(quoted).pop()).map_with(placed),
    piece = rz::token("text", R"([^'$]+|\$)").in(quoted).map_with(placed) |
            lit("${").in(quoted).push(rz::initial_mode) >> items >> lit("}").pop());

TEST_CASE("modes") {
  const splitter split = splitter::of<interpolation>();
  for (const char* text : {"a 'b $ ${ c 'я${d}}' } $' e", "'${a", "'a", "a }"})
    split.at_every_byte(text);
  split.random_texts({"'", "'", "${", "$", "}", "a", " "});
  split.long_text("'a ${b}' ", "'${?");
}

constexpr auto outline = rz::grammar(
    rz::indentation(), rz::skip(R"(#[^\r\n]*)"), rz::skip(R"(\\\r?\n)").joins_lines(),
    items = (*item).fold(no_text, append),
    item = (name.map_with(placed) >> -("(" >> *name >> ")") >> rz::newline >>
            -(rz::indent >> item >> items >> rz::dedent))
               .map([](const auto&... values) { return '{' + show_all(values...) + '}'; }));

TEST_CASE("indentation") {
  const splitter split = splitter::of<outline>();
  CHECK(split.whole("a\n b") == "{(0 a a) - <{(3 b b) - -} >?}");
  for (const char* text : {"a\r\n  b (c\nd)\r\n\r\n # note\n    e \\\n(f)\ng", "a\n    b\n  c\n",
                           "a\n b\n  c\n  ", " a", "a (\n", "a\n\tb\n        c"})
    split.at_every_byte(text);
  split.random_texts({"a\n", "a\r\n", "a", " ", "  ", "\n", "\r", "#", "()", "(", "\\\n"});
  split.long_text("a\r\n  b\r\n    c\r\n", "   d");
  split.long_text("a\n  b\n # note\n  c\n", "");
}

constexpr auto anchored = rz::grammar(
    rz::skip(R"([ \r\n])"), items = (*item).fold(no_text, append),
    item = (rz::token("first", "^a+") >> rz::empty).map_with(placed) |
           rz::token("last", "a+$").map([](std::string_view text) { return show(text) + '$'; }) |
           rz::token("call", R"(aa/\ *\()").map([](std::string_view text) {
             return show(text) + '!';
           }) |
           (lit("a") | "(").map_with(placed));

TEST_CASE("anchors and trailing context") {
  const splitter split = splitter::of<anchored>();
  CHECK(split.whole("aa aa  ( aa\n") == "(0 aa aa)aa!(7 ()aa$");
  for (const char* text : {"aa aa  ( aa\naa aa\r\naa aa",
                           "\xEF\xBB\xBF"
                           "aa a",
                           " aa  ?"})
    split.at_every_byte(text);
  split.random_texts({"a", "aa", " ", "(", "\n", "\r"});
  split.long_text("aa aa (\n", "?");
  split.long_text(" aa", "");
}

}  // namespace
