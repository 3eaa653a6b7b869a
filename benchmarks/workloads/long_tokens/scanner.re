/* options: -b */
#include "workload.hpp"

namespace {

bench::outcome scan(std::string_view text) {
  auto p = reinterpret_cast<const unsigned char*>(text.data());
  const unsigned char* const end = p + text.size();
  const unsigned char* marker;
  std::uint64_t total = 0;
  for (;;) {
    const unsigned char* const start = p;
    /*!re2c
      re2c:define:YYCTYPE = "unsigned char";
      re2c:define:YYCURSOR = p;
      re2c:define:YYMARKER = marker;
      re2c:yyfill:enable = 0;

      [ \n]+ | "//" [^\n\x00]* | "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/" { continue; }
      [a-z]+ | ["] ([^"\\\n\x00] | "\\" [^\n\x00])* ["] { total += p - start; continue; }
      * { return {start == end, total}; }
    */
  }
}

const bench::add entry{bench::contender{
    .name = "re2c -b", .parse = scan, .note = "less work: a NUL terminator instead of bounds checks"}};

}  // namespace
