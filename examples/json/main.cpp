// Reads JSON into a tree and prints it back minified, or only validates it.
#include <algorithm>
#include <string>
#include "../command_line.hpp"
#include "grammar.hpp"

namespace {

constexpr std::string_view usage =
    "usage: json FILE             print the document minified; - is standard input\n"
    "       json --check FILE...  only validate\n";

int check(const example::command_line& command, const std::string& file) {
  const auto text = command.read(file);
  if (!text) return example::report(file, text.error());
  const auto verdict = razbor::match<json::grammar>(text.value());
  return verdict ? example::success : example::report(file, verdict.error());
}

int print(const example::command_line& command, const std::string& file) {
  const auto text = command.read(file);
  if (!text) return example::report(file, text.error());
  const auto document = razbor::parse<json::grammar>(text.value());
  if (!document) return example::report(file, document.error());
  return example::print(json::minify(document.value()) + '\n');
}

}  // namespace

int main(int argc, char** argv) {
  const example::command_line command(argc, argv, usage, {"--check"});
  if (command.status) return *command.status;
  if (command.operands.empty()) return command.refuse("no file given");

  if (!command.has("--check")) {
    if (command.operands.size() > 1) return command.refuse("only --check takes several files");
    return print(command, command.operands[0]);
  }
  int status = example::success;
  for (const std::string& file : command.operands) status = std::max(status, check(command, file));
  return status;
}
