/* options: -Cf -8 */
/* No action returns, and the text is scanned in place: flex at its fastest. */
%option noyywrap nounput noinput never-interactive nodefault prefix="c_tokens_"

%{
#include <string_view>
#include "tally.hpp"
#include "workload.hpp"

#define YY_DECL static bench::outcome scan_buffer()
#define TOKEN(kind) total.add(kind, yyleng)
%}

digits         [0-9]+
hex_digits     [0-9A-Fa-f]+
exponent       [eE][-+]?{digits}
long_suffix    [lL]|ll|LL
decimal_float  ({digits}?\.{digits}|{digits}\.){exponent}?|{digits}{exponent}
hex_float      0[xX]({hex_digits}?\.{hex_digits}|{hex_digits}\.?)[pP][-+]?{digits}
escape         \\([^\0]|\r\n)

%%
  c_tokens::tally total;
  bool readable = true;

"auto"            TOKEN(0);
"break"           TOKEN(1);
"case"            TOKEN(2);
"char"            TOKEN(3);
"const"           TOKEN(4);
"continue"        TOKEN(5);
"default"         TOKEN(6);
"do"              TOKEN(7);
"double"          TOKEN(8);
"else"            TOKEN(9);
"enum"            TOKEN(10);
"extern"          TOKEN(11);
"float"           TOKEN(12);
"for"             TOKEN(13);
"goto"            TOKEN(14);
"if"              TOKEN(15);
"inline"          TOKEN(16);
"int"             TOKEN(17);
"long"            TOKEN(18);
"register"        TOKEN(19);
"restrict"        TOKEN(20);
"return"          TOKEN(21);
"short"           TOKEN(22);
"signed"          TOKEN(23);
"sizeof"          TOKEN(24);
"static"          TOKEN(25);
"struct"          TOKEN(26);
"switch"          TOKEN(27);
"typedef"         TOKEN(28);
"union"           TOKEN(29);
"unsigned"        TOKEN(30);
"void"            TOKEN(31);
"volatile"        TOKEN(32);
"while"           TOKEN(33);
"_Alignas"        TOKEN(34);
"_Alignof"        TOKEN(35);
"_Atomic"         TOKEN(36);
"_Bool"           TOKEN(37);
"_Complex"        TOKEN(38);
"_Generic"        TOKEN(39);
"_Imaginary"      TOKEN(40);
"_Noreturn"       TOKEN(41);
"_Static_assert"  TOKEN(42);
"_Thread_local"   TOKEN(43);
"["               TOKEN(44);
"]"               TOKEN(45);
"("               TOKEN(46);
")"               TOKEN(47);
"{"               TOKEN(48);
"}"               TOKEN(49);
"."               TOKEN(50);
"->"              TOKEN(51);
"++"              TOKEN(52);
"--"              TOKEN(53);
"&"               TOKEN(54);
"*"               TOKEN(55);
"+"               TOKEN(56);
"-"               TOKEN(57);
"~"               TOKEN(58);
"!"               TOKEN(59);
"/"               TOKEN(60);
"%"               TOKEN(61);
"<<"              TOKEN(62);
">>"              TOKEN(63);
"<"               TOKEN(64);
">"               TOKEN(65);
"<="              TOKEN(66);
">="              TOKEN(67);
"=="              TOKEN(68);
"!="              TOKEN(69);
"^"               TOKEN(70);
"|"               TOKEN(71);
"&&"              TOKEN(72);
"||"              TOKEN(73);
"?"               TOKEN(74);
":"               TOKEN(75);
";"               TOKEN(76);
"..."             TOKEN(77);
"="               TOKEN(78);
"*="              TOKEN(79);
"/="              TOKEN(80);
"%="              TOKEN(81);
"+="              TOKEN(82);
"-="              TOKEN(83);
"<<="             TOKEN(84);
">>="             TOKEN(85);
"&="              TOKEN(86);
"^="              TOKEN(87);
"|="              TOKEN(88);
","               TOKEN(89);
"#"               TOKEN(90);
"##"              TOKEN(91);
"<:"              TOKEN(92);
":>"              TOKEN(93);
"<%"              TOKEN(94);
"%>"              TOKEN(95);
"%:"              TOKEN(96);
"%:%:"            TOKEN(97);
[A-Za-z_$\x80-\xFF][A-Za-z0-9_$\x80-\xFF]* TOKEN(98);
({digits}|0[xX]{hex_digits})([uU]{long_suffix}?|{long_suffix}[uU]?)? TOKEN(99);
({decimal_float}|{hex_float})[fFlL]? TOKEN(100);
[LuU]?'([^'\\\n\0]|{escape})+' TOKEN(101);
([LuU]|u8)?\"([^"\\\n\0]|{escape})*\" TOKEN(102);
['"\\@`]          TOKEN(103);
[ \t-\r]+         ;
\\\r?\n           ;
"//"[^\n\0]*      ;
"/*"([^*\0]|\*+[^*/\0])*\*+"/" ;
.                 readable = false;
<<EOF>>           return readable ? total.accepted() : bench::outcome{};
%%

// Flex puts a NUL after each token and takes it back before the next, so the text is as it was once
// the scan has reached its end.
static bench::outcome scan(std::string_view text) {
  const YY_BUFFER_STATE buffer = yy_scan_buffer(const_cast<char*>(text.data()), text.size() + 2);
  const bench::outcome result = scan_buffer();
  yy_delete_buffer(buffer);
  return result;
}

static const bench::add entered{bench::contender{.name = "flex -Cf", .parse = scan}};
