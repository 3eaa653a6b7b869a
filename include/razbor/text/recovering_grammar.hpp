// A grammar that is known at run time, and goes on after errors.
#pragma once

#include <razbor/recovery/mended_parse.hpp>
#include <razbor/recovery/strategies.hpp>
#include <razbor/text/any_grammar.hpp>

namespace razbor {

/// Is to an `any_grammar` what `recovering` is to an engine: its results list every error, and may
/// still have a value. The strategy is `repair`, `panic` or `error_rules`.
class recovering_grammar {
 public:
  template <class Strategy = repair>
    requires requires { Strategy::razbor_method; }
  explicit recovering_grammar(const any_grammar& grammar, Strategy = {})
      : grammar_(grammar), method_(Strategy::razbor_method) {}

  result<tree> parse_tree(std::string_view text, engine_kind engine = engine_kind::descent,
                          const options& limits = {}) const {
    if (result<tree> plain = grammar_.parse_tree(text, engine, limits); !can_mend(plain))
      return plain;
    return parse_mended<true>(text, engine, limits);
  }

  template <detail::temporary_string Text>
  result<tree> parse_tree(Text&& text, engine_kind engine = engine_kind::descent,
                          const options& limits = {}) const {
    return detail::parse_temporary_tree(std::forward<Text>(text), [&](std::string_view kept) {
      return parse_tree(kept, engine, limits);
    });
  }

  result<void> match(std::string_view text, engine_kind engine = engine_kind::descent,
                     const options& limits = {}) const {
    if (result<void> plain = grammar_.match(text, engine, limits); !can_mend(plain)) return plain;
    return parse_mended<false>(text, engine, limits);
  }

 private:
  template <bool BuildsTree>
  using outcome = result<std::conditional_t<BuildsTree, tree, void>>;

  static bool can_mend(const detail::result_base& plain) {
    return !plain && detail::is_syntax_error(plain.error());
  }

  template <bool BuildsTree>
  outcome<BuildsTree> parse_mended(std::string_view text, engine_kind engine,
                                   const options& limits) const {
    const detail::grammar_analyses& known = grammar_.analyses();
    if (detail::is_top_down(engine))
      return mend<BuildsTree>(
          detail::top_down_recogniser(known.top_down_rules(),
                                      known.decisions_of(detail::strategy_of(engine)), nullptr),
          text, engine, limits);
    const detail::lr_method method = known.checking_method(engine);
    return mend<BuildsTree>(
        detail::lr_recogniser(known.bottom_up_rules(), known.productions(),
                              known.automaton(method).states, known.automaton(method).kernels,
                              known.tables(method)),
        text, engine, limits);
  }

  template <bool BuildsTree, class Recogniser>
  outcome<BuildsTree> mend(Recogniser parser, std::string_view given, engine_kind engine,
                           const options& limits) const {
    using namespace detail;
    const grammar_analyses& known = grammar_.analyses();
    const std::string_view text = given.empty() ? "" : given;
    const bool is_directed = known.written().lexical.is_directed;
    mending_source source(text, known.written().lexical, parser, known.lexer_tables(),
                          is_directed ? &known.get<steering_stage>() : nullptr);
    mended_parse parse(source, parser, limits);
    const auto with_reader = [&](auto use) {
      std::pair<patch_list, std::string_view> input{source.list(), text};
      input.first.patches = parse.patches();
      session run(text, limits);
      return is_directed ? use(run, mended_steered_reader(input))
                         : use(run, mended_text_reader<false, table_scanner>(input));
    };
    const auto check = [&] {
      return with_reader([&](session& run, const auto& reader) {
        silent_listener listener;
        grammar_.run_engine(run, engine, reader, listener);
        return run.failure ? result<void>(grammar_.failure_of(run)) : result<void>(std::in_place);
      });
    };
    parse.mend(method_, check);
    outcome<BuildsTree> parsed = [&] {
      if constexpr (BuildsTree)
        return with_reader([&](session& run, const auto& reader) {
          return grammar_.build_tree(run, engine, reader);
        });
      else
        return parse.needs_check() ? check() : parse.verdict();
    }();
    parse.finish(parsed, [&](error& found) { grammar_.adopt(found); });
    return parsed;
  }

  any_grammar grammar_;
  detail::recovery_method method_;
};

}  // namespace razbor
