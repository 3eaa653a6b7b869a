// Textbook patterns with their minimal automata, and patterns that must be refused.
#include <doctest/doctest.h>
#include <support/outcome.hpp>
#include <support/pattern_lexer.hpp>

using namespace testing;

namespace {

using texts = std::vector<std::string_view>;

void check_pattern(std::string_view pattern, std::size_t states, const texts& valid,
                   const texts& invalid) {
  INFO(std::string(pattern));
  const pattern_lexer lexer({pattern});
  REQUIRE(lexer.fault == "");
  CHECK(lexer.tables.automaton.state_count() - 1 == states);  // less the dead state
  for (const std::string_view text : valid) CHECK_MESSAGE(lexer.matches(text), std::string(text));
  for (const std::string_view text : invalid)
    CHECK_FALSE_MESSAGE(lexer.matches(text), std::string(text));
}

// Whether two automata are the same but for the numbers of their states.
void check_table(std::string_view pattern, std::string_view inputs,
                 const std::vector<std::vector<int>>& rows, std::size_t first_final) {
  const pattern_lexer lexer({pattern});
  const detail::token_tables& tables = lexer.tables;
  std::vector<std::size_t> ours(rows.size());
  ours[0] = tables.automaton.starts[0];
  for (std::size_t state = 0; state != rows.size(); ++state) {
    CHECK((tables.automaton.labels[ours[state]] != 0) == (state >= first_final));
    for (std::size_t i = 0; i != inputs.size(); ++i) {
      const std::size_t next =
          next_state(tables, ours[state], tables.class_of_byte[detail::byte_at(&inputs[i])]);
      if (rows[state][i] < 0) {
        CHECK(next == 0);
        continue;
      }
      std::size_t& known = ours[static_cast<std::size_t>(rows[state][i])];
      if (known == 0) known = next;
      CHECK(known == next);
    }
  }
}

}  // namespace

TEST_CASE("RE1 to RE4: languages and minimal state counts") {
  check_pattern("(a|b)*a(a|b)(a|b)", 8, {"aaa", "abb", "bbaba"}, {"ab", "bbb", "abbb", ""});
  check_pattern("(a|b)*abb", 4, {"abb", "babb"}, {"ab", "abba", ""});
  check_pattern("[0-9]+([-+*/][0-9]+)*", 2, {"7", "12+3*45", "1/2-3"},
                {"+1", "1+", "1++2", "1a", ""});
  check_pattern(R"([0-9]+(\.[0-9]+)?(E[-+]?[0-9]+)?)", 7, {"5", "3.14", "6E2", "1.5E-3"},
                {"1.", ".5", "1E", ""});
}

TEST_CASE("RE5 and RE6: the minimal tables") {
  check_table("(a|b)*a(a|b)(a|b)", "ab",
              {{1, 0}, {2, 3}, {4, 5}, {6, 7}, {4, 5}, {6, 7}, {2, 3}, {1, 0}}, 4);
  check_table("[0-9]+([-+*/][0-9]+)*", "7+", {{1, -1}, {1, 0}}, 1);
}

TEST_CASE("RE7: products of finite languages") {
  const auto language = [](std::string_view pattern) {
    const pattern_lexer lexer({pattern});
    std::vector<std::string> words{""};
    std::vector<std::string> found;
    for (std::size_t i = 0; words[i].size() != 8; ++i) {
      if (lexer.matches(words[i])) found.push_back(words[i]);
      for (const char letter : {'a', 'b', 'c'}) words.push_back(words[i] + letter);
    }
    return show(found);
  };
  CHECK(language("(a|abb)(bbc|c)") == "[ac abbc abbbbc]");
  CHECK(language("(a|ab){2}") == "[aa aab aba abab]");
}

TEST_CASE("TK1 to TK7: token patterns") {
  check_pattern(R"(\"([^"\\\n]|\\[nt\\"])*\")", 4,
                {R"("Hello, world!")", R"("This \"string\" is valid.")", R"("Hello\nworld\t!")",
                 R"("Quotes are written this way: \\\".")", R"("")"},
                {R"("abc)", R"("a\q")", R"("a"b")", R"("a\")"});
  check_pattern(R"('([^'\n]|'')*')", 3, {"'Hello, world!'", "'I don''t know.'", "''"},
                {"'don't'", "'abc", "'''"});
  check_pattern(R"((\$|0[xX])[0-9A-Fa-f]+)", 4, {"$c001c0De", "0xCa5EFeED"},
                {"$", "0x", "0xG1", "c001"});
  check_pattern(R"([A-Z]:\\([^*|\\:"<>?/\n]+(\\[^*|\\:"<>?/\n]+)*)?)", 6,
                {R"(C:\Windows\winmine.exe)", R"(D:\WebServer\home\site.by\www\.htaccess)",
                 R"(Z:\autoexec.bat)", R"(N:\testfile.)", R"(X:\testfile2)", R"(C:\)", R"(C:\a b)"},
                {"C:", R"(c:\a)", R"(C:\a\\b)", R"(C:\a?)", R"(C:\a\)"});
  check_pattern("[01]+[bB]|[0-7]+[oO]|[0-9][0-9A-Fa-f]*[hH]", 6,
                {"01101011B", "54212110o", "51245H", "0B8Ch"}, {"B8Ch", "102b", "78o", "123"});
  check_pattern("[A-Za-z_][A-Za-z0-9_]*", 2,
                {"abCde", "x0", "Y", "z_1", "test_value_is_here", "_", "__custom"}, {"0x", "a-b"});
  check_pattern(
      R"([A-Za-z0-9.]+@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*)", 4,
      {"test@localhost", "user@example.org", "first.last@mail.example.org", "a.b.c@d-e-f.com"},
      {"@x", "a@", "a@b..c", "a@b.", "a_b@c"});
}

TEST_CASE("a malformed pattern is refused with its place and cause") {
  const struct {
    std::string_view pattern;
    std::size_t offset;
    const char* cause;
  } cases[] = {
      {"ab(c", 2, "never closed"},
      {"ab)c", 2, "closes nothing"},
      {"a[bc", 1, "never closed"},
      {"a[]", 1, "never closed"},
      {"a\"bc", 1, "never closed"},
      {"a{b", 1, "never closed"},
      {"*a", 0, "nothing to repeat"},
      {"a|+", 2, "nothing to repeat"},
      {"(?a)", 0, "options"},
      {"{2}", 0, "nothing to repeat"},
      {"a||b", 2, "empty"},
      {"a()", 2, "empty"},
      {"a|", 2, "empty"},
      {"ab\\", 2, "backslash"},
      {"x[z-a]", 2, "backwards"},
      {"a{3,2}", 1, "backwards"},
      {"a{2", 1, "count"},
      {"a{99999999999999999999}", 1, "at most"},
      {"\\xg", 0, "hexadecimal"},
      {"\\u{110000}", 0, "code point"},
      {"\\u{D800}", 0, "code point"},
      {"\\u{}", 0, "code point"},
      {"a\xFF", 1, "UTF-8"},
      {"a\xC3", 1, "UTF-8"},
      {"[^\\s\\S]", 0, "no character"},
      {"a{name}", 1, "razbor::define"},
  };
  for (const auto& [pattern, offset, cause] : cases) {
    const pattern_lexer lexer({pattern});
    INFO(lexer.fault);
    CHECK(lexer.fault.starts_with("token A has a malformed pattern"));
    CHECK(lexer.fault.find("at offset " + show(offset) + ",") != std::string::npos);
    CHECK(lexer.fault.find(cause) != std::string::npos);
  }
}

TEST_CASE("a pattern that is too large is refused") {
  const std::string nested = repeat("(", 5000) + "a" + repeat(")", 5000);
  for (const std::string_view pattern :
       texts{"((a{1000}){1000}){1000}", "(a|b)*a(a|b){30}", "(a?){1000}b", nested})
    CHECK(pattern_lexer({pattern}).fault.starts_with("token A "));
}

TEST_CASE("any text is a pattern or is refused") {
  const texts pieces{"a", "b", "(", ")",  "[",  "]",   "^",   "-",    "{",   "}",   "2",    ",",
                     "|", "*", "+", "?",  "\\", "\"",  "/",   "$",    ".",   ":",   "\\u{", "\\x",
                     "é", " ", "i", "(?", "[:", "\\d", "{-}", "\xC3", "{0}", "(?x:"};
  random_source random(7);
  for (std::size_t round = rounds(2000); round != 0; --round) {
    std::string text;
    for (std::size_t length = random.between(1, 7); length != 0; --length)
      text += random.pick(pieces);
    // With nothing after it, so that a sanitizer sees any read past the end.
    const std::vector<char> exact(text.begin(), text.end());
    const pattern_lexer lexer({{exact.data(), exact.size()}});
    REQUIRE_MESSAGE((lexer.fault.empty() ? lexer.tables.automaton.state_count() > 2
                                         : lexer.fault.starts_with("token A ")),
                    text);
  }
}
