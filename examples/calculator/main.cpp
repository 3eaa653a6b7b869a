// Evaluates arithmetic from the arguments, from a file, or line by line as it is typed.
#include <razbor/push.hpp>
#include <unistd.h>
#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <iostream>
#include <sstream>
#include <string>
#include "../command_line.hpp"
#include "engines.hpp"
#include "grammar.hpp"

namespace {

using calculator::engine;

constexpr std::string_view usage =
    "usage: calculator EXPRESSION...  such as '2 * (3 + 4)', with + - * / % ^\n"
    "       calculator [--file] FILE  one expression on each line; - is standard input\n"
    "       calculator                answers as you type; an unfinished line goes on in the next\n"
    "  --engine NAME    descent (the default), ll1, peg, slr1, lalr1, lr1 or operator_precedence\n";

int evaluate(const engine& parser, std::string_view text, std::string_view source,
             std::size_t lines_before = 0) {
  const auto result = parser.parse(text, {});
  if (result) return example::print(calculator::to_string(result.value()) + '\n');
  razbor::error error = result.error();
  error.line += lines_before;
  return example::report(source, {&error, 1}, text);
}

bool is_blank(std::string_view line) { return line.find_first_not_of(" \t") == line.npos; }

// Ends a line at LF, CRLF or CR, as the parser does, and never waits for more than that line.
class line_reader {
 public:
  explicit line_reader(std::istream& input) : input_(input) {}

  bool read(std::string& line) {
    line.clear();
    for (char c = 0; input_.get(c);) {
      const bool ends_crlf = after_return_ && c == '\n';
      after_return_ = c == '\r';
      if (ends_crlf) continue;
      if (c == '\n' || c == '\r') return ++count_, true;
      line += c;
    }
    return !line.empty() && (++count_, true);
  }

  std::size_t count() const { return count_; }

 private:
  std::istream& input_;
  std::size_t count_ = 0;
  bool after_return_ = false;
};

// A bad line does not stop those after it.
int evaluate_lines(const engine& parser, std::istream& input, std::string_view source) {
  int status = example::success;
  line_reader lines(input);
  for (std::string line; lines.read(line);)
    if (!is_blank(line))
      status = std::max(status, evaluate(parser, line, source, lines.count() - 1));
  return status;
}

int converse(const engine& parser, std::istream& input, std::string_view source) {
  const bool prompts = &input == &std::cin && isatty(STDIN_FILENO) != 0;
  line_reader lines(input);
  std::string line;
  const auto ask = [&](const char* prompt) {
    if (prompts) std::fputs(prompt, stderr);
    return lines.read(line);
  };
  int status = example::success;
  while (input && ask("> ")) {
    if (is_blank(line)) continue;
    const std::size_t lines_before = lines.count() - 1;
    std::string text = line;
    // A push parser tells whether more must follow, without reading the earlier lines again.
    razbor::push_matcher<calculator::grammar, razbor::ll1> so_far;
    while (so_far.feed(line + '\n') == razbor::push_status::needs_more &&
           !so_far.expected().contains(razbor::end_of_input) && ask(". "))
      (text += '\n') += line;
    status = std::max(status, evaluate(parser, text, source, lines_before));
  }
  if (prompts) std::fputs("\n", stderr);
  return status;
}

int evaluate_file(const example::command_line& command, const engine& parser,
                  const std::string& file, decltype(&converse) read = evaluate_lines) {
  const auto text = command.read(file);
  if (!text) return example::report(file, text.error());
  std::istringstream input(text.value());
  return read(parser, input, file);
}

// No expression has an extension, so that one names a file even if it is missing.
bool names_file(const std::string& operand) {
  static constexpr auto with_extension = razbor::pattern(R"(.*\.[A-Za-z][A-Za-z]+)");
  std::error_code ignored;
  return operand == "-" || razbor::matches<with_extension>(operand) ||
         std::filesystem::exists(operand, ignored);
}

}  // namespace

int main(int argc, char** argv) {
  example::command_line command(argc, argv, usage, {}, {"--file", "--engine"});
  if (command.status) return *command.status;
  const std::string& name = command.options.try_emplace("--engine", "descent").first->second;
  const engine* const parser = std::ranges::find(calculator::engines, name, &engine::name);
  if (parser == std::end(calculator::engines))
    return command.refuse("no engine called " + name + " takes this grammar");

  if (command.has("--file")) {
    if (!command.operands.empty()) return command.refuse("--file takes one file and nothing else");
    return evaluate_file(command, *parser, command.options.at("--file"));
  }
  if (command.operands.empty())
    return command.encoding ? evaluate_file(command, *parser, "-", converse)
                            : converse(*parser, std::cin, "-");

  int status = example::success;
  for (const std::string& operand : command.operands)
    status = std::max(status, names_file(operand) ? evaluate_file(command, *parser, operand)
                                                  : evaluate(*parser, operand, "<argument>"));
  return status;
}
