// What a command of the workbench works with.
#pragma once

#include <razbor/report.hpp>
#include <charconv>
#include "../command_line.hpp"

namespace workbench {

namespace rz = razbor;

struct job {
  const example::command_line& arguments;   // operands: the command, the file, and any more
  std::string source;                       // the text of the file
  std::optional<std::string> scanner = {};  // that of a flex file after it

  const std::string& file() const { return arguments.operands[1]; }
  bool is_yacc() const {
    if (arguments.has("--abnf")) return false;
    return arguments.has("--yacc") || file().ends_with(".y") || file().ends_with(".yy") ||
           file().ends_with(".ypp");
  }
  bool is_abnf() const {
    return arguments.has("--abnf") || (file().ends_with(".abnf") && !is_yacc());
  }
  std::vector<std::string> more() const {
    return {arguments.operands.begin() + (scanner ? 3 : 2), arguments.operands.end()};
  }

  // These two have been checked.
  std::uint64_t number(const std::string& option, std::uint64_t otherwise) const {
    return arguments.has(option) ? *to_number(arguments.options.at(option)) : otherwise;
  }
  rz::engine_kind engine(const rz::any_grammar& grammar) const {
    return arguments.has("--engine") ? *rz::engine_named(arguments.options.at("--engine"))
                                     : rz::suggested_engine(grammar);
  }

  // Each of these gives the exit status.
  int fail(const rz::error& error) const { return example::report(file(), error); }
  int fail(const std::string& about_the_grammar) const {
    std::fflush(stdout);
    std::fprintf(stderr, "%s:1:1: error: %s\n", example::without_controls(file()).c_str(),
                 about_the_grammar.c_str());
    return example::bad_input;
  }
  int print(const rz::result<std::string>& text) const {
    return text ? example::print(text.value()) : fail(text.error());
  }

  static std::optional<std::uint64_t> to_number(const std::string& text) {
    std::uint64_t value = 0;
    const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (problem != std::errc() || end != text.data() + text.size()) return std::nullopt;
    return value;
  }
};

// Prints the report of a negative answer, and gives the exit status.
inline int print_refusal(const std::string& text) {
  const int status = example::print(text);
  return status != example::success ? status : example::bad_input;
}

}  // namespace workbench
