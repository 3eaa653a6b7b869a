// Grammars that between them use most of the library, for tests that feed them arbitrary input.
#pragma once

#include <razbor/razbor.hpp>
#include <support/outcome.hpp>
#include <string>
#include <string_view>

namespace testing::languages {

namespace rz = razbor;

struct tagged {
  const char* tag;
  std::string operator()(const auto&... values) const {
    return '(' + show_all(tag, values...) + ')';
  }
};

inline constexpr auto name = rz::token("name", "[a-zé]+");
inline constexpr auto number = rz::token("number", "[0-9]+").as<int>();
inline constexpr auto string = rz::token("string", R"(\"([^"\\\r\n]|\\["\\n])*\")");
inline constexpr auto shown = [](const auto& value) { return show(value); };

inline constexpr rz::rule<std::string> program{"program"}, statement{"statement"}, block{"block"},
    expression{"expression", "expression"}, atom{"atom"};

constexpr auto op(std::string_view sign) { return rz::op(rz::lit(sign), tagged{sign.data()}); }

// clang-format off
constexpr auto script_with(const auto& assignment) {
  return rz::grammar(rz::skip(R"([ \t\r\n]+)"), rz::skip(R"(#[^\r\n]*)"),
      program    = (*statement).map(shown),
      statement  = assignment
                 | ("if" >> expression >> block >> -("else" >> block)).map(tagged{"if"})
                 | ("print" >> expression % "," >> ";").map(tagged{"print"}),
      block      = "{" >> program >> "}",
      expression = rz::operators(atom, rz::nonassoc(op("<")), rz::left(op("+")), rz::left(op("*")),
                                 rz::prefix(op("!")), rz::right(op("^"))),
      atom       = number.map(shown) | (name | string).map(shown) | "(" >> expression >> ")"
                 | ("[" >> -(expression % ",") >> "]").map(tagged{"list"}));
}

// LL(1) and LALR(1). Its value is the syntax tree as text.
inline constexpr auto script =
    script_with(("let" >> name >> "=" >> expression >> ";").map(tagged{"let"}));

// The same without `let`, so that it must backtrack.
inline constexpr auto ordered_script = script_with(
    (name >> "=" >> expression >> ";").map(tagged{"set"}) || (expression >> ";").map(tagged{"do"}));

inline constexpr auto quoted = rz::exclusive_mode("quoted");
inline constexpr rz::rule<> lines{"lines"}, line{"line"}, item{"item"};

// Indentation, and strings with items in them as in "a${b}".
inline constexpr auto outline = rz::grammar(rz::indentation("()"), rz::skip(R"(#[^\r\n]*)"),
    lines = *line,
    line  = +item >> (rz::newline | ":" >> rz::newline >> rz::indent >> +line >> rz::dedent),
    item  = name | "(" >> *item >> ")"
          | rz::lit("\"").push(quoted)
            >> *(rz::token("text", R"([^"$\r\n]+)").in(quoted)
                 | rz::lit("${").in(quoted).push(rz::initial_mode) >> item >> rz::lit("}").pop())
            >> rz::lit("\"").in(quoted).pop());

// Tokens of these languages, whole statements, and pieces that are broken.
inline constexpr std::string_view vocabulary[] = {
    "let ", "if ", "else ", "print ", "x ", "é ", "1 ", "99999999999 ", "\"s\"", "\"\\n\"", "=", ";",
    ",", "(", ")", "[", "]", "{", "}", "<", "+", "*", "!", "^", ":", "${", "\"", " ", "\t", "\n",
    "\r\n", "\n  ", ":\n ", ":\n   ", "# note\n", "let x = 1;", "print x, [1];", "if x {", "} else {",
    "x = (1 + 2) * 3;", "\"a${b}\"", "\\", "?", "語", "\xC3", "\xEF\xBB\xBF"};
// clang-format on

}  // namespace testing::languages
