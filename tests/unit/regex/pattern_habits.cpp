#include <razbor/regex/pattern_habits.hpp>
#include <doctest/doctest.h>
#include <support/random.hpp>
#include <ostream>
#include <string>
#include <vector>

namespace {

using namespace razbor::detail;

constexpr chars modes[] = {to_chars("initial"), to_chars("comment")};
constexpr pattern_setting in_token{false, false, {modes, 2}};

void check_all(const std::string_view& advice, std::initializer_list<std::string_view> patterns,
               const pattern_setting& setting = in_token) {
  for (const std::string_view pattern : patterns) {
    CAPTURE(pattern);
    const buffer<found_habit> found = find_habits(to_chars(pattern), setting);
    CHECK((found.size == 1 && found[0].advice == &advice));
  }
}

TEST_CASE("habits from other dialects") {
  check_all(habit::lazy, {R"(\/\*.*?\*\/)", "a+?b", "a??", "a{2,}?", "(?x: a * ? )"});
  check_all(habit::boundary, {R"(\bcat\b)"});
  check_all(habit::back_reference, {R"((a|b)\1)", R"(a\9)"});
  check_all(habit::idle_escape, {R"(\Acat\z)", R"([\h]+)", R"(\e)", R"(a\B)"});
  check_all(habit::line_start, {"(^a)", "(^|,)a", "^a|^b"});
  check_all(habit::line_end, {"a(,|$)", "a$|b$", "(a$)"});
  check_all(habit::line_start, {"^a"}, {true, false, {}});
  check_all(habit::line_end, {"a$"}, {true, false, {}});
  check_all(habit::bare_posix_class, {"[:alpha:]+", "[^:digit:]", "[_:alnum:]+", "[:alpha:_]"});
  check_all(habit::intersection, {"[a-z&&[^aeiou]]"});
  check_all(habit::quote,
            {R"("[a-z]+")", R"(".*")", R"("\d")", R"("[^\"]*")", R"(".*"|'.*')", R"x("(a|b)*")x"});
  check_all(habit::slash, {"</[a-z]+>", R"(\d\d/\d\d)", "<br/>", R"(HTTP/1\.1)", "https?:/[a-z]+",
                           "[a-z]{2}/[a-z]{2}", R"((0[1-9]|1[0-2])/\d+)", "1/2"});
}

TEST_CASE("habits from flex") {
  check_all(habit::end_of_file, {"<<EOF>>"});
  check_all(habit::start_condition, {"<STRING>[a-z]+", "<A,B>x", "<*>.", "<comment>."});
  check_all(habit::high_bytes,
            {R"([a-z\200-\377]+)", R"([\x80-\xff])", R"([\x7f-\xff])", R"(\xEF\xBB\xBF)"});
}

TEST_CASE("sound patterns have none") {
  for (const std::string_view pattern : {"^[a-z]+$",
                                         "$[a-z]+",
                                         "a^b",
                                         "($[a-z]+)",
                                         "(a+)?",
                                         "[0-9]{2}?",
                                         R"(\*?)",
                                         "[*?]",
                                         R"([\b])",
                                         R"(\0)",
                                         R"(\33\[)",
                                         R"(\\b)",
                                         R"(\u{E9}?\p{L}\x41)",
                                         "[[:alpha:]]",
                                         "[:;]",
                                         "[_[:alnum:][:^space:]]",
                                         R"(\xE9\xE8)",
                                         R"x("(*"|"*)")x",
                                         "&&",
                                         "[&|]",
                                         R"("*/")",
                                         R"("[]")",
                                         R"("[[")",
                                         R"(".*"|"->*")",
                                         R"(\"[^"]*\")",
                                         R"([a-z]+/\()",
                                         R"([0-9]+/\.\.)",
                                         "ab/cd",
                                         "</[^=]",
                                         ":/[^=]",
                                         R"(<\/[a-z]+>)",
                                         "<BR>",
                                         "<b>x",
                                         R"(<B>[^<]*<\/B>)",
                                         "<<|<=",
                                         R"([\xc0-\xff])",
                                         R"([^\x00-\xff])",
                                         R"([\x80-\x9f])",
                                         "[a-z]{-}[aeiou]+",
                                         "(?i:a)?",
                                         "(?#.*?)a",
                                         "(?x: a /* 1/2 */ b)"}) {
    CAPTURE(pattern);
    CHECK(find_habits(to_chars(pattern), in_token).size == 0);
  }
  CHECK(find_habits(to_chars(R"([\200-\377\x80-\xff])"), {false, true, {}}).size == 0);
}

TEST_CASE("a finding lies within its pattern, however malformed") {
  testing::random_source random(1);
  constexpr std::string_view alphabet = R"(\\[[]]""(()?x:#{}/*<>^$&-.A1d|)";
  for (std::size_t round = 0; round != testing::rounds(20000); ++round) {
    std::vector<char> text(random.below(9));
    for (char& c : text) c = random.pick(alphabet);
    const chars pattern{text.data(), text.size()};
    for (const found_habit& found : find_habits(pattern, in_token))
      CHECK((found.text.data >= pattern.data && found.text.end() <= pattern.end()));
  }
}

}  // namespace
