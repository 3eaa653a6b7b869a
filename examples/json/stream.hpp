// Validates a file piece by piece, so that memory follows its depth and longest token, not its
// size.
#pragma once

#include <razbor/push.hpp>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <string>
#include <string_view>
#include "../command_line.hpp"
#include "grammar.hpp"

namespace json {

inline int cannot_stream(std::string_view file, const char* reason) {
  std::fprintf(stderr, "%s: error: cannot stream the file: %s\n",
               example::without_controls(file).c_str(), reason);
  return example::bad_usage;
}

inline bool has_wide_byte_order_mark(std::string_view start) {
  return start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF") ||
         start.starts_with(std::string_view("\0\0\xFE\xFF", 4));
}

inline int check_stream(std::string_view file, std::FILE* stream) {
  char buffer[1 << 16];
  const auto read = [&] {
    return std::string_view(buffer, std::fread(buffer, 1, sizeof buffer, stream));
  };
  std::string_view piece = read();
  if (has_wide_byte_order_mark(piece))
    return cannot_stream(file, "it is UTF-16 or UTF-32; convert it to UTF-8, or use --check");

  rz::push_matcher<grammar, rz::lalr1> matcher;
  while (!piece.empty() && matcher.feed(piece) == rz::push_status::needs_more) piece = read();
  if (std::ferror(stream) != 0) return cannot_stream(file, std::strerror(errno));
  const rz::result<void> verdict = matcher.finish();
  return verdict ? example::success : example::report(file, verdict.error());
}

// Gives the exit status. `-` is standard input.
inline int check_stream(const std::string& file) {
  if (file == "-") return check_stream(file, stdin);
  std::FILE* const stream = std::fopen(file.c_str(), "rb");
  if (stream == nullptr) return cannot_stream(file, std::strerror(errno));
  const int status = check_stream(file, stream);
  std::fclose(stream);
  return status;
}

}  // namespace json
