// The syntax of patterns. Most cases are compiled at run time, which costs the build nothing.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <cctype>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include "lexemes.hpp"
#include "run_time_lexer.hpp"

namespace rz = razbor;
using namespace std::string_view_literals;
using testing::findings;
using testing::run_time_lexer;

namespace {

using texts = std::initializer_list<std::string_view>;

template <class... Settings>
run_time_lexer compile(std::string_view pattern, const Settings&... settings) {
  return run_time_lexer([&](auto add) { add(rz::token("it", pattern), settings...); });
}

bool is_one_token(const run_time_lexer& lexer, std::string_view text) {
  const auto tokens = lexer.tokenize(text);
  return tokens.size() == 1 && tokens[0].kind != rz::unreadable;
}

template <class... Settings>
void check(std::string_view pattern, texts valid, texts invalid, const Settings&... settings) {
  INFO("pattern ", std::string(pattern));
  const run_time_lexer lexer = compile(pattern, settings...);
  REQUIRE(lexer.fault() == "");
  for (const std::string_view text : valid)
    CHECK_MESSAGE(is_one_token(lexer, text), std::string(text));
  for (const std::string_view text : invalid)
    CHECK_FALSE_MESSAGE(is_one_token(lexer, text), std::string(text));
}

TEST_CASE("operators and their precedence") {
  check("ab|cd*", {"ab", "c", "cddd"}, {"abd", "cdcd", "acd"});
  check("(ab)+c?", {"ab", "ababc"}, {"abb", "c", "abcc"});
  check("a b", {"a b"}, {"ab"});
  check("a^b$c", {"a^b$c"}, {"abc"});
  check("<a>]}", {"<a>]}"}, {"a"});
}

TEST_CASE("counts") {
  check("a{3}", {"aaa"}, {"aa", "aaaa"});
  check("a{2,}", {"aa", "aaaaaaa"}, {"a"});
  check("ba{0,2}", {"b", "ba", "baa"}, {"baaa"});
  check("ba{0}", {"b"}, {"ba"});
  check("ba{0,}", {"b", "baaa"}, {"bb"});
  check("ab{2}", {"abb"}, {"abab"});
  check("(a{2}b){1,2}", {"aab", "aabaab"}, {"ab", "aabaabaab"});
  check("a{2}{3}", {"aaaaaa"}, {"aaaaa", "aaaaaaaa"});
  check("(a?){2}b", {"b", "ab", "aab"}, {"aaab"});
  check("я{2}", {"яя"}, {"я"});
  check("a{1000}", {std::string(1000, 'a')}, {std::string(999, 'a')});
}

TEST_CASE("quoted text and escapes") {
  check(R"("a*[b]|/$")", {"a*[b]|/$"}, {"a"});
  check(R"("ab"+)", {"abab"}, {"abb"});
  check(R"("\"\n\\"x"")", {"\"\n\\x"}, {"\"n\\x"});
  check(R"(\a\b\f\n\r\t\v)", {"\a\b\f\n\r\t\v"}, {"abfnrtv"});
  check(R"(\101\60\0\1234)", {"A0\0S4"sv}, {"A0"});
  check(R"(\x41\x9z\x414)", {"A\tzA4"}, {"A"});
  check(R"(\u{44F}\u{1F600}\xE9)", {"я😀é"}, {"я😀\xE9"});
  check(R"(\.\*\/\q\$)", {".*/q$"}, {"a*/q$"});
  check("a\0b"sv, {"a\0b"sv}, {"a"});
}

TEST_CASE("classes") {
  check("[]a-c-]", {"]", "b", "-"}, {"d", "\\"});
  check("[^]a]", {"b", "\n", "я"}, {"]", "a"});
  check(R"([-^."*/$[])", {"-", "^", ".", "\"", "*", "/", "$", "["}, {"a"});
  check(R"([\x41-\103\]\n])", {"A", "C", "]", "\n"}, {"D", "n"});
  check(R"([а-я\u{1F600}-\u{1F602}])", {"а", "я", "😁"}, {"ё", "Я", "😃"});
  check("[a-z]{-}[aeiou]{+}[0-1]", {"b", "1"}, {"a", "2"});
  check(R"(\d\w\s)", {"1_ ", "9z\n"}, {"a_ ", "1я ", "1__"});
  check(R"(\D\W\S)", {"я я"}, {"1 a", "aaa", "a  "});
  check(R"([^\d\s])", {"a"}, {"1", "\t"});
  check(R"([\p{Lu}\d]\P{L})", {"Я1", "1-"}, {"я1", "Яя"});
}

TEST_CASE("POSIX classes are those of the C locale") {
  using test = int (*)(int);
  const std::pair<std::string, test> classes[] = {
      {"alnum", isalnum}, {"alpha", isalpha}, {"blank", isblank}, {"cntrl", iscntrl},
      {"digit", isdigit}, {"graph", isgraph}, {"lower", islower}, {"print", isprint},
      {"punct", ispunct}, {"space", isspace}, {"upper", isupper}, {"xdigit", isxdigit}};
  for (const auto& known : classes) {
    const std::string plain = "[[:" + known.first + ":]]";
    const std::string negated = "[[:^" + known.first + ":]]";
    const run_time_lexer in = compile(plain, rz::bytes);
    const run_time_lexer out = compile(negated, rz::bytes);
    int wrong = 0;
    for (int code = 0; code != 256; ++code) {
      const std::string text(1, static_cast<char>(code));
      const bool member = code < 128 && known.second(code) != 0;
      wrong += is_one_token(in, text) != member || is_one_token(out, text) == member;
    }
    CHECK_MESSAGE(wrong == 0, plain);
  }
}

TEST_CASE("a dot is one well-formed character, or with bytes one byte") {
  const texts malformed = {"\x80",         "\xC0\x80",         "\xD1", "\xE0\x9F\xBF",
                           "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"};
  check(".", {"a", "\0"sv, "я", "€", "\xF4\x8F\xBF\xBF"}, {"\n", "ab"});
  check(".+", {}, malformed);
  check("[^a]+", {"\n"}, malformed);
  check(".+", malformed, {"\n"}, rz::bytes);
  check("..", {"я"}, {"€"}, rz::bytes);
  check(R"([\x80-\xFF]\351я)", {"\xFF\xE9я"}, {"\xFFéя"}, rz::bytes);
}

TEST_CASE("group options and comments") {
  check("(?i:ab[c-d]я)e", {"ABDЯe", "abcяe"}, {"abcяE"});
  check("(?i:a(?-i:b)[^c])", {"Abd"}, {"ABd", "abC"});
  check("(?s:.).", {"\na"}, {"a\n"});
  check(R"((?x: a b+ /* note */ " " [ ] \  ))", {"abb   "}, {"a b   "});
  check("a(?# note )+", {"aa"}, {"a note "});
}

TEST_CASE("named definitions act as groups") {
  const auto digit = rz::define("DIGIT", "[0-9]");
  const auto pair = rz::define("pair", "x|{DIGIT}{2}");
  check("a{pair}+b", {"axb", "a12x34b"}, {"ax", "a1b"}, digit, pair);
  check("{pair}{2}", {"x12", "1234"}, {"x", "123"}, pair, digit);
  check("(?i:{pair})", {"X"}, {"Y"}, digit, pair);
  CHECK(compile("{a}", rz::define("a", "x{a}")).fault().find("uses itself") != std::string::npos);
}

TEST_CASE("a malformed pattern is refused with its place and cause") {
  struct mistake {
    std::string_view pattern;
    std::string place;
    std::string cause;
  };
  const mistake mistakes[] = {{"a(b", "offset 1", "never closed"},
                              {"ab)", "offset 2", "closes nothing"},
                              {"a[b", "offset 1", "never closed"},
                              {"a\"b", "offset 1", "never closed"},
                              {"a|*", "offset 2", "nothing to repeat"},
                              {"a||b", "offset 2", "is empty"},
                              {"[z-a]", "offset 1", "backwards"},
                              {"a{3,2}", "offset 1", "backwards"},
                              {"a{1001}", "offset 1", "at most 1000"},
                              {"a{2", "offset 1", "a count is written"},
                              {"a\\", "offset 1", "backslash"},
                              {"\\xg", "offset 0", "hexadecimal"},
                              {"\\u{D800}", "offset 0", "no such code point"},
                              {"\\u{110000}", "offset 0", "no such code point"},
                              {"a\xFF", "offset 1", "not valid UTF-8"},
                              {"[[:letter:]]", "offset 1", "unknown POSIX class"},
                              {"\\p{Greek}", "offset 0", "unknown property"},
                              {"[a]{-}[a]", "offset 0", "no character"},
                              {"a{name}", "offset 1", "razbor::define"},
                              {"(?=a)", "offset 0", "options of a group"},
                              {"(a/b)", "offset 2", "trailing context"},
                              {"a/b/c", "offset 3", "at most one"},
                              {"a+/b+", "offset 2", "vary in length"},
                              {"a*/b", "token it", "empty string"},
                              {"(a{1000}){1000}", "token it", "limit of 60000"},
                              {R"(a""{1000}{1000}{1000})", "token it", "limit of 60000"},
                              {"ab{0}{1000}{1000}{1000}", "token it", "limit of 60000"},
                              {"[ab]*a[ab]{20}", "token it", "too large"}};
  for (const mistake& known : mistakes) {
    const std::string fault = compile(known.pattern).fault();
    INFO(std::string(known.pattern), " gives ", fault);
    CHECK(fault.find(known.place) != std::string::npos);
    CHECK(fault.find(known.cause) != std::string::npos);
  }
}

constexpr auto fixed_tail = rz::pattern("[a-zа-я]+/€.");
constexpr auto fixed_head = rz::pattern("(я|a)./[0-9]*;");
constexpr auto line_start = rz::pattern("^(?s:.)");
constexpr auto whole_line = rz::pattern("^[a-z]+$");

TEST_CASE("trailing context counts characters, on whichever side has a fixed length") {
  CHECK(findings<fixed_tail>("aя€я b€") == "0:aя");
  CHECK(findings<fixed_head>("я€12; a1; a12") == "0:я€ 9:a1");
}

TEST_CASE("anchors") {
  CHECK(findings<whole_line>("ab\nc d\nef\ngh") == "0:ab 7:ef 10:gh");
  CHECK(findings<whole_line>("ab\r\ncd\ref\n") == "0:ab 4:cd 7:ef");
  CHECK(findings<line_start>("\r\n\r\r\na") == "0:\r 2:\r 3:\r 5:a");
  CHECK(findings<whole_line>("\xEF\xBB\xBFxy\n") == "3:xy");
}

constexpr auto optional_digits = rz::pattern("{digit}*", rz::define("digit", "[0-9]"));
constexpr auto high_bytes = rz::pattern(R"([\x80-\xFF]+)", rz::bytes);

TEST_CASE("a pattern may match the empty string, which a search passes over") {
  static_assert(rz::matches<optional_digits>(""));
  CHECK(rz::matches<optional_digits>({}));
  CHECK_FALSE(rz::matches<optional_digits>("1a"));
  CHECK_FALSE(rz::matches<high_bytes>(""));
  CHECK(findings<optional_digits>("a12я\xFF"
                                  "3") == "1:12 6:3");
  CHECK(findings<optional_digits>({}) == "");
}

TEST_CASE("with bytes a byte-order mark is data") {
  CHECK(findings<high_bytes>("\xEF\xBB\xBFx\xFF") == "0:\xEF\xBB\xBF 4:\xFF");
}

}  // namespace
