// Words the losses of values that the model confirms: one of each kind for a rule.
#pragma once

#include <razbor/dsl/lost_values.hpp>
#include <razbor/grammar/warning_stage.hpp>

namespace razbor::detail {

class loss_writer {
 public:
  constexpr explicit loss_writer(const model& grammar)
      : grammar_(grammar), nodes_(grammar.syntax.nodes.data), node_at_(grammar.sites.size) {
    for (node_index n = 1; n != grammar.syntax.nodes.size; ++n) node_at_.data[nodes_[n].site] = n;
  }

  // `suspects` are in the order of their definitions.
  constexpr void write(warning_writer& out, view<suspected_loss> suspects) const {
    const rule_definition* rule = grammar_.syntax.rules.data;
    size_t said = 0;
    for (const suspected_loss& each : suspects) {
      // The start rule comes first, wherever it is defined.
      for (; grammar_.sites[rule->site].parent != unlimited ||
             grammar_.sites[rule->site].branch != each.position;
           said = 0)
        if (++rule == grammar_.syntax.rules.end()) rule = grammar_.syntax.rules.data;
      site_index site = rule->site + each.offset;
      while (node_at_.data[site] == 0) ++site;
      const node_index n = node_at_.data[site];
      const size_t kind = size_t{1} << static_cast<unsigned>(each.kind);
      if ((said & kind) != 0 || (each.kind != loss::narrow_fold && recovers(n, true)) ||
          (each.kind == loss::no_value && !reads_token(n, 0)))
        continue;
      said |= kind;
      write(out, each, rule->name, n);
    }
  }

 private:
  struct type_words {
    void (*write)(message&);
    friend constexpr message& operator<<(message& out, type_words words) {
      return words.write(out), out;
    }
  };

  constexpr void write(warning_writer& out, const suspected_loss& lost, chars rule,
                       node_index n) const {
    const expression_text place(grammar_.lexical, grammar_.syntax, n);
    const type_words given{lost.write_given};
    const type_words wanted{lost.write_wanted};
    if (lost.kind == loss::no_value)
      out.about(rule, "in rule ", printable{rule}, " ( ", place,
                " ) reads a token but gives no value, so the ", wanted,
                " is always zero or empty; give it one with map or razbor::text");
    else if (lost.kind == loss::few_values)
      out.about(rule, "in rule ", printable{rule}, " ( ", place, " ) gives ", given,
                ", fewer values than ", wanted,
                " has members, so the rest never come from the input; a literal has no value, so "
                "give it one with map");
    else
      out.about(rule, "in rule ", printable{rule}, " the fold on ( ", place, " ) narrows each ",
                given, " to the type of its accumulator, ", wanted,
                "; start it with a value of type ", given);
  }

  constexpr bool reads_token(node_index n, size_t depth) const {
    const node& at = nodes_[n];
    if (at.kind == node_kind::token || at.kind == node_kind::hand_written) return true;
    if (at.kind == node_kind::call)
      return depth < 8 && reads_token(grammar_.syntax.rules[at.symbol].root, depth + 1);
    for (node_index c = at.child; c != 0 && at.kind != node_kind::lookahead; c = nodes_[c].next)
      if (reads_token(c, depth)) return true;
    return false;
  }

  // Broken input has no value to give.
  constexpr bool recovers(node_index n, bool is_whole) const {
    const node& at = nodes_[n];
    if (grammar_.lexical.error_symbol == 0) return false;
    if (at.kind == node_kind::token) return at.symbol == grammar_.lexical.error_symbol;
    if (at.kind == node_kind::call)
      return is_whole && recovers(grammar_.syntax.rules[at.symbol].root, false);
    for (node_index c = at.child; c != 0; c = nodes_[c].next)
      if (recovers(c, false)) return true;
    return false;
  }

  const model& grammar_;
  const node* nodes_;
  buffer<node_index> node_at_;  // by site
};

template <const auto& Grammar, class State>
struct lost_value_search {
  static constexpr void find(warning_writer& out, const model& grammar) {
    const buffer<suspected_loss> suspects = detail::suspect_losses<State>(parts_in_use<Grammar>{});
    if (suspects.size != 0) loss_writer(grammar).write(out, suspects.items());
  }
};

// Only the compiler knows the types. Needs a model and types with no fault.
template <const auto& Grammar, class State>
using value_warnings_stage = warning_stage<lost_value_search<Grammar, State>>;

}  // namespace razbor::detail
