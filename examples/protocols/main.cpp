// Prints the messages of a recorded Redis or HTTP connection.
#include <razbor/razbor.hpp>
#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include "../command_line.hpp"
#include "http_grammar.hpp"
#include "print.hpp"
#include "reading.hpp"
#include "resp_grammar.hpp"

namespace rz = razbor;

namespace {

constexpr std::string_view usage =
    "usage: protocols resp FILE  print each value of Redis's RESP2; - is standard input\n"
    "       protocols http FILE  print each HTTP/1.1 request\n"
    "Lengths count bytes, so the input is never converted and --encoding is refused.\n"
    "  --pieces SIZE    push the input to the parser in pieces of so many bytes\n";

int report(const std::string& file, std::string_view text, protocols::failure failed) {
  rz::error& error = failed.error;
  error.offset += failed.start;
  const rz::location place = rz::locate(text, error.offset);
  error.line = place.line;
  error.column = place.column;
  return example::report(file, {&error, 1}, text);
}

template <const auto& Grammar, class State>
int print_messages(const std::string& file, std::string_view text,
                   std::optional<std::size_t> piece_size) {
  std::string out;
  const auto print = [&](const auto& message, std::size_t) { out += protocols::to_lines(message); };
  const auto next_piece = [&, rest = text]() mutable {
    const std::string_view piece = rest.substr(0, *piece_size);
    rest.remove_prefix(piece.size());
    return piece;
  };
  const auto failed = piece_size ? protocols::read_pieces<Grammar, State>(next_piece, print)
                                 : protocols::read_buffer<Grammar, State>(text, print);
  const int status = example::print(out);
  return failed ? std::max(status, report(file, text, *failed)) : status;
}

}  // namespace

int main(int argc, char** argv) {
  const example::command_line command(argc, argv, usage, {}, {"--pieces"});
  if (command.status) return *command.status;
  if (command.operands.size() != 2) return command.refuse("give a protocol and one file");
  const std::string &protocol = command.operands[0], &file = command.operands[1];
  if (protocol != "resp" && protocol != "http")
    return command.refuse("unknown protocol " + protocol);
  if (command.encoding) return command.refuse("these protocols are bytes, and have no encoding");

  std::optional<std::size_t> piece_size;
  if (command.has("--pieces")) {
    piece_size = http::to_size(command.options.at("--pieces"), 10);
    if (piece_size.value_or(0) == 0) return command.refuse("--pieces needs a positive number");
  }

  const auto text = command.read(file, rz::encoding::raw);
  if (!text) return example::report(file, text.error());
  return protocol == "resp"
             ? print_messages<resp::grammar, rz::nothing>(file, text.value(), piece_size)
             : print_messages<http::grammar, http::framing>(file, text.value(), piece_size);
}
