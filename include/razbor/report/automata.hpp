// The lexer's DFA and the LR automaton, as graphs for Graphviz.
#pragma once

#include <razbor/questions/spelling.hpp>
#include <razbor/report/tables.hpp>
#include <map>

namespace razbor {

namespace detail {

// `line_end` is Graphviz's: `\n` to centre, `\l` to align left.
inline std::string dot_label(const std::vector<std::string>& lines,
                             std::string_view line_end = "") {
  std::string label = "label=\"";
  for (const std::string& line : lines) {
    message quoted_line;
    write_dot_label(quoted_line, to_chars(line));
    label.append(quoted_line.text.data + 1, quoted_line.text.size - 2).append(line_end);
  }
  return label + "\"";
}

inline std::string dot_edge(size_t from, size_t to, const std::string& text) {
  return std::string("  s").append(std::to_string(from)) + " -> s" + std::to_string(to) + " [" +
         dot_label({text}) + "];\n";
}

inline std::string dot_heading(std::string_view name, std::string_view node_style) {
  return std::string("digraph ").append(name) + " {\n  rankdir=LR;\n  node [fontname=monospace, " +
         std::string(node_style) + "];\n  edge [fontname=monospace];\n";
}

// "a", or like "[0-9a-f]" or "[^\n]". `runs` are in order.
inline std::string character_set_text(std::vector<code_run> runs, char32_t last_code) {
  constexpr size_t runs_shown = 12;
  const bool negated = runs.back().last == last_code && (runs[0].first == 0 || runs.size() == 1);
  if (negated) {
    std::vector<code_run> gaps;
    for (size_t i = 0; i != runs.size(); ++i)
      if (runs[i].first != 0)
        gaps.push_back({i == 0 ? 0 : runs[i - 1].last + 1, runs[i].first - 1, 0});
    if (gaps.empty()) return "any";
    runs = gaps;
  }
  const bool single =
      !negated && runs.size() == 1 && runs[0].first == runs[0].last && runs[0].first != ' ';
  message out;
  const auto write = [&](char32_t code) {
    if (code < ' ' || code > '~') return out.escape(code);
    if (!single && (code == '\\' || code == ']' || code == '-' || code == '^')) out << "\\";
    out.text.push(static_cast<char>(code));
  };
  out << (single ? "" : negated ? "[^" : "[");
  for (size_t i = 0; i != runs.size() && i != runs_shown; ++i) {
    write(runs[i].first);
    if (runs[i].last > runs[i].first + 1) out << "-";
    if (runs[i].last != runs[i].first) write(runs[i].last);
  }
  return to_string(out << (runs.size() > runs_shown ? " ...]" : single ? "" : "]"));
}

inline std::vector<std::string> dfa_state_lines(const grammar_analyses& analysed, state_index s) {
  const token_tables& tables = analysed.lexer_tables();
  const token_index token = tables.automaton.labels[s];
  std::vector<std::string> lines{std::to_string(s)};
  if (token == 0) return lines;
  std::string name = token_text(analysed.spelled_tokens(), token);
  if (tables.effects[token].skipped) add_item(name, "(skipped)");
  lines.push_back(name);
  size_t count = 0;
  for (const keyword& each : tables.keywords.keywords) {
    if (each.host != token) continue;
    if (count++ % 4 == 0) lines.emplace_back(count == 1 ? "or" : "");
    add_item(lines.back(), token_text(analysed.spelled_tokens(), each.token));
  }
  return lines;
}

// The kernel, then the empty productions that are reduced here. Reductions have their lookaheads.
inline std::vector<std::string> lr_state_lines(const grammar_analyses& analysed,
                                               const symbol_names& names, lr_method method,
                                               lr_state_index s) {
  const bnf& grammar = analysed.productions();
  const lr_automaton& automaton = analysed.automaton(method);
  const lr_state& state = automaton.states[s];
  std::vector<std::string> lines{"state " + std::to_string(s)};
  const auto add = [&](item_index item, const word* lookahead) {
    lines.push_back(names.production(grammar.production_of(item), item));
    std::string tokens;
    for (const token_index t : names.tokens)
      if (lookahead != nullptr && has_bit(lookahead, t)) add_item(tokens, names[t]);
    if (lookahead != nullptr) lines.back() += "   [" + tokens + "]";
  };
  for (size_t k = state.first_kernel; k != state.first_kernel + state.kernel_size; ++k)
    if (grammar.symbols[automaton.kernels[k]] < grammar.symbol_count())
      add(automaton.kernels[k],
          method == lr_method::lr1 ? &automaton.kernel_lookaheads[k * grammar.words()] : nullptr);
  for (size_t r = state.first_reduction; r != state.first_reduction + state.reduction_count; ++r) {
    const bnf_production& reduced = grammar.productions[automaton.reductions[r]];
    add(reduced.first_item + reduced.length, analysed.lookaheads(method)[r]);
  }
  return lines;
}

}  // namespace detail

/// The minimal DFA of the tokens. Keywords are listed in the state of the pattern that matches
/// them, as the lexer looks them up there.
inline result<std::string> dfa_dot(const any_grammar& grammar) {
  using namespace detail;
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  if (const chars fault = analysed.lexer_fault(); fault.size != 0)
    return refused<std::string>(fault);
  if (analysed.written().lexical.is_directed)
    return refused<std::string>(
        "this grammar is directed, so each token is matched by itself and there is no DFA of them "
        "all");
  const token_tables& tables = analysed.lexer_tables();
  const std::vector<code_run> runs = code_runs(tables);
  std::string out = dot_heading("lexer", "shape=circle");
  const size_t per_mode = tables.context_count * tables.preceding_cases;
  for (size_t c = 0; c != tables.condition_count; ++c) {
    if (tables.automaton.starts[c] == 0) continue;
    std::string name =
        c < per_mode ? "start" : shown(analysed.written().lexical.modes[c / per_mode]);
    if (per_mode != 1) add_item(name, std::to_string(c % per_mode));
    const std::string id = "  start" + std::to_string(c);
    out += id + " [shape=plaintext, " + dot_label({name}) + "];\n";
    out += id + " -> s" + std::to_string(tables.automaton.starts[c]) + ";\n";
  }
  for (state_index s = 1; s != tables.automaton.state_count(); ++s) {
    out.append("  s").append(std::to_string(s)) +=
        " [" + dot_label(dfa_state_lines(analysed, s), "\\n");
    out +=
        tables.automaton.labels[s] != 0 ? ", shape=box, style=rounded, peripheries=2];\n" : "];\n";
    std::map<state_index, std::vector<code_run>> edges;
    for (const code_run& run : runs) {
      std::vector<code_run>& on = edges[next_state(tables, s, run.member_of)];
      if (on.empty() || on.back().last + 1 != run.first) on.push_back(run);
      on.back().last = run.last;
    }
    for (const auto& [target, on] : edges)
      if (target != 0) out += dot_edge(s, target, character_set_text(on, runs.back().last));
  }
  return {std::in_place, out + "}\n"};
}

/// The states of an LR engine, with their kernels and reductions. One with a conflict is red.
inline result<std::string> lr_automaton_dot(const any_grammar& grammar,
                                            engine_kind engine = engine_kind::lalr1) {
  using namespace detail;
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  if (!is_lr(engine))
    return refused<std::string>(engine_name(engine),
                                " has no LR automaton; use slr1, lalr1 or lr1");
  const lr_method method = lr_method_of(engine);
  if (const chars fault = lr_fault(analysed, method); fault.size != 0)
    return refused<std::string>(fault);
  const lr_automaton& automaton = analysed.automaton(method);
  const symbol_names names(analysed);
  std::string out =
      dot_heading("automaton", "shape=box, style=\"rounded,filled\", fillcolor=white");
  for (lr_state_index s = 0; s != automaton.states.size; ++s) {
    out.append("  s").append(std::to_string(s)) +=
        " [" + dot_label(lr_state_lines(analysed, names, method, s), "\\l");
    out +=
        std::ranges::binary_search(analysed.actions(method).conflicts, s, {}, &lr_conflict::state)
            ? ", color=red, fillcolor=mistyrose];\n"
            : "];\n";
    for (const lr_transition& t : automaton.transitions_of(s))
      out += dot_edge(s, t.target, names[t.symbol]);
  }
  return {std::in_place, out + "}\n"};
}

}  // namespace razbor
