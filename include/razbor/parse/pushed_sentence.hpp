// One parse of pushed input: it keeps the text that is still needed, and lets the engine go on
// after each part.
#pragma once

#include <razbor/bottom_up/lr_push_driver.hpp>
#include <razbor/lexer/stream_buffer.hpp>
#include <razbor/parse/calls.hpp>
#include <razbor/top_down/machine/ll1_push_driver.hpp>
#include <algorithm>

namespace razbor::detail {

template <const auto& Grammar, class Engine, class State>
struct push_driver_for {
  using type = lr_push_driver<Grammar, State, Engine::method>;
};
template <const auto& Grammar, class State>
struct push_driver_for<Grammar, ll1, State> {
  using type = ll1_push_driver<Grammar, State>;
};

// `State` is void to only recognise.
template <const auto& Grammar, class Engine, class State>
class pushed_sentence {
  static constexpr const token_tables& lexer = token_tables_of<Grammar>;
  // A large piece is taken in parts, so that memory does not follow its size.
  static constexpr size_t largest_part = size_t{1} << 16;

 public:
  using state_type = std::conditional_t<std::is_void_v<State>, nothing, State>;
  using outcome = std::conditional_t<std::is_void_v<State>, result<void>, grammar_result<Grammar>>;

  pushed_sentence(state_type& state, const options& limits) : run({}, limits), driver_(run, state) {
    run.store = &store_;
  }
  pushed_sentence(const pushed_sentence&) = delete;
  pushed_sentence& operator=(const pushed_sentence&) = delete;

  session run;
  bool is_complete = false;

  // Gives how much of `piece` it has taken. The parts at a front start small, as the sentence may
  // be.
  size_t feed(std::string_view piece, bool is_front) {
    run.is_front = is_front;
    size_t taken = 0;
    for (size_t most = is_front ? 128 : largest_part;
         taken != piece.size() && !run.failure && !is_complete;
         most = (std::min)(2 * most, largest_part)) {
      // No part carries a token past its limit unnoticed, wherever the pieces end.
      const size_t room =
          run.limits.max_token_size - (std::min)(pending().size(), run.limits.max_token_size);
      const std::string_view part = piece.substr(taken, room < most ? room + 1 : most);
      buffer_.append(part);
      taken += part.size();
      if (run.origin != 0 || lexer.raw_bytes ||
          !std::string_view("\xEF\xBB").starts_with(run.input))
        go_on();
    }
    return taken;
  }

  void close() {
    if (run.failure) return;
    word tokens[token_limit / 64] = {};
    driver_.add_expected(tokens);
    is_on_its_way_ = driver_.reader().is_on_its_way(tokens);
    driver_.reader().close();
    go_on();
  }

  outcome take_outcome() {
    if (run.failure) return outcome(*run.failure);
    if constexpr (std::is_void_v<State>)
      return outcome(std::in_place);
    else
      return driver_.values().template finish<start_type<Grammar, State>>();
  }

  token_set expected() const {
    word tokens[token_limit / 64] = {};
    driver_.add_expected(tokens);
    token_set next = token_set_access::make_expected(lexer.labels, tokens);
    token_set_access::show_only(next, driver_.reader().tokens_of_mode());
    return next;
  }

  std::string_view pending() const {
    return is_complete ? "" : run.input.substr(position_ - run.origin);
  }

  // What it has taken past the end of a complete sentence.
  std::string_view rest() const { return run.input.substr(position_ - run.origin); }

 private:
  void go_on() {
    const char* const start = run.origin == 0 ? start_of_text(lexer, run.input) : nullptr;
    const char* const at = position_ == 0 ? start : run.input.data() + (position_ - run.origin);
    driver_.reader().rebase(run, start, at);
    // If an action throws, the parse is left half done, and must not go on.
    struct poison {
      session* parse;
      ~poison() {
        if (parse != nullptr)
          parse->stop(error_kind::semantic, {parse->origin, parse->origin},
                      "an action has thrown an exception");
      }
    } guard{&run};
    raw_token last{};
    push_outcome reached = is_rejected_ ? push_outcome::rejected : driver_.go_on(last);
    guard.parse = nullptr;
    is_rejected_ = reached == push_outcome::rejected && !run.failure;
    if (is_rejected_ && driver_.reader().is_fault_unfinished()) reached = push_outcome::starved;
    if (reached == push_outcome::accepted && run.is_front) {
      // If the last token's end is gone, only skipped text lay between it and where this part
      // began.
      if (driver_.last_end() >= run.origin) position_ = driver_.last_end();
      is_complete = true;
      return;
    }
    position_ = run.offset_of(driver_.reader().position());
    if (reached == push_outcome::rejected && !run.failure) {
      explain(last);
    } else if (reached == push_outcome::starved && pending().size() > run.limits.max_token_size) {
      message note;
      note << "this token is too long: the limit is " << run.limits.max_token_size
           << " bytes (options::max_token_size)";
      run.stop(error_kind::too_long, {position_, position_}, to_string_view(note.text.items()));
    } else if (reached == push_outcome::starved && buffer_.has_grown()) {
      constexpr bool may_be_any_bytes = lexer.raw_bytes || model_of<Grammar>.lexical.is_framed;
      buffer_.drop_before((std::min)(driver_.oldest_needed(), driver_.reader().release_input(run)),
                          may_be_any_bytes);
    }
  }

  void explain(const raw_token& last) {
    word tokens[token_limit / 64] = {};
    driver_.add_expected(tokens);
    error found = syntax_error(run.input, lexer.labels, tokens, last, driver_.reader());
    if (!is_end_in_open_mode(last, driver_.reader())) found = run.placed(found);
    if (is_on_its_way_) error_access::set_incomplete(found);
    add_labels<Grammar>(found);
    run.failure.set(found);
  }

  stream_buffer buffer_{run};
  text_store store_;
  typename push_driver_for<Grammar, Engine, State>::type driver_;
  size_t position_ = 0;  // where the reader stands, or the complete sentence ends
  bool is_rejected_ = false;
  bool is_on_its_way_ = false;  // a token that could come was unfinished when the input ended
};

}  // namespace razbor::detail
