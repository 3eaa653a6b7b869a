// The listener that runs a grammar's value steps for a bottom-up engine.
//
// The values of reduced symbols are on their stacks, and a token has only its span until its
// production is reduced. For `sum = (sum "+" number).map(f)`, that reduction pushes the text of
// `number`, converts it, and then runs `f`. analysis/reduction_steps.hpp lists those steps.
#pragma once

#include <razbor/bottom_up/analysis/reduction_steps.hpp>
#include <razbor/bottom_up/stages.hpp>
#include <razbor/lexer/token_reader.hpp>
#include <razbor/values/stack_evaluator.hpp>

namespace razbor::detail {

template <class... Values>
constexpr word stack_bits(type_list<Values...>) {
  return (word{0} | ... | (word{1} << type_code<Values> % 61));
}

// Numbers are checked early in the states of `Automaton`, which may be empty.
template <const auto& Grammar, class State, const lr_automaton& Automaton>
struct lr_value_stage {
  using typed = value_plan<Grammar, bottom_up_plan, State>;

  template <size_t... Node>
  static constexpr lr_value_program compile(std::index_sequence<Node...> valued, arena& memory) {
    const auto stacks = spread<word, typed::syntax.nodes.size>(
        valued, {stack_bits(typename typed::template values<Node>{})...});
    const node_types types{stack_layout<typed>::roles,
                           {stacks.of_node, typed::syntax.nodes.size},
                           stack_bits(type_list<std::string_view>{})};
    return lr_value_builder(typed::syntax, bnf_of<Grammar>, types)
        .build(Automaton, stage_of<Grammar, identities_stage>.of_node, memory);
  }
  static constexpr lr_value_program compute(arena& memory) {
    return compile(typename typed::template valued_nodes<>{}, memory);
  }
};

// From the first of these symbols that has any text to the last.
template <class Entry>
RAZBOR_INLINE constexpr span covering(const Entry* first, const Entry* end, size_t otherwise) {
  while (first != end && first->mark.size() == 0) ++first;
  while (first != end && end[-1].mark.size() == 0) --end;
  return first != end ? span{first->mark.begin, end[-1].mark.end} : span{otherwise, otherwise};
}

template <class Stage, class Texts>
class lr_value_listener {
 public:
  using typed = typename Stage::typed;
  static constexpr const lr_value_program& program = frozen<Stage>;
  static constexpr bool has_spans = typed::uses_spans || Texts::needs_spans;

  using mark = span;
  static constexpr bool reads_ahead(production_index p) {
    return typed::uses_spans && program.ends_empty.data[p];
  }

  constexpr lr_value_listener(session& run, typename typed::state_type& state, Texts source)
      : values(run, state), texts(source), run_(run) {}

  stack_evaluator<typed> values;
  Texts texts;

  RAZBOR_INLINE constexpr bool shift(const raw_token& token, [[maybe_unused]] size_t state,
                                     span& where) {
    where = {run_.offset_of(token.begin), run_.offset_of(token.end)};
    texts.keep(run_, token);
    if constexpr (program.checks.size != 0 && program.effects.size != 0)
      if (const size_t check = program.checks.data[state]) return effect(check, where);
    return true;
  }

  template <class Entry>
  RAZBOR_INLINE constexpr bool reduce(production_index p, const Entry* right, size_t length,
                                      const raw_token& next, span& where) {
    const size_t ahead = reads_ahead(p) ? run_.offset_of(next.begin) : 0;
    if constexpr (has_spans)
      where = covering(right, right + length, length != 0 ? right[length - 1].mark.end : ahead);
    for (size_t i = program.starts.data[p]; i != program.starts.data[p + 1]; ++i) {
      const value_instruction step = program.code.data[i];
      if (step.effect == 0)
        values.stacks.template of<std::string_view>().push(
            texts.text_of(run_, right[step.from], step.to));
      else if (!effect(step.effect,
                       typed::uses_spans
                           ? covering(right + step.from, right + step.to,
                                      step.from != length ? right[step.from].mark.begin : ahead)
                           : span{}))
        return false;
    }
    texts.reduced(run_, p, where);
    return true;
  }

  template <size_t Effect>
  RAZBOR_INLINE constexpr bool run_effect([[maybe_unused]] span where) {
    constexpr node_index n = program.effects.data[Effect].node;
    constexpr effect_phase phase = program.effects.data[Effect].phase;
    if constexpr (phase == effect_phase::open || phase == effect_phase::close) {
      return values.template step < n, phase == effect_phase::close > (where);
    } else if constexpr (phase == effect_phase::check_number) {
      if (!run_.goes_on()) (void)values.template convert<n>(where);
      return !run_.failure;
    } else {
      constexpr bool lifts = phase == effect_phase::lift || phase == effect_phase::lift_list;
      key_stacks& from = lifts ? values.stacks : lifted_;
      key_stacks& to = lifts ? lifted_ : values.stacks;
      if constexpr (phase == effect_phase::lift || phase == effect_phase::restore)
        move_tops(from, to, typename typed::template values<n>{});
      else
        move_tops(from, to, type_list<unfinished<typename typed::template accumulator<n>>>{});
      return true;
    }
  }

 private:
  using key_stacks = typed_stacks<typename stack_layout<typed>::keys>;

  RAZBOR_INLINE constexpr bool effect([[maybe_unused]] size_t number, [[maybe_unused]] span where) {
    if constexpr (program.effects.size != 0)
      return effect_table<std::make_index_sequence<program.effects.size>>::functions[number - 1](
          *this, where);
    return true;
  }

  // Moving in any order keeps each stack in order, as the same moves bring the values back.
  template <class... Keys>
  static constexpr void move_tops([[maybe_unused]] key_stacks& from,
                                  [[maybe_unused]] key_stacks& to, type_list<Keys...>) {
    ((to.template of<Keys>().push(std::move(from.template of<Keys>().from_top(0).value)),
      from.template of<Keys>().pop()),
     ...);
  }

  template <size_t Effect>
  static constexpr bool call_effect(lr_value_listener& self, span where) {
    return self.run_effect<Effect>(where);
  }

  template <class Effects>
  struct effect_table;
  template <size_t... Effect>
  struct effect_table<std::index_sequence<Effect...>> {
    static constexpr bool (*functions[sizeof...(Effect)])(lr_value_listener&,
                                                          span) = {&call_effect<Effect>...};
  };

  session& run_;
  key_stacks lifted_;
};

}  // namespace razbor::detail
