// Checks the syntax of SQL scripts, or lists the tables that each statement uses.
#include <razbor/recovery.hpp>
#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include "../command_line.hpp"
#include "grammar.hpp"

namespace {

constexpr std::string_view usage =
    "usage: sql [--tables] FILE...  check SELECT, INSERT, UPDATE, DELETE and CREATE TABLE\n"
    "                               statements; - is standard input\n"
    "  --tables         print what each statement changes and which tables it uses\n";

std::string summary(const sql::statement& statement) {
  std::string line(statement.verb);
  if (!statement.target.text.empty()) (line += ' ') += statement.target.text;
  const char* separator = " uses ";
  for (const std::string& table : statement.sources.tables) {
    (line += separator) += table;
    separator = ", ";
  }
  return example::without_controls(line) + '\n';
}

int process(const example::command_line& arguments, const std::string& file) {
  const auto source = arguments.read(file);
  if (!source) return example::report(file, source.error());
  const auto script =
      razbor::parse<sql::grammar, razbor::recovering<razbor::lalr1>>(source.value());
  if (!script) return example::report(file, script.errors(), source.value());
  if (!arguments.has("--tables")) return example::success;
  std::string lines;
  for (const std::optional<sql::statement>& statement : script.value())
    if (statement) lines += summary(*statement);
  return example::print(lines);
}

}  // namespace

int main(int argc, char** argv) {
  const example::command_line arguments(argc, argv, usage, {"--tables"});
  if (arguments.status) return *arguments.status;
  if (arguments.operands.empty()) return arguments.refuse("no file given");
  int status = example::success;
  for (const std::string& file : arguments.operands)
    status = std::max(status, process(arguments, file));
  return status;
}
