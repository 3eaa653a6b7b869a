// What a syntax error gains from the grammar and the earlier input, the same on every engine.
#pragma once

#include <razbor/dsl/stages.hpp>
#include <razbor/lexer/table_scanner.hpp>
#include <razbor/support/session.hpp>

namespace razbor::detail {

struct rule_labels {
  view<token_group> groups;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(groups);
  }
};

// The largest FIRST sets come first.
constexpr rule_labels make_rule_labels(const rule_set& syntax, const first_sets& first,
                                       arena& memory) {
  buffer<token_group> groups;
  for (const rule_definition& rule : syntax.rules) {
    if (rule.label.size == 0) continue;
    token_group made{rule.label, 0, {}};
    merge_bits(made.tokens, first[rule.root], first.words);
    for (size_t i = 0; i != first.words; ++i)
      made.size += static_cast<size_t>(std::popcount(made.tokens[i]));
    size_t at = groups.size;
    for (groups.push(made); at != 0 && groups.data[at - 1].size < made.size; --at)
      groups.data[at] = groups.data[at - 1], groups.data[at - 1] = made;
  }
  return {memory.keep(groups)};
}

constexpr bool has_labels(const rule_set& syntax) {
  for (const rule_definition& rule : syntax.rules)
    if (rule.label.size != 0) return true;
  return false;
}

template <const auto& Grammar>
struct label_stage {
  static constexpr rule_labels compute(arena& memory) {
    return make_rule_labels(model_of<Grammar>.syntax, rules_as_written<Grammar>.first, memory);
  }
};

template <const auto& Grammar>
constexpr void add_labels([[maybe_unused]] error& found) {
  if constexpr (has_labels(model_of<Grammar>.syntax))
    error_access::label(found, frozen<label_stage<Grammar>>.groups);
}

// The labels apart from the model, which would otherwise all reach the executable.
struct label_table {
  view<token_label> labels;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(labels);
  }
};

template <const auto& Grammar>
struct label_table_stage {
  static constexpr label_table compute(arena&) { return {model_of<Grammar>.lexical.labels}; }
};

// 1 to 6 for ( ) [ ] { }, and otherwise 0.
constexpr size_t bracket_number(const token_label& label) {
  return label.is_literal && label.name.size == 1
             ? std::string_view("()[]{}").find(label.name[0]) + 1
             : 0;
}

constexpr bool has_brackets(view<token_label> labels) {
  for (const token_label& label : labels)
    if (bracket_number(label) != 0) return true;
  return false;
}

// If the error is that a bracket is not closed, or is closed wrongly, notes where it opened.
template <class Reader>
constexpr void add_opening(error& found, std::string_view input, view<token_label> labels,
                           Reader reader) {
  const bool is_closer = found.found().size() == 1 &&
                         std::string_view(")]}").find(found.found()[0]) != std::string_view::npos;
  if (found.kind != error_kind::unexpected_end && found.kind != error_kind::missing_token &&
      (found.kind != error_kind::unexpected_token || !is_closer))
    return;
  buffer<raw_token> open;
  for (raw_token token = reader.next();
       token.kind >= first_user_token && token.begin < input.data() + found.offset;
       token = reader.next()) {
    const size_t number = bracket_number(labels[token.kind]);
    if (number % 2 == 1) open.push(token);
    if (number != 0 && open.size != 0 && bracket_number(labels[open.back().kind]) + 1 == number &&
        number % 2 == 0)
      --open.size;
  }
  if (open.size != 0 && found.expected().contains(std::string_view(
                            &"()[]{}"[bracket_number(labels[open.back().kind])], 1)))
    found.opened_at = static_cast<size_t>(open.back().begin - input.data());
}

template <const auto& Grammar, class Input>
constexpr void annotate(error& found, [[maybe_unused]] const Input& input) {
  constexpr view<token_label> labels = frozen<label_table_stage<Grammar>>.labels;
  add_labels<Grammar>(found);
  if constexpr (has_brackets(labels))
    add_opening(found, input.text, labels, typename Input::plain_reader(input.for_reader()));
}

// The result of a parse that has left an error in its session.
template <class T, const auto& Grammar, class Input>
RAZBOR_COLD constexpr result<T> failed(session& run, const Input& input) {
  error found = *run.failure;
  annotate<Grammar>(found, input);
  return result<T>(found);
}

}  // namespace razbor::detail
