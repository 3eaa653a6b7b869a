/* options: -b */
// A NUL after the text is the sentinel, so there are no bounds checks: re2c at its fastest.
#include <string_view>
#include "tally.hpp"
#include "workload.hpp"

#define TOKEN(kind)                  \
  total.add(kind, YYCURSOR - start); \
  continue

static bench::outcome scan(std::string_view text) {
  const auto* YYCURSOR = reinterpret_cast<const unsigned char*>(text.data());
  const unsigned char* YYMARKER = nullptr;
  const unsigned char* const end = YYCURSOR + text.size();
  for (c_tokens::tally total;;) {
    const unsigned char* const start = YYCURSOR;
    /*!re2c
    re2c:define:YYCTYPE = "unsigned char";
    re2c:yyfill:enable = 0;

    digits = [0-9]+;
    hex_digits = [0-9A-Fa-f]+;
    exponent = [eE] [-+]? digits;
    long_suffix = [lL] | "ll" | "LL";
    decimal_float = (digits? "." digits | digits ".") exponent? | digits exponent;
    hex_float = "0" [xX] (hex_digits? "." hex_digits | hex_digits "."?) [pP] [-+]? digits;
    escape = "\\" ([^\x00] | "\r\n");

    "auto"            { TOKEN(0); }
    "break"           { TOKEN(1); }
    "case"            { TOKEN(2); }
    "char"            { TOKEN(3); }
    "const"           { TOKEN(4); }
    "continue"        { TOKEN(5); }
    "default"         { TOKEN(6); }
    "do"              { TOKEN(7); }
    "double"          { TOKEN(8); }
    "else"            { TOKEN(9); }
    "enum"            { TOKEN(10); }
    "extern"          { TOKEN(11); }
    "float"           { TOKEN(12); }
    "for"             { TOKEN(13); }
    "goto"            { TOKEN(14); }
    "if"              { TOKEN(15); }
    "inline"          { TOKEN(16); }
    "int"             { TOKEN(17); }
    "long"            { TOKEN(18); }
    "register"        { TOKEN(19); }
    "restrict"        { TOKEN(20); }
    "return"          { TOKEN(21); }
    "short"           { TOKEN(22); }
    "signed"          { TOKEN(23); }
    "sizeof"          { TOKEN(24); }
    "static"          { TOKEN(25); }
    "struct"          { TOKEN(26); }
    "switch"          { TOKEN(27); }
    "typedef"         { TOKEN(28); }
    "union"           { TOKEN(29); }
    "unsigned"        { TOKEN(30); }
    "void"            { TOKEN(31); }
    "volatile"        { TOKEN(32); }
    "while"           { TOKEN(33); }
    "_Alignas"        { TOKEN(34); }
    "_Alignof"        { TOKEN(35); }
    "_Atomic"         { TOKEN(36); }
    "_Bool"           { TOKEN(37); }
    "_Complex"        { TOKEN(38); }
    "_Generic"        { TOKEN(39); }
    "_Imaginary"      { TOKEN(40); }
    "_Noreturn"       { TOKEN(41); }
    "_Static_assert"  { TOKEN(42); }
    "_Thread_local"   { TOKEN(43); }
    "["               { TOKEN(44); }
    "]"               { TOKEN(45); }
    "("               { TOKEN(46); }
    ")"               { TOKEN(47); }
    "{"               { TOKEN(48); }
    "}"               { TOKEN(49); }
    "."               { TOKEN(50); }
    "->"              { TOKEN(51); }
    "++"              { TOKEN(52); }
    "--"              { TOKEN(53); }
    "&"               { TOKEN(54); }
    "*"               { TOKEN(55); }
    "+"               { TOKEN(56); }
    "-"               { TOKEN(57); }
    "~"               { TOKEN(58); }
    "!"               { TOKEN(59); }
    "/"               { TOKEN(60); }
    "%"               { TOKEN(61); }
    "<<"              { TOKEN(62); }
    ">>"              { TOKEN(63); }
    "<"               { TOKEN(64); }
    ">"               { TOKEN(65); }
    "<="              { TOKEN(66); }
    ">="              { TOKEN(67); }
    "=="              { TOKEN(68); }
    "!="              { TOKEN(69); }
    "^"               { TOKEN(70); }
    "|"               { TOKEN(71); }
    "&&"              { TOKEN(72); }
    "||"              { TOKEN(73); }
    "?"               { TOKEN(74); }
    ":"               { TOKEN(75); }
    ";"               { TOKEN(76); }
    "..."             { TOKEN(77); }
    "="               { TOKEN(78); }
    "*="              { TOKEN(79); }
    "/="              { TOKEN(80); }
    "%="              { TOKEN(81); }
    "+="              { TOKEN(82); }
    "-="              { TOKEN(83); }
    "<<="             { TOKEN(84); }
    ">>="             { TOKEN(85); }
    "&="              { TOKEN(86); }
    "^="              { TOKEN(87); }
    "|="              { TOKEN(88); }
    ","               { TOKEN(89); }
    "#"               { TOKEN(90); }
    "##"              { TOKEN(91); }
    "<:"              { TOKEN(92); }
    ":>"              { TOKEN(93); }
    "<%"              { TOKEN(94); }
    "%>"              { TOKEN(95); }
    "%:"              { TOKEN(96); }
    "%:%:"            { TOKEN(97); }
    [A-Za-z_$\x80-\xFF] [A-Za-z0-9_$\x80-\xFF]* { TOKEN(98); }
    (digits | "0" [xX] hex_digits) ([uU] long_suffix? | long_suffix [uU]?)? { TOKEN(99); }
    (decimal_float | hex_float) [fFlL]? { TOKEN(100); }
    [LuU]? "'" ([^'\\\n\x00] | escape)+ "'" { TOKEN(101); }
    ([LuU] | "u8")? ["] ([^"\\\n\x00] | escape)* ["] { TOKEN(102); }
    ['"\\@`]          { TOKEN(103); }
    [ \t-\r]+         { continue; }
    "\\" "\r"? "\n"   { continue; }
    "//" [^\n\x00]*   { continue; }
    "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/" { continue; }
    *                 { return start == end ? total.accepted() : bench::outcome{}; }
    */
  }
}

static const bench::add entered{bench::contender{.name = "re2c -b", .parse = scan}};
