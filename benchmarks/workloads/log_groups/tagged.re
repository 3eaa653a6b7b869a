/* options: -b --tags */
#include "workload.hpp"

namespace {

bench::outcome split(std::string_view text) {
  auto p = reinterpret_cast<const unsigned char*>(text.data());
  const unsigned char* const start = p;
  const unsigned char *marker, *a, *b, *c, *d, *e, *f, *g, *h, *i, *j, *k, *l, *m, *n, *o, *q, *r, *s;
  /*!stags:re2c format = "const unsigned char* @@;"; */
  /*!re2c
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = p;
    re2c:define:YYMARKER = marker;
    re2c:yyfill:enable = 0;

    word = [^ \t\n\f\r\x00]+;
    quoted = [^"\x00]*;

    @a word @b " " word " " @c word @d " [" @e [^\]\x00]+ @f "] \"" @g [A-Z]+ @h " " @i word @j
    " HTTP/" [0-9.]+ "\" " @k [0-9]{3} @l " " @m ([0-9]+ | "-") @n " \"" @o quoted @q "\" \""
    @r quoted @s "\"\x00" {
      std::uint64_t sum = 0;
      for (const unsigned char* tag : {a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, q, r, s})
        sum += tag - start;
      return {true, sum};
    }
    * { return {}; }
  */
}

const bench::add entry{bench::contender{
    .name = "re2c tagged DFA", .parse = split, .note = "less work: bytes, and a NUL terminator instead of bounds checks"}};

}  // namespace
