// Reads JSON into a tree and prints it back minified, or only validates it.
#include <razbor/recovery.hpp>
#include <algorithm>
#include <string>
#include "../command_line.hpp"
#include "grammar.hpp"
#include "stream.hpp"

namespace {

constexpr std::string_view usage =
    "usage: json FILE              print the document minified; - is standard input\n"
    "       json --check FILE...   only validate\n"
    "       json --stream FILE...  validate UTF-8 of any size in little memory, up to its first "
    "error\n";

int check(const example::command_line& command, const std::string& file) {
  const auto text = command.read(file);
  if (!text) return example::report(file, text.error());
  const auto verdict = razbor::match<json::grammar, razbor::recovering<>>(text.value());
  return example::report(file, verdict.errors(), text.value());
}

int print(const example::command_line& command, const std::string& file) {
  const auto text = command.read(file);
  if (!text) return example::report(file, text.error());
  const auto document = razbor::parse<json::grammar, razbor::recovering<>>(text.value());
  if (!document) return example::report(file, document.errors(), text.value());
  return example::print(json::minify(document.value()) + '\n');
}

}  // namespace

int main(int argc, char** argv) {
  const example::command_line command(argc, argv, usage, {"--check", "--stream"});
  if (command.status) return *command.status;
  if (command.operands.empty()) return command.refuse("no file given");

  const bool streams = command.has("--stream");
  if (streams && command.encoding.value_or(razbor::encoding::utf8) != razbor::encoding::utf8)
    return command.refuse("--stream reads only UTF-8; convert the input, or use --check");
  if (!streams && !command.has("--check")) {
    if (command.operands.size() > 1)
      return command.refuse("only --check and --stream take several files");
    return print(command, command.operands[0]);
  }
  int status = example::success;
  for (const std::string& file : command.operands)
    status = std::max(status, streams ? json::check_stream(file) : check(command, file));
  return status;
}
