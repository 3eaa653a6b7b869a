// A grammar as a run-time value, which parses with the tables and drivers of the compiled ones.
#pragma once

#include <razbor/engine/parse.hpp>
#include <razbor/text/analyses.hpp>
#include <memory>
#include <string>
#include <string_view>

namespace razbor {

namespace detail {

struct grammar_access;

// What the compiler adds to its report of a conflict.
inline std::string_view other_engine(const grammar_analyses& g, engine_kind refuser) {
  if ((refuser == engine_kind::weak_precedence || refuser == engine_kind::simple_precedence) &&
      g.engine_fault(engine_kind::weak_precedence).size == 0)
    return ". This grammar is weak precedence: use razbor::weak_precedence";
  if (g.bottom_up_form_fault().size != 0) return "";
  if (g.has_lr_tables(lr_method::lalr1))
    return g.actions(lr_method::lalr1).settled_count == 0
               ? ". This grammar is LALR(1): use razbor::lalr1"
               : ". With its conflicts settled this grammar is LALR(1): use razbor::lalr1";
  if (g.lr_size_fault(lr_method::lalr1).size == 0 &&
      g.actions(lr_method::lalr1).shift_reduce_count == 0 && g.has_lr_tables(lr_method::lr1))
    return ". This grammar is LR(1): use razbor::lr1";
  return g.engine_fault(engine_kind::descent).size == 0
             ? ". This grammar is LL(1): use razbor::descent"
             : "";
}

// Reads text with tables that are made at run time.
struct run_time_reader : token_reader<table_scanner> {
  run_time_reader(const token_tables& tables, std::string_view text)
      : token_reader(table_scanner(tables, text.data()), text) {}
};

}  // namespace detail

/// A grammar that is known at run time. It never changes, copies share it, and any number of
/// threads may use it at once. Tables are computed when they are first needed.
class any_grammar {
 public:
  /// The syntax of a C++ grammar, which may have mistakes. Its actions are left behind.
  template <const auto& Grammar>
    requires detail::grammar_type<decltype(Grammar)>
  static any_grammar of() {
    using namespace detail;
    view<step_identity> identities{};
    if constexpr (model_of<Grammar>.fault.size == 0)
      identities = frozen<typename bnf_stages<Grammar>::identities>.of_node;
    return {model_of<Grammar>, identities};
  }

  // There is no move, so that no grammar is ever empty.
  any_grammar(const any_grammar&) = default;
  any_grammar& operator=(const any_grammar&) = default;

  /// Whether `engine` takes the grammar.
  bool fits(engine_kind engine = engine_kind::descent) const {
    return common_fault().size == 0 && analyses().engine_fault(engine).size == 0;
  }

  /// Why `engine` does not take the grammar, in the words of the compile error; empty if it does.
  std::string check(engine_kind engine = engine_kind::descent) const {
    if (fits(engine)) return {};
    if (common_fault().size != 0) return std::string(to_string_view(common_fault()));
    return std::string(to_string_view(analyses().engine_fault(engine)))
        .append(detail::other_engine(analyses(), engine));
  }

  /// The parse tree of `text`, which must outlive it. A token that has no pattern is spelled by its
  /// name.
  result<tree> parse_tree(std::string_view text, engine_kind engine = engine_kind::descent,
                          const options& limits = {}) const {
    detail::session run(text.empty() ? "" : text, limits);
    if (!can_run(run, engine)) return result<tree>(*run.failure);
    const detail::run_time_reader reader(analyses().lexer_tables(), run.input);
    detail::reading_tree_builder builder(run.input, analyses().names(), reader);
    if (detail::is_top_down(engine)) {
      run_top_down(run, engine, true, [&](detail::trail& log) { replay_log(log, builder); });
    } else {
      detail::tree_listener<decltype(builder)> listener{analyses().productions(), builder};
      run_bottom_up(run, engine, listener);
    }
    if (run.failure) return result<tree>(*run.failure);
    return {std::in_place, builder.finish()};
  }

  /// Checks the syntax of all of `text`.
  result<void> match(std::string_view text, engine_kind engine = engine_kind::descent,
                     const options& limits = {}) const {
    detail::session run(text.empty() ? "" : text, limits);
    if (!can_run(run, engine)) return result<void>(*run.failure);
    detail::silent_listener listener;
    if (detail::is_top_down(engine))
      run_top_down(run, engine, false, [](detail::trail&) {});
    else
      run_bottom_up(run, engine, listener);
    return run.failure ? result<void>(*run.failure) : result<void>(std::in_place);
  }

 private:
  friend detail::grammar_access;

  any_grammar(const detail::model& source, detail::view<detail::step_identity> identities)
      : analyses_(std::make_shared<detail::grammar_analyses>(source, identities)) {}

  const detail::grammar_analyses& analyses() const { return *analyses_; }

  detail::chars common_fault() const {
    const detail::chars fault = analyses().written().fault;
    return fault.size != 0 ? fault : analyses().token_subsets().fault;
  }

  bool can_run(detail::session& run, engine_kind engine) const {
    const auto refuse = [&run](std::string_view why) {
      return run.stop(error_kind::semantic, {}, why), false;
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

  template <class OnValid>
  void run_top_down(detail::session& run, engine_kind engine, bool records,
                    OnValid on_valid) const {
    const auto make = [&] {
      return detail::checking_machine<detail::run_time_reader, true>(
          run, analyses().program_of(detail::strategy_of(engine)).runnable, nullptr, records,
          analyses().lexer_tables(), run.input);
    };
    auto machine = make();
    if (machine.check(make)) on_valid(machine.log);
  }

  template <class Listener>
  void run_bottom_up(detail::session& run, engine_kind engine, Listener& listener) const {
    check_with_lr(run, analyses().tables(detail::lr_method_of(analyses().checker_of(engine))),
                  detail::run_time_reader(analyses().lexer_tables(), run.input), listener);
  }

  std::shared_ptr<const detail::grammar_analyses> analyses_;
};

struct detail::grammar_access {
  // Copies the model and all its texts.
  static any_grammar make(const model& source) { return {source, {}}; }
  static any_grammar make(model_builder& built) { return make(built.finish()); }

  // These last as long as any copy of the grammar.
  static const grammar_analyses& analyses(const any_grammar& grammar) { return grammar.analyses(); }
  static const model& model_of(const any_grammar& grammar) { return analyses(grammar).written(); }
};

}  // namespace razbor
