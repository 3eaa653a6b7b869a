// From a yacc file and a plan of its tokens to a model.
#pragma once

#include <razbor/text/any_grammar.hpp>
#include <razbor/text/yacc/token_plan.hpp>
#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace razbor::detail::yacc {

class file_lowering {
 public:
  file_lowering(session& run, const file& source, const token_plan& plan)
      : run_(run), file_(source), plan_(plan), tokens_of_(source.symbols.size()) {}

  std::vector<bool> resumes_reports;        // by production of the file; may stay empty
  std::vector<size_t> number_in_model;      // by production of the file; 0 if it was dropped
  std::vector<token_index> token_in_model;  // by token of the plan

  // Leaves any fault in the session. The model lasts as long as this does.
  model build() {
    declare_tokens();
    if (run_.failure) return {};
    declare_levels();
    std::vector<node_index> roots(file_.productions.size());
    for (const symbol_number s : file_.rules) lower_rule(file_.symbols[s], roots);
    model made = out_.finish();
    made.lexical.wants_lr1 = file_.table_type != "lalr";
    // Those of a GLR parser stay open.
    if (const expected_conflicts expected = declared_conflicts(); !file_.is_generalised)
      made.lexical.expected = expected;
    if (const size_fault fault = find_size_fault(made.syntax, memory_); fault.text.size != 0)
      refuse(run_, file_.symbols[file_.rules[fault.rule]].defined_at, fault.text);
    number_in_model.resize(roots.size());
    for (size_t p = 0; p != roots.size(); ++p)
      if (roots[p] != 0)
        for_each_production(made.syntax, roots[p], [&](node_index n) {
          number_in_model[p] = made.syntax.nodes[n].production;
        });
    return made;
  }

  expected_conflicts declared_conflicts() const {
    if (!file_.fixes_conflicts()) return {};
    const size_t shift_reduce = file_.shift_reduce.value_or(0);
    const size_t reduce_reduce = file_.reduce_reduce.value_or(0);
    return {shift_reduce + reduce_reduce != 0, shift_reduce, reduce_reduce};
  }

 private:
  void declare_tokens() {
    lexicon_builder& lexical = out_.lexical;
    if (plan_.raw_bytes) lexical.use_raw_bytes();
    for (size_t m = 1; m < plan_.modes.size(); ++m)
      lexical.mode(to_chars(plan_.modes[m].name), plan_.modes[m].is_inclusive);
    for (const auto& [name, pattern] : plan_.definitions)
      lexical.define_pattern({to_chars(name), to_chars(pattern), {}, {}});
    for (const std::string& name : plan_.allowed) lexical.allow(to_chars(name));
    for (const planned_token& each : plan_.tokens) {
      token_definition made =
          declare_token(each.form, to_chars(each.name), to_chars(each.pattern)).definition;
      made.skipped = each.skipped;
      made.modes = each.modes;
      made.change = each.change;
      made.target_mode = each.target_mode;
      token_in_model.push_back(lexical.token(made));
      if (each.symbol != unlimited)
        tokens_of_[each.symbol].push_back(
            {token_in_model.back(), {made.name, made.is_literal(), false}});
      if (lexical.fault.size != 0)
        return refuse(
            run_,
            each.symbol != unlimited ? file_.symbols[each.symbol].first_mention.where : span{},
            lexical.fault);
    }
    const std::vector<bool> used = file_.used_symbols();
    for (symbol_number s = 0; s != used.size(); ++s)
      if (used[s] && file_.symbols[s].is_end)
        tokens_of_[s].push_back({lower_token(lexical, at_end.declaration), label_of(at_end)});
  }

  void declare_levels() {
    std::vector<std::vector<token_label>> levels(file_.levels.size() + 1);
    std::set<std::pair<std::string_view, bool>> declared;
    for (symbol_number s = 0; s != tokens_of_.size(); ++s)
      for (const auto& [token, label] : tokens_of_[s])
        if (file_.symbols[s].level != 0 &&
            declared.emplace(to_string_view(label.name), label.is_literal).second)
          levels[file_.symbols[s].level].push_back(label);
    for (size_t level = 1; level != levels.size(); ++level) {
      out_.declare_level(file_.levels[level - 1]);
      for (const token_label& label : levels[level]) out_.declare_precedence(label);
    }
  }

  node_index joined(node_kind kind, const node_list& parts) {
    return parts.count == 1 ? parts.head
                            : out_.add(parts.count == 0 ? node_kind::empty : kind, 0, parts.head);
  }

  node_index lower_symbol(symbol_number s) {
    if (!file_.symbols[s].is_token)
      return out_.call(0, {to_chars(file_.symbols[s].name()), 0, false, false}, false);
    node_list kinds{};
    for (const auto& [token, label] : tokens_of_[s])
      kinds.add(out_.nodes, out_.add(node_kind::token, 0, 0, 0, token));
    return joined(node_kind::choice, kinds);
  }

  node_index lower_production(size_t p) {
    const production& source = file_.productions[p];
    node_list parts{};
    size_t last_level = 0;
    for (const symbol_number s : source.right) {
      if (file_.symbols[s].is_token) last_level = file_.symbols[s].level;
      parts.add(out_.nodes, lower_symbol(s));
    }
    if (p < resumes_reports.size() && resumes_reports[p])
      parts.add(out_.nodes, out_.add(node_kind::empty, 0, 0, flag::resumes_reports));
    const node_index body = joined(node_kind::sequence, parts);
    if (source.precedence == unlimited && file_.has_default_precedence) return body;
    const size_t level =
        source.precedence != unlimited ? file_.symbols[file_.resolved(source.precedence)].level : 0;
    return level == 0 && last_level == 0
               ? body
               : out_.add(node_kind::sequence, 0, body, flag::overrides, level);
  }

  void lower_rule(const symbol& rule, std::vector<node_index>& roots) {
    out_.begin_rule({to_chars(rule.name()), 0, false, false});
    size_t highest = 0;
    size_t lowest = unlimited;
    for (const size_t p : rule.productions)
      if (const size_t preference = file_.productions[p].preference; preference != 0)
        highest = (std::max)(highest, preference), lowest = (std::min)(lowest, preference);
    node_list alternatives{};
    for (const size_t p : rule.productions) {
      roots[p] = lower_production(p);
      if (file_.is_generalised && lowest < highest && file_.productions[p].preference == highest)
        roots[p] = out_.add(node_kind::sequence, 0, roots[p], flag::preferred);
      alternatives.add(out_.nodes, roots[p]);
    }
    out_.end_rule(joined(node_kind::choice, alternatives), 0, false);
  }

  session& run_;
  const file& file_;
  const token_plan& plan_;
  arena memory_;
  model_builder out_{memory_};
  std::vector<std::vector<std::pair<token_index, token_label>>> tokens_of_;  // by symbol
};

// What razbor::expect must say for the tables that the file asks for. If they are too large, the
// model's own.
inline expected_conflicts count_conflicts_of(model counted) {
  const expected_conflicts declared = counted.lexical.expected;
  counted.lexical.expected.is_declared = true;
  const any_grammar grammar = grammar_access::make(counted);
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  const lr_method method = counted.lexical.wants_lr1 ? lr_method::lr1 : lr_method::lalr1;
  if (analysed.written().fault.size != 0 || analysed.bottom_up_form_fault().size != 0 ||
      analysed.lr_size_fault(method).size != 0)
    return declared;
  const lr_actions& actions = analysed.actions(method);
  return {actions.conflicts.size != 0, actions.shift_reduce_count, actions.reduce_reduce_count};
}

}  // namespace razbor::detail::yacc
