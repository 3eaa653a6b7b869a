// Reads texts as tests/reference/protocols.py asks. A question is the line
// `PROTOCOL WAY FIRST LATER SIZE` and that many bytes; FIRST and LATER are the sizes of pushed
// pieces. An answer is the messages, how the text ends, and razbor's error, each after a line with
// its size.
#include <algorithm>
#include <iostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "../../../examples/protocols/http_grammar.hpp"
#include "../../../examples/protocols/print.hpp"
#include "../../../examples/protocols/reading.hpp"
#include "../../../examples/protocols/resp_grammar.hpp"
#include "protocol_peers.hpp"

namespace {

struct question {
  std::string protocol, way;
  std::size_t first_piece = 0, later_pieces = 0;
  std::vector<char> bytes;  // with no terminator, so that a sanitizer sees a read past the end

  std::string_view text() const { return {bytes.data(), bytes.size()}; }
};

struct answer {
  std::string messages, ending = "end", error;

  auto handler() {
    return [this](const auto& message, std::size_t end) {
      const std::string lines = protocols::to_lines(message);
      if (!lines.empty()) messages += lines + "ends at " + std::to_string(end) + "\n";
    };
  }
};

template <const auto& Grammar, class State>
answer by_razbor(const question& asked) {
  answer given;
  std::vector<char> piece;
  const auto next_piece = [&, rest = asked.text(), size = asked.first_piece]() mutable {
    const std::string_view taken = rest.substr(0, std::exchange(size, asked.later_pieces));
    rest.remove_prefix(taken.size());
    // The parser must not look at an earlier piece again.
    std::ranges::fill(piece, '?');
    piece = std::vector(taken.begin(), taken.end());
    return std::string_view(piece.data(), piece.size());
  };
  const auto failed = asked.way == "push"
                          ? protocols::read_pieces<Grammar, State>(next_piece, given.handler())
                          : protocols::read_buffer<Grammar, State>(asked.text(), given.handler());
  if (!failed) return given;
  const razbor::error& error = failed->error;
  given.ending = error.incomplete()                           ? "incomplete"
                 : error.kind == razbor::error_kind::too_long ? "too long"
                                                              : "malformed";
  given.error = std::to_string(failed->start + error.offset) + " " + error.message();
  return given;
}

answer by_peer(const question& asked) {
  answer given;
  given.ending = asked.protocol == "resp"
                     ? peers::read_by_hiredis(asked.text(), given.handler())
                     : peers::read_by_http_parser(asked.text(), given.handler());
  return given;
}

}  // namespace

int main() {
  std::ios::sync_with_stdio(false);
  std::cin.tie(nullptr);
  question asked;
  for (std::size_t size = 0; std::cin >> asked.protocol >> asked.way >> asked.first_piece >>
                             asked.later_pieces >> size;) {
    asked.bytes = std::vector<char>(size);
    std::cin.ignore().read(asked.bytes.data(), static_cast<std::streamsize>(size));
    const answer given = asked.way == "peer" ? by_peer(asked)
                         : asked.protocol == "resp"
                             ? by_razbor<resp::grammar, razbor::nothing>(asked)
                             : by_razbor<http::grammar, http::framing>(asked);
    for (const std::string* part : {&given.messages, &given.ending, &given.error})
      std::cout << part->size() << '\n' << *part;
  }
}
