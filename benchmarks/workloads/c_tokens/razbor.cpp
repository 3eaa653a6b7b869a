#include <razbor/razbor.hpp>
#include <string_view>
#include "tally.hpp"
#include "workload.hpp"

namespace rz = razbor;

namespace {

// Bytes, as the peers do not check UTF-8 either.
// clang-format off
constexpr auto c_lexer = rz::lexer(
    rz::bytes,
    rz::define("digits", "[0-9]+"),
    rz::define("hex_digits", "[0-9A-Fa-f]+"),
    rz::define("exponent", "[eE][-+]?{digits}"),
    rz::define("long_suffix", "[lL]|ll|LL"),
    rz::define("decimal_float", R"(({digits}?\.{digits}|{digits}\.){exponent}?|{digits}{exponent})"),
    rz::define("hex_float", R"(0[xX]({hex_digits}?\.{hex_digits}|{hex_digits}\.?)[pP][-+]?{digits})"),
    rz::define("escape", R"(\\([^\0]|\r\n))"),
    "auto", "break", "case", "char", "const", "continue", "default", "do", "double", "else", "enum",
    "extern", "float", "for", "goto", "if", "inline", "int", "long", "register", "restrict",
    "return", "short", "signed", "sizeof", "static", "struct", "switch", "typedef", "union",
    "unsigned", "void", "volatile", "while", "_Alignas", "_Alignof", "_Atomic", "_Bool", "_Complex",
    "_Generic", "_Imaginary", "_Noreturn", "_Static_assert", "_Thread_local",
    "[", "]", "(", ")", "{", "}", ".", "->", "++", "--", "&", "*", "+", "-", "~", "!", "/", "%",
    "<<", ">>", "<", ">", "<=", ">=", "==", "!=", "^", "|", "&&", "||", "?", ":", ";", "...", "=",
    "*=", "/=", "%=", "+=", "-=", "<<=", ">>=", "&=", "^=", "|=", ",", "#", "##", "<:", ":>", "<%",
    "%>", "%:", "%:%:",
    rz::token("name", R"([A-Za-z_$\x80-\xFF][A-Za-z0-9_$\x80-\xFF]*)"),
    rz::token("integer", "({digits}|0[xX]{hex_digits})([uU]{long_suffix}?|{long_suffix}[uU]?)?"),
    rz::token("floating", "({decimal_float}|{hex_float})[fFlL]?"),
    rz::token("character", R"([LuU]?'([^'\\\n\0]|{escape})+')"),
    rz::token("string", R"(([LuU]|u8)?\"([^"\\\n\0]|{escape})*\")"),
    rz::token("stray", R"(['"\\@`])"),
    rz::skip(R"([ \t-\r]+)"),
    rz::skip(R"(\\\r?\n)"),
    rz::skip(R"("//"[^\n\0]*)"),
    rz::skip(R"("/*"([^*\0]|\*+[^*/\0])*\*+"/")"));
// clang-format on

bench::outcome scan(std::string_view text) {
  constexpr rz::token_kind first = rz::kind_of<c_lexer>("auto");
  c_tokens::tally total;
  for (const rz::lexeme token : rz::tokenize<c_lexer>(text)) {
    if (token.kind == rz::unreadable) return {};
    total.add(token.kind - first, token.text.size());
  }
  return total.accepted();
}

const bench::add entered{bench::contender{.name = "razbor tokenize", .parse = scan}};

}  // namespace
