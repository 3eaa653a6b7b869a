// Checks the syntax of Lua 5.4 files, or prints one from its syntax tree.
#include <razbor/recovery.hpp>
#include <algorithm>
#include <string>
#include <string_view>
#include "../command_line.hpp"
#include "chunk.hpp"
#include "grammar.hpp"
#include "print.hpp"

namespace {

constexpr std::string_view usage =
    "usage: lua FILE...       check the syntax of Lua 5.4 source; - is standard input\n"
    "       lua --print FILE  print it from its syntax tree\n"
    "Source is read as bytes, unless it is UTF-16 or UTF-32 or has an encoding given.\n";

// Lua starts with an ASCII character, which in UTF-16 and UTF-32 has a NUL for a neighbour.
bool is_wide(std::string_view bytes) {
  const std::string_view start = bytes.substr(0, 2);
  return start == "\xFF\xFE" || start == "\xFE\xFF" || start.find('\0') != std::string_view::npos;
}

int process(const example::command_line& arguments, const std::string& file) {
  auto source = arguments.read(file, razbor::encoding::raw);
  if (source && !arguments.encoding && is_wide(source.value()))
    source = razbor::decode(std::move(source).value());
  if (!source) return example::report(file, source.error());
  const std::string_view text = lua::chunk_of(source.value());
  razbor::arena nodes;
  const auto chunk = razbor::parse_with<lua::grammar, razbor::recovering<>>(text, nodes);
  if (!chunk) return example::report(file, chunk.errors(), text);
  return arguments.has("--print") ? example::print(lua::to_source(chunk.value()))
                                  : example::success;
}

}  // namespace

int main(int argc, char** argv) {
  const example::command_line arguments(argc, argv, usage, {"--print"});
  if (arguments.status) return *arguments.status;
  if (arguments.operands.empty()) return arguments.refuse("no file given");
  if (arguments.has("--print") && arguments.operands.size() != 1)
    return arguments.refuse("--print takes one file");
  int status = example::success;
  for (const std::string& file : arguments.operands)
    status = std::max(status, process(arguments, file));
  return status;
}
