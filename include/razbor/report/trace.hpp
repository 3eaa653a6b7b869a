// A parse, step by step: the stack, the input that is left, and what the parser does.
#pragma once

#include <razbor/report/tables.hpp>

namespace razbor {

namespace detail {

class trace_sheet {
 public:
  static constexpr size_t step_limit = 100000;

  trace_sheet(const grammar_analyses& analysed, std::string_view text) {
    run_time_reader reader(analysed, text);
    do tokens_.push_back(reader.next());
    while (tokens_.back().kind >= first_user_token && tokens_.size() <= step_limit + input_shown);
    for (const raw_token& token : tokens_)
      texts_.push_back(token.kind == unreadable_token ? "?"
                       : token.begin == token.end || *token.begin == ' '
                           ? token_text(analysed.spelled_tokens(), token.kind)
                           : clipped(token.text()));
  }

  sheet steps{{{{"step"}, {"stack"}, {"input"}, {"action"}}}};
  std::vector<std::string> stack;  // from the bottom

  token_index next() const { return tokens_[read_].kind; }
  void advance() { ++read_; }
  bool is_full() const { return steps.rows.size() > step_limit; }

  // False once there is no room for more.
  bool add(const std::string& action) {
    if (is_full()) return false;
    std::string below;
    std::string ahead;
    const size_t first = stack.size() > stack_shown ? stack.size() - stack_shown : 0;
    if (first != 0) below = "...";
    for (size_t i = first; i != stack.size(); ++i) add_item(below, stack[i]);
    for (size_t i = read_; i != texts_.size() && i <= read_ + input_shown; ++i)
      add_item(ahead, i == read_ + input_shown && i + 1 != texts_.size() ? "..." : texts_[i]);
    steps.rows.push_back({{std::to_string(steps.rows.size())}, {below}, {ahead}, {action}});
    return true;
  }

 private:
  static constexpr size_t stack_shown = 10;
  static constexpr size_t input_shown = 8;

  static std::string clipped(std::string_view text) {
    message out;
    return to_string(out << printable{to_chars(text), 16});
  }

  std::vector<raw_token> tokens_;
  std::vector<std::string> texts_;
  size_t read_ = 0;
};

// Listens to the LR machine, which has `tables`, or to the precedence machine, which has `matrix`.
struct trace_listener {
  struct mark {};
  static constexpr bool reads_ahead(production_index) { return false; }

  trace_sheet& out;
  const bnf& grammar;
  symbol_names names;
  const lr_tables* tables;
  const precedence_matrix* matrix;
  std::vector<symbol_index> symbols{end_token};
  std::vector<size_t> states{0};

  // The cell of the matrix that decides the step. With `if_empty`, only if it has no relation.
  std::string reason(bool if_empty = false) const {
    if (matrix == nullptr || out.next() == unreadable_token) return "";
    const symbol_index top = symbols[symbols.size() - (symbols.back() < matrix->width ? 1 : 2)];
    const std::string relations = relation_text(matrix->at(top, out.next()));
    if (relations.empty())
      return "no relation between " + names[top] + " and " + names[out.next()] + ": ";
    return if_empty ? "" : names[top] + " " + relations + " " + names[out.next()] + ": ";
  }

  void push(symbol_index symbol, size_t state) {
    symbols.push_back(symbol);
    states.push_back(state);
    out.stack.push_back(names[symbol]);
    if (tables != nullptr) add_item(out.stack.back(), std::to_string(state));
  }

  bool shift(const raw_token& token, size_t state, mark&) {
    if (!out.add(reason() + (tables != nullptr ? "shift " + std::to_string(state) : "shift")))
      return false;
    push(token.kind, state);
    out.advance();
    return true;
  }

  template <class Entry>
  bool reduce(production_index p, const Entry*, size_t length, const raw_token&, mark&) {
    // An operator precedence parser climbs unit productions without asking the matrix.
    const bool climbs = matrix != nullptr && length == 1 && symbols.back() >= matrix->width;
    if (!out.add((climbs ? "" : reason()) + "reduce " + std::to_string(p) + ": " +
                 names.production(p)))
      return false;
    const size_t kept = symbols.size() - length;
    symbols.resize(kept), states.resize(kept), out.stack.resize(kept);
    const symbol_index left = grammar.token_count + grammar.productions[p].left;
    push(left, tables != nullptr ? tables->go(states.back(), left) : 0);
    return true;
  }
};

// Gives the start of the last row's action, in case that is an error.
inline std::string trace_bottom_up(const grammar_analyses& analysed, engine_kind engine,
                                   session& run, trace_sheet& out) {
  trace_listener listener{out, analysed.productions(), symbol_names(analysed), nullptr, nullptr};
  run_time_reader reader(analysed, run.input);
  out.stack = {is_lr(engine) ? "0" : "$"};
  if (is_lr(engine)) {
    listener.tables = &analysed.tables(lr_method_of(engine));
    check_with_lr(run, *listener.tables, reader, listener);
  } else {
    const precedence_tables& tables = analysed.tables(precedence_method_of(engine));
    listener.matrix = &tables.matrix;
    raw_token last{};
    precedence_machine<trace_listener>(run, tables, listener).run(last, reader, [] {
      return true;
    });
  }
  return listener.reason(true);
}

// The textbook's predictive parser, on the grammar in BNF with its left recursion removed. The
// engines run the same decisions as loops and branches. False if one token does not decide.
inline bool trace_by_table(const grammar_analyses& written, trace_sheet& out) {
  detail::arena memory;
  if (!productions_fault(written).empty()) return false;
  for (const node& at : written.written().syntax.nodes)
    if (at.has(flag::operand)) return false;
  const model plain = to_bnf(written.written(), memory);
  const any_grammar traced =
      grammar_access::make(plain.fault.size != 0 ? plain : remove_left_recursion(plain, memory));
  const grammar_analyses& analysed = grammar_access::analyses(traced);
  if (analysed.written().fault.size != 0) return false;
  // What is left is where the user wrote `greedy`.
  for (const conflict& each :
       find_conflicts(analysed.rules_as_written(), strategy::textbook, unlimited))
    if (each.kind != conflict_kind::first_follow) return false;
  const bnf& grammar = analysed.productions();
  const symbol_names names(analysed);
  const prediction_table table(grammar);
  std::vector<symbol_index> stack{end_token, grammar.token_count + 1};
  for (out.stack = {"$", names[stack.back()]}; stack.size() != 1;) {
    const symbol_index top = stack.back();
    view<symbol_index> replacement{};
    if (top < grammar.token_count) {
      if (top != out.next() || !out.add("match " + names[top])) break;
      out.advance();
    } else {
      const std::vector<production_index> cell = table.cell(top, out.next());
      if (cell.empty()) break;
      const production_index p = table.starts(cell[0], out.next()) ? cell[0] : cell.back();
      if (!out.add("expand " + std::to_string(p) + ": " + names.production(p))) break;
      replacement = grammar.right_side(p);
    }
    stack.pop_back(), out.stack.pop_back();
    for (size_t i = replacement.size; i-- != 0;)
      stack.push_back(replacement[i]), out.stack.push_back(names[replacement[i]]);
  }
  return true;
}

// The leftmost derivation of a tree, without the attempts that backtracking gave up.
inline void trace_by_tree(const tree& parsed, trace_sheet& out) {
  const auto name_of = [](tree_node n) {
    return n.is_literal() ? literal_text(to_chars(n.name())) : shown(to_chars(n.name()));
  };
  std::vector<tree_node> stack{parsed.root()};
  for (out.stack = {"$", name_of(stack[0])}; !stack.empty();) {
    const tree_node top = stack.back();
    std::vector<tree_node> children;
    std::string right;
    for (const tree_node child : top.children())
      if (!child.is_skipped()) children.push_back(child), add_item(right, name_of(child));
    if (!out.add(top.is_token() ? "match " + name_of(top)
                                : "expand " + std::to_string(top.production()) + ": " +
                                      name_of(top) + " = " + (right.empty() ? "ε" : right)))
      return;
    if (top.is_token()) out.advance();
    stack.pop_back(), out.stack.pop_back();
    for (; !children.empty(); children.pop_back())
      stack.push_back(children.back()), out.stack.push_back(name_of(children.back()));
  }
}

}  // namespace detail

/// One line for each step of a parse, up to 100,000. The last says `accept` or gives the error; the
/// result itself fails only if `engine` cannot run the grammar. A top-down parse that backtracks or
/// has an operator table shows only the derivation that it ends with.
inline result<std::string> trace_text(const any_grammar& grammar, std::string_view text,
                                      engine_kind engine, const options& limits = {}) {
  using namespace detail;
  const result<tree> parsed = grammar.parse_tree(text, engine, limits);
  if (!parsed && parsed.error().kind == error_kind::invalid_grammar)
    return result<std::string>(parsed.error());
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  if (analysed.written().lexical.is_directed)
    return refused<std::string>(
        "this grammar is directed, so a trace cannot show the tokens that are left to read");
  session run(text.empty() ? "" : text, limits);
  trace_sheet out(analysed, run.input);
  std::string reason;
  if (!is_top_down(engine))
    reason = trace_bottom_up(analysed, engine, run, out);
  else if ((engine == engine_kind::peg || !trace_by_table(analysed, out)) && parsed)
    trace_by_tree(parsed.value(), out);
  const std::string last = parsed ? "accept" : reason + "error: " + parsed.error().message();
  if (!out.add(last)) out.steps.rows.push_back({{"..."}, {""}, {""}, {last}});
  return {std::in_place, out.steps.as_text()};
}

}  // namespace razbor
