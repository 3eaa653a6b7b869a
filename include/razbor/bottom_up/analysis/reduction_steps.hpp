// What a bottom-up parser does with values when it reduces.
//
// The values of a production's nonterminals are on their stacks already. If a step to the left of
// one uses a stack of the same type, that one is lifted off first and put back in its turn.
#pragma once

#include <razbor/bottom_up/analysis/bnf_lowering.hpp>
#include <razbor/bottom_up/analysis/lr_automaton.hpp>
#include <razbor/grammar/plan.hpp>

namespace razbor::detail {

enum class effect_phase : unsigned char {
  open,
  close,
  lift,
  restore,
  lift_list,
  restore_list,
  check_number
};

struct lr_effect {
  node_index node;
  effect_phase phase;
};

struct value_instruction {
  std::uint16_t effect;  // from 1; 0 pushes the text of the token at `from`, whose kind is `to`
  std::uint16_t from;
  std::uint16_t to;
};

struct lr_value_program {
  view<std::uint32_t> starts;  // by production, and one more
  view<value_instruction> code;
  view<std::uint16_t> checks;  // by state: an effect to run on the token just shifted, or 0
  view<lr_effect> effects;
  view<bool> ends_empty;  // by production: it has no symbols, or a span with none comes last

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(starts, code, checks, effects, ends_empty);
  }
};

// What the typed layer knows about each node of the plan.
struct node_types {
  view<value_role> roles;
  view<word> stacks;  // a bit for each type among its values; types may share a bit
  word text_stack;
};

class lr_value_builder {
 public:
  constexpr lr_value_builder(const rule_set& syntax, const bnf& grammar, const node_types& types)
      : nodes_(syntax.nodes.data),
        grammar_(grammar),
        types_(types),
        effect_of_(7 * syntax.nodes.size),
        conversions_(grammar.symbols.size) {}

  // `automaton` may be empty.
  constexpr lr_value_program build(const lr_automaton& automaton, view<step_identity> identities,
                                   arena& memory) {
    buffer<std::uint32_t> starts(1);
    for (production_index p = 1; p <= grammar_.productions.size; ++p) {
      starts.push(static_cast<std::uint32_t>(code_.size));
      if (p != grammar_.productions.size) compile(grammar_.productions.data[p]);
    }
    // A number that waits for its production is checked at once, so that errors come in order.
    buffer<std::uint16_t> checks(automaton.states.size);
    for (lr_state_index s = 1; s < automaton.states.size; ++s) {
      const node_index number =
          conversions_.data[automaton.kernels.data[automaton.states.data[s].first_kernel] - 1];
      if (number == 0 ||
          (automaton.states[s].transition_count == 0 && automaton.states[s].reduction_count == 1))
        continue;
      bool agreed = true;
      for (const item_index item : automaton.kernel(s))
        agreed = agreed && conversions_[item - 1] != 0 &&
                 same_address(identities[conversions_[item - 1]].tag, identities[number].tag) &&
                 nodes_[conversions_[item - 1]].symbol == nodes_[number].symbol;
      if (agreed) checks.data[s] = effect(number, effect_phase::check_number);
    }
    return {memory.keep(starts), memory.keep(code_), memory.keep(checks), memory.keep(effects_),
            memory.keep(ends_empty_)};
  }

 private:
  constexpr std::uint16_t effect(node_index n, effect_phase phase) {
    std::uint16_t& known = effect_of_.data[7 * n + static_cast<size_t>(phase)];
    if (known == 0) effects_.push({n, phase}), known = static_cast<std::uint16_t>(effects_.size);
    return known;
  }

  static constexpr value_instruction make(std::uint16_t effect, const bnf_step& step) {
    return {effect, static_cast<std::uint16_t>(step.from), static_cast<std::uint16_t>(step.to)};
  }

  constexpr void compile(const bnf_production& production) {
    body_.size = lifts_.size = 0;
    word touched = 0;
    ends_empty_.push(production.length == 0);
    for (size_t i = production.first_step; i != production.first_step + production.step_count;
         ++i) {
      const bnf_step& step = grammar_.steps.data[i];
      const node& at = nodes_[step.node];
      if (step.kind > bnf_step::list) {
        if (at.step == value_step::number && at.symbol != as_string)
          conversions_.data[production.first_item + step.from] = step.node;
        if (types_.roles.data[step.node] == value_role::none) continue;
        if (types_.roles.data[step.node] >= value_role::with_start &&
            step.from == production.length)
          ends_empty_.back() = true;
        body_.push(make(effect(step.node, step.kind == bnf_step::open ? effect_phase::open
                                                                      : effect_phase::close),
                        step));
        touched |= types_.stacks.data[step.node] | types_.stacks.data[at.child];
      } else if (at.kind == node_kind::token) {
        if (at.has(flag::gives_text))
          body_.push(
              {0, static_cast<std::uint16_t>(step.from), static_cast<std::uint16_t>(at.symbol)}),
              touched |= types_.text_stack;
      } else if ((touched & types_.stacks.data[step.node]) != 0) {
        const bool is_list = step.kind == bnf_step::list;
        lifts_.push(
            make(effect(step.node, is_list ? effect_phase::lift_list : effect_phase::lift), step));
        body_.push(make(
            effect(step.node, is_list ? effect_phase::restore_list : effect_phase::restore), step));
        touched |= types_.stacks.data[step.node];
      }
    }
    while (lifts_.size != 0) code_.push(lifts_.pop());
    code_.append(body_.data, body_.size);
  }

  const node* nodes_;
  const bnf& grammar_;
  const node_types& types_;
  buffer<std::uint16_t> effect_of_;
  buffer<node_index> conversions_;  // by item
  buffer<value_instruction> body_;
  buffer<value_instruction> lifts_;
  buffer<value_instruction> code_;
  buffer<lr_effect> effects_;
  buffer<bool> ends_empty_ = buffer<bool>(1);
};

}  // namespace razbor::detail
