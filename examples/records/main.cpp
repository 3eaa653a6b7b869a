// Checks a file of records and prints each as a line of JSON.
#include <razbor/recovery.hpp>
#include <string>
#include <string_view>
#include <variant>
#include <vector>
#include "../command_line.hpp"
#include "grammar.hpp"

namespace rz = razbor;

namespace {

constexpr std::string_view usage =
    "usage: records [--tokens] FILE\n"
    "Prints each record of FILE (- for standard input) as a line of JSON. A record is fields\n"
    "between semicolons, then a full stop. A field is an integer up to 1000000, or in quotes a\n"
    "letter and up to 7 more letters or digits:  1;\"Ann\";62100.\n"
    "  --tokens         print the tokens instead, one to a line\n";

// A text holds only letters and digits, so nothing needs an escape.
std::string json_lines(const std::vector<records::record>& file) {
  std::string out;
  for (const records::record& record : file) {
    char separator = '[';
    for (const records::field& field : record) {
      out += separator;
      separator = ',';
      if (const int* number = std::get_if<int>(&field))
        out += std::to_string(*number);
      else
        out.append("\"").append(std::get<std::string_view>(field)).append("\"");
    }
    out += "]\n";
  }
  return out;
}

std::string token_lines(std::string_view text) {
  std::string out;
  for (const rz::lexeme token : rz::tokenize<records::grammar>(text))
    out.append(rz::name_of<records::grammar>(token.kind)).append("\t").append(token.text) += '\n';
  return out;
}

}  // namespace

int main(int argc, char** argv) {
  const example::command_line command(argc, argv, usage, {"--tokens"});
  if (command.status) return *command.status;
  if (command.operands.size() != 1) return command.refuse("give one file");
  const std::string& file = command.operands[0];
  const auto text = command.read(file);
  if (!text) return example::report(file, text.error());
  const auto parsed =
      rz::parse<records::grammar, rz::recovering<rz::descent, rz::panic>>(text.value());
  if (!parsed) return example::report(file, parsed.errors(), text.value());
  return example::print(command.has("--tokens") ? token_lines(text.value())
                                                : json_lines(parsed.value()));
}
