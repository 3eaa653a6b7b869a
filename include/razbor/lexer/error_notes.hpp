// What a syntax error gains from the grammar and the earlier input, the same on every engine.
#pragma once

#include <razbor/dsl/compiled_stages.hpp>
#include <razbor/lexer/brackets.hpp>
#include <razbor/lexer/syntax_error.hpp>
#include <razbor/lexer/table_scanner.hpp>
#include <razbor/support/session.hpp>

namespace razbor::detail {

template <const auto& Grammar>
constexpr void add_labels([[maybe_unused]] error& found) {
  if constexpr (has_labels(model_of<Grammar>.syntax))
    error_access::label(found, stage_of<Grammar, rule_labels_stage>.groups);
}

// The labels apart from the model, which would otherwise all reach the executable.
struct label_table {
  view<token_label> labels;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(labels);
  }
};

template <const auto& Grammar>
struct label_table_stage {
  static constexpr label_table compute(arena&) { return {model_of<Grammar>.lexical.labels}; }
};

// Notes where a bracket opened, on errors that say it is not closed or closed wrongly.
template <class Reader>
class bracket_tracker {
 public:
  template <class Given>
  constexpr bracket_tracker(std::string_view input, view<token_label> labels, const Given& given)
      : input_(input), labels_(labels), reader_(given) {}

  // Errors must come in input order.
  constexpr void note(error& found) {
    if (!may_concern_bracket(found)) return;
    read_up_to(input_.data() + found.offset);
    if (open_.size != 0)
      blame_bracket(found, bracket_number(labels_[open_.back().kind]),
                    static_cast<size_t>(open_.back().begin - input_.data()));
  }

 private:
  constexpr void read_up_to(const char* end) {
    for (;; has_next_ = false) {
      if (!has_next_) next_ = reader_.next(), has_next_ = true;
      if (next_.kind < first_user_token || next_.begin >= end) return;
      const size_t number = bracket_number(labels_[next_.kind]);
      if (number % 2 == 1)
        open_.push(next_);
      else if (open_.size != 0 && bracket_number(labels_[open_.back().kind]) + 1 == number)
        --open_.size;
    }
  }

  std::string_view input_;
  view<token_label> labels_;
  Reader reader_;
  raw_token next_{};
  bool has_next_ = false;
  buffer<raw_token> open_;
};

template <class Reader>
constexpr void add_opening(error& found, std::string_view input, view<token_label> labels,
                           const Reader& reader) {
  bracket_tracker<Reader>(input, labels, reader).note(found);
}

template <const auto& Grammar, class Input>
constexpr void annotate(error* first, error* end, [[maybe_unused]] const Input& input) {
  constexpr view<token_label> labels = frozen<label_table_stage<Grammar>>.labels;
  for (error* found = first; found != end; ++found) add_labels<Grammar>(*found);
  if constexpr (has_brackets(labels) && !steered_reading<typename Input::plain_reader>) {
    bracket_tracker<typename Input::plain_reader> brackets(input.text, labels, input.for_reader());
    for (error* found = first; found != end; ++found) brackets.note(*found);
  }
}

template <const auto& Grammar, class Input>
RAZBOR_COLD constexpr void copy_failure(optional_error& into, const session& run,
                                        const Input& input) {
  into = run.failure;
  if (!run.is_annotated) annotate<Grammar>(&into.get(), &into.get() + 1, input);
}

// The result of a parse that has left an error in its session.
template <class T, const auto& Grammar, class Input>
RAZBOR_COLD constexpr result<T> failed(session& run, const Input& input) {
  return {written_in_place{},
          [&](optional_error& into) { copy_failure<Grammar>(into, run, input); }};
}

}  // namespace razbor::detail
