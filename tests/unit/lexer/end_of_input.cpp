// The end of the input: `$`, modes that are left open, and long tokens that are left unfinished.
#include <razbor/filter.hpp>
#include <razbor/push.hpp>
#include <razbor/recovery.hpp>
#include <doctest/doctest.h>
#include <support/outcome.hpp>
#include <support/random.hpp>
#include "lexemes.hpp"
#include "run_time_lexer.hpp"

namespace rz = razbor;
using namespace testing;

namespace {

using rz::lit;
constexpr rz::rule<> file{"file"};
constexpr auto word = rz::token("word", "[a-z]+");

// What `descent` says, after checking that the LR engine and pushed input agree with it.
template <const auto& Grammar>
std::string verdict(const std::string& text) {
  const rz::result<void> whole = rz::match<Grammar>(text);
  CHECK(outcome(rz::match<Grammar, rz::lalr1>(text)) == outcome(whole));
  for (const std::size_t size : {std::size_t{1}, std::size_t{7}, text.size() + 1}) {
    rz::push_matcher<Grammar, rz::ll1> top_down;
    rz::push_matcher<Grammar, rz::lalr1> bottom_up;
    for (std::size_t at = 0; at < text.size(); at += size)
      top_down.feed(text.substr(at, size)), bottom_up.feed(text.substr(at, size));
    for (const rz::result<void>& pushed : {top_down.finish(), bottom_up.finish()}) {
      CHECK(outcome(pushed) == outcome(whole));
      if (!whole && !pushed) CHECK(pushed.error().offset == whole.error().offset);
    }
  }
  return outcome(whole);
}

constexpr auto last_words = rz::grammar(
    rz::skip("[ \n]"),
    file = *(*(word | "-") >> (rz::token("last", "[a-z]+$") | rz::token("dash", "-$"))));

constexpr auto comment = rz::exclusive_mode("comment"), remark = rz::exclusive_mode("remark"),
               rest = rz::exclusive_mode("rest"), quoted = rz::exclusive_mode("quoted");
constexpr auto opening = rz::skip(R"(\(\*)").in(rz::initial_mode, comment).push(comment);
constexpr auto closing = rz::skip(R"(\*\))").in(comment).pop();
constexpr auto commented = rz::grammar(
    rz::skip("[ \n]+"), opening, closing, rz::skip(".|\n").in(comment, rest),
    rz::skip("#").begin(remark), rz::skip(".").in(remark),
    rz::skip("\n").in(remark).begin(rz::initial_mode), rz::skip("!end").begin(rest),
    file = *((word | lit("{").begin(quoted)) >>
                 (lit("=") | lit("=").in(quoted).begin(rz::initial_mode) | lit("?").in(quoted)) |
             "."));

constexpr auto markup =
    rz::grammar(rz::skip("[ \n]+"), rz::skip(rz::token("comment", R"(\/\*([^*]|\*+[^*/])*\*+\/)")),
                file = *(rz::token("CDATA", R"(<!\[CDATA\[[^\]]*\]\]>)") | "<" >> word >> ">" |
                         rz::token("number", R"([0-9]+(\.[0-9]+)?)") % "/" |
                         rz::token("string", R"('([^'\\]|\\n)*')")));

constexpr auto whole_word = rz::pattern("^[a-z]*$");
constexpr auto mark = [](auto& at) { at.write("<"), at.echo(), at.write(">"); };

}  // namespace

TEST_CASE("$ matches at the end of the input as it does before a line end") {
  static_assert(rz::matches<whole_word>("abc") && rz::matches<whole_word>("") &&
                !rz::matches<whole_word>("ab1"));
  CHECK(verdict<last_words>("a b\nc d") == "ok");
  CHECK(verdict<last_words>("a -") == "ok");
  CHECK(verdict<last_words>("a b ") != "ok");
  static constexpr auto ends = rz::filter(
      rz::on("b$", [](auto& at) { at.write("!"), at.reject(); }).rejecting(), rz::on("b", mark));
  CHECK(rz::run_filter<ends>("bb\nb").value() == "<b>!<b>\n!<b>");
}

TEST_CASE("a last line without its line end has the tokens that it has with one") {
  const run_time_lexer lexer([](auto add) {
    add(rz::token("A", "a+b$"), rz::token("B", "c/[ab]+$"), rz::token("C", "[ab]/c$"),
        rz::token("D", "[abc]"), rz::skip("\n"));
  });
  REQUIRE(lexer.fault() == "");
  const auto tokens = [&](const std::string& text) {
    std::string shown;
    for (const rz::lexeme& each : lexer.tokenize(text))
      shown.append(lexer.name_of(each.kind)).append(each.text);
    return shown;
  };
  random_source random(3);
  for (std::size_t round = rounds(300); round != 0; --round) {
    std::string text;
    for (std::size_t parts = random.between(1, 4); parts != 0; --parts)
      text.append(random.one_in(4) ? 40 : 1, "aabc\n"[random.below(5)]);
    CAPTURE(text);
    REQUIRE(tokens(text) == tokens(text + "\n"));
  }
}

TEST_CASE("input must not end in a mode that skipped text has entered") {
  CHECK(verdict<commented>(". (* b (* c *) d *) .") == "ok");
  CHECK(verdict<commented>(". (* b (* c *) d") ==
        "1:3: unfinished comment (the input ends in that mode at 1:17) `(*`");
  CHECK(verdict<commented>(".\n(* (*" + repeat("\n.", 9000)) ==
        "2:4: unfinished comment (the input ends in that mode at 9002:2) `(*`");
  CHECK(verdict<commented>(". # a line end would close this") == "ok");
  CHECK(verdict<commented>(". !end nothing could close this") == "ok");

  const auto recovered = rz::parse_tree<commented, rz::recovering<>>(". (* a");
  CHECK((recovered.has_value() && recovered.errors().size() == 1 && recovered.error().offset == 2));
  CHECK(rz::tokenize<commented>(". (* a").first_error()->offset == 2);
  CHECK(std::ranges::distance(rz::tokenize<commented>(". (* a")) == 2);
}

TEST_CASE("a filter's input may end in any mode, unless its end rule refuses") {
  static constexpr auto stripper = rz::filter(opening, closing, rz::skip(".").in(comment));
  CHECK(outcome(rz::run_filter<stripper>("a(*b*)c")) == "ac");
  CHECK(outcome(rz::run_filter<stripper>("a(*b")) == "a");
  static constexpr auto strict =
      rz::filter(opening, closing, rz::skip(".").in(comment), rz::on_end([](auto& at) {
                   if (at.in(comment)) at.fail("open comment");
                 }));
  CHECK(outcome(rz::run_filter<strict>("a(*b*)c")) == "ac");
  CHECK(outcome(rz::run_filter<strict>("a(*b")) == "1:5: open comment");
}

TEST_CASE("expected tokens are listed once, and only for the current mode") {
  CHECK(verdict<commented>("a") == "1:2: expected `=`, found end of input");
  CHECK(verdict<commented>("{") == "1:2: expected `=` or `?`, found end of input");
  CHECK(verdict<commented>("a . {= {=") == "1:3: expected `=`, found `.`");
  rz::push_matcher<commented> pushed;
  pushed.feed("a ");
  CHECK(pushed.expected().size() == 1);
  CHECK(rz::match<commented, rz::recovering<rz::descent, rz::panic>>("a .")
            .error()
            .expected()
            .size() == 1);
}

TEST_CASE("a long token is named even where a shorter one matches its start") {
  CHECK(verdict<markup>("<a> <![CDATA[abc") ==
        "1:5: unfinished CDATA (the input ends at 1:17) `<![CDATA[abc`");
  CHECK(verdict<markup>("<![CDATA[a]b]>") ==
        "1:1: malformed CDATA (`b` at 1:12 does not fit) `<![CDATA[a]b`");
  CHECK(verdict<markup>("1 /* a" + repeat(" ", 9000))
            .starts_with("1:3: unfinished comment (the input ends at 1:9007)"));
  CHECK(verdict<markup>("<!a") == "1:2: expected word, found unreadable text `!`");
  CHECK(verdict<markup>("1.a").starts_with("1:2: "));
}

TEST_CASE("so is a function token whose opening is cut short") {
  static constexpr auto replies = rz::grammar(
      file = rz::token("nil", R"(\$-1;)") |
             rz::token("bulk", R"(\$[0-9]+;)", [](std::string_view all) { return all.size(); }));
  CHECK(outcome(rz::match<replies>("$5")) ==
        "1:1: expected nil or bulk, found unfinished bulk (the input ends at 1:3) `$5`");
}

TEST_CASE("a report shows a fault that lies deep in a token") {
  const auto report = [](std::string_view text) {
    return rz::render(rz::match<markup>(text).error(), text, "f");
  };
  CHECK(report("'one\ntwo \\x'")
            .ends_with("f:2:6: note: the token goes wrong here\n 2 | two \\x'\n   |      ^\n"));
  CHECK(report("'" + repeat("a", 500) + "\\x'").find("f:1:503: note:") != std::string::npos);
  CHECK(report("'one \\x'").find("note") == std::string::npos);
}

TEST_CASE("a filter copies a byte-order mark that no rule matches") {
  static constexpr auto marking = rz::filter(rz::on("^a", mark));
  static constexpr auto extracting = rz::filter(rz::on("a", mark), rz::skip("."));
  CHECK(rz::run_filter<marking>("\uFEFFaa").value() == "\uFEFF<a>a");
  CHECK(rz::run_filter<extracting>("\uFEFFab").value() == "<a>");
}
