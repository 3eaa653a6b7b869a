// The stages in order. Each works on what the earlier ones made, and gives the text to show.
#pragma once

#include <razbor/razbor.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>
#include "grammar.hpp"
#include "machine.hpp"
#include "text.hpp"
#include "typing.hpp"

namespace translator {

struct translation {
  std::string_view source;
  program parsed = {};
  variable_values given = {};
  std::size_t registers = 0;

  std::vector<postfix> postfixes = {};
  std::vector<tree> typed_trees = {};
  std::vector<three_address_code> plain_code = {};
  std::vector<three_address_code> optimised_code = {};
  std::vector<target_code> machine_code = {};
};

template <class Form>
std::string lines_of(const std::vector<Form>& assignments) {
  std::string text;
  for (const Form& each : assignments) text.append(text_of(each)).append("\n");
  return text;
}

template <class From, class To, class Translate>
std::string translate_each(const std::vector<From>& from, std::vector<To>& to,
                           Translate translate) {
  for (const From& each : from) to.push_back(translate(each));
  return lines_of(to);
}

inline std::string token_stage(translation& work) {
  std::string text;
  std::size_t previous_end = 0;
  for (const razbor::lexeme token : razbor::tokenize<grammar>(work.source)) {
    const std::string_view gap = work.source.substr(previous_end, token.span.begin - previous_end);
    if (!text.empty()) text += gap.find_first_of("\r\n") == std::string_view::npos ? ' ' : '\n';
    text += token.text;
    previous_end = token.span.end;
  }
  return text.empty() ? text : text + "\n";
}

inline std::string symbol_stage(translation& work) {
  std::string text;
  for (std::size_t index = 0; const symbol& each : work.parsed.symbols) {
    text.append(text_of(variable{index++})).append(" = ").append(each.name);
    text.append(each.declared == type::real ? ": real\n" : ": int\n");
  }
  return text;
}

inline std::string tree_stage(translation& work) { return lines_of(work.parsed.trees); }

inline std::string postfix_stage(translation& work) {
  return translate_each(work.parsed.trees, work.postfixes, to_postfix);
}

inline std::string typing_stage(translation& work) {
  return translate_each(work.parsed.trees, work.typed_trees,
                        [&](const tree& each) { return with_types(each, work.parsed.symbols); });
}

inline std::string code_stage(translation& work) {
  std::size_t temporaries = 0;
  return translate_each(work.typed_trees, work.plain_code,
                        [&](const tree& each) { return to_three_address(each, temporaries); });
}

inline std::string optimising_stage(translation& work) {
  std::size_t temporaries = 0;
  return translate_each(work.plain_code, work.optimised_code,
                        [&](const auto& each) { return optimised(each, temporaries); });
}

inline std::string target_stage(translation& work) {
  return translate_each(work.optimised_code, work.machine_code,
                        [&](const auto& each) { return to_target(each, work.registers); });
}

// The final value of each variable that is assigned to. `As` says how to run a form.
template <class As, class Form>
std::string results_of(const translation& work, const std::vector<Form>& assignments) {
  machine runner(work.parsed.symbols, work.given);
  for (const Form& each : assignments) runner.run(As{each});
  std::vector<bool> shown(work.parsed.symbols.size());
  std::string text;
  for (const tree& each : work.parsed.trees) {
    const std::size_t index = each.target.index;
    if (shown[index]) continue;
    shown[index] = true;
    text.append(text.empty() ? " " : ", ").append(work.parsed.symbols[index].name).append(" = ");
    text.append(digits_of(runner.variables()[index].value()));
  }
  return text;
}

inline std::string evaluating_stage(translation& work) {
  const std::pair<std::string_view, std::string> results[] = {
      {"tree", results_of<untyped>(work, work.parsed.trees)},
      {"postfix", results_of<postfix>(work, work.postfixes)},
      {"typed", results_of<tree>(work, work.typed_trees)},
      {"code", results_of<three_address_code>(work, work.plain_code)},
      {"optimised", results_of<three_address_code>(work, work.optimised_code)},
      {"target", results_of<target_code>(work, work.machine_code)}};
  std::string text;
  for (const auto& [form, values] : results) {
    if (values != results[0].second)
      fail(0, "the translation is wrong: " + std::string(form) + " gives" + values +
                  " but the tree gives" + results[0].second);
    text.append(form).append(":").append(values).append("\n");
  }
  return text + "all forms agree\n";
}

struct stage {
  std::string_view name;
  std::string (*run)(translation&);
};

inline constexpr stage stages[] = {
    {"tokens", token_stage},         {"symbols", symbol_stage}, {"tree", tree_stage},
    {"postfix", postfix_stage},      {"typed", typing_stage},   {"code", code_stage},
    {"optimised", optimising_stage}, {"target", target_stage},  {"values", evaluating_stage}};

}  // namespace translator
