// The classic small jobs for a lexer with actions.
#include <razbor/filter.hpp>
#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include "../command_line.hpp"
#include "searches.hpp"
#include "source_code.hpp"
#include "text.hpp"

namespace rz = razbor;

namespace {

constexpr std::string_view usage =
    "usage: filters COMMAND [FILE]\n"
    "Reads FILE, or standard input if it is - or absent, and writes UTF-8.\n"
    "  wc               count line ends, words and characters; CRLF is one character\n"
    "  number           number the lines\n"
    "  url-decode       turn %XX into its byte, and + into a blank unless --keep-plus is given\n"
    "  strip c|pascal   take out the comments; a blank replaces one in brackets\n"
    "  strings c|pascal list the string literals outside comments\n"
    "  find KIND        list as LINE:COLUMN:TEXT each c-string, pascal-string, hex (number),\n"
    "                   path (Windows), fasm (number), identifier or email\n";

using output = rz::result<std::string>;
using job = std::function<output(std::string_view text)>;

output count_words(std::string_view text) {
  filters::counts total;
  output done = rz::run_filter_with<filters::word_count>(text, total);
  if (!done) return done;
  return {std::in_place, std::to_string(total.lines) + ' ' + std::to_string(total.words) + ' ' +
                             std::to_string(total.characters) + '\n'};
}

output number_lines(std::string_view text) {
  return rz::run_filter_with<filters::line_numbering>(text, std::size_t{0});
}

template <const auto& Language>
output strip_comments(std::string_view text) {
  return rz::run_filter_with<Language>(text, filters::findings{});
}

template <const auto& Language>
output list_strings(std::string_view text) {
  filters::findings found;
  output done = rz::run_filter_with<Language>(text, found);
  if (!done) return done;
  return {std::in_place, std::move(found.strings)};
}

// Empty if there is no such command.
job job_named(const std::string& name, char plus) {
  if (name == "wc") return count_words;
  if (name == "number") return number_lines;
  if (name == "url-decode")
    return [plus](std::string_view text) {
      return rz::run_filter_with<filters::url_decoding>(text, char{plus});
    };
  if (name == "strip c") return strip_comments<filters::c_source>;
  if (name == "strip pascal") return strip_comments<filters::pascal_source>;
  if (name == "strings c") return list_strings<filters::c_source>;
  if (name == "strings pascal") return list_strings<filters::pascal_source>;
  for (const filters::search& search : filters::searches)
    if (name == std::string("find ").append(search.name))
      return [&search](std::string_view text) { return output(std::in_place, search.run(text)); };
  return {};
}

}  // namespace

int main(int argc, char** argv) {
  const example::command_line command(argc, argv, usage, {"--keep-plus"});
  if (command.status) return *command.status;
  const auto& words = command.operands;
  if (words.empty()) return command.refuse("give a command");
  std::string name = words[0];
  std::size_t used = 1;
  if (name == "strip" || name == "strings" || name == "find") {
    if (words.size() == 1) return command.refuse(name + " needs one more word");
    name += ' ' + words[used++];
  }
  const job run = job_named(name, command.has("--keep-plus") ? '+' : ' ');
  if (!run) return command.refuse("unknown command " + name);
  if (words.size() > used + 1) return command.refuse("give at most one file");

  const std::string file = words.size() > used ? words[used] : "-";
  const auto text = command.read(file);
  if (!text) return example::report(file, text.error());
  const output done = run(text.value());
  return done ? example::print(done.value()) : example::report(file, done.errors(), text.value());
}
