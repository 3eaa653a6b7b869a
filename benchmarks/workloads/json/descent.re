/* options: -b */
// Recursive descent by hand. Each place has a scanner for just the tokens that may come there.
// A function gives the position after what it has read, or null.
#include "workload.hpp"

namespace {

using position = const unsigned char*;

/*!re2c
  re2c:define:YYCTYPE = "unsigned char";
  re2c:define:YYCURSOR = p;
  re2c:define:YYMARKER = marker;
  re2c:yyfill:enable = 0;

  blanks = [ \t\r\n]*;
  tail = [\x80-\xBF];
  wide = [\xC2-\xDF] tail
       | ("\xE0" [\xA0-\xBF] | [\xE1-\xEC\xEE\xEF] tail | "\xED" [\x80-\x9F]) tail
       | ("\xF0" [\x90-\xBF] | [\xF1-\xF3] tail | "\xF4" [\x80-\x8F]) tail tail;
  escape = "\\" (["\\/bfnrt] | "u" [0-9a-fA-F]{4});
  string = ["] ([\x20-\x7F] \ ["\\] | escape | wide)* ["];
  number = "-"? ("0" | [1-9][0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)?;
*/

position value(position p);

inline position skip_blanks(position p) {
  /*!re2c
    blanks { return p; }
  */
}

inline position key(position p) {
  position marker;
  /*!re2c
    string blanks ":" { return p; }
    * { return nullptr; }
  */
}

position object(position p) {
  p = skip_blanks(p);
  if (*p == '}') return p + 1;
  for (;; p = skip_blanks(p + 1)) {
    if (!(p = key(p)) || !(p = value(p))) return nullptr;
    p = skip_blanks(p);
    if (*p != ',') return *p == '}' ? p + 1 : nullptr;
  }
}

position array(position p) {
  p = skip_blanks(p);
  if (*p == ']') return p + 1;
  for (;; ++p) {
    if (!(p = value(p))) return nullptr;
    p = skip_blanks(p);
    if (*p != ',') return *p == ']' ? p + 1 : nullptr;
  }
}

position value(position p) {
  position marker;
  p = skip_blanks(p);
  /*!re2c
    string | number | "true" | "false" | "null" { return p; }
    "{" { return object(p); }
    "[" { return array(p); }
    * { return nullptr; }
  */
}

bench::outcome validate(std::string_view text) {
  const auto first = reinterpret_cast<position>(text.data());
  const position after = value(first);
  return {after != nullptr && skip_blanks(after) == first + text.size()};
}

const bench::add entry{bench::contender{
    .name = "re2c -b, descent",
    .parse = validate,
    .note = "less work: a NUL terminator instead of bounds checks, no depth limit"}};

}  // namespace
