// Hands what the checking machine has logged to a builder; see tree/tree_builder.hpp.
#pragma once

#include <razbor/lexer/token_match.hpp>
#include <razbor/top_down/analysis/program.hpp>
#include <razbor/top_down/backtracking.hpp>

namespace razbor::detail {

struct log_reader {
  void (*empty)(log_reader&, trail&);
};

template <class Builder>
class log_replay : public log_reader {
 public:
  constexpr log_replay(Builder& builder, const char* input)
      : log_reader{&replay}, builder_(builder), input_(input) {}

  // A production starts at the next token, so it waits for that.
  constexpr void release(const char* next) {
    for (size_t i = 0; i != waiting_.size; ++i) {
      const size_t production = waiting_.data[i] / logged_sorts;
      const size_t sort = waiting_.data[i] % logged_sorts;
      if (sort == logged_reduction) {
        last_ = builder_.reduce(production, open_.pop());
      } else {
        open_.push(sort == logged_recursion ? last_ : builder_.mark_at(next));
        builder_.enter(production, open_.back());
      }
    }
    waiting_.size = 0;
  }

 private:
  static constexpr void replay(log_reader& reader, trail& log) {
    auto& self = static_cast<log_replay&>(reader);
    for (log.start_reading(); !log.all_read();) {
      if (const size_t item = log.read(); item != logged_token) {
        self.waiting_.push(item);
        continue;
      }
      const raw_token token{log.read(), self.input_ + log.read(), self.input_ + log.read()};
      self.release(token.begin);
      self.builder_.token(token);
    }
    log.truncate(0);
  }

  Builder& builder_;
  const char* input_;
  small_stack<size_t, 32> waiting_;
  small_stack<typename Builder::mark_type, 32> open_;
  typename Builder::mark_type last_{};
};

}  // namespace razbor::detail
