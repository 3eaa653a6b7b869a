// Evaluates arithmetic from the arguments, from a file or from standard input.
#include <algorithm>
#include <filesystem>
#include <iostream>
#include <sstream>
#include <string>
#include "../command_line.hpp"
#include "grammar.hpp"

namespace {

constexpr std::string_view usage =
    "usage: calculator EXPRESSION...  such as '2 * (3 + 4)', with + - * / % ^\n"
    "       calculator [--file] FILE  one expression on each line; - is standard input\n"
    "       calculator                answers each line of standard input as it comes\n";

int evaluate(std::string_view text, std::string_view source, std::size_t lines_before = 0) {
  const auto result = razbor::parse<calculator::grammar>(text);
  if (result) return example::print(calculator::to_string(result.value()) + '\n');
  razbor::error error = result.error();
  error.line += lines_before;
  return example::report(source, error);
}

// LF, CRLF and CR each end a line, as in razbor's positions.
bool read_line(std::istream& stream, std::string& line) {
  line.clear();
  for (char c = 0; stream.get(c); line += c) {
    if (c == '\r' && stream.peek() == '\n') stream.ignore();
    if (c == '\r' || c == '\n') return true;
  }
  return !line.empty();
}

// A bad line does not stop those after it.
int evaluate_lines(std::istream& lines, std::string_view source) {
  int status = example::success;
  std::string line;
  for (std::size_t count = 0; read_line(lines, line); ++count) {
    if (line.find_first_not_of(" \t") != std::string::npos)
      status = std::max(status, evaluate(line, source, count));
  }
  return status;
}

int evaluate_file(const example::command_line& command, const std::string& file) {
  const auto text = command.read(file);
  if (!text) return example::report(file, text.error());
  std::istringstream lines(text.value());
  return evaluate_lines(lines, file);
}

bool names_file(const std::string& operand) {
  std::error_code ignored;
  return operand == "-" || std::filesystem::exists(operand, ignored);
}

}  // namespace

int main(int argc, char** argv) {
  const example::command_line command(argc, argv, usage, {}, {"--file"});
  if (command.status) return *command.status;
  if (command.has("--file")) {
    if (!command.operands.empty()) return command.refuse("--file takes one file and nothing else");
    return evaluate_file(command, command.options.at("--file"));
  }
  if (command.operands.empty())
    return command.encoding ? evaluate_file(command, "-") : evaluate_lines(std::cin, "-");

  int status = example::success;
  for (const std::string& operand : command.operands)
    status = std::max(status, names_file(operand) ? evaluate_file(command, operand)
                                                  : evaluate(operand, "<argument>"));
  return status;
}
