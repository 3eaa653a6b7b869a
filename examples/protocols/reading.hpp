// Two ways to read messages that follow one another. Each calls `handle(message, end)` with the
// offset at which the message ends, and stops at the first failure.
#pragma once

#include <razbor/push.hpp>
#include <razbor/razbor.hpp>
#include <cstddef>
#include <optional>
#include <string_view>

namespace protocols {

namespace rz = razbor;

struct failure {
  rz::error error;    // its place counts from the start of its message
  std::size_t start;  // of that message
};

// A server would keep the rest of its buffer and read on, if the error is `incomplete()`.
template <const auto& Grammar, class State>
std::optional<failure> read_buffer(std::string_view buffer, auto handle) {
  State state{};
  for (std::string_view rest = buffer; !rest.empty();) {
    const auto message = rz::parse_with<Grammar>(rz::front(rest), state);
    const std::size_t taken = buffer.size() - rest.size();
    if (!message) return failure{message.error(), taken};
    handle(message.value(), taken);
  }
  return std::nullopt;
}

// `next_piece()` gives the input piece by piece, and then an empty piece.
template <const auto& Grammar, class State>
std::optional<failure> read_pieces(auto next_piece, auto handle) {
  State state{};
  rz::push_parser<Grammar, rz::ll1, State> parser(state);
  std::size_t start = 0, given = 0;
  for (std::string_view piece = next_piece(); !piece.empty(); piece = next_piece()) {
    given += piece.size();
    while (!piece.empty() && parser.feed(rz::front(piece)) != rz::push_status::needs_more) {
      const auto message = parser.finish();
      if (!message) return failure{message.error(), start};
      start = given - piece.size();
      handle(message.value(), start);
      parser.reset();
    }
  }
  if (start == given) return std::nullopt;
  // The last byte of a message completes it, so this one has been cut short.
  return failure{parser.finish().error(), start};
}

}  // namespace protocols
