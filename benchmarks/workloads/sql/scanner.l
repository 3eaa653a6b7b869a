/* options: -Cf -8 -i */
%option noyywrap nounput noinput never-interactive nodefault

%{
#include "parser.tab.hpp"
#include "workload.hpp"
%}

LETTER [a-z_\x80-\xFF]
NUMBER ([0-9]+(\.[0-9]*)?|\.[0-9]+)(e[+-]?[0-9]+)?|0x[0-9a-f]+

%%

[ \t\n\f\r]+|--[^\r\n]*|"/*"([^*]|\*+[^*/])*\*+"/"  ;

ABORT          return T_ABORT;
ACTION         return T_ACTION;
ALL            return T_ALL;
AND            return T_AND;
AS             return T_AS;
ASC            return T_ASC;
AUTOINCREMENT  return T_AUTOINCREMENT;
BETWEEN        return T_BETWEEN;
BY             return T_BY;
CASCADE        return T_CASCADE;
CASE           return T_CASE;
CAST           return T_CAST;
CHECK          return T_CHECK;
COLLATE        return T_COLLATE;
CONFLICT       return T_CONFLICT;
CONSTRAINT     return T_CONSTRAINT;
CREATE         return T_CREATE;
CROSS          return T_CROSS;
DEFAULT        return T_DEFAULT;
DELETE         return T_DELETE;
DESC           return T_DESC;
DISTINCT       return T_DISTINCT;
ELSE           return T_ELSE;
END            return T_END;
ESCAPE         return T_ESCAPE;
EXCEPT         return T_EXCEPT;
EXISTS         return T_EXISTS;
FAIL           return T_FAIL;
FIRST          return T_FIRST;
FOREIGN        return T_FOREIGN;
FROM           return T_FROM;
FULL           return T_FULL;
GLOB           return T_GLOB;
GROUP          return T_GROUP;
HAVING         return T_HAVING;
IF             return T_IF;
IGNORE         return T_IGNORE;
IN             return T_IN;
INNER          return T_INNER;
INSERT         return T_INSERT;
INTERSECT      return T_INTERSECT;
INTO           return T_INTO;
IS             return T_IS;
JOIN           return T_JOIN;
KEY            return T_KEY;
LAST           return T_LAST;
LEFT           return T_LEFT;
LIKE           return T_LIKE;
LIMIT          return T_LIMIT;
NATURAL        return T_NATURAL;
NO             return T_NO;
NOT            return T_NOT;
NULL           return T_NULL;
NULLS          return T_NULLS;
OFFSET         return T_OFFSET;
ON             return T_ON;
OR             return T_OR;
ORDER          return T_ORDER;
OUTER          return T_OUTER;
PRIMARY        return T_PRIMARY;
RECURSIVE      return T_RECURSIVE;
REFERENCES     return T_REFERENCES;
REPLACE        return T_REPLACE;
RESTRICT       return T_RESTRICT;
RETURNING      return T_RETURNING;
RIGHT          return T_RIGHT;
ROLLBACK       return T_ROLLBACK;
SELECT         return T_SELECT;
SET            return T_SET;
TABLE          return T_TABLE;
TEMP           return T_TEMP;
TEMPORARY      return T_TEMPORARY;
THEN           return T_THEN;
UNION          return T_UNION;
UNIQUE         return T_UNIQUE;
UPDATE         return T_UPDATE;
USING          return T_USING;
VALUES         return T_VALUES;
WHEN           return T_WHEN;
WHERE          return T_WHERE;
WITH           return T_WITH;
WITHOUT        return T_WITHOUT;

{LETTER}({LETTER}|[0-9$])*                  return T_IDENTIFIER;
\"([^"]|\"\")*\"|`([^`]|``)*`|\[[^\]]*\]    return T_IDENTIFIER;
{NUMBER}                                    return T_NUMBER;
({NUMBER}){LETTER}({LETTER}|[0-9])*         return T_YYUNDEF;
'([^']|'')*'                                return T_STRING;
x'([0-9a-f]{2})*'                           return T_BLOB;
\?[0-9]*|[:@$]({LETTER}|[0-9])+             return T_PARAMETER;
"=="                                        return T_EQ;
"<>"|"!="                                   return T_NE;
"<="                                        return T_LE;
">="                                        return T_GE;
"<<"|">>"                                   return T_SHIFT;
"||"                                        return T_CONCAT;
[-+*/%&|~<>=(),.;]                          return yytext[0];
.                                           return T_YYUNDEF;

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
                                        .note = "scans in place; does not check UTF-8"}};

}  // namespace
