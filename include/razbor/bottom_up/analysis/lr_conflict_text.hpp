// Explains an LR conflict in the user's own rules: its kind, the token, both moves, a shortest
// input that reaches it, bracketed in both readings, and the cure.
#pragma once

#include <razbor/bottom_up/analysis/bracketed_example.hpp>
#include <razbor/bottom_up/analysis/lr_readings.hpp>
#include <razbor/bottom_up/analysis/shift_cures.hpp>
#include <razbor/grammar/describe.hpp>

namespace razbor::detail {

// A symbol as the user wrote it.
struct symbol_text {
  const analysed_rules& analysed;
  const bnf& grammar;
  symbol_index symbol;

  friend constexpr message& operator<<(message& out, const symbol_text& text) {
    if (text.symbol < text.grammar.token_count)
      return out << text.analysed.lexical.labels[text.symbol];
    const bnf_nonterminal& named = text.grammar.nonterminal(text.symbol);
    if (named.role == nonterminal_role::rule)
      return out << printable{text.analysed.syntax.rules[named.rule].name};
    return out << "(" << expression_text(text.analysed.lexical, text.analysed.syntax, named.origin)
               << ")";
  }
};

// "sum = sum . `+` product"; the dot is left out if it is `unlimited`.
struct production_text {
  const analysed_rules& analysed;
  const bnf& grammar;
  production_index production;
  item_index dot = unlimited;

  friend constexpr message& operator<<(message& out, const production_text& text) {
    const bnf_production& p = text.grammar.productions[text.production];
    message whole;
    whole << symbol_text{text.analysed, text.grammar, text.grammar.token_count + p.left} << " =";
    for (item_index item = p.first_item; item != p.first_item + p.length; ++item)
      whole << (item == text.dot ? " . " : " ")
            << symbol_text{text.analysed, text.grammar, text.grammar.symbols[item]};
    if (p.length == 0) whole << " empty";
    return out << printable{whole.text.items(), 130};
  }
};

// An item of the state that shifts `token`.
constexpr item_index shifting_item(const bnf& grammar, const lr_automaton& automaton,
                                   const lr_conflict& conflict) {
  const view<item_index> after = automaton.kernel(
      automaton.transitions[automaton.transition_on(conflict.state, conflict.token)].target);
  item_index first = after[0];
  for (const item_index item : after)
    if (item < first && grammar.symbols[item - 1] == conflict.token) first = item;
  return first - 1;
}

constexpr void write_shift_cure(message& out, const analysed_rules& analysed,
                                shift_cure_finder finder) {
  switch (finder.find()) {
    case shift_cure::greedy_part:
      out << "To always shift, "
          << (analysed.syntax.nodes[finder.part].kind == node_kind::loop ||
                      analysed.syntax.nodes[finder.part].has(flag::optional)
                  ? "wrap ( "
                  : "make an optional of ( ")
          << expression_text(analysed.lexical, analysed.syntax, finder.part)
          << " ) in razbor::greedy";
      break;
    case shift_cure::greedy_table:
      out << "To always take the operator, wrap the table in razbor::greedy";
      break;
    case shift_cure::optional_tail:
      out << "To always shift, write the two as one, x >> razbor::greedy(-y); or give the token "
             "the tighter level with razbor::precedence";
      break;
    case shift_cure::levels:
      out << "Settle it with razbor::operators or razbor::precedence";
      break;
    default:
      out << "One token does not tell which is right. Left-factor, or write the reduced part out "
             "where it is used, so that the parser can decide later";
  }
}

class lr_conflict_writer {
 public:
  constexpr lr_conflict_writer(const analysed_rules& analysed, const bnf& grammar,
                               const lr_automaton& automaton, const lr_conflict& conflict,
                               const lr_example_search& search)
      : analysed_(analysed),
        grammar_(grammar),
        conflict_(conflict),
        search_(search),
        shifts_(conflict.rival == unlimited),
        shift_(shifts_ ? shifting_item(grammar, automaton, conflict) : 0),
        stack_(search.path(conflict)) {
    const lr_reading_finder finder(grammar, automaton, stack_.items());
    first_ = finder.of_reduction(conflict.reduction, conflict.token);
    second_ =
        shifts_ ? finder.of_shift(shift_) : finder.of_reduction(conflict.rival, conflict.token);
  }

  constexpr void write(message& out) const {
    out << (shifts_ ? "shift/reduce" : "reduce/reduce") << " conflict in rule "
        << printable{name_of(first_.outer)} << " on " << analysed_.lexical.labels[conflict_.token]
        << ": the parser can ";
    write_moves(out);
    write_example(out << ". ", analysed_.lexical, search_.spell(stack_.items()).items(),
                  conflict_.token);
    write_readings(out << " . ");
    write_cure(out << " . ");
  }

 private:
  constexpr const bnf_nonterminal& left_of(const open_production& open) const {
    return grammar_.nonterminals[grammar_.productions[open.production].left];
  }
  constexpr chars name_of(const open_production& open) const {
    return analysed_.syntax.rules[left_of(open).rule].name;
  }
  constexpr bool is_helper(const open_production& open) const {
    return left_of(open).role != nonterminal_role::rule;
  }
  constexpr bool runs_action(const lr_reading& reading) const {
    return is_helper(reading.inner) &&
           analysed_.syntax.nodes[reading.part].kind == node_kind::apply;
  }

  constexpr void write_alternative(message& out, const open_production& open,
                                   expression_mark mark = {}) const {
    node_index alternative = left_of(open).origin;
    for_each_production(analysed_.syntax, alternative, [&](node_index n) {
      if (analysed_.syntax.nodes[n].production == grammar_.productions[open.production].number)
        alternative = n;
    });
    out << "[ " << printable{name_of(open)} << " = "
        << expression_text(analysed_.lexical, analysed_.syntax, alternative, mark) << " ]";
  }

  constexpr void write_reduction(message& out, const lr_reading& reading) const {
    if (reading.inner.production == 0) return void(out << "accept the input");
    if (!is_helper(reading.inner)) return write_alternative(out << "reduce ", reading.inner);
    const node& part = analysed_.syntax.nodes[reading.part];
    const bool is_list = left_of(reading.inner).role == nonterminal_role::list;
    out << (runs_action(reading)        ? "run the action on"
            : is_list                   ? "end a turn of"
            : reading.inner.passed == 0 ? "leave out"
                                        : "end")
        << " ( "
        << expression_text(analysed_.lexical, analysed_.syntax,
                           part.has(flag::optional) ? part.child : reading.part)
        << " ) in ";
    write_alternative(out, reading.outer);
  }

  constexpr void write_moves(message& out) const {
    message one;
    message other;
    write_reduction(one, first_);
    if (shifts_)
      write_alternative(other << "shift in ", second_.outer, {second_.part, second_.is_later_turn});
    else
      write_reduction(other, second_);
    out << one.text.items();
    if (same_text(one.text.items(), other.text.items()))
      out << " in two ways";
    else
      out << " or " << other.text.items();
  }

  constexpr bracket around(const open_production& open, bool holds_next_token) const {
    return {is_helper(open) ? chars{} : name_of(open), open.start, holds_next_token};
  }

  // Brackets go round whole rules where those tell the readings apart, and else round their parts.
  constexpr void write_readings(message& out) const {
    for (const bool by_rules : {true, false}) {
      const bracket one =
          around(by_rules && first_.ends_outer ? first_.outer : first_.inner, false);
      const bool is_whole = by_rules && (shifts_ ? first_.ends_outer : second_.ends_outer);
      const bracket other = around(is_whole ? second_.outer : second_.inner, shifts_);
      const bracketed_example example(analysed_, grammar_, search_, stack_.items(), conflict_.token,
                                      one.start < other.start ? one.start : other.start);
      const buffer<char> first = example.text(one);
      const buffer<char> second = example.text(other);
      if (!same_text(first.items(), second.items()))
        return void(out << "It could be read as" << first.items() << " or as" << second.items());
      if (!by_rules) out << "Both read it as" << first.items();
    }
  }

  constexpr void write_cure(message& out) const {
    if (runs_action(first_) || (!shifts_ && runs_action(second_)))
      out << "An action in mid-rule must run before the parser knows the alternative; move it to "
             "the end, where razbor::located can give it a span, or into a rule that the "
             "alternatives share";
    else if (shifts_)
      write_shift_cure(out, analysed_,
                       {analysed_, grammar_, conflict_.reduction, shift_, conflict_.token});
    else
      out << "Merge the two, or let a token tell them apart earlier";
  }

  const analysed_rules& analysed_;
  const bnf& grammar_;
  const lr_conflict& conflict_;
  const lr_example_search& search_;
  bool shifts_;
  item_index shift_;
  buffer<symbol_index> stack_;
  lr_reading first_{};   // the reduction
  lr_reading second_{};  // the shift, or the other reduction
};

constexpr chars explain(const analysed_rules& analysed, const bnf& grammar,
                        const lr_automaton& automaton, const lr_conflict& conflict,
                        const lr_example_search& search, arena& memory) {
  message out;
  lr_conflict_writer(analysed, grammar, automaton, conflict, search).write(out);
  return memory.keep(out.text);
}

// The first thing in a grammar that only a top-down engine can run.
struct top_down_construct {
  chars rule{};
  std::string_view name;  // empty if there is none
  bool is_count = false;

  constexpr explicit top_down_construct(const rule_set& syntax) {
    for (const rule_definition& each : syntax.rules) {
      rule = each.name;
      if (each.takes_inherited) name = "an inherited attribute";
      for (node_index n = each.first; n <= each.root && !is_count; ++n) {
        const node& at = syntax.nodes.data[n];
        if ((at.flags & flag::ordered) != 0) name = "ordered choice ||";
        if (at.kind == node_kind::lookahead)
          name =
              at.has(flag::negated) ? "the lookahead not_followed_by" : "the lookahead followed_by";
        if (at.kind == node_kind::hand_written) name = "hand_written";
        if (at.step == value_step::count)
          name = "razbor::counted or razbor::sized", is_count = true;
      }
      if (!name.empty()) return;
    }
  }

  friend constexpr message& operator<<(message& out, const top_down_construct& found) {
    return out << "rule " << printable{found.rule} << " uses " << found.name;
  }
};

constexpr chars find_top_down_construct(const rule_set& syntax, arena& memory) {
  const top_down_construct found(syntax);
  if (found.name.empty()) return {};
  return compose(memory, found, ", which a bottom-up engine cannot run; use razbor::descent",
                 found.is_count ? ", or for pushed input razbor::ll1" : " or razbor::peg");
}

}  // namespace razbor::detail
