// Where skipped text has entered the modes that are still open. No rule sees such text, so only the
// lexer can tell that `a (* b` has lost its end.
#pragma once

#include <razbor/lexer/lexer_state.hpp>
#include <razbor/support/session.hpp>

namespace razbor::detail {

class open_modes {
 public:
  // After a token that changes the mode, with `state` as it has left it. `offset` is the token's.
  constexpr void note(const token_effects& token, const lexer_state& state, size_t depth_before,
                      size_t offset, std::string_view text) {
    const bool is_open = openings_.size != 0 && openings_.back().depth == depth_before;
    const bool opens =
        token.skipped && (token.change == mode_change::push ||
                          (token.change == mode_change::begin && token.target_mode != 0));
    if (is_open && token.change != mode_change::push) {
      if (!opens) texts_.size = openings_.pop().text_start;
      placed_ = placed_ < openings_.size ? placed_ : openings_.size;
    } else if (opens) {
      openings_.push({state.depth(), offset, text.size(), {}, texts_.size});
      texts_.append(text.data(), kept_length(text.size()));
    }
  }

  constexpr bool any(const token_tables& tables, const lexer_state& state) const {
    return innermost(tables, state) != unlimited;
  }
  template <class Add>
  constexpr void describe(Add add) const {
    add(openings_.size);
    for (const opening& each : openings_) add(each.offset);
  }

  constexpr void clear() { openings_.size = texts_.size = placed_ = 0; }

  // Finds their lines and columns, before pushed input is dropped.
  constexpr void place(session& run) {
    for (; placed_ != openings_.size; ++placed_)
      openings_.data[placed_].place =
          moved_to(run.origin_place,
                   run.places.find(run.input, openings_.data[placed_].offset - run.origin));
  }

  // Needs `any`. `input` is the text from offset `origin` and `origin_place` to the end.
  RAZBOR_COLD constexpr error explain(const token_tables& tables, const lexer_state& state,
                                      std::string_view input, size_t origin,
                                      location origin_place) const {
    const size_t index = innermost(tables, state);
    const opening& first = openings_[index];
    locator places;
    const location place = index < placed_
                               ? first.place
                               : moved_to(origin_place, places.find(input, first.offset - origin));
    const location last = moved_to(origin_place, places.find(input, input.size()));
    message note;
    note << "unfinished " << printable{tables.modes.names[state.mode_at(first.depth)]}
         << " (the input ends in that mode at " << last.line << ":" << last.column << ") ";
    const std::string_view text(texts_.data + first.text_start, kept_length(first.length));
    error made =
        error_access::make(error_kind::unreadable_token, text, {0, text.size()}, note.text.items());
    error_access::quote_found(made);
    error_access::set_incomplete(made);
    made.offset = first.offset;
    made.length = first.length;
    made.line = place.line;
    made.column = place.column;
    return made;
  }

 private:
  struct opening {
    size_t depth;  // of the stack of modes
    size_t offset;
    size_t length;
    location place;
    size_t text_start;
  };

  // A little more than an error shows, so that it can cut between characters.
  static constexpr size_t kept_length(size_t length) { return length < 132 ? length : 132; }

  constexpr size_t innermost(const token_tables& tables, const lexer_state& state) const {
    size_t i = openings_.size - 1;
    while (i != unlimited && !has_bit(&tables.modes.to_close, state.mode_at(openings_[i].depth)))
      --i;
    return i;
  }

  buffer<opening> openings_;
  buffer<char> texts_;
  size_t placed_ = 0;
};

}  // namespace razbor::detail
