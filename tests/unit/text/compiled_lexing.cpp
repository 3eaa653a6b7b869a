// Lexers with state and directed ones, as the compiler fuses them into each engine.
#include <razbor/text.hpp>
#include <doctest/doctest.h>
#include <support/compiled_paths.hpp>

namespace rz = razbor;
using rz::engine_kind;
using testing::compiled_verdicts;
using testing::outcome;
using testing::pushed_verdicts;

namespace {

constexpr auto name = rz::token("name", "[a-z]+");
constexpr rz::rule<> all{"all"}, statement{"statement"}, type{"type"}, term{"term"};

// `>>` that closes generics, a regex after `if (a)`, and keywords that are names elsewhere.
constexpr auto script = rz::grammar(
    rz::directed, rz::skip(" +"), rz::reserve(rz::lit("if")), all = +statement,
    statement = "if" >> rz::lit("(") >> term >> ")" >> statement |
                "let" >> name >> ":" >> type >> (";" | rz::at_end) |
                term % (rz::lit(">>") | "/" | "or") >> ";",
    type = name >> -("<" >> type >> ">"), term = name | rz::token("regex", R"(\/[^\/ ]+\/)"));

constexpr auto attempts = rz::grammar(
    rz::directed, rz::skip(" +"),
    all = +(rz::token("date", "[0-9]-[0-9]") >> "!" || rz::token("digit", "[0-9]") % "-" >> ";" ||
            rz::not_followed_by("end") >> name));

constexpr auto inside = rz::exclusive_mode("inside");
constexpr auto blocks = rz::grammar(
    rz::indentation(), all = +statement,
    statement = +term >> (rz::newline | ":" >> rz::newline >> rz::indent >> all >> rz::dedent),
    term = name | "(" >> *term >> ")" | "=" >> rz::token("rest", "[a-z=]+").contextual() |
           rz::lit("'").push(inside) >> -rz::token("text", "[^']+").in(inside) >>
               rz::lit("'").in(inside).pop());

}  // namespace

TEST_CASE("each place has its own tokens") {
  CHECK(rz::accepts<script>("let let : a<b<c>>; a >> let / b; if (a) /x/ or or;"));
  CHECK(outcome(rz::match<script>("a order;")) ==
        "1:3: expected `;`, `>>`, `/` or `or`, found name `order`");
  CHECK(outcome(rz::match<script>("let if : a")) == "1:5: expected name, found `if`");
  CHECK(rz::accepts<attempts>("1-2! 1-2-3; ending"));
  CHECK_FALSE(rz::accepts<attempts>("end"));
}

TEST_CASE("compiled parsers agree with tables") {
  CHECK(testing::check_paths(
            rz::any_grammar::of<script>(),
            {{engine_kind::descent, compiled_verdicts<script, rz::descent>},
             {engine_kind::ll1, compiled_verdicts<script, rz::ll1>},
             {engine_kind::lalr1, compiled_verdicts<script, rz::lalr1>}},
            {"if(a)", "let a:b", "let ", "<b", ">", "/", "/a/", "or", " ", "a", ";"}, 1000) > 30);
  CHECK(testing::check_paths(rz::any_grammar::of<attempts>(),
                             {{engine_kind::descent, compiled_verdicts<attempts, rz::descent>},
                              {engine_kind::peg, compiled_verdicts<attempts, rz::peg>}},
                             {"1", "1-2", "-", "!", ";", "end", "a", " "}) > 30);
  CHECK(testing::check_paths(rz::any_grammar::of<blocks>(),
                             {{engine_kind::descent, compiled_verdicts<blocks, rz::descent>},
                              {engine_kind::lalr1, compiled_verdicts<blocks, rz::lalr1>}},
                             {"a", " ", "\n", ":\n ", "\n ", "(", ")", "=", "'"}, 1000) > 30);
}

TEST_CASE_TEMPLATE("directed input may be split anywhere", Engine, rz::ll1, rz::lalr1) {
  for (const std::string_view text : {"let let : a<b<c>>; a >> let / b; if (a) /x/ or or;",
                                      "let a:b", "a order;", "if (a) /x", "let a : b<c>>;"})
    CHECK(pushed_verdicts<script, Engine>(text).whole ==
          compiled_verdicts<script, Engine>(text).whole);
}

TEST_CASE("the notation spells directed, reserve and at_end") {
  const std::string written = rz::to_text(rz::any_grammar::of<script>());
  const auto read = rz::read_grammar(written);
  REQUIRE(read);
  CHECK(rz::to_text(read.value()) == written);
  for (const std::string_view text : {"let let : a<b<c>>", "let if : a", "a order;"})
    CHECK(outcome(read.value().match(text)) == outcome(rz::match<script>(text)));
  const std::string code = rz::to_cpp(read.value());
  for (const char* part : {"rz::directed", "rz::reserve(", "rz::at_end"})
    CHECK(code.find(part) != std::string::npos);
}

TEST_CASE("a token can never win only if that is so at each of its places") {
  const auto fault = [](const std::string& rules) {
    const auto read =
        rz::read_grammar("%directed; %token any = /[a-z]+/; %token few = /[a-c]+/;" + rules);
    return read ? outcome(read.value().match("=a")) : read.error().message();
  };
  CHECK(fault(R"(s = any | few | "=" few;)") == "ok");
  CHECK(fault(R"(s = any | few | "=" (any | few);)").find("few can never win") !=
        std::string::npos);
}
