// A grammar as a run-time value, which parses with the tables and drivers of the compiled ones.
#pragma once

#include <razbor/parse/calls.hpp>
#include <razbor/parse/stages.hpp>
#include <razbor/text/analyses.hpp>
#include <string>
#include <string_view>

namespace razbor {

class recovering_grammar;

namespace detail {

struct grammar_access;

// Reads text with tables that are made at run time.
class run_time_reader {
 public:
  using razbor_sparing = void;  // it may be at a front

  run_time_reader(const grammar_analyses& analysed, std::string_view text)
      : reader_(table_scanner(analysed.lexer_tables(), text.data()), text),
        token_count_(analysed.written().lexical.tokens.size) {}

  template <class OnSkipped = ignore_skipped>
  raw_token next(OnSkipped on_skipped = {}) {
    if (unknown_name_.end != nullptr) return unknown_name_;
    const raw_token token = reader_.next(on_skipped);
    // See `spell_tokens` for the one token that the grammar does not have.
    return token.kind < token_count_ ? token
                                     : unknown_name_ = {unreadable_token, token.begin, token.end};
  }

  error explain(std::string_view input, const raw_token& token) const {
    if (token.begin != unknown_name_.begin) return reader_.explain(input, token);
    locator places;
    return unknown_name_error(input, token, places);
  }

  bool ends_in_open_mode() const { return reader_.ends_in_open_mode(); }
  void add_history(error& found, const word* expected, const raw_token& at_fault) const {
    reader_.add_history(found, expected, at_fault);
  }

 private:
  token_reader<table_scanner> reader_;
  size_t token_count_;
  raw_token unknown_name_{};
};

}  // namespace detail

/// A grammar that is known at run time. It never changes, copies share it, and any number of
/// threads may use it at once. Tables are computed when they are first needed. Its trees and
/// errors may outlive it.
class any_grammar {
 public:
  /// The syntax of a C++ grammar, which may have mistakes. Its actions are left behind.
  template <const auto& Grammar>
    requires detail::grammar_type<decltype(Grammar)>
  static any_grammar of() {
    using namespace detail;
    view<step_identity> identities{};
    if constexpr (model_of<Grammar>.fault.size == 0)
      identities = stage_of<Grammar, identities_stage>.of_node;
    return {model_of<Grammar>, identities, {}};
  }

  // There is no move, so that no grammar is ever empty.
  any_grammar(const any_grammar&) = default;
  any_grammar& operator=(const any_grammar&) = default;

  /// Whether `engine` takes the grammar.
  bool fits(engine_kind engine = engine_kind::descent) const {
    return analyses().lexer_fault().size == 0 && analyses().engine_fault(engine).size == 0;
  }

  /// Why `engine` does not take the grammar, in the words of the compile error; empty if it does.
  std::string check(engine_kind engine = engine_kind::descent) const {
    if (fits(engine)) return {};
    if (analyses().lexer_fault().size != 0)
      return std::string(to_string_view(analyses().lexer_fault()));
    return std::string(to_string_view(analyses().engine_fault(engine)))
        .append(analyses().other_engine(engine));
  }

  /// The parse tree of `text`, which it refers to. A token that has no pattern is spelled by its
  /// name.
  result<tree> parse_tree(std::string_view text, engine_kind engine = engine_kind::descent,
                          const options& limits = {}) const {
    detail::session run(text.empty() ? "" : text, limits);
    return build_tree(run, engine);
  }

  result<tree> parse_tree(front input, engine_kind engine = engine_kind::descent,
                          const options& limits = {}) const {
    return at_front(input, limits, [&](detail::session& run) { return build_tree(run, engine); });
  }

  /// The same for a temporary string, which the tree keeps.
  template <detail::temporary_string Text>
  result<tree> parse_tree(Text&& text, engine_kind engine = engine_kind::descent,
                          const options& limits = {}) const {
    return detail::parse_temporary_tree(std::forward<Text>(text), [&](std::string_view kept) {
      return parse_tree(kept, engine, limits);
    });
  }

  /// Checks the syntax of all of `text`.
  result<void> match(std::string_view text, engine_kind engine = engine_kind::descent,
                     const options& limits = {}) const {
    detail::session run(text.empty() ? "" : text, limits);
    return recognise(run, engine);
  }

  result<void> match(front input, engine_kind engine = engine_kind::descent,
                     const options& limits = {}) const {
    return at_front(input, limits, [&](detail::session& run) { return recognise(run, engine); });
  }

 private:
  friend detail::grammar_access;
  friend recovering_grammar;

  any_grammar(const detail::model& source, detail::view<detail::step_identity> identities,
              detail::view<detail::equation_step> equations)
      : shared_(new detail::shared<detail::grammar_analyses>(source, identities, equations)) {}

  const detail::grammar_analyses& analyses() const {
    return detail::shared<detail::grammar_analyses>::held_by(shared_);
  }

  // Gives an error the labels of rules, and a share in the grammar.
  void adopt(error& found) const {
    if (detail::has_labels(analyses().written().syntax))
      detail::error_access::label(found, analyses().get<detail::rule_labels_stage>().groups);
    detail::error_access::keep(found, shared_);
  }

  // The error that a parse has left in `run`.
  error failure_of(const detail::session& run) const {
    error found = *run.failure;
    const detail::model& written = analyses().written();
    if (!written.lexical.is_directed)
      detail::add_opening(found, run.input, written.lexical.labels,
                          detail::run_time_reader(analyses(), run.input));
    return adopt(found), found;
  }

  bool can_run(detail::session& run, engine_kind engine) const {
    const auto refuse = [&run](std::string_view why) {
      return run.stop(error_kind::invalid_grammar, {}, why), false;
    };
    if (!fits(engine)) return refuse(check(engine));
    for (const detail::function_token& token : analyses().lexer_tables().functions)
      if (token.function == nullptr)
        return refuse("this grammar has a token that only its C++ function can match");
    if (detail::is_top_down(engine) &&
        analyses().program_of(detail::strategy_of(engine)).hand_written.size != 0)
      return refuse("this grammar has a hand-written rule, which only its C++ function can parse");
    return true;
  }

  template <class Parse>
  static std::invoke_result_t<Parse, detail::session&> at_front(front input, const options& limits,
                                                                Parse parse) {
    std::string_view& rest = detail::view_of(input);
    detail::session run(rest.empty() ? "" : rest, limits);
    run.is_front = true;
    auto outcome = parse(run);
    if (outcome) detail::remove_sentence(rest, run);
    return outcome;
  }

  template <class Use>
  auto with_reader(const detail::session& run, Use use) const {
    if (!analyses().written().lexical.is_directed)
      return use(detail::run_time_reader(analyses(), run.input));
    return use(detail::steered_reader(analyses().lexer_tables(),
                                      analyses().get<detail::steering_stage>(), run.input));
  }

  // Before its uses, or clang takes it to be undefined.
  template <class Reader, class Listener>
  void run_engine(detail::session& run, engine_kind engine, const Reader& reader,
                  Listener& listener) const {
    if (!detail::is_top_down(engine))
      return void(
          detail::check_with_lr<true>(run, analyses().checking_tables(engine), reader, listener));
    constexpr bool records = requires { listener.builder; };
    detail::checking_machine<Reader, true> machine(
        run, analyses().program_of(detail::strategy_of(engine)).runnable, nullptr, records, reader);
    if constexpr (records) {
      machine.check_into(listener.builder, reader);
    } else {
      machine.check(reader);
    }
  }

  result<tree> build_tree(detail::session& run, engine_kind engine) const {
    if (!can_run(run, engine)) return result<tree>(*run.failure);
    return with_reader(run, [&](const auto& reader) { return build_tree(run, engine, reader); });
  }

  template <class Reader>
  result<tree> build_tree(detail::session& run, engine_kind engine, const Reader& reader) const {
    detail::tree_builder_for<Reader> builder(run.input, analyses().names(), reader);
    detail::tree_listener<decltype(builder)> listener{nullptr, builder};
    if (!detail::is_top_down(engine)) listener.grammar = &analyses().productions();
    run_engine(run, engine, reader, listener);
    if (run.failure) return result<tree>(failure_of(run));
    if (run.is_front) builder.end_at(run.sentence_end);
    tree made = builder.finish();
    detail::tree_builder::keep_grammar(made, shared_);
    return {std::in_place, std::move(made)};
  }

  result<void> recognise(detail::session& run, engine_kind engine) const {
    if (!can_run(run, engine)) return result<void>(*run.failure);
    detail::silent_listener listener;
    with_reader(run, [&](const auto& reader) { run_engine(run, engine, reader, listener); });
    return run.failure ? result<void>(failure_of(run)) : result<void>(std::in_place);
  }

  detail::keep_alive shared_;
};

struct detail::grammar_access {
  // Copies the model and all its texts.
  static any_grammar make(const model& source, view<equation_step> equations = {}) {
    return {source, {}, equations};
  }
  static any_grammar make(model_builder& built) { return make(built.finish()); }
  static const keep_alive& share_of(const any_grammar& grammar) { return grammar.shared_; }

  // These last as long as any copy of the grammar.
  static const grammar_analyses& analyses(const any_grammar& grammar) { return grammar.analyses(); }
  static const model& model_of(const any_grammar& grammar) { return analyses(grammar).written(); }
};

}  // namespace razbor
