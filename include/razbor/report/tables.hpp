// Nullable, FIRST and FOLLOW, and the LL, LR and precedence tables, conflicts included.
#pragma once

#include <razbor/grammar/transformations.hpp>
#include <razbor/report/sheet.hpp>

namespace razbor {

namespace detail {

inline sheet sets_sheet(const grammar_analyses& analyses) {
  const analysed_rules& analysed = analyses.rules_as_written();
  const auto members = [&](const word* set) {
    std::string text;
    for (token_index t = first_user_token; t != analysed.syntax.token_count; ++t)
      if (has_bit(set, t)) add_item(text, token_text(analysed.lexical, t));
    if (has_bit(set, end_token)) add_item(text, "$");
    return text;
  };
  sheet made{{{{"rule"}, {"nullable"}, {"FIRST"}, {"FOLLOW"}}}};
  for (const rule_definition& rule : analysed.syntax.rules)
    made.rows.push_back({{shown(rule.name)},
                         {analysed.first.nullable(rule.root) ? "yes" : "no"},
                         {members(analysed.first[rule.root])},
                         {members(analysed.follow[rule.root])}});
  return made;
}

struct parse_table {
  sheet productions;
  sheet cells;
};

inline result<parse_table> too_many_cells() {
  return refused<parse_table>("the table passes the limit of ", sheet_cell_limit, " cells");
}

// The textbook's LL(1) table, for a grammar in BNF.
class prediction_table {
 public:
  explicit prediction_table(const bnf& grammar)
      : grammar_(grammar),
        follow_(make_bnf_follow(grammar, memory_)),
        first_(grammar.productions.size * grammar.words()) {
    for (const bnf_production& p : grammar.productions)
      nullable_.push_back(
          grammar.add_first(first_.data + nullable_.size() * grammar.words(), p.first_item));
  }

  bool starts(production_index p, token_index t) const {
    return has_bit(first_.data + p * grammar_.words(), t);
  }

  std::vector<production_index> cell(symbol_index rule, token_index t) const {
    const bnf_nonterminal& row = grammar_.nonterminal(rule);
    std::vector<production_index> found;
    for (size_t p = row.first_production; p != row.first_production + row.production_count; ++p)
      if (starts(p, t) || (nullable_[p] && has_bit(follow_[rule - grammar_.token_count], t)))
        found.push_back(p);
    return found;
  }

 private:
  const bnf& grammar_;
  arena memory_;
  node_sets follow_;
  buffer<word> first_;  // by production
  std::vector<bool> nullable_;
};

inline result<parse_table> ll_table(const grammar_analyses& written) {
  if (const std::string fault = productions_fault(written); !fault.empty())
    return refused<parse_table>(fault, ", so there is no LL(1) table");
  arena memory;
  const any_grammar plain = grammar_access::make(to_bnf(written.written(), memory));
  const grammar_analyses& analysed = grammar_access::analyses(plain);
  if (analysed.written().fault.size != 0) return refused<parse_table>(analysed.written().fault);
  const bnf& grammar = analysed.productions();
  const symbol_names names(analysed);
  if (grammar.nonterminals.size * names.tokens.size() > sheet_cell_limit) return too_many_cells();
  const prediction_table table(grammar);
  sheet made{{{{""}}}};
  for (const token_index t : names.tokens) made.rows[0].push_back({names[t]});
  for (symbol_index rule = grammar.token_count + 1; rule != grammar.symbol_count(); ++rule) {
    made.rows.push_back({{names[rule]}});
    for (const token_index t : names.tokens) {
      sheet::cell& cell = made.rows.back().emplace_back();
      for (const production_index p : table.cell(rule, t))
        cell.clashes = !cell.text.empty(), add_item(cell.text, std::to_string(p), "/");
    }
  }
  return {std::in_place, {names.productions(), std::move(made)}};
}

// Why there are no LR states and actions; empty if there are.
inline chars lr_fault(const grammar_analyses& analysed, lr_method method) {
  if (analysed.written().fault.size != 0) return analysed.written().fault;
  return analysed.bottom_up_form_fault().size != 0 ? analysed.bottom_up_form_fault()
                                                   : analysed.lr_size_fault(method);
}

inline std::string action_text(lr_action action) {
  if (action <= reduce_action(0)) return action == 0 ? "" : "acc";
  return std::string(action % 2 == 0 ? "s" : "r").append(std::to_string(action / 2));
}

// By symbol. Unlike the tables that run, it has no default reductions.
inline std::vector<sheet::cell> lr_row_cells(const grammar_analyses& analysed, lr_method method,
                                             lr_state_index s) {
  const size_t tokens = analysed.productions().token_count;
  const lr_automaton& automaton = analysed.automaton(method);
  const lr_actions& actions = analysed.actions(method);
  const node_sets& lookaheads = analysed.lookaheads(method);
  std::vector<sheet::cell> cells(analysed.productions().symbol_count());
  std::vector<lr_action> chosen(tokens, actions.rows[s].fallback);
  for (const lr_transition& t : automaton.transitions_of(s))
    if (t.symbol < tokens)
      cells[t.symbol].text = action_text(chosen[t.symbol] = shift_action(t.target));
    else
      cells[t.symbol].text = std::to_string(t.target);
  for (size_t i = 0; i != actions.rows[s].cell_count; ++i)
    chosen[actions.cells[actions.rows[s].first_cell + i].symbol] =
        actions.cells[actions.rows[s].first_cell + i].action;
  const auto here = std::ranges::equal_range(actions.conflicts, s, {}, &lr_conflict::state);
  for (const lr_conflict& each : here) cells[each.token].clashes = true;
  const lr_state& state = automaton.states[s];
  for (size_t r = state.first_reduction; r != state.first_reduction + state.reduction_count; ++r)
    for (token_index t = end_token; t != tokens; ++t)
      if (has_bit(lookaheads[r], t) && cells[t].clashes)
        add_item(cells[t].text, action_text(reduce_action(automaton.reductions[r])), "/");
      else if (has_bit(lookaheads[r], t))
        cells[t].text = action_text(chosen[t]);
  return cells;
}

inline result<parse_table> lr_table(const grammar_analyses& analysed, lr_method method) {
  if (const chars fault = lr_fault(analysed, method); fault.size != 0)
    return refused<parse_table>(fault);
  const bnf& grammar = analysed.productions();
  const symbol_names names(analysed);
  std::vector<symbol_index> columns = names.tokens;
  for (symbol_index s = grammar.token_count + 1; s != grammar.symbol_count(); ++s)
    columns.push_back(s);
  const size_t state_count = analysed.automaton(method).states.size;
  if (state_count * columns.size() > sheet_cell_limit) return too_many_cells();
  sheet made{{{{"state"}}}};
  for (const symbol_index column : columns) made.rows[0].push_back({names[column]});
  for (lr_state_index s = 0; s != state_count; ++s) {
    std::vector<sheet::cell> cells = lr_row_cells(analysed, method, s);
    made.rows.push_back({{std::to_string(s)}});
    for (const symbol_index column : columns) made.rows.back().push_back(std::move(cells[column]));
  }
  return {std::in_place, {names.productions(), std::move(made)}};
}

inline std::string relation_text(unsigned relations) {
  return std::string((relations & relation::yields) != 0 ? "<" : "") +
         ((relations & relation::same) != 0 ? "=" : "") +
         ((relations & relation::takes) != 0 ? ">" : "");
}

inline result<parse_table> precedence_table(const grammar_analyses& analysed,
                                            precedence_method method) {
  if (analysed.bottom_up_form_fault().size != 0)
    return refused<parse_table>(analysed.bottom_up_form_fault());
  const bnf& grammar = analysed.productions();
  if (grammar.symbol_count() > precedence_symbol_limit)
    return refused<parse_table>(analysed.get<matrix_size_check>().fault);
  const precedence_matrix& matrix = analysed.matrix(method);
  const symbol_names names(analysed);
  std::vector<symbol_index> symbols;
  for (symbol_index s = grammar.token_count + 1; s < matrix.width; ++s) symbols.push_back(s);
  symbols.insert(symbols.end(), names.tokens.begin(), names.tokens.end());
  sheet made{{{{""}}}};
  for (const symbol_index left : symbols) {
    made.rows[0].push_back({names[left]});
    made.rows.push_back({{names[left]}});
    for (const symbol_index right : symbols) {
      const std::string text = relation_text(matrix.at(left, right));
      made.rows.back().push_back(
          {text, text.size() > 1 && (text != "<=" || method != precedence_method::weak)});
    }
  }
  return {std::in_place, {names.productions(), std::move(made)}};
}

inline result<parse_table> parse_table_of(const grammar_analyses& analysed, engine_kind engine) {
  if (analysed.written().fault.size != 0) return refused<parse_table>(analysed.written().fault);
  return is_top_down(engine) ? ll_table(analysed)
         : is_lr(engine)     ? lr_table(analysed, lr_method_of(engine))
                             : precedence_table(analysed, precedence_method_of(engine));
}

}  // namespace detail

/// Nullable, FIRST and FOLLOW of each rule. `$` is the end of the input.
inline result<std::string> sets_text(const any_grammar& grammar) {
  const detail::grammar_analyses& analysed = detail::grammar_access::analyses(grammar);
  if (analysed.written().fault.size != 0)
    return detail::refused<std::string>(analysed.written().fault);
  return {std::in_place, detail::sets_sheet(analysed).as_text()};
}

/// The numbered productions, then the table of `engine`. A cell with a conflict has all its
/// entries. For a top-down engine it is the textbook's LL(1) table of the grammar in BNF.
inline result<std::string> table_text(const any_grammar& grammar, engine_kind engine) {
  const auto table = detail::parse_table_of(detail::grammar_access::analyses(grammar), engine);
  if (!table) return result<std::string>(table.error());
  return {std::in_place,
          table.value().productions.as_text() + "\n" + table.value().cells.as_text()};
}

}  // namespace razbor
