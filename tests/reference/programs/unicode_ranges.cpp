// For each of ten Unicode classes, prints the code points at which membership changes; see
// ../unicode.py. All are in one lexer, which must build under the compiler's default limits.
#include <razbor/razbor.hpp>
#include <cstdio>
#include <string>
#include <string_view>

namespace rz = razbor;

namespace {

// The first letter picks the class.
constexpr auto classes = rz::lexer(
    rz::token("L", R"(a\p{L})"), rz::token("Lu", R"(b\p{Lu})"), rz::token("Ll", R"(c\p{Ll})"),
    rz::token("N", R"(d\p{N})"), rz::token("Nd", R"(e\p{Nd})"),
    rz::token("XID_Start", R"(f\p{XID_Start})"), rz::token("XID_Continue", R"(g\p{XID_Continue})"),
    rz::token("White_Space", R"(h\p{White_Space})"), rz::token("not_L", R"(i\P{L})"),
    rz::token("caseless_or_number", R"(j[\p{L}\p{N}]{-}[\p{Lu}\p{Ll}])"));

// As a language would use them.
constexpr auto language = rz::lexer(
    "if", "else", "while", "если", rz::token("type", R"(\p{Lu}[\p{L}\p{N}]*)"),
    rz::token("name", R"([\p{XID_Start}_]\p{XID_Continue}*)"), rz::token("number", R"(\p{Nd}+)"),
    rz::token("string", R"(\"[^"]*\")"), rz::skip(R"(\p{White_Space}+)"));
static_assert((*rz::tokenize<language>("\u2003変数_1 = 1").begin()).text == "変数_1");

std::size_t encode(char32_t code, char* out) {
  const std::size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (std::size_t i = size - 1; i != 0; --i, code >>= 6)
    out[i] = static_cast<char>(0x80 | (code & 0x3F));
  out[0] = static_cast<char>(size == 1 ? code : 0xFF00U >> size | code);
  return size;
}

}  // namespace

int main() {
  for (char letter = 'a'; letter <= 'j'; ++letter) {
    bool inside = false;
    for (char32_t code = 0; code <= 0x110000; ++code) {
      char text[5] = {letter};
      if (rz::matches<classes>({text, 1 + encode(code, text + 1)}) == inside) continue;
      inside = !inside;
      std::printf("%u ", static_cast<unsigned>(code));
    }
    std::puts("");
  }
}
