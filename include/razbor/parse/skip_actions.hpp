// Runs the actions of skipped tokens, in a pass of their own before the parse. So no engine's
// skipping slows down, and the actions of rules can look up what these have kept.
#pragma once

#include <razbor/dsl/typing.hpp>
#include <razbor/lexer/gap_reader.hpp>
#include <razbor/parse/input.hpp>
#include <boost/hana/at.hpp>

namespace razbor::detail {

template <class... Parts>
constexpr bool find_skip_action(const grammar_value<Parts...>&) {
  return first_true({acting_skip<Parts>...}) != unlimited;
}
template <const auto& Grammar>
inline constexpr bool has_skip_actions = detail::find_skip_action(Grammar);

template <class Part, class State>
constexpr bool is_faulty_skip() {
  if constexpr (acting_skip<Part>) {
    using at = std::conditional_t<Part::takes_context, type_list<context<State>&>, type_list<>>;
    return std::is_same_v<
        call_result<decltype(Part::action), decltype(at{} + type_list<std::string_view>{})>,
        not_callable>;
  }
  return false;
}

template <class State, class... Parts>
constexpr chars find_skip_fault(const grammar_value<Parts...>&, const lexicon& lexical) {
  if (first_true({is_faulty_skip<Parts, State>()...}) != unlimited)
    return to_chars(
        "the action of a razbor::skip cannot take its values: it is called with the skipped "
        "std::string_view, after at if it is given by map_with; make its parameters match");
  if (lexical.is_framed)
    return to_chars(
        "the action of a razbor::skip cannot run beside razbor::counted or razbor::sized; take the "
        "skipped text from razbor::parse_tree, or read it in a rule");
  return {};
}

constexpr token_index find_skipped(const lexicon& lexical, const token_declaration& wanted) {
  const word modes =
      modes_of(wanted, [&](const mode_name& mode) { return lexical.find_mode(mode.name); });
  token_index t = first_user_token;
  while (lexical.tokens[t].modes != modes || lexical.tokens[t].form != wanted.definition.form ||
         !same_text(lexical.tokens[t].name, wanted.definition.name) ||
         !same_text(lexical.tokens[t].pattern, wanted.definition.pattern))
    ++t;
  return t;
}

template <const auto& Grammar, class State>
struct skip_runner {
  session& run;
  State& state;

  constexpr void operator()(const raw_token& skipped) const {
    act(skipped, detail::positions_in(Grammar));
  }

 private:
  template <size_t... Position>
  constexpr void act(const raw_token& skipped, std::index_sequence<Position...>) const {
    // Grammars that are joined may each bring the same one.
    bool has_run = static_cast<bool>(run.failure);
    [[maybe_unused]] const bool in_order[] = {has_run = has_run || act<Position>(skipped)...};
  }

  template <size_t Position>
  constexpr bool act([[maybe_unused]] const raw_token& skipped) const {
    constexpr const auto& part = boost::hana::at_c<Position>(Grammar.parts);
    using part_type = std::remove_cvref_t<decltype(part)>;
    if constexpr (acting_skip<part_type>) {
      constexpr token_index kind = find_skipped(model_of<Grammar>.lexical, part.declaration);
      if (skipped.kind != kind) return false;
      if constexpr (part_type::takes_context) {
        nothing none;
        context<State> at(run, {run.offset_of(skipped.begin), run.offset_of(skipped.end)},
                          skipped.text(), state, none);
        part.action(at, skipped.text());
      } else {
        part.action(skipped.text());
      }
    }
    return acting_skip<part_type>;
  }
};

// In place of a tree's builder, for a parser that alone knows its tokens.
template <class Runner>
struct gap_listener {
  using mark_type = size_t;
  gap_reader gaps;
  Runner runner;

  constexpr void token(const raw_token& taken) { gaps.read_up_to(taken, runner); }
  static constexpr size_t mark() { return 0; }
  static constexpr size_t mark_at(const char*) { return 0; }
  static constexpr void enter(size_t, size_t) {}
  static constexpr size_t reduce(size_t, size_t) { return 0; }
  static constexpr bool goes_on() { return true; }
};

// Leaves the failure of an action in `run`. One of the syntax is for the parse to find.
template <const auto& Grammar, class Engine, class Input, class State>
constexpr void run_skip_actions(session& run, const Input& input, State& state) {
  const skip_runner<Grammar, State> runner{run, state};
  const char* end = input.text.data() + input.text.size();
  if constexpr (model_of<Grammar>.lexical.is_steered()) {
    session parse(input.text, run.limits);
    input.prepare(parse);
    const typename Input::plain_reader reader(input.for_reader());
    gap_listener<decltype(runner)> listener{{reader.tables(), reader.steering(), input.text},
                                            runner};
    Engine::template parse_into<Grammar>(parse, input, listener);
    if (!parse.failure && !Input::is_front) listener.token({end_token, end, end});
  } else if constexpr (!Input::is_text) {
    typename Input::plain_reader reader(input.for_reader());
    while (reader.next(runner).kind != end_token) continue;
  } else {
    if constexpr (Input::is_front) {
      std::string_view rest = input.text;
      if (!Engine::template accepts<Grammar>(Input(front(rest)), run.limits)) return;
      end -= rest.size();
    }
    text_reader<code_scanner<Grammar>, true> reader(input.text);
    for (raw_token token{unreadable_token, input.text.data(), input.text.data()};
         token.kind != end_token && token.end < end && !run.failure;)
      if (token = reader.next(runner); token.kind == unreadable_token)
        token.end = reader.pass_unreadable(token);
  }
}

}  // namespace razbor::detail
