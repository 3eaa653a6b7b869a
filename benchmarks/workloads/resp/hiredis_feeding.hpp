// Runs a reader of hiredis over a buffer.
#pragma once

#include <hiredis/hiredis.h>
#include <cstddef>
#include <memory>
#include <string_view>

namespace hiredis {

using reader = std::unique_ptr<redisReader, decltype(&redisReaderFree)>;

// Whether `text` is whole replies. Each goes to `handle`.
bool read_all(redisReader& replies, std::string_view text, auto handle) {
  // The reader moves all that it holds after every kilobyte, so one piece would take quadratic
  // time.
  constexpr std::size_t piece_size = 2048;
  for (bool at_end = true;;) {
    void* reply = nullptr;
    if (redisReaderGetReply(&replies, &reply) != REDIS_OK) return false;
    if (reply != nullptr) {
      handle(reply);
      at_end = replies.pos == replies.len;
    } else if (text.empty()) {
      return at_end;
    } else {
      const std::string_view piece = text.substr(0, piece_size);
      redisReaderFeed(&replies, piece.data(), piece.size());
      text.remove_prefix(piece.size());
      at_end = false;
    }
  }
}

}  // namespace hiredis
