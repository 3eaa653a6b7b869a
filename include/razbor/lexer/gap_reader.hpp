// Finds the skipped tokens between those that a steered parser has taken.
#pragma once

#include <razbor/lexer/lexer_state.hpp>
#include <razbor/lexer/steered_scanner.hpp>
#include <razbor/lexer/token_reader.hpp>

namespace razbor::detail {

class gap_reader {
 public:
  constexpr gap_reader(const token_tables& tables, const steering_tables& steering,
                       std::string_view input)
      : tables_(&tables),
        scanner_(tables, steering, input.data()),
        state_(tables),
        input_(input.data()),
        start_(start_of_text(tables, input)),
        at_(start_) {}

  template <class OnSkipped>
  constexpr void read_up_to(const raw_token& token, OnSkipped on_skipped) {
    const auto is_skipped = [this](token_index t) { return tables_->effects.data[t].skipped; };
    scanner_.rebase(input_, 0, steered_scanner::ending::window);
    while (at_ < token.begin) {
      const token_match found = scanner_.scan(
          state_.condition(*tables_, preceding_case(*tables_, at_, start_, token.begin)), at_,
          token.begin, is_skipped, true);
      if (!is_skipped(found.kind)) break;
      on_skipped(raw_token{found.kind, at_, found.end});
      state_.after(tables_->effects.data[found.kind]);
      at_ = found.end;
    }
    if (at_ < token.end) at_ = token.end;
    state_.after(tables_->effects.data[token.kind]);
  }

 private:
  const token_tables* tables_;
  steered_scanner scanner_;
  lexer_state state_;
  const char* input_;
  const char* start_;
  const char* at_;
};

}  // namespace razbor::detail
