// The names of the page on the lexer: tokens, patterns, modes, filters and files.
#include <razbor/files.hpp>
#include <razbor/filter.hpp>
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <cstdio>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace rz = razbor;

namespace {

using rz::lit;
using rz::token;

template <const auto& Lexer>
std::string names(std::string_view text) {
  std::string all;
  for (const rz::lexeme each : rz::tokenize<Lexer>(text))
    all.append(each.kind == rz::unreadable ? "?" : rz::name_of<Lexer>(each.kind)).append(" ");
  return all;
}

constexpr auto up_to_bar = [](std::string_view rest) -> std::size_t {
  const std::size_t bar = rest.find('|');
  return bar == std::string_view::npos ? rz::malformed_token : bar + 1;
};
constexpr rz::mode shared = rz::inclusive_mode("shared"), alone = rz::exclusive_mode("alone");
constexpr auto word = token("word", "{letter}+");

// clang-format off
constexpr auto tokens = rz::lexer(
    rz::define("letter", "[a-z]"), "if", rz::nocase("да"), word, token("raw", "@", up_to_bar),
    rz::skip(token("blank", " +").in(rz::every_mode)), rz::skip("#", up_to_bar),
    lit("<").begin(shared), lit(">").in(shared).begin(rz::initial_mode),
    lit("[").push(alone), lit("]").in(alone).pop());

// The first letter picks the construct.
constexpr auto constructs = rz::lexer(
    rz::define("digit", "[0-9]"),
    token("classes", "a.[a-z][^a-z]"),
    token("posix", "b[[:alpha:]][[:^alpha:]][a-z]{-}[aeiou][a-z]{+}[0-9]"),
    token("ascii", R"(c\d\w\s\D\W\S)"),
    token("unicode", R"(d\p{White_Space}\P{White_Space})"),
    token("escapes", R"(e\n\t\r\f\v\a[\b]\101\x41\u{1F600}\.\/\")"),
    token("quoted", R"(f"a+b")"),
    token("counts", "g0*1+2?3{2}4{2,}5{1,2}"),
    token("groups", "h(0|1){digit}"),
    token("options", "i(?i:a(?-i:b))(?s:.)(?x: c d )(?#note)"),
    token("first", "^j"), token("last", "k$"), token("before", "l/;"), ";", "\n");

constexpr auto spaced = rz::lexer(rz::indentation("()"), "x", "(", ")", rz::skip(R"(\\\n)").joins_lines());
// clang-format on

constexpr auto digits = rz::pattern("[0-9]*");
constexpr auto high_byte = rz::pattern(R"([\x80-\xFF])", rz::bytes);

constexpr rz::rule<std::string_view> setting{"setting"};
constexpr auto settings = rz::grammar(setting = rz::text(token("key", "[a-z]+").contextual() >>
                                                         "=" >> token("rest", ".+").contextual()));
constexpr auto external = token("external");
constexpr auto of_own_tokens = rz::grammar(setting = "(" >> external >> ")");

// clang-format off
constexpr auto edits = rz::filter(
    rz::on(lit("a"), [](rz::filter_context<int>& at) { at.state += static_cast<int>(at.span.begin), at.echo(), at.echo(); }),
    rz::on("bc", [](auto& at) { at.keep(1), at.write("B"); }),
    rz::on("-", [](auto& at) { at.join(); }),
    rz::on("[0-9]", [](auto& at) { at.write("{"), at.write(at.text), at.write("}"); }),
    rz::on("xa", [](auto& at) { at.write("!"), at.reject(); }).rejecting(),
    rz::on("<", [](auto& at) { at.push(alone); }),
    rz::on(">", [](auto& at) { at.pop(); }).in(alone),
    rz::on(":", [](auto& at) { at.begin(shared); }),
    rz::on("\\?", [](auto& at) { at.write(at.in(shared) ? "shared" : "other"); }),
    rz::on("%", [](auto& at) { at.fail("no percent"); }),
    rz::on("&", [](auto& at) { at.fail(rz::span{0, 1}, "no ampersand"); }),
    rz::skip(" "), rz::skip("~").in(shared), rz::on_end([](auto& at) { at.write("."); }));
// clang-format on

}  // namespace

TEST_CASE("tokens and modes") {
  CHECK(names<tokens>("if iffy ДА @a b| #c| x") == "if word да raw word ");
  CHECK(names<tokens>("> < a > [ a ] a") == "? < word > [ ? ] word ");
  CHECK(rz::tokenize<tokens>("a @b").first_error()->offset == 2);
  CHECK(!rz::tokenize<tokens>("a").first_error());
  const rz::lexeme first = *rz::tokenize<tokens>(" ab").begin();
  constexpr rz::token_kind kind = rz::kind_of<tokens>(word);
  CHECK(first.kind == kind);
  CHECK(first.text == "ab");
  CHECK(first.span.begin == 1);
  CHECK(rz::parse<settings>("a=b=c").value() == "a=b=c");
}

TEST_CASE("patterns") {
  CHECK(names<constructs>("aяb1bA1b1c1_ a-xd\u2003я") == "classes posix ascii unicode ");
  CHECK(names<constructs>("e\n\t\r\f\v\a\bAA\U0001F600./\"fa+b") == "escapes quoted ");
  CHECK(names<constructs>("g11334445h19iAb\ncd") == "counts groups options ");
  CHECK(names<constructs>("jjkk\nl;l") == "first ? ? last \n before ; ? ");
  CHECK((rz::matches<digits>("") && rz::matches<digits>("12") && !rz::matches<digits>("1a")));
  CHECK((rz::matches<high_byte>("\xFF") && !rz::matches<high_byte>("я")));
  std::string found;
  for (const rz::lexeme each : rz::find_all<digits>("a1 b22")) found.append(each.text).append(",");
  CHECK(found == "1,22,");
}

TEST_CASE("indentation") {
  CHECK(names<spaced>("x\n  (\n) \\\nx\nx\n") ==
        "x newline indent ( ) x newline dedent x newline ");
  CHECK(rz::name_of<spaced>(rz::kind_of<spaced>(rz::newline)) == "newline");
  CHECK(rz::name_of<spaced>(rz::kind_of<spaced>(rz::indent)) == "indent");
  CHECK(rz::name_of<spaced>(rz::kind_of<spaced>(rz::dedent)) == "dedent");
  CHECK(rz::tokenize<spaced>("x\n  x\n x").first_error()->kind == rz::error_kind::bad_indentation);
}

TEST_CASE("your own tokens") {
  struct own {
    rz::token_kind kind;
    rz::span span;
  };
  const std::vector<own> all{{rz::kind_of<of_own_tokens>("("), {0, 1}},
                             {rz::kind_of<of_own_tokens>(external), {1, 4}},
                             {rz::kind_of<of_own_tokens>(")"), {4, 5}}};
  CHECK(rz::parse<of_own_tokens>(rz::token_input("[a b]", all)).value() == "a b");
}

// The manual's own program uses run_filter.
TEST_CASE("filters") {
  int state = 0;
  const auto run = [&](std::string_view text) { return rz::run_filter_with<edits>(text, state); };
  CHECK(run("z a").value() == "zaa.");
  CHECK(state == 2);
  CHECK(run("bc-1").value() == "Bc{-1}.");
  CHECK(run("xa").value() == "!xaa.");
  CHECK(run("<a>?:~?").value() == "aothershared.");
  CHECK(run("z%").error().message() == "no percent");
  CHECK(run("z&").error().offset == 0);
}

TEST_CASE("files") {
  using enum rz::encoding;
  const std::pair<rz::encoding, std::string> spellings[] = {{automatic, {"\xFF\xFE\xA7\0", 4}},
                                                            {utf8, "§"},
                                                            {utf16le, {"\xA7\0", 2}},
                                                            {utf16be, {"\0\xA7", 2}},
                                                            {utf32le, {"\xA7\0\0\0", 4}},
                                                            {utf32be, {"\0\0\0\xA7", 4}},
                                                            {latin1, "\xA7"}};
  for (const auto& [form, bytes] : spellings) CHECK(rz::decode(bytes, form).value() == "§");
  CHECK(rz::decode("\x80", windows1252).value() == "€");
  CHECK(rz::decode("\xFF", windows1251).value() == "я");
  CHECK(rz::decode("\xFF", raw).value() == "\xFF");
  CHECK(rz::decode("\xFF", automatic).error().kind == rz::error_kind::invalid_encoding);
  CHECK(rz::encoding_named("cp1251") == windows1251);

  const char* const path = RAZBOR_SOURCE_DIR "/tests/released/grammars/brackets.pda";
  CHECK(rz::read_file(path).value().starts_with("# Balanced"));
  std::FILE* const file = std::fopen(path, "rb");
  CHECK(rz::read_file(file).value().ends_with("ε bottom -> done\n"));
  std::fclose(file);
  std::istringstream stream("\xA7\r\n");
  CHECK(rz::read_file(stream, latin1).value() == "§\r\n");
  CHECK(rz::read_file(RAZBOR_SOURCE_DIR "/missing").error().kind ==
        rz::error_kind::unreadable_file);
}
