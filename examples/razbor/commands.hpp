// The commands that need more than one call of the library.
#pragma once

#include <razbor/questions.hpp>
#include <razbor/text/read_abnf.hpp>
#include <razbor/text/read_grammar.hpp>
#include <razbor/text/read_yacc.hpp>
#include <razbor/text/to_text.hpp>
#include <razbor/transform.hpp>
#include "job.hpp"

namespace workbench {

inline rz::result<rz::any_grammar> load(const job& given) {
  if (given.is_abnf())
    return rz::read_abnf(
        given.source, given.arguments.has("--start") ? given.arguments.options.at("--start") : "");
  return given.is_yacc() ? rz::read_yacc(given.source) : rz::read_grammar(given.source);
}

inline int check(const job& given, const rz::any_grammar& grammar) {
  const rz::engine_kind engine = given.engine(grammar);
  const int status = given.print(rz::check_text(grammar, engine));
  if (status != example::success || grammar.fits(engine)) return status;
  return given.fail(std::string(rz::engine_name(engine)) + " does not take the grammar");
}

inline int transform(const job& given, const rz::any_grammar& source) {
  using enum rz::transformation;
  const std::map<std::string, rz::transformation> steps = {
      {"unproductive", remove_unproductive}, {"unreachable", remove_unreachable},
      {"useless", remove_useless},           {"empty", remove_empty_rules},
      {"unit", remove_unit_rules},           {"left-recursion", remove_left_recursion},
      {"left-factor", left_factor},          {"bnf", to_bnf}};
  rz::any_grammar grammar = source;
  for (const std::string& step : given.more()) {
    if (!steps.contains(step)) return given.arguments.refuse("unknown step " + step);
    const auto made = rz::transform(grammar, steps.at(step));
    if (!made) return given.fail(made.error());
    grammar = made.value();
  }
  return example::print(rz::to_text(grammar));
}

inline int generate(const job& given, const rz::any_grammar& grammar) {
  constexpr std::uint64_t token_limit = 100'000'000;
  const rz::sentence_options wanted{given.number("--count", 10), given.number("--seed", 0),
                                    given.number("--max-length", 40)};
  if (wanted.count > token_limit / std::max<std::uint64_t>(wanted.max_length, 40))
    return given.arguments.refuse("--count times --max-length may be at most 100000000");
  const auto sentences = rz::random_sentences(grammar, wanted);
  if (!sentences) return given.fail(sentences.error());
  std::string text;
  for (const std::string& each : sentences.value())
    text.append(each) += given.arguments.has("--null") ? '\0' : '\n';
  return example::print(text);
}

inline int ambiguity(const job& given, const rz::any_grammar& grammar) {
  rz::ambiguity_options bounds;
  bounds.max_length = given.number("--max-length", bounds.max_length);
  bounds.max_steps = given.number("--max-steps", bounds.max_steps);
  const auto searched = rz::shortest_ambiguity(grammar, bounds);
  if (!searched) return given.fail(searched.error());
  const rz::ambiguity& answer = searched.value();
  if (!answer.found)
    return example::print(
        "No sentence of fewer than " + std::to_string(answer.length) + " tokens is ambiguous." +
        (answer.length <= bounds.max_length ? " The search ran out of steps.\n" : "\n"));
  const std::string first = rz::to_sexpr(answer.trees[0]);
  const std::string second = rz::to_sexpr(answer.trees[1]);
  const bool look_alike = first == second;
  return print_refusal(
      "ambiguous: " +
      (answer.length == 0 ? "the empty input" : example::without_controls(*answer.sentence)) +
      "\n" + first + "\n" + second + "\n" +
      (look_alike ? "They differ in a group, a repetition, or two equal alternatives.\n" : ""));
}

inline int pushdown(const job& given, const rz::any_grammar& grammar) {
  const auto automaton = rz::to_pushdown_automaton(grammar);
  return automaton ? example::print(rz::to_text(automaton.value())) : given.fail(automaton.error());
}

// Takes unrestricted rules too. If the file is neither, the reader that got further knows best.
inline int chomsky(const job& given) {
  constexpr const char* names[] = {"unrestricted", "context-sensitive", "context-free", "regular"};
  const auto grammar = load(given);
  if (given.is_abnf() && !grammar) return given.fail(grammar.error());
  auto type = rz::chomsky_type(given.source);
  // To the notation, `#` in a rule with `->` is a terminal and no comment.
  if (grammar && !(type && given.source.find('#') != std::string::npos))
    type = rz::chomsky_type(grammar.value());
  if (type)
    return example::print("type " + std::to_string(type.value()) + ": " + names[type.value()] +
                          "\n");
  return given.fail(grammar || type.error().line >= grammar.error().line ? type.error()
                                                                         : grammar.error());
}

inline int simulate(const job& given) {
  const auto automaton = rz::read_pushdown_automaton(given.source);
  if (!automaton) return given.fail(automaton.error());
  const rz::pushdown_run run =
      rz::simulate(automaton.value(), given.more(), given.number("--max-steps", 1'000'000));
  if (run.outcome == rz::pushdown_run::rejected) return print_refusal("rejected\n");
  if (run.outcome == rz::pushdown_run::undecided)
    return print_refusal("undecided: the search ran out of steps\n");
  rz::pushdown_automaton taken = automaton.value();
  taken.moves.clear();
  for (const std::size_t move : run.moves) taken.moves.push_back(automaton.value().moves[move]);
  return example::print(rz::to_text(taken) + "accepted\n");
}

}  // namespace workbench
