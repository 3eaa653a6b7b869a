// An engine that goes on after errors. Valid input takes the ordinary engine's path.
#pragma once

#include <razbor/parse/calls.hpp>
#include <razbor/recovery/mended_parse.hpp>
#include <razbor/recovery/patched_source.hpp>
#include <razbor/recovery/strategies.hpp>

namespace razbor {

namespace detail {

template <const auto& Grammar, node_index... Node>
bool run_hand_written(node_index n, cursor_host& host, session& parse,
                      std::index_sequence<Node...>) {
  return ((n == Node && hand_written_node<Grammar, Node>::run(
                            host, parse, [] { return true; }, [](const auto&) {})) ||
          ...);
}

template <const auto& Grammar, strategy Method, size_t... I>
constexpr hand_written_runner runner_for(std::index_sequence<I...>) {
  return [](node_index n, cursor_host& host, session& parse) {
    return detail::run_hand_written<Grammar>(
        n, host, parse,
        std::index_sequence<
            compiled_checker<Grammar, Method, false>::compiled.hand_written.data[I]...>{});
  };
}

template <const auto& Grammar, strategy Method>
top_down_recogniser recogniser_for(const top_down_engine<Method>&) {
  constexpr size_t count = compiled_checker<Grammar, Method, false>::compiled.hand_written.size;
  hand_written_runner by_hand = nullptr;
  if constexpr (count != 0)
    by_hand = runner_for<Grammar, Method>(std::make_index_sequence<count>{});
  return {top_down_rules<Grammar>, stage_of<Grammar, decisions_stage<Method>>, by_hand};
}

template <const auto& Grammar, lr_method Method>
lr_recogniser recogniser_for(const lr_engine<Method>&) {
  constexpr view<lr_state> states = automaton_of<Grammar, Method>.states;
  constexpr view<item_index> kernels = automaton_of<Grammar, Method>.kernels;
  return {bottom_up_rules<Grammar>, bnf_of<Grammar>, states, kernels,
          stage_of<Grammar, lr_tables_stage<Method>>};
}

template <class Engine>
concept recoverable_engine =
    requires { Engine::method; } || std::is_same_v<Engine, descent> ||
    std::is_same_v<Engine, ll1> || std::is_same_v<Engine, peg> ||
    std::is_same_v<Engine, automatic> || requires { typename Engine::recovery_refusal; };

// An engine that cannot recover says why itself.
template <class Engine>
struct recovery_faults : std::type_identity<typename Engine::fault_stage> {};
template <class Engine>
  requires requires { typename Engine::recovery_refusal; }
struct recovery_faults<Engine> : std::type_identity<typename Engine::recovery_refusal> {};

template <const auto& Grammar>
constexpr const steering_tables* steering_or_null() {
  if constexpr (model_of<Grammar>.lexical.is_directed) return &stage_of<Grammar, steering_stage>;
  return nullptr;
}

// Where recovery reads `Input`, and how the engine then does.
template <const auto& Grammar, class Input>
struct mending_of {
  using reader = mended_reader<patched_tokens<typename Input::fast_reader>>;
  using general = mended_input<reader, reader, decltype(std::declval<Input>().for_reader())>;
  using mended = general;

  mending_of(const Input& input, recogniser& parser)
      : source(input.for_reader(), model_of<Grammar>.lexical, parser) {}
  patch_list list() const { return {source.text, {}, nullptr, nullptr, nullptr, nullptr}; }

  given_tokens<typename Input::fast_reader> source;
};

template <const auto& Grammar, class Input>
  requires Input::is_text
struct mending_of<Grammar, Input> {
  static constexpr bool is_directed = model_of<Grammar>.lexical.is_directed;
  using general = mended_input<mended_text_reader<is_directed, code_scanner<Grammar>>,
                               mended_text_reader<is_directed, table_scanner>, std::string_view>;
  struct fusable : general {
    using patches = patching;
  };
  using mended =
      std::conditional_t<!is_directed && token_tables_of<Grammar>.is_stateless(), fusable, general>;

  mending_of(const Input& input, recogniser& parser)
      : source(input.text, model_of<Grammar>.lexical, parser, token_tables_of<Grammar>,
               steering_or_null<Grammar>()) {}
  patch_list list() const { return source.list(); }

  std::conditional_t<is_directed, mending_source, scanning_source<code_scanner<Grammar>>> source;
};

template <const auto& Grammar, class Engine, class Input>
result<void> check_syntax(const Input& input, const options& limits) {
  session parse(input.text, limits);
  Engine::template check<Grammar>(parse, input);
  return parse.failure ? failed<void, Grammar>(parse, input) : result<void>(std::in_place);
}

template <class Value, class State>
mended_text_home home_for([[maybe_unused]] State& state) {
  if constexpr (std::is_convertible_v<State*, razbor::arena*>)
    return {true, &state};
  else
    return {may_refer_to_text(list_of<Value>{}) || !owns_its_text<std::remove_const_t<State>>};
}

// Mends `input`, and gives `use` the mended input; a null `use` only recognises. Adds all errors to
// the result of that.
template <const auto& Grammar, class Engine, class Strategy, bool RunsActions, class Input,
          class Use>
RAZBOR_NOINLINE auto parse_mended(const Input& input, const options& limits,
                                  [[maybe_unused]] Use use,
                                  [[maybe_unused]] mended_text_home home = {}) {
  auto parser = recogniser_for<Grammar>(Engine{});
  mending_of<Grammar, Input> from(input, parser);
  mended_parse parse(from.source, parser, limits);
  using mended = typename mending_of<Grammar, Input>::mended;
  const auto patched = [&](const mended_values* values) {
    patch_list list = from.list();
    list.patches = parse.patches(), list.values = values;
    return mended{
        typename mending_of<Grammar, Input>::general{{}, input.text, {list, input.for_reader()}}};
  };
  // A hand-written rule sees the texts of tokens even when nothing is built.
  constexpr bool sees_texts = RunsActions || model_of<Grammar>.syntax.has(node_kind::hand_written);
  const auto whole = [&] {
    if constexpr (sees_texts) {
      static const std::vector<std::string> samples = samples_of(from.source);
      return patched(parse.make_values(samples, home));
    } else {
      return patched(nullptr);
    }
  };
  parse.mend(Strategy::template on<Grammar, decltype(parser)>(),
             [&] { return check_syntax<Grammar, Engine>(whole(), limits); });
  auto parsed = [&] {
    if constexpr (std::is_null_pointer_v<Use>)
      return parse.needs_check() ? check_syntax<Grammar, Engine>(whole(), limits) : parse.verdict();
    else
      return use(lenient_input<mended>{whole(), &parse.faults});
  }();
  parse.finish(parsed, [](error& found) { add_labels<Grammar>(found); });
  return parsed;
}

}  // namespace detail

/// `Engine`, but after an error it goes on: by the grammar's `error_token` rules where one is open,
/// and otherwise by `Strategy`. The result lists every error and may still have a value.
template <detail::recoverable_engine Engine = automatic, class Strategy = repair>
struct recovering {
  using razbor_engine = void;
  using plain_engine = Engine;

  using fault_stage = typename detail::recovery_faults<Engine>::type;

  template <const auto& Grammar, class State, class Input>
  static result<detail::start_type<Grammar, State>> run(const Input& input, State* state,
                                                        const options& limits) {
    refuse_front<Input>();
    if constexpr (std::is_void_v<State>) {
      if (accepts<Grammar>(input, limits)) return result<void>(std::in_place);
      result<void> mended =
          detail::parse_mended<Grammar, Engine, Strategy, false>(input, limits, nullptr);
      // Only the call stack can have been too small for the engine.
      return mended ? Engine::template run<Grammar>(input, state, limits) : mended;
    } else {
      const auto parse = [&](const auto& tokens) {
        if constexpr (detail::has_skip_actions<Grammar>) {
          detail::session skipping(tokens.text, limits);
          tokens.prepare(skipping);
          detail::run_skip_actions<Grammar, Engine>(skipping, tokens, *state);
          if (skipping.failure)
            return result<detail::start_type<Grammar, State>>(*skipping.failure);
        }
        return Engine::template run<Grammar>(tokens, state, limits);
      };
      // No action may run before it is known whether the text needs mending, or it would run twice.
      if (!accepts<Grammar>(input, limits))
        return detail::parse_mended<Grammar, Engine, Strategy, true>(
            input, limits, parse, detail::home_for<detail::start_type<Grammar, State>>(*state));
      detail::buffer<error> faults;
      auto parsed = parse(detail::lenient_input<Input>{input, &faults});
      if (faults.size == 0) return parsed;
      const bool is_full = detail::stops_at_limit(parsed, faults.size, limits.max_errors);
      if (!parsed) faults.push(parsed.error());
      detail::list_errors(parsed, faults.items(), is_full, limits.max_errors);
      return parsed;
    }
  }

  template <const auto& Grammar, class Input>
  static bool accepts(const Input& input, const options& limits) {
    return Engine::template accepts<Grammar>(input, limits);
  }

  // For engines that build something else than the grammar's values, such as a tree.
  template <const auto& Grammar, class Input, class Build>
  static auto build(const Input& input, const options& limits, Build make) {
    refuse_front<Input>();
    if (auto made = make(Engine{}, input); made || made.error().kind == error_kind::too_deep)
      return made;
    return detail::parse_mended<Grammar, Engine, Strategy, false>(
        input, limits, [&](const auto& tokens) { return make(Engine{}, tokens); });
  }

 private:
  template <class Input>
  static void refuse_front() {
    static_assert(
        !Input::is_front,
        "razbor::recovering cannot take razbor::front, as a broken sentence has no known end; cut "
        "the message off first, or use the plain engine");
  }
};

template <class Strategy>
struct recovering<automatic, Strategy> {
  using razbor_engine = void;
  using razbor_chooses = void;

  template <const auto& Grammar>
  using for_grammar = recovering<engine_for<Grammar>, Strategy>;
};

}  // namespace razbor
