// Prints the token streams of a small part of Python; see ../python_tokenize.py.
#include <razbor/razbor.hpp>
#include "token_stream.hpp"

namespace rz = razbor;

constexpr auto python = rz::lexer(
    rz::indentation(), rz::token("name", "[a-z]+"), rz::token("string", "'''[^']*'''"), ":", "(",
    ")", "[", "]", "{", "}", rz::skip(R"(#[^\r\n]*)"), rz::skip(R"(\\(\r\n?|\n))").joins_lines());

int main() { testing::print_token_streams<python>(); }
