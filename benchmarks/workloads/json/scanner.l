/* options: -Cf -8 */
%option noyywrap nounput noinput never-interactive nodefault

%{
#include "parser.tab.hpp"
#include "workload.hpp"
%}

TAIL   [\x80-\xBF]
TWO    [\xC2-\xDF]{TAIL}
THREE  (\xE0[\xA0-\xBF]|[\xE1-\xEC\xEE\xEF]{TAIL}|\xED[\x80-\x9F]){TAIL}
FOUR   (\xF0[\x90-\xBF]|[\xF1-\xF3]{TAIL}|\xF4[\x80-\x8F]){TAIL}{TAIL}
ESCAPE \\(["\\/bfnrt]|u[0-9a-fA-F]{4})
PLAIN  [\x20\x21\x23-\x5B\x5D-\x7F]

%%

[ \t\r\n]+                                      ;
\"({PLAIN}|{ESCAPE}|{TWO}|{THREE}|{FOUR})*\"    return STRING;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?  return SCALAR;
true|false|null                                 return SCALAR;
[][{}:,]                                        return yytext[0];
.                                               return YYUNDEF;

%%

namespace {

bench::outcome validate(std::string_view text) {
  // In place, to spare a copy. Flex restores the byte after each token when it reads the next.
  YY_BUFFER_STATE buffer = yy_scan_buffer(const_cast<char*>(text.data()), text.size() + 2);
  const bool accepted = yyparse() == 0;
  *yy_c_buf_p = yy_hold_char;
  yy_delete_buffer(buffer);
  return {accepted};
}

const bench::add entry{bench::contender{.name = "flex -Cf, Bison",
                                        .parse = validate,
                                        .note = "scans in place; needs writable, padded input"}};

}  // namespace
