// Parsers that are given their input piece by piece.
#pragma once

#include <razbor/bottom_up/lr_push_driver.hpp>
#include <razbor/lexer/stream_buffer.hpp>
#include <razbor/parse/calls.hpp>
#include <razbor/top_down/machine/ll1_push_driver.hpp>
#include <algorithm>

namespace razbor {

enum class push_status : unsigned char { needs_more, failed };

namespace detail {

template <class Engine>
concept push_engine = std::is_same_v<Engine, ll1> || requires { Engine::method; };

// A function sees the rest of the input, and cannot tell that more is to come.
constexpr chars find_unpushable(const model& grammar, arena& memory) {
  for (const token_definition& token : grammar.lexical.tokens)
    if (token.form == token_form::function)
      return compose(memory, token,
                     " is matched by a function, which a push parser cannot run; write it with "
                     "patterns and modes");
  for (node_index n = 1; n != grammar.syntax.nodes.size; ++n)
    if (grammar.syntax.nodes[n].kind == node_kind::hand_written)
      return compose(memory, "rule ",
                     printable{grammar.syntax.rules[grammar.syntax.rule_of(n)].name},
                     " uses hand_written, which a push parser cannot run; write it as a grammar");
  return {};
}

template <const auto& Grammar, class Engine, class State>
struct push_mistake
    : mistake<Grammar, Engine, std::conditional_t<std::is_void_v<State>, unknown_state, State>> {
  struct stage {
    static constexpr verdict compute(arena& memory) {
      return {find_unpushable(model_of<Grammar>, memory)};
    }
  };
  static constexpr chars text() {
    const chars general = push_mistake::mistake::text();
    return general.size != 0 ? general : frozen<stage>.fault;
  }
};

template <const auto& Grammar, class Engine, class State>
struct push_driver_for {
  using type = lr_push_driver<Grammar, State, Engine::method>;
};
template <const auto& Grammar, class State>
struct push_driver_for<Grammar, ll1, State> {
  using type = ll1_push_driver<Grammar, State>;
};

template <const auto& Grammar, class Engine, class State>
class pushed_parse {
  static_assert(warned<engine_warnings<Grammar, Engine, State>>);
  using state_type = std::conditional_t<std::is_void_v<State>, nothing, State>;
  using outcome = std::conditional_t<std::is_void_v<State>, result<void>, grammar_result<Grammar>>;
  static constexpr const token_tables& lexer = token_tables_of<Grammar>;
  // A large piece is taken in parts, so that memory does not follow its size.
  static constexpr size_t part_size = size_t{1} << 16;

 public:
  pushed_parse(const pushed_parse&) = delete;
  pushed_parse& operator=(const pushed_parse&) = delete;

  /// Takes the next piece of the input, which may end anywhere and need not outlive the call.
  push_status feed(std::string_view piece) {
    if (finished_) misuse("feed() called after finish()");
    while (!piece.empty() && !run_.failure) {
      // No part carries a token past its limit unnoticed, wherever the pieces end.
      const size_t room =
          limits_.max_token_size - (std::min)(pending().size(), limits_.max_token_size);
      const std::string_view part = piece.substr(0, room < part_size ? room + 1 : part_size);
      buffer_.append(part);
      piece.remove_prefix(part.size());
      if (run_.origin == 0 && !lexer.raw_bytes &&
          std::string_view("\xEF\xBB").starts_with(run_.input))
        continue;
      go_on();
    }
    return run_.failure ? push_status::failed : push_status::needs_more;
  }

  /// Ends the input, and gives the value or the error. Call it once.
  outcome finish() {
    if (finished_) misuse("finish() called twice");
    finished_ = true;
    driver_.reader().close();
    if (!run_.failure) go_on();
    if (run_.failure) return outcome(*run_.failure);
    if constexpr (std::is_void_v<State>)
      return outcome(std::in_place);
    else
      return driver_.values().template finish<start_type<Grammar, State>>();
  }

  /// The error, once `feed` has failed.
  const razbor::error& error() const {
    if (!run_.failure) misuse("error() called on a push parser that has not failed");
    return *run_.failure;
  }

  /// The tokens that may follow those that are complete; perhaps also `end_of_input`.
  token_set expected() const {
    word tokens[token_limit / 64] = {};
    driver_.add_expected(tokens);
    token_set next = token_set_access::make_expected(lexer.labels, tokens);
    token_set_access::show_only(next, driver_.reader().tokens_of_mode());
    return next;
  }

  /// The start of a token that more input could still extend. Valid until the next `feed`.
  std::string_view pending() const { return run_.input.substr(position_ - run_.origin); }

 protected:
  pushed_parse(state_type& state, const options& limits) : limits_(limits), driver_(run_, state) {
    run_.store = &store_;
  }
  ~pushed_parse() = default;

 private:
  void go_on() {
    const char* const start = run_.origin == 0 ? start_of_text(lexer, run_.input) : nullptr;
    const char* const at = position_ == 0 ? start : run_.input.data() + (position_ - run_.origin);
    driver_.reader().rebase(run_, start, at);
    // If an action throws, the parse is left half done, and must not go on.
    struct poison {
      session* run;
      ~poison() {
        if (run != nullptr)
          run->stop(error_kind::semantic, {run->origin, run->origin},
                    "an action has thrown an exception");
      }
    } guard{&run_};
    raw_token last{};
    const push_outcome reached = driver_.go_on(last);
    guard.run = nullptr;
    position_ = run_.offset_of(driver_.reader().position());
    if (reached == push_outcome::rejected && !run_.failure) {
      word tokens[token_limit / 64] = {};
      driver_.add_expected(tokens);
      razbor::error found = syntax_error(run_.input, lexer.labels, tokens, last, driver_.reader());
      if (!is_end_in_open_mode(last, driver_.reader())) found = run_.placed(found);
      add_labels<Grammar>(found);
      run_.failure.set(found);
    } else if (reached == push_outcome::starved && pending().size() > limits_.max_token_size) {
      message note;
      note << "this token is too long: the limit is " << limits_.max_token_size
           << " bytes (options::max_token_size)";
      run_.stop(error_kind::too_long, {position_, position_}, to_string_view(note.text.items()));
    } else if (reached == push_outcome::starved && buffer_.has_grown()) {
      buffer_.drop_before((std::min)(driver_.oldest_needed(), driver_.reader().release_input(run_)),
                          lexer.raw_bytes);
    }
  }

  options limits_;
  session run_{{}, limits_};
  stream_buffer buffer_{run_};
  text_store store_;
  typename push_driver_for<Grammar, Engine, State>::type driver_;
  size_t position_ = 0;  // where the reader stands
  bool finished_ = false;
};

// Has the members of a push parser, so that the report is the only error.
template <class Mistake, class Outcome>
struct refused_push {
  template <class State>
  refused_push(State&, const options&) {}
  push_status feed(std::string_view) { return push_status::failed; }
  Outcome finish() { return stand_in; }
  razbor::error error() const { return {}; }
  token_set expected() const { return {}; }
  std::string_view pending() const { return {}; }

  refusal stand_in{&report<Mistake>::stop};
};

template <const auto& Grammar, class Engine, class State,
          class Mistake = push_mistake<Grammar, Engine, State>>
using push_base =
    std::conditional_t<Mistake::text().size == 0, pushed_parse<Grammar, Engine, State>,
                       refused_push<Mistake, std::conditional_t<std::is_void_v<State>, result<void>,
                                                                grammar_result<Grammar>>>>;

struct holds_nothing {
  nothing no_state;
};

}  // namespace detail

/// Parses input that comes in pieces, on `ll1` or an LR engine. A token's text lasts until it has
/// gone into a value that `owns_its_text`, or into none; else as long as the parser.
template <const auto& Grammar, detail::push_engine Engine = lalr1, class State = nothing>
  requires detail::grammar_type<decltype(Grammar)>
class push_parser : detail::holds_nothing, public detail::push_base<Grammar, Engine, State> {
 public:
  explicit push_parser(const options& limits = {})
    requires std::is_same_v<State, nothing>
      : detail::push_base<Grammar, Engine, State>(no_state, limits) {}

  /// `state` is the `at.state` of actions, and must outlive the parser.
  explicit push_parser(State& state, const options& limits = {})
      : detail::push_base<Grammar, Engine, State>(state, limits) {}
};

/// The same, but like `match` it only checks the syntax.
template <const auto& Grammar, detail::push_engine Engine = lalr1>
  requires detail::grammar_type<decltype(Grammar)>
class push_matcher : detail::holds_nothing, public detail::push_base<Grammar, Engine, void> {
 public:
  explicit push_matcher(const options& limits = {})
      : detail::push_base<Grammar, Engine, void>(no_state, limits) {}
};

}  // namespace razbor
