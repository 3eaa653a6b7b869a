// Explains an LR conflict: its kind, the token, both readings, and a shortest input that reaches
// it.
#pragma once

#include <razbor/bottom_up/analysis/lookaheads.hpp>
#include <razbor/bottom_up/analysis/lr_actions.hpp>
#include <razbor/bottom_up/analysis/shift_cures.hpp>
#include <razbor/grammar/describe.hpp>
#include <razbor/grammar/shortest_inputs.hpp>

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

// Shortest paths to states, and to transitions on a nonterminal that a given token can follow.
class lr_example_search {
 public:
  // Past `allowance` steps it settles for a path that only reaches the state.
  constexpr lr_example_search(const analysed_rules& analysed, const bnf& grammar,
                              const lr_automaton& automaton, size_t allowance = unlimited)
      : analysed_(analysed),
        grammar_(grammar),
        automaton_(automaton),
        allowance_(allowance),
        shortest_(analysed.syntax, analysed.graph),
        arrivals_(automaton.states.size) {
    for (symbol_index s = 0; s != grammar.symbol_count(); ++s)
      lengths_.push(s < grammar.token_count ? 1 : shortest_.length(node_of(s)));
    buffer<lr_state_index> pending(1);
    arrivals_.data[0].distance = 1;
    for (size_t i = 0; i != pending.size; ++i) {
      const lr_state_index s = pending.data[i];
      const lr_state& state = automaton.states.data[s];
      for (const lr_transition *t = automaton.transitions.data + state.first_transition,
                               *const end = t + state.transition_count;
           t != end; ++t) {
        const size_t distance = arrivals_.data[s].distance + lengths_.data[t->symbol];
        if (arrivals_.data[t->target].distance != 0 &&
            arrivals_.data[t->target].distance <= distance)
          continue;
        arrivals_.data[t->target] = {distance, s, t->symbol};
        pending.push(t->target);
      }
    }
  }

  // The tokens before the conflict.
  constexpr buffer<token_index> prefix(const lr_conflict& conflict) const {
    buffer<symbol_index> reversed;
    lr_state_index s = followed_path(conflict, reversed);
    for (; s != 0; s = arrivals_[s].from) reversed.push(arrivals_[s].symbol);
    buffer<token_index> tokens;
    while (reversed.size != 0)
      if (const symbol_index symbol = reversed.pop(); symbol < grammar_.token_count)
        tokens.push(symbol);
      else
        shortest_.spell(node_of(symbol), tokens, prefix_search::shown_limit + 1);
    return tokens;
  }

 private:
  struct arrival {
    size_t distance;  // plus one; 0 if unreached
    lr_state_index from;
    symbol_index symbol;
  };
  // A transition, reached inside `production` of transition `outer` after `passed` symbols.
  struct context {
    size_t distance;
    lr_state_index state;
    size_t outer;  // `unlimited` if the token follows directly
    production_index production;
    size_t passed;
  };

  constexpr node_index node_of(symbol_index s) const {
    return shortest_node_of(analysed_.syntax, grammar_.nonterminal(s));
  }

  // Adds the symbols, last first, from a state in which the token can follow, and gives that state.
  constexpr lr_state_index followed_path(const lr_conflict& conflict,
                                         buffer<symbol_index>& reversed) const {
    buffer<context> contexts(automaton_.transitions.size);
    buffer<size_t> pending = direct_contexts(conflict.token, contexts);
    const buffer<bool> nullable = nullable_suffixes(grammar_);
    context best{};
    size_t work = 0;
    for (size_t i = 0; i != pending.size && work < allowance_; ++i) {
      const size_t outer = pending.data[i];
      const context start = contexts.data[outer];
      if (best.distance != 0 && best.distance <= start.distance) continue;
      const bnf_nonterminal& inner =
          grammar_.nonterminal(automaton_.transitions.data[outer].symbol);
      for (production_index p = inner.first_production;
           p != inner.first_production + inner.production_count; ++p) {
        context here{start.distance, start.state, outer, p, 0};
        for (const symbol_index symbol : grammar_.right_side(p)) {
          const size_t t = automaton_.transition_on(here.state, symbol);
          work += 8 + t - automaton_.states.data[here.state].first_transition;
          if (symbol >= grammar_.token_count &&
              nullable.data[grammar_.productions.data[p].first_item + here.passed + 1] &&
              (contexts.data[t].distance == 0 || here.distance < contexts.data[t].distance))
            contexts.data[t] = here, pending.push(t);
          here = {here.distance + lengths_.data[symbol], automaton_.transitions.data[t].target,
                  outer, p, here.passed + 1};
        }
        if (here.state == conflict.state && p == conflict.reduction &&
            (best.distance == 0 || here.distance < best.distance))
          best = here;
      }
    }
    if (best.distance == 0) return conflict.state;
    for (; best.outer != unlimited; best = contexts[best.outer])
      for (size_t i = best.passed; i-- != 0;)
        reversed.push(grammar_.right_side(best.production)[i]);
    return best.state;
  }

  constexpr buffer<size_t> direct_contexts(token_index token, buffer<context>& contexts) const {
    buffer<size_t> found;
    buffer<word> read(automaton_.states.size * grammar_.words());
    buffer<bool> known(automaton_.states.size);
    for (lr_state_index s = 0; s != automaton_.states.size; ++s)
      for (size_t t = automaton_.states.data[s].first_transition,
                  end = t + automaton_.states.data[s].transition_count;
           t != end; ++t) {
        if (automaton_.transitions.data[t].symbol < grammar_.token_count) continue;
        const lr_state_index target = automaton_.transitions.data[t].target;
        word* const tokens = read.data + target * grammar_.words();
        if (!known.data[target])
          known.data[target] = true, add_read_set(tokens, grammar_, automaton_, target);
        if (has_bit(tokens, token))
          contexts.data[t] = {arrivals_.data[s].distance, s, unlimited, 0, 0}, found.push(t);
      }
    return found;
  }

  const analysed_rules& analysed_;
  const bnf& grammar_;
  const lr_automaton& automaton_;
  size_t allowance_;
  shortest_inputs shortest_;
  buffer<size_t> lengths_;
  buffer<arrival> arrivals_;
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
             "the "
             "tighter level with razbor::precedence";
      break;
    case shift_cure::levels:
      out << "Settle it with razbor::operators or razbor::precedence";
      break;
    default:
      out << "One token does not tell which is right. Left-factor, or write the reduced part out "
             "where it is used, so that the parser can decide later";
  }
}

constexpr chars explain(const analysed_rules& analysed, const bnf& grammar,
                        const lr_automaton& automaton, const lr_conflict& conflict,
                        const lr_example_search& search, arena& memory) {
  const bool shifts = conflict.rival == unlimited;
  const auto left_of = [&](production_index p) {
    return grammar.nonterminals[grammar.productions[p].left];
  };
  const auto reduction = [&](message& out, production_index p) {
    if (p == 0)
      out << "accept the input";
    else
      out << "reduce [ " << production_text{analysed, grammar, p} << " ]";
  };
  message out;
  out << (shifts ? "shift/reduce" : "reduce/reduce") << " conflict in rule "
      << printable{analysed.syntax.rules[left_of(conflict.reduction).rule].name} << " on "
      << analysed.lexical.labels[conflict.token] << ": the parser can ";
  reduction(out, conflict.reduction);
  if (shifts) {
    const item_index item = shifting_item(grammar, automaton, conflict);
    out << " or shift in [ "
        << production_text{analysed, grammar, grammar.production_of(item), item} << " ]";
  } else {
    reduction(out << " or ", conflict.rival);
  }
  write_example(out << ". ", analysed.lexical, search.prefix(conflict).items(), conflict.token);
  const bnf_nonterminal left = left_of(conflict.reduction);
  if (left.role != nonterminal_role::rule &&
      analysed.syntax.nodes[left.origin].kind == node_kind::apply)
    out << " . An action in mid-rule must run before the parser knows the alternative; move it to "
           "the end, or into a "
           "rule that the alternatives share";
  else if (shifts)
    write_shift_cure(out << " . ", analysed,
                     {analysed, grammar, conflict.reduction,
                      shifting_item(grammar, automaton, conflict), conflict.token});
  else
    out << " . Merge the two, or let a token tell them apart earlier";
  return memory.keep(out.text);
}

// What only a top-down engine can run.
constexpr chars find_top_down_construct(const rule_set& syntax, arena& memory) {
  for (const rule_definition& rule : syntax.rules) {
    std::string_view construct = rule.takes_inherited ? "an inherited attribute" : "";
    for (node_index n = rule.first; n <= rule.root; ++n) {
      const node& at = syntax.nodes.data[n];
      if ((at.flags & flag::ordered) != 0) construct = "ordered choice ||";
      if (at.kind == node_kind::lookahead)
        construct =
            at.has(flag::negated) ? "the lookahead not_followed_by" : "the lookahead followed_by";
      if (at.kind == node_kind::hand_written) construct = "hand_written";
      if (at.step == value_step::count)
        return compose(memory, "rule ", printable{rule.name},
                       " uses razbor::counted or razbor::sized, which a bottom-up engine cannot "
                       "run; use razbor::descent, or for pushed input razbor::ll1");
    }
    if (!construct.empty())
      return compose(memory, "rule ", printable{rule.name}, " uses ", construct,
                     ", which a bottom-up engine cannot run; use razbor::descent or razbor::peg");
  }
  return {};
}

}  // namespace razbor::detail
