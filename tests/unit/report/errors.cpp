// What an error says, and how it is shown.
#include <razbor/recovery.hpp>
#include <doctest/doctest.h>
#include <fcntl.h>
#include <support/outcome.hpp>
#include <support/random.hpp>
#include <unistd.h>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace rz = razbor;
using namespace testing;

namespace {

constexpr rz::rule<> value{"value", "a value"}, member{"member"};
constexpr auto string = rz::token("string", R"(\"([^"\\\r\n]|\\["\\n])*\")");

// clang-format off
constexpr auto data = rz::grammar(rz::skip(R"([ \t\r\n]+)"),
    value  = "[" >> -(value % ",") >> "]" | "{" >> -(member % ",") >> "}"
           | string | rz::token("number", "[0-9]+"),
    member = string >> ":" >> value);
// clang-format on

std::string rendered(std::string_view text, const rz::report_style& style = {}) {
  return rz::render(rz::match<data>(text).error(), text, "f", style);
}

// Without the heading.
std::string excerpt(std::string_view text, const rz::report_style& style = {}) {
  const std::string all = rendered(text, style);
  return all.substr(all.find('\n') + 1);
}

TEST_CASE("the note of a bracket has its place, however many errors there are") {
  const std::string whole = "\n{\n\n \"\u00e9\": [1 2\r\n3 [4 5]\n6 {\"a\": 7";
  const auto parsed = rz::match<data, rz::recovering<>>(whole);
  int notes = 0;
  for (const rz::error& found : parsed.errors()) {
    if (!found.opened_at) continue;
    const rz::location place = rz::locate(whole, *found.opened_at);
    const std::string heading =
        "f:" + std::to_string(place.line) + ":" + std::to_string(place.column) + ": note:";
    CHECK(rz::render(found, whole, "f").find(heading) != std::string::npos);
    ++notes;
  }
  CHECK(notes >= 1);
}

TEST_CASE("a report has the place, the message, the line and a marker") {
  CHECK(rendered("[1,\n 2 345,\n 6]") ==
        "f:2:4: error: expected `,` or `]`, found number `345`\n"
        " 2 |  2 345,\n"
        "   |    ^~~\n");
  CHECK(rendered("") ==
        "f:1:1: error: expected a value, found end of input\n"
        " 1 | \n"
        "   | ^\n");
  CHECK(excerpt(repeat("\n", 99) + ":") == " 100 | :\n     | ^\n");
}

TEST_CASE("the marker allows for the width of each character") {
  CHECK(excerpt("\t[1,\t2\t3]") ==
        " 1 |     [1, 2   3]\n"
        "   |             ^\n");
  CHECK(excerpt("\t[1 2]", {.tab_size = 8}) ==
        " 1 |         [1 2]\n"
        "   |            ^\n");
  CHECK(excerpt("[\"語😀\" \"語\"]") == " 1 | [\"語😀\" \"語\"]\n   |         ^~~~\n");
  CHECK(excerpt("[\"e\u0301\" \"e\u0301\"]") == " 1 | [\"e\u0301\" \"e\u0301\"]\n   |      ^~~\n");
  CHECK(excerpt("\uFEFF[1 2]") == " 1 | [1 2]\n   |    ^\n");
}

TEST_CASE("every kind of line end gives the same report") {
  for (const std::string end : {"\r\n", "\r"}) {
    CHECK(rendered("[1," + end + "2 3" + end + "]") == rendered("[1,\n2 3\n]"));
    CHECK(rendered("[" + end + "\"a" + end + "]") == rendered("[\n\"a\n]"));
  }
}

TEST_CASE("a long line is clipped round the fault") {
  const std::string half = repeat("1,", 250'000);
  CHECK(excerpt('[' + half + ':' + half, {.width = 20}) ==
        " 1 | ...1,1,1,1,1,:1,1,1,1,1...\n"
        "   |              ^\n");
  CHECK(excerpt("[\"" + repeat("語", 300'000) + "\":", {.width = 20}) ==
        " 1 | ...語語語語\":\n"
        "   |             ^\n");
  CHECK(rendered("1 \"" + half + half + '"').size() < 400);
  CHECK(rendered("[\"" + repeat("\u0301", 100'000) + "\" \"" + repeat("\u0301", 100'000) + '"')
            .size() < 4000);
}

TEST_CASE("control bytes and broken UTF-8 are escaped") {
  CHECK(excerpt("[\"\x1B\x7F\" 1] \xFF") ==
        " 1 | [\"\\x1B\\x7F\" 1] \\xFF\n"
        "   |             ^\n");
  // NOLINTNEXTLINE(misc-misleading-bidirectional): that is what must be escaped
  CHECK(rendered("\"\u009B\u202E\" \"\u202E\"").find_first_of("\xC2\xE2") == std::string::npos);
  CHECK(rz::render(rz::match<data>(":").error(), ":", "\x1B[2J").starts_with("\\x1B[2J:1:1: "));
}

// What `print_errors` writes to `near`, as it comes out of `far`.
std::string printed(int near, int far) {
  std::FILE* const stream = fdopen(dup(near), "w");
  REQUIRE(stream != nullptr);
  rz::print_errors(stream, rz::match<data>(":").errors(), ":", "f");
  std::fputc('$', stream);
  std::fclose(stream);
  std::string text;
  for (char c = 0; read(far, &c, 1) == 1 && c != '$';)
    if (c != '\r') text += c;
  return text;
}

TEST_CASE("colour only on a terminal, and not with NO_COLOR") {
  const std::string plain = rendered(":");
  const std::string coloured = rendered(":", {.colour = true});
  CHECK(plain.find('\x1B') == std::string::npos);
  CHECK(coloured.find("\x1B[1;31merror:") != std::string::npos);
  setenv("TERM", "xterm", 1);
  unsetenv("NO_COLOR");

  int ends[2];
  REQUIRE(pipe(ends) == 0);
  CHECK(printed(ends[1], ends[0]) == plain);

  const int screen = posix_openpt(O_RDWR | O_NOCTTY);
  REQUIRE((screen >= 0 && grantpt(screen) == 0 && unlockpt(screen) == 0));
  const int terminal = open(ptsname(screen), O_WRONLY | O_NOCTTY);
  CHECK(printed(terminal, screen) == coloured);
  setenv("NO_COLOR", "1", 1);
  CHECK(printed(terminal, screen) == plain);
  setenv("NO_COLOR", "", 1);
  CHECK(printed(terminal, screen) == coloured);
  setenv("TERM", "dumb", 1);
  CHECK(printed(terminal, screen) == plain);
  for (const int file : {ends[0], ends[1], terminal, screen}) close(file);
}

TEST_CASE("a label stands for the tokens that start its rule, in the message only") {
  const rz::error found = rz::match<data>("[:").error();
  CHECK(found.message() == "expected a value or `]`, found `:`");
  CHECK(found.expected().is({"[", "]", "{", "string", "number"}));
  CHECK(outcome(rz::match<data>("{:")) == "1:2: expected `}` or string, found `:`");
}

TEST_CASE("an unclosed bracket points to where it opened") {
  CHECK(rendered("[[1],\n {\"[\": 2]") ==
        "f:2:9: error: expected `,` or `}`, found `]`\n"
        " 2 |  {\"[\": 2]\n"
        "   |         ^\n"
        "f:2:2: note: this `{` is not closed\n"
        " 2 |  {\"[\": 2]\n"
        "   |  ^\n");
  CHECK(rz::match<data>(" [[1], [2]").error().opened_at == 1);
  CHECK(!rz::match<data>("[1 2]").error().opened_at);
  CHECK(!rz::match<data>("[1]]").error().opened_at);

  const auto mended = rz::match<data, rz::recovering<>>(R"([{"a": [1}, {"b": 2, [3]])");
  REQUIRE(mended.errors().size() == 2);
  CHECK(mended.errors()[0].opened_at == 7);
  CHECK(mended.errors()[1].opened_at == 12);
}

TEST_CASE("a broken string says which token was being read, and where it went wrong") {
  CHECK(rendered("[\"ab\n]") ==
        "f:1:2: error: expected a value or `]`, found unfinished string (the line ends at 1:5) "
        "`\"ab`\n"
        " 1 | [\"ab\n"
        "   |  ^~~\n");
  CHECK(outcome(rz::match<data>("\"ab")) ==
        "1:1: expected a value, found unfinished string (the input ends at 1:4) `\"ab`");
  CHECK(outcome(rz::match<data>(R"("é\qb")")) ==
        "1:1: expected a value, found malformed string (`q` at 1:4 does not fit) `\"é\\q`");
}

template <class Engine>
std::string verdict(const std::string& text) {
  const rz::result<void> checked = rz::match<data, Engine>(text);
  return checked ? "" : rz::render(checked.error(), text, "f") + show(checked.error().expected());
}

TEST_CASE("the expected tokens are exact, and the same on every LL and LR engine") {
  constexpr std::string_view tokens[][2] = {{"[", "["},         {"]", "]"},      {"{", "{"},
                                            {"}", "}"},         {",", ","},      {":", ":"},
                                            {"\"\"", "string"}, {"1 ", "number"}};
  random_source random(3);
  for (std::size_t round = rounds(20); round != 0; --round) {
    // Grows a valid prefix, and tries every token after it.
    std::string prefix = "[";
    for (std::vector<std::string> longer; prefix.size() < 12; prefix = random.pick(longer)) {
      longer.clear();
      const rz::token_set expected = rz::match<data>(prefix + "?").error().expected();
      for (const auto& [spelling, name] : tokens) {
        const std::string text = prefix + std::string(spelling);
        CAPTURE(text);
        const rz::result<void> checked = rz::match<data>(text);
        const bool fits = checked || checked.error().offset == text.size();
        CHECK(expected.contains(name) == fits);
        if (fits) longer.push_back(text);
        const std::string wanted = verdict<rz::descent>(text);
        for (const auto other :
             {verdict<rz::ll1>, verdict<rz::slr1>, verdict<rz::lalr1>, verdict<rz::lr1>})
          CHECK(other(text) == wanted);
      }
      if (longer.empty()) break;
    }
  }
}

}  // namespace
