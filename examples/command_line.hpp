// What the examples share: arguments, reading a file, reporting errors, and exit statuses.
#pragma once

#include <razbor/files.hpp>
#include <razbor/report/errors.hpp>
#include <algorithm>
#include <cstdio>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace example {

inline constexpr int success = 0;
inline constexpr int bad_input = 1;
inline constexpr int bad_usage = 2;  // or an unreadable file

// A file's name or an argument may hold anything, and must not steer the terminal.
inline std::string without_controls(std::string_view text) {
  std::string shown(text);
  for (char& c : shown)
    if (static_cast<unsigned char>(c) < 0x20 || c == 0x7F) c = '?';
  return shown;
}

struct command_line {
  std::vector<std::string> operands;
  std::map<std::string, std::string, std::less<>> options;
  std::optional<razbor::encoding> encoding;  // from --encoding
  std::optional<int> status;                 // set if the program has nothing more to do

  // Every example also takes --help and --encoding NAME.
  command_line(int argc, char** argv, std::string_view usage,
               std::initializer_list<std::string_view> flags = {},
               std::initializer_list<std::string_view> with_value = {})
      : usage_(usage) {
    bool only_operands = false;
    for (int i = 1; i < argc && !status; ++i) {
      const std::string word = argv[i];
      const std::string name = word.substr(0, word.find('='));
      if (only_operands || !word.starts_with("--")) {
        operands.push_back(word);
      } else if (word == "--") {
        only_operands = true;
      } else if (word == "--help") {
        std::printf("%s%s", usage_.c_str(), encoding_help);
        status = success;
      } else if (std::ranges::count(flags, word) != 0) {
        options[word] = "";
      } else if (name != "--encoding" && std::ranges::count(with_value, name) == 0) {
        status = refuse("unknown option " + word);
      } else if (name != word || i + 1 < argc) {
        options[name] = name != word ? word.substr(name.size() + 1) : argv[++i];
      } else {
        status = refuse(name + " needs a value");
      }
    }
    if (!status && has("--encoding")) {
      encoding = razbor::encoding_named(options["--encoding"]);
      if (!encoding) status = refuse("unknown encoding " + options["--encoding"]);
    }
  }

  bool has(std::string_view option) const { return options.contains(option); }

  // Says what is wrong with the arguments, and gives the exit status for that.
  int refuse(std::string_view problem) const {
    std::fprintf(stderr, "error: %s\n%s%s", without_controls(problem).c_str(), usage_.c_str(),
                 encoding_help);
    return bad_usage;
  }

  // `-` is standard input.
  razbor::result<std::string> read(const std::string& file,
                                   razbor::encoding otherwise = razbor::encoding::automatic) const {
    const razbor::encoding form = encoding.value_or(otherwise);
    return file == "-" ? razbor::read_file(stdin, form) : razbor::read_file(file, form);
  }

 private:
  static constexpr const char* encoding_help =
      "  --encoding NAME  utf-8, utf-16le, utf-16be, utf-32le, utf-32be, latin-1, windows-1252 or\n"
      "                   windows-1251; a byte-order mark is always understood\n";
  std::string usage_;
};

// Shows each error with its line of `text`, and gives the exit status.
inline int report(std::string_view file, razbor::error_list errors, std::string_view text) {
  std::fflush(stdout);
  razbor::print_errors(stderr, errors, text, file);
  return errors.empty() ? success : bad_input;
}

// The same for an error with no text to show, such as one in reading the file.
inline int report(std::string_view file, const razbor::error& error) {
  std::fflush(stdout);
  const std::string name = without_controls(file);
  if (error.kind == razbor::error_kind::unreadable_file) {
    std::fprintf(stderr, "%s: error: %s\n", name.c_str(), error.message().c_str());
    return bad_usage;
  }
  std::fprintf(stderr, "%s:%zu:%zu: error: %s\n", name.c_str(), error.line, error.column,
               error.message().c_str());
  return bad_input;
}

// Writes to standard output, and gives the exit status.
inline int print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0)
    return success;
  std::fputs("error: cannot write the output\n", stderr);
  return bad_usage;
}

}  // namespace example
