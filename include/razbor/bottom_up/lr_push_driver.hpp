// An LR engine on pushed input: the machine goes on until its reader is starved.
#pragma once

#include <razbor/bottom_up/lr_engines.hpp>
#include <razbor/lexer/stream_reader.hpp>

namespace razbor::detail {

struct lr_push_facts {
  view<bool> keeps_text;   // by token
  view<bool> frees_text;   // by production
  view<bool> within_span;  // by state: an action may yet ask for the input from here on

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(keeps_text, frees_text, within_span);
  }
};

// `may_refer` and `roles` are by node.
constexpr lr_push_facts make_lr_push_facts(const rule_set& syntax, const bnf& grammar,
                                           const lr_automaton& automaton, const bool* may_refer,
                                           view<value_role> roles, arena& memory) {
  buffer<bool> keeps_text(grammar.token_count);
  for (const node& at : syntax.nodes)
    if (at.kind == node_kind::token && at.has(flag::gives_text)) keeps_text.data[at.symbol] = true;
  buffer<bool> frees_text;
  buffer<bool> spanned_item(grammar.symbols.size);
  for (const bnf_production& p : grammar.productions) {
    frees_text.push(!may_refer[grammar.nonterminals.data[p.left].origin]);
    for (const bnf_step& step : view<bnf_step>{grammar.steps.data + p.first_step, p.step_count})
      for (size_t i = step.from; step.kind == bnf_step::close &&
                                 roles[step.node] == value_role::with_span && i != step.to;
           ++i)
        spanned_item.data[p.first_item + i] = true;
  }
  buffer<bool> spanned(grammar.symbol_count());
  for (bool again = true; again;) {
    again = false;
    for (const bnf_production& p : grammar.productions)
      for (item_index item = p.first_item; item != p.first_item + p.length; ++item) {
        spanned_item.data[item] =
            spanned_item.data[item] || spanned.data[grammar.token_count + p.left];
        if (spanned_item.data[item] && !spanned.data[grammar.symbols.data[item]])
          spanned.data[grammar.symbols.data[item]] = again = true;
      }
  }
  buffer<bool> within_span(automaton.states.size);
  for (lr_state_index s = 1; s != within_span.size; ++s)
    for (const item_index item : automaton.kernel(s))
      within_span.data[s] = within_span.data[s] || spanned_item.data[item - 1];
  return {memory.keep(keeps_text), memory.keep(frees_text), memory.keep(within_span)};
}

template <const auto& Grammar, class State, lr_method Method>
struct lr_push_stage {
  using typed = value_plan<Grammar, bottom_up_plan, State>;

  template <size_t... Node>
  static constexpr lr_push_facts list(std::index_sequence<Node...> valued, arena& memory) {
    const auto may_refer = spread<bool, typed::syntax.nodes.size>(
        valued, {may_refer_to_text(typename typed::template values<Node>{})...});
    return make_lr_push_facts(typed::syntax, bnf_of<Grammar>, automaton_of<Grammar, Method>,
                              may_refer.of_node, stack_layout<typed>::roles, memory);
  }
  static constexpr lr_push_facts compute(arena& memory) {
    return list(typename typed::template valued_nodes<>{}, memory);
  }
};

// Token texts are copied as they are shifted, since the input moves on.
template <class Facts>
struct texts_in_store {
  static constexpr bool needs_spans = true;

  static void keep(session& run, const raw_token& token) {
    if (frozen<Facts>.keeps_text.data[token.kind])
      run.store->keep(run.offset_of(token.begin), token.text());
  }
  template <class Entry>
  static std::string_view text_of(session& run, const Entry& token, token_index) {
    return run.store->find(token.mark);
  }
  static void reduced(session& run, production_index p, span where) {
    if (frozen<Facts>.frees_text.data[p] && where.size() != 0) run.store->release_from(where.begin);
  }
};

template <const auto& Grammar, class State, lr_method Method>
class lr_push_driver {
  static constexpr bool builds = !std::is_void_v<State>;
  using state_type = std::conditional_t<builds, State, nothing>;
  using facts = lr_push_stage<Grammar, state_type, Method>;
  using listener = std::conditional_t<
      builds,
      lr_value_listener<lr_value_stage<Grammar, state_type, automaton_of<Grammar, Method>>,
                        texts_in_store<facts>>,
      silent_listener>;

  static listener make_listener([[maybe_unused]] session& run, [[maybe_unused]] state_type& state) {
    if constexpr (builds)
      return listener(run, state, {});
    else
      return {};
  }

 public:
  lr_push_driver(session& run, state_type& state)
      : run_(run),
        reader_(run.input),
        listener_(make_listener(run, state)),
        machine_(run, {}, listener_) {}

  pushed_reader<Grammar>& reader() { return reader_; }
  const pushed_reader<Grammar>& reader() const { return reader_; }
  auto& values() { return listener_.values; }

  push_outcome go_on(raw_token& last) {
    run_.sentence_end = nullptr;
    const lr_outcome outcome = machine_.run(
        last,
        [this](auto entries) RAZBOR_INLINE_LAMBDA {
          if constexpr (!steered_reading<pushed_reader<Grammar>>)
            if (RAZBOR_LIKELY(!run_.is_front)) return reader_.next();
          return machine_.steer(steering_, entries, reader_);
        },
        [this](const raw_token& token) {
          return token.kind == unreadable_token && reader_.starved();
        });
    if (run_.sentence_end != nullptr) last_end_ = run_.offset_of(run_.sentence_end);
    return outcome == lr_outcome::accepted  ? push_outcome::accepted
           : outcome == lr_outcome::shifted ? push_outcome::starved
                                            : push_outcome::rejected;
  }

  size_t last_end() const { return last_end_; }

  size_t oldest_needed() const {
    if constexpr (builds)
      for (size_t i = 1; facts::typed::uses_spans && i != machine_.stack.size; ++i)
        if (const auto& entry = machine_.stack.data[i]; frozen<facts>.within_span[entry.state])
          return entry.mark.begin;
    return unlimited;
  }

  void add_expected(word* into) const { machine_.add_expected(into); }

 private:
  session& run_;
  lr_steering steering_;
  size_t last_end_ = 0;
  pushed_reader<Grammar> reader_;
  listener listener_;
  lr_machine<compiled_lr_tables<Grammar, Method>, listener, true> machine_;
};

}  // namespace razbor::detail
