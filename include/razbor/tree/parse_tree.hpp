// Parse trees and events, for any grammar on any engine.
#pragma once

#include <razbor/parse/calls.hpp>
#include <razbor/tree/tree_builder.hpp>

namespace razbor {

namespace detail {

// Whether the engine's generated parser can feed a builder. Only tables follow counts and tokens
// that are not text.
template <const auto& Grammar, class Engine, class Input>
inline constexpr bool records_as_code = requires { typename Engine::razbor_records; } &&
                                        (Input::is_text || requires { typename Input::patches; }) &&
                                        !model_of<Grammar>.lexical.is_framed;

template <const auto& Grammar, class Engine, bool AsCode, class Input>
constexpr result<tree> record_tree(const Input& input, const options& limits) {
  session run(input.text, limits);
  if constexpr (Input::is_front) input.prepare(run);
  tree_builder_with<gaps_for<Grammar, Input>> builder(
      input.text, stage_of<Grammar, tree_names_stage>, detail::gap_source(input));
  if constexpr (AsCode)
    Engine::template record<Grammar>(run, input, builder);
  else
    Engine::template parse_into<Grammar>(run, input, builder);
  // A tree may be deeper than the call stack allows.
  if constexpr (AsCode && requires { typename Engine::razbor_top_down; })
    if (run.failure && (*run.failure).kind == error_kind::too_deep)
      return detail::record_tree<Grammar, Engine, false>(input, limits);
  if (run.failure) return failed<tree, Grammar>(run, input);
  if constexpr (Input::is_front) builder.end_at(run.sentence_end), input.finish(run);
  return {std::in_place, builder.finish()};
}

template <const auto& Grammar, class Engine, class Given>
constexpr result<tree> build_tree(const Given& given, const options& limits) {
  using input_type = engine_input<Grammar, Given>;
  using found = call_mistake<Grammar, Engine, void, input_type::is_text>;
  if constexpr (found::text().size != 0) {
    return refusal(&report<found>::stop);
  } else {
    using engine = running_engine<Grammar, Engine>;
    static_assert(warned<engine_warnings<Grammar, engine>>);
    constexpr bool recovers = requires { typename engine::plain_engine; };
    if constexpr (has_tallies<Grammar> && !recovers)
      if (const result<void> checked = detail::check_tallies<Grammar, engine>(given, limits);
          !checked)
        return result<tree>(checked.error());
    const auto make = [&limits]<class Plain, class Input>(Plain, const Input& input) {
      return detail::record_tree<Grammar, Plain, records_as_code<Grammar, Plain, Input>>(input,
                                                                                         limits);
    };
    if constexpr (recovers) {
      result<tree> made = engine::template build<Grammar>(input_type(given), limits, make);
      if constexpr (has_tallies<Grammar>) {
        const result<void> checked = detail::check_tallies<Grammar, engine>(given, limits);
        buffer<error> all;
        all.append(checked.errors().begin(), checked.errors().size());
        result_access::set_errors(made, std::move(all));
      }
      return made;
    } else {
      return make(engine{}, input_type(given));
    }
  }
}

template <class Handler>
constexpr result<void> walk_parsed(const result<tree>& parsed, Handler& handler) {
  if (parsed.has_value()) parsed.value().root().walk(handler);
  return result_access::without_value(parsed);
}

}  // namespace detail

/// The parse tree of `input`, which it refers to. Runs no action or conversion.
template <const auto& Grammar, detail::engine_type Engine = automatic>
  requires detail::grammar_type<decltype(Grammar)>
constexpr result<tree> parse_tree(std::string_view input, const options& limits = {}) {
  return detail::build_tree<Grammar, Engine>(input, limits);
}

template <const auto& Grammar, detail::engine_type Engine = automatic, class Range>
  requires detail::grammar_type<decltype(Grammar)>
constexpr result<tree> parse_tree(const token_input<Range>& input, const options& limits = {}) {
  return detail::build_tree<Grammar, Engine>(input, limits);
}

template <const auto& Grammar, detail::engine_type Engine = automatic>
  requires detail::grammar_type<decltype(Grammar)>
constexpr result<tree> parse_tree(front input, const options& limits = {}) {
  return detail::build_tree<Grammar, Engine>(input, limits);
}

/// For a temporary string, which the tree keeps.
template <const auto& Grammar, detail::engine_type Engine = automatic,
          detail::temporary_string Text>
  requires detail::grammar_type<decltype(Grammar)>
constexpr result<tree> parse_tree(Text&& input, const options& limits = {}) {
  return detail::parse_temporary_tree(static_cast<Text&&>(input), [&](std::string_view text) {
    return detail::build_tree<Grammar, Engine>(text, limits);
  });
}

/// Parses `text`, and if it is valid gives `handler` the events of `tree_node::walk`.
template <const auto& Grammar, detail::engine_type Engine = automatic, class Handler>
  requires detail::grammar_type<decltype(Grammar)> &&
           requires(tree_node root, Handler& handler) { root.walk(handler); }
constexpr result<void> parse_events(std::string_view text, Handler&& handler,
                                    const options& limits = {}) {
  return detail::walk_parsed(parse_tree<Grammar, Engine>(text, limits), handler);
}

template <const auto& Grammar, detail::engine_type Engine = automatic, class Handler>
  requires detail::grammar_type<decltype(Grammar)> &&
           requires(tree_node root, Handler& handler) { root.walk(handler); }
constexpr result<void> parse_events(front input, Handler&& handler, const options& limits = {}) {
  return detail::walk_parsed(parse_tree<Grammar, Engine>(input, limits), handler);
}

}  // namespace razbor
