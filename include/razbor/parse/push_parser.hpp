// Parsers that are given their input piece by piece.
#pragma once

#include <razbor/parse/pushed_sentence.hpp>
#include <algorithm>
#include <optional>

namespace razbor {

enum class push_status : unsigned char { needs_more, failed, complete };

namespace detail {

template <class Engine>
concept push_engine = std::is_same_v<Engine, ll1> || requires { Engine::method; } ||
                      requires { typename Engine::push_refusal; };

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
struct push_mistake : call_mistake<Grammar, Engine, State> {
  struct stage {
    static constexpr verdict compute(arena& memory) {
      return {find_unpushable(model_of<Grammar>, memory)};
    }
  };
  static constexpr chars text() {
    if constexpr (requires { typename Engine::push_refusal; })
      return stage_of<Grammar, typename Engine::push_refusal>.fault;
    const chars general = push_mistake::call_mistake::text();
    if (general.size == 0 && !std::is_void_v<State> && has_skip_actions<Grammar>)
      return to_chars(
          "a push parser cannot run the action of a razbor::skip; read that text in a rule, or "
          "parse each sentence with razbor::front");
    return general.size != 0 ? general : frozen<stage>.fault;
  }
};

// Counts need a top-down engine.
template <const auto& Grammar>
using default_push_engine = std::conditional_t<model_of<Grammar>.lexical.is_framed, ll1, lalr1>;

template <const auto& Grammar, class Engine, class State>
class pushed_parse {
  static_assert(warned<engine_warnings<Grammar, Engine, State>>);
  using sentence = std::conditional_t<std::is_void_v<State> && has_tallies<Grammar>,
                                      pushed_sentence<tallies_of<Grammar>, Engine, nothing>,
                                      pushed_sentence<Grammar, Engine, State>>;

 public:
  pushed_parse(const pushed_parse&) = delete;
  pushed_parse& operator=(const pushed_parse&) = delete;

  /// Takes the next piece of the input, which may end anywhere and need not outlive the call.
  push_status feed(std::string_view piece) {
    if (finished_) misuse("feed() called after finish(); call reset() first");
    if (current_->is_complete)
      misuse("feed() called after a complete sentence; call finish() and reset()");
    take_carried(is_front_ = false);
    current_->feed(piece, false);
    return status();
  }

  /// The same, but it stops after a sentence that nothing can extend, and leaves the rest in the
  /// view. It takes nothing from a view in which it fails.
  push_status feed(front piece) {
    if (finished_) misuse("feed() called after finish(); call reset() first");
    take_carried(is_front_ = true);
    if (current_->is_complete) return push_status::complete;
    std::string_view& rest = detail::view_of(piece);
    const size_t taken = current_->feed(rest, true);
    if (!current_->run.failure) rest.remove_prefix(taken - carry_rest(taken));
    return status();
  }

  /// Ends the input, and gives the value or the error. Call it once, or once after each `reset`.
  typename sentence::outcome finish() {
    if (finished_) misuse("finish() called twice");
    finished_ = true;
    take_carried(is_front_);
    if (!current_->is_complete) current_->close(), carry_rest(0);
    return current_->take_outcome();
  }

  /// Starts the next sentence, which begins with any text that was taken to find the end of the
  /// last. The text of that one's tokens is gone.
  void reset() {
    if (current_->run.failure) carried_.clear();
    current_.emplace(state_, limits_);
    finished_ = false, is_fresh_ = true;
  }

  /// The error, once `feed` has failed.
  const razbor::error& error() const {
    if (!current_->run.failure) misuse("error() called on a push parser that has not failed");
    return *current_->run.failure;
  }

  /// The tokens that may follow those that are complete; perhaps also `end_of_input`.
  token_set expected() const { return current_->expected(); }

  /// The start of a token that more input could still extend. Valid until the next `feed`.
  std::string_view pending() const {
    return is_fresh_ ? std::string_view(carried_) : current_->pending();
  }

 protected:
  pushed_parse(typename sentence::state_type& state, const options& limits)
      : limits_(limits), state_(state), current_(std::in_place, state, limits_) {}
  ~pushed_parse() = default;

 private:
  push_status status() const {
    return current_->run.failure   ? push_status::failed
           : current_->is_complete ? push_status::complete
                                   : push_status::needs_more;
  }

  void take_carried(bool is_front) {
    if (!std::exchange(is_fresh_, false) || carried_.empty()) return;
    const size_t taken = current_->feed(carried_, is_front);
    carried_.erase(0, taken - (current_->is_complete ? current_->rest().size() : 0));
  }

  // Of the text after a complete sentence, up to `returnable` bytes go back to the caller, and it
  // gives their number. The others came in earlier pieces, and are kept for the next sentence.
  size_t carry_rest(size_t returnable) {
    const std::string_view rest = current_->is_complete ? current_->rest() : "";
    const size_t returned = (std::min)(returnable, rest.size());
    carried_.append(rest.substr(0, rest.size() - returned));
    return returned;
  }

  options limits_;
  typename sentence::state_type& state_;
  std::optional<sentence> current_;
  std::string carried_;
  bool is_fresh_ = true;
  bool is_front_ = false;
  bool finished_ = false;
};

// Has the members of a push parser, so that the report is the only error.
template <class Mistake, class Outcome>
struct refused_push {
  template <class State>
  refused_push(State&, const options&) {}
  push_status feed(std::string_view) { return push_status::failed; }
  push_status feed(front) { return push_status::failed; }
  void reset() {}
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
template <const auto& Grammar, detail::push_engine Engine = detail::default_push_engine<Grammar>,
          class State = nothing>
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
template <const auto& Grammar, detail::push_engine Engine = detail::default_push_engine<Grammar>>
  requires detail::grammar_type<decltype(Grammar)>
class push_matcher : detail::holds_nothing, public detail::push_base<Grammar, Engine, void> {
 public:
  explicit push_matcher(const options& limits = {})
      : detail::push_base<Grammar, Engine, void>(no_state, limits) {}
};

}  // namespace razbor
