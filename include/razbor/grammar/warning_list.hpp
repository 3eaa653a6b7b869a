// Warnings as a stage's result, and the writer that leaves out those that razbor::allow names.
#pragma once

#include <razbor/grammar/lexicon.hpp>
#include <razbor/support/stage.hpp>

namespace razbor::detail {

// Of one list. The rest are only counted.
inline constexpr stage_limit worded_warning_limit{10, 500};

struct warning_list {
  chars lines;  // each ends in a line feed
  size_t count;
  size_t worded;

  constexpr chars operator[](size_t number) const {
    const char* start = lines.data;
    for (; number != 0; ++start)
      if (*start == '\n') --number;
    size_t length = 0;
    while (start[length] != '\n') ++length;
    return {start, length};
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(lines);
  }
};

// What razbor::allow calls a token.
constexpr chars allowed_name(const token_definition& token) {
  return token.name.size != 0 ? token.name : token.pattern;
}

class warning_writer {
 public:
  constexpr warning_writer(const lexicon& lexical, size_t worded_limit)
      : allowed_(lexical.allowed), worded_limit_(worded_limit) {}

  template <class... Pieces>
  constexpr void add(const Pieces&... pieces) {
    if (count++ < worded_limit_) (out_ << ... << pieces) << "\n";
  }

  template <class... Pieces>
  constexpr void about(chars name, const Pieces&... pieces) {
    if (!allows(name)) add(pieces..., ". If it is meant, give razbor::allow ", quoted{name});
  }

  constexpr bool allows(chars name) const {
    for (const chars each : allowed_)
      if (same_text(each, name)) return true;
    return false;
  }

  constexpr warning_list finish(arena& memory) {
    return {memory.keep(out_.text), count, count < worded_limit_ ? count : worded_limit_};
  }

  size_t count = 0;

 private:
  view<chars> allowed_;
  size_t worded_limit_;
  message out_;
};

}  // namespace razbor::detail
