// Reads a token only when the parser asks, and then only among those that the parser allows. It
// also reads the bytes of razbor::sized. The same reader serves whole and pushed input.
//
// `look` passes skipped text for good and finds the next token, and `take` moves past that. So a
// parser can look again with fewer tokens, or read bytes from the end of the last token instead.
#pragma once

#include <razbor/lexer/brackets.hpp>
#include <razbor/lexer/lexer_memory.hpp>
#include <razbor/lexer/steered_scanner.hpp>
#include <razbor/lexer/syntax_error.hpp>
#include <razbor/support/session.hpp>

namespace razbor::detail {

class steered_reader {
 public:
  using razbor_steered = void;

  // All that the reader needs to come back to a place.
  struct bookmark {
    const char* at;
    size_t last_end;
    size_t window_end;
    size_t memory;
    size_t bracket;
    size_t unmet;
  };

  constexpr steered_reader(const token_tables& tables, const steering_tables& steering,
                           std::string_view input, bool is_pushed = false)
      : tables_(&tables),
        steering_(&steering),
        scanner_(tables, steering, input.data()),
        memory_(tables),
        input_(input),
        start_(start_of_text(tables, input)),
        at_(start_),
        last_end_(offset_of(at_)),
        is_open_(is_pushed),
        notes_brackets_(!is_pushed && has_brackets(tables.labels)) {
    refresh_end();
  }

  constexpr const token_tables& tables() const { return *tables_; }
  constexpr const steering_tables& steering() const { return *steering_; }
  constexpr token_index payload() const { return steering_->payload; }
  constexpr bool lacks_bytes() const { return unmet_ != 0; }
  constexpr bool has_skips() const { return steering_->has_skips; }
  constexpr const char* position() const { return at_; }
  // Of the last token that has any text.
  constexpr size_t last_end() const { return last_end_; }
  constexpr const char* pointer_to(size_t offset) const {
    return input_.data() + (offset - origin_);
  }
  constexpr size_t offset_of(const char* p) const {
    return origin_ + static_cast<size_t>(p - input_.data());
  }

  // Unreadable if no allowed token comes, or if the reader is `starved`.
  template <class Allows>
  constexpr raw_token look(Allows allows) {
    const bool may_starve = is_open_ && window_end_ == unlimited;
    starved_ = may_starve && scanner_.still_wants_more(end_);
    while (!starved_ && memory_.marker == lexer_memory::no_marker) {
      if (may_starve) scanner_.wants_more = at_ == end_;
      const token_match found =
          at_ != end_ ? scanner_.scan(condition(), at_, end_, allows) : token_match{end_token, at_};
      if ((starved_ = may_starve && scanner_.wants_more)) break;
      const raw_token token{found.kind, at_, found.end};
      if (tables_->effects.data[found.kind].skipped) {
        memory_.pass(*tables_, token, offset_of(at_));
        at_ = found.end;
      } else {
        memory_.arrive(*tables_, at_, at_ == end_ && window_end_ == unlimited);
        if (memory_.marker == lexer_memory::no_marker) return token;
      }
    }
    return starved_ ? raw_token{unreadable_token, at_, at_} : memory_.marker_before(at_);
  }

  // The token that `look` gave last.
  constexpr void take(const raw_token& token) {
    if (token.begin != token.end) last_end_ = offset_of(token.end);
    if (memory_.marker != lexer_memory::no_marker) return memory_.take_marker();
    if (token.kind == end_token) return;
    memory_.take(*tables_, token, offset_of(at_));
    if (notes_brackets_) note_bracket(token);
    at_ = token.end;
  }

  // Whether `count` bytes follow the last token, at whose end the reader then stands.
  constexpr bool has_bytes(size_t count) {
    at_ = pointer_to(last_end_);
    unmet_ = count > static_cast<size_t>(end_ - at_) ? count : 0;
    starved_ = unmet_ != 0 && is_open_ && window_end_ == unlimited;
    return unmet_ == 0;
  }

  // These two need `has_bytes`. The second gives what `close_window` takes.
  constexpr raw_token take_bytes(token_index kind, size_t count) {
    last_end_ += count;
    at_ += count;
    return {kind, at_ - count, at_};
  }
  constexpr size_t open_window(size_t count) { return move_end(last_end_ + count); }

  // Needs the reader to stand at the window's end.
  constexpr void close_window(size_t outer_end) { last_end_ = move_end(outer_end); }

  constexpr bookmark save() {
    keeps_brackets_ = true;
    return {at_,      last_end_, window_end_, tables_->is_stateless() ? 0 : saved_.save(memory_),
            bracket_, unmet_};
  }
  constexpr void restore(const bookmark& place) {
    at_ = place.at, last_end_ = place.last_end, bracket_ = place.bracket, unmet_ = place.unmet;
    if (window_end_ != place.window_end) move_end(place.window_end);
    if (!tables_->is_stateless()) saved_.restore(place.memory, memory_);
  }

  // The error of a parser that wanted one of `expected` here.
  RAZBOR_COLD constexpr error explain(word* expected) {
    if (unmet_ != 0) return explain_missing_bytes();
    locator places;
    if (ends_in_open_mode())
      return memory_.openings.explain(*tables_, memory_.state, input_, origin_, origin_place_);
    if (memory_.marker == unreadable_token) return misalignment_error(input_, at_, places);
    const bool is_incomplete = scanner_.wants_more && !is_open_;
    const view<token_label> labels =
        window_end_ != unlimited ? steering_->window_labels : tables_->labels;
    const steered_scanner::failed_run wanted = scanner_.failed;
    const raw_token found = describe_next();
    const bool is_readable = found.kind != unreadable_token;
    error made = is_readable ? unexpected_token_error(input_, labels, expected, found, places)
                             : explain_failure(scanner_.failed, found.end);
    const bool is_at_end = is_readable && made.incomplete() && window_end_ == unlimited;
    if (is_telling(wanted, found)) made = explain_failure(wanted, pointer_to(wanted.begin));
    if (made.offset == static_cast<size_t>(found.begin - input_.data())) {
      error_access::expect(made, token_set_access::make_expected(labels, expected));
      error_access::expect_only(made, tokens_of_mode());
    }
    error_access::set_incomplete(made, is_incomplete || is_at_end ||
                                           (!tables_->raw_bytes && !is_open_ && origin_ == 0 &&
                                            !input_.empty() && is_cut_byte_order_mark(input_)));
    if (bracket_ != 0 && may_concern_bracket(made))
      blame_bracket(made, brackets_[bracket_ - 1].number, brackets_[bracket_ - 1].offset);
    return made;
  }

  constexpr bool ends_in_open_mode() const {
    return memory_.marker == unreadable_token && !memory_.indentation.misaligned;
  }
  constexpr const word* tokens_of_mode() const {
    return tables_->tokens_of_mode(memory_.state.mode);
  }

  // The rest is for pushed input, as in stream_reader.hpp.
  static constexpr bool is_on_its_way(const word*) { return false; }
  constexpr bool starved() const { return starved_; }
  constexpr void close() { is_open_ = false; }

  // Whether the token at fault may go on, so that its error would depend on where the piece ends.
  constexpr bool is_fault_unfinished() {
    if (!is_open_ || window_end_ != unlimited || memory_.marker != lexer_memory::no_marker ||
        at_ == end_)
      return false;
    if (scanner_.still_wants_more(end_) || end_of_characters(*tables_, at_, end_) != end_)
      return true;
    const steered_scanner::failed_run wanted = scanner_.failed;
    scanner_.scan(condition(), at_, end_, [](token_index) { return true; });
    scanner_.failed = wanted;
    return scanner_.wants_more;
  }

  constexpr void rebase(const session& run, const char* start, const char* at) {
    input_ = run.input, origin_ = run.origin, origin_place_ = run.origin_place;
    start_ = start, at_ = at;
    if (at == start && last_end_ == 0) last_end_ = offset_of(at);
    starved_ = scanner_.wants_more = false;
    refresh_end();
  }

  constexpr size_t release_input(session& run) {
    memory_.openings.place(run);
    const size_t needed =
        tables_->indentation.enabled || steering_->payload != 0 ? last_end_ : offset_of(at_);
    const steered_scanner::failed_run& failed = scanner_.failed;
    return failed.stop > offset_of(at_) && failed.begin < needed ? failed.begin : needed;
  }

 protected:
  // For recovery: goes on elsewhere, after a token that it has supplied.
  constexpr void jump(const raw_token& taken, const char* at, const lexer_memory& memory) {
    if (taken.begin != taken.end) last_end_ = offset_of(taken.end);
    at_ = at, memory_ = memory;
  }

 private:
  struct open_bracket {
    size_t number;
    size_t offset;
    size_t outer;  // plus one
  };

  constexpr size_t condition() const {
    return memory_.state.condition(*tables_, preceding_case(*tables_, at_, start_, nullptr));
  }

  constexpr void refresh_end() {
    using enum steered_scanner::ending;
    end_ = window_end_ != unlimited ? pointer_to(window_end_) : input_.data() + input_.size();
    scanner_.rebase(input_.data(), origin_,
                    window_end_ != unlimited ? window
                    : is_open_               ? so_far
                                             : input);
  }
  constexpr size_t move_end(size_t window_end) {
    const size_t before = window_end_;
    window_end_ = window_end;
    return refresh_end(), before;
  }

  constexpr void note_bracket(const raw_token& token) {
    const size_t number =
        token.end - token.begin == 1 ? bracket_number(tables_->labels.data[token.kind]) : 0;
    if (number % 2 == 1) {
      if (!keeps_brackets_) brackets_.size = bracket_;
      brackets_.push({number, offset_of(token.begin), bracket_});
      bracket_ = brackets_.size;
    } else if (bracket_ != 0 && brackets_[bracket_ - 1].number + 1 == number) {
      bracket_ = brackets_[bracket_ - 1].outer;
    }
  }

  // What comes next by all the grammar's tokens.
  constexpr raw_token describe_next() {
    if (memory_.marker != lexer_memory::no_marker) return memory_.marker_before(at_);
    if (at_ == end_) return {end_token, at_, at_};
    scanner_.failed = {0, offset_of(at_), offset_of(at_), offset_of(at_)};
    scanner_.rebase(input_.data(), origin_, steered_scanner::ending::window);
    const token_match found =
        scanner_.scan(condition(), at_, end_, [](token_index) { return true; });
    if (tables_->effects[found.kind].skipped) return {unreadable_token, at_, at_};
    return {found.kind, at_, found.end};
  }

  // Whether the text at fault most likely belongs to a long token that was allowed, and has failed.
  constexpr bool is_telling(const steered_scanner::failed_run& run, const raw_token& found) const {
    if (found.begin == found.end && found.kind != unreadable_token) return false;
    if (run.stop <= offset_of(found.begin) || run.stop > offset_of(end_) ||
        run.begin > offset_of(found.begin) || run.begin < origin_)
      return false;
    const token_index meant = meant_by(run).meant;
    const bool is_cut_short = pointer_to(run.stop) == end_ || is_line_end(*pointer_to(run.stop));
    return !tables_->labels[meant].is_literal &&
           run.stop + (is_cut_short ? 1 : 0) > offset_of(found.end) &&
           (run.stop - run.token_end >= telling_overshoot || run.begin == run.token_end) &&
           (run.token_end == offset_of(found.begin) || tables_->effects[meant].skipped);
  }

  constexpr failed_match meant_by(const steered_scanner::failed_run& run) const {
    if (steering_->is_directed) return {run.meant, pointer_to(run.stop)};
    return examine_failure(*tables_, condition(), {0, pointer_to(run.begin), pointer_to(run.begin)},
                           end_);
  }

  constexpr error explain_failure(const steered_scanner::failed_run& run,
                                  const char* token_end) const {
    locator places;
    return unreadable_error(*tables_, meant_by(run),
                            part_of(input_, 0, static_cast<size_t>(end_ - input_.data())),
                            {unreadable_token, pointer_to(run.begin), token_end}, origin_place_,
                            places, window_end_ != unlimited ? "sized part" : "input");
  }

  constexpr error explain_missing_bytes() const {
    const auto left = static_cast<size_t>(end_ - at_);
    const auto offset = static_cast<size_t>(at_ - input_.data());
    message note;
    if (window_end_ != unlimited) {
      note << "a length of " << unmet_
           << " runs past the end of the sized part that holds it, which has " << left
           << (left == 1 ? " byte" : " bytes") << " left";
      return error_access::make(error_kind::too_long, input_, {offset, offset + left},
                                note.text.items());
    }
    note << "end of input after " << left << " of " << unmet_ << (unmet_ == 1 ? " byte" : " bytes");
    error made = error_access::make(error_kind::unexpected_end, input_,
                                    {input_.size(), input_.size()}, note.text.items());
    return error_access::set_incomplete(made), made;
  }

  const token_tables* tables_;
  const steering_tables* steering_;
  steered_scanner scanner_;
  lexer_memory memory_;
  saved_memories saved_;
  std::string_view input_;  // of pushed input, the part that is still kept ...
  size_t origin_ = 0;       // ... and the offset and place at which that starts
  location origin_place_;
  const char* start_;
  const char* at_;
  const char* end_ = nullptr;  // of the window, or of the input
  size_t last_end_;
  size_t window_end_ = unlimited;
  size_t unmet_ = 0;  // a length for which there are too few bytes
  buffer<open_bracket> brackets_;
  size_t bracket_ = 0;  // the innermost, plus one
  bool is_open_;        // more input may come
  bool notes_brackets_;
  bool keeps_brackets_ = false;  // for bookmarks
  bool starved_ = false;
};

}  // namespace razbor::detail
