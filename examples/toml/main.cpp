// Reads TOML 1.0 into a document, and prints that as JSON with the type of each value.
#include <string>
#include <string_view>
#include "../command_line.hpp"
#include "grammar.hpp"
#include "tagged_json.hpp"

namespace {

constexpr std::string_view usage =
    "usage: toml FILE   print the document as tagged JSON; - is standard input\n"
    "TOML is UTF-8, so any other encoding needs this option:\n";

}  // namespace

int main(int argc, char** argv) {
  const example::command_line command(argc, argv, usage);
  if (command.status) return *command.status;
  if (command.operands.size() != 1) return command.refuse("give one file");

  // The grammar checks the encoding. Decoding would let UTF-16 or a second byte-order mark by.
  const std::string& file = command.operands[0];
  const auto text = command.read(file, razbor::encoding::raw);
  if (!text) return example::report(file, text.error());
  const auto document = toml::parse(text.value());
  if (!document) return example::report(file, document.errors(), text.value());
  return example::print(toml::to_tagged_json(document.value().root()) + '\n');
}
