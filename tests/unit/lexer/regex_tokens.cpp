// Regular expressions and ABNF as the tokens of grammars and filters, and their groups as values.
#include <razbor/filter.hpp>
#include <razbor/push.hpp>
#include <razbor/recovery.hpp>
#include <razbor/regex.hpp>
#include <doctest/doctest.h>
#include <optional>
#include <string>
#include <vector>

namespace rz = razbor;

namespace {

template <const auto& Lexer>
std::string tokens_of(std::string_view text) {
  std::string out;
  for (const rz::lexeme each : rz::tokenize<Lexer>(text))
    out.append(each.kind == rz::unreadable ? "?" : rz::name_of<Lexer>(each.kind))
        .append(":")
        .append(each.text) += " ";
  return out;
}

constexpr std::string_view numbers =
    "octet = DIGIT / %x31-39 DIGIT\nrange = low \"..\" high\nlow = octet\nhigh = octet\n";

constexpr auto mixed = rz::lexer(
    rz::skip(rz::regex(R"((?s)/\*.*?\*/| +|\n)")), rz::define("lazy", rz::regex("<.*?>")),
    rz::define("octet", rz::abnf(numbers, "octet")), rz::define("digits", rz::regex(R"(\d|\d\d)")),
    rz::token("run", "z", [](std::string_view rest) { return rest.find_first_not_of("z?"); }),
    rz::token("zeds", rz::regex(R"(z+\b|zy)")), rz::token("heading", rz::regex("(?m)^#+")),
    rz::token("hash", "#"), rz::token("short", rz::regex("-|--")),
    rz::token("end", rz::regex(R"(end\b)")), rz::token("unit", rz::regex(R"(\Bpx\b)")),
    rz::token("name", "[a-z]+"), "endif", rz::token("last", rz::regex("!$")),
    rz::token("tags", "{lazy}+"), rz::token("pair", R"({octet}\.{digits}\.)"),
    rz::token("number", "[0-9]+"));

TEST_CASE("a regex offers its preferred match, and competes by that length") {
  CHECK(tokens_of<mixed>("/* a */ b /* c\n */ --") == "name:b short:- short:- ");
  CHECK(tokens_of<mixed>("<a><b> c>") == "tags:<a><b> name:c ?:> ");
  CHECK(tokens_of<mixed>("10.20.") == "pair:10.20. ");
}

TEST_CASE("assertions see the text around a token, and add nothing to its length") {
  CHECK(tokens_of<mixed>("## a #\n#") == "heading:## name:a hash:# heading:# ");
  CHECK(tokens_of<mixed>("end ends endif end-end") ==
        "end:end name:ends endif:endif end:end short:- end:end ");
  CHECK(tokens_of<mixed>("3px px 3pxs") == "number:3 unit:px name:px number:3 name:pxs ");
  CHECK(tokens_of<mixed>("zz zz? zy ") == "run:zz run:zz? zeds:zy ");
  CHECK(tokens_of<mixed>("! !") == "?:! last:! ");
}

constexpr auto range =
    rz::token("range", rz::abnf(numbers, "range", "high", "low")).groups<int, int>();
constexpr auto release =
    rz::token("release", rz::regex(R"(r(\d+)(?:\.(\d+))?(?:-([a-z]+))?(!*))"))
        .groups<int, std::optional<unsigned char>, std::string, std::string_view>();
constexpr auto show = [](int major, std::optional<unsigned char> minor, std::string label,
                         std::string_view rest) {
  return std::to_string(major) + "/" + (minor ? std::to_string(*minor) : "none") + "/" + label +
         "/" + std::string(rest);
};
constexpr rz::rule<std::vector<std::string>> items{"items"};
constexpr auto width = [](int high, int low) { return std::to_string(high - low); };
constexpr auto word =
    rz::token("word", rz::regex(R"(\b(x+)(y*)\b)")).groups<std::string, std::string_view>();
constexpr auto releases = rz::grammar(
    rz::skip(" +"),
    items = (release.map(show) | range.map(width) | ("(" >> release >> ")").map(show) |
             word.map([](std::string x, std::string_view y) { return x.append("|").append(y); })) %
            ",");

constexpr std::string_view listed = "r1.2-beta!!, 3..45,(r7) ,xxy";
const std::vector<std::string> expected = {"1/2/beta/!!", "42", "7/none//", "xx|y"};

TEST_CASE_TEMPLATE("groups are values", Engine, rz::descent, rz::ll1, rz::lalr1) {
  CHECK(rz::parse<releases, Engine>(listed).value() == expected);
  const auto failed = rz::parse<releases, Engine>("r1, r1.256 r");
  CHECK(failed.error().message() == "number `256` is out of range for an unsigned 8-bit integer");
  CHECK(failed.error().column == 8);
}

TEST_CASE("groups and assertions work in input that comes in pieces") {
  for (std::size_t size = 1; size != 6; ++size) {
    rz::push_parser<releases, rz::ll1> parser;
    for (std::size_t at = 0; at < listed.size(); at += size)
      parser.feed(std::string(listed.substr(at, size)));
    CHECK(parser.finish().value() == expected);
    parser.reset();
    for (const char* const piece : {"r1, r1.2", "56", ", r2"}) parser.feed(piece);
    CHECK(parser.finish().error().column == 8);
  }
}

TEST_CASE("recovery goes on past a token with groups") {
  const auto mended = rz::parse<releases, rz::recovering<rz::ll1>>("r1 r2, 3..4");
  CHECK(mended.errors().size() == 1);
  CHECK(mended.value().front() == "1/none//");
  CHECK(mended.value().back() == "1");
}

struct span_of_two {
  int low, high;
};
constexpr rz::rule<span_of_two> bounds{"bounds"};
constexpr auto keyword = rz::token("to", rz::regex(R"(to\b)"));
constexpr auto directed =
    rz::grammar(rz::directed, rz::skip(" +"),
                bounds = rz::token("from", rz::regex(R"(\b(\d+)-(\d+))")).groups<int, int>() >>
                         -(rz::text(keyword).map([](auto) {}) |
                           rz::token("name", "[a-z]+").map([](auto) {}) >> "!"));

static_assert(rz::parse<directed>("12-34 to").value().high == 34);

TEST_CASE("a directed lexer takes assertions") {
  CHECK(rz::accepts<directed>("1-2 to "));
  CHECK(rz::accepts<directed>("1-2 too!"));
  CHECK_FALSE(rz::accepts<directed>("1-2 to!"));
}

constexpr auto quoted = rz::exclusive_mode("quoted");
constexpr auto censor =
    rz::filter(rz::on(rz::regex(R"((?i)\bsecret\b)"), [](auto& at) { at.write("***"); }),
               rz::on(rz::regex(R"(\w+@\w+)"), [](auto& at) { at.write("<mail>"); }),
               rz::on("\\\"", [](auto& at) { at.echo(); }).begin(quoted),
               rz::on("\\\"", [](auto& at) { at.echo(); }).in(quoted).begin(rz::initial_mode));

TEST_CASE("a filter skips ahead without missing a match") {
  for (std::size_t gap = 0; gap != 70; ++gap) {
    const std::string filler(gap, '.');
    CHECK(rz::run_filter<censor>(filler + "Secret secrets a_secret ann@host" + filler +
                                 "\"secret é@" + filler + "\"secret")
              .value() ==
          filler + "*** secrets a_secret <mail>" + filler + "\"secret é@" + filler + "\"***");
  }
}

}  // namespace
