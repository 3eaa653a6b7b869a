// Prints the tree of chunks in a RIFF file.
#include <razbor/razbor.hpp>
#include <cstddef>
#include <cstdio>
#include <string>
#include <string_view>
#include <vector>
#include "../command_line.hpp"
#include "../quoted.hpp"
#include "grammar.hpp"

namespace rz = razbor;

namespace {

constexpr std::string_view usage =
    "usage: riff FILE\n"
    "Prints the chunks of a RIFF file, such as WAV, AVI or WebP; - is standard input.\n"
    "Sizes count bytes, so the input is never converted and --encoding is refused.\n";

void add_lines(std::string& out, const std::vector<riff::chunk>& chunks, std::size_t depth) {
  for (const riff::chunk& chunk : chunks) {
    out.append(2 * depth, ' ').append(example::quoted(chunk.id));
    if (!chunk.type.empty()) out.append(" ").append(example::quoted(chunk.type));
    out.append(" at ").append(std::to_string(chunk.offset));
    out.append(", size ").append(std::to_string(chunk.size)) += '\n';
    add_lines(out, chunk.children, depth + 1);
  }
}

// Lines and columns mean nothing in a binary file.
int report(const std::string& file, const rz::error& error) {
  std::fprintf(stderr, "%s: error: at byte %zu: %s\n", example::without_controls(file).c_str(),
               error.offset, error.message().c_str());
  return example::bad_input;
}

}  // namespace

int main(int argc, char** argv) {
  const example::command_line command(argc, argv, usage);
  if (command.status) return *command.status;
  if (command.operands.size() != 1) return command.refuse("give one file");
  if (command.encoding) return command.refuse("a RIFF file is bytes, and has no encoding");
  const std::string& file = command.operands[0];
  const auto bytes = command.read(file, rz::encoding::raw);
  if (!bytes) return example::report(file, bytes.error());
  const auto forms = rz::parse<riff::grammar>(bytes.value());
  if (!forms) return report(file, forms.error());
  std::string out;
  add_lines(out, forms.value(), 0);
  return example::print(out);
}
