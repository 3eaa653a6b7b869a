// The host of the machine for razbor::ll1: a dense table, value stacks, and no backtracking.
//
// Once a node has matched, its values are on top of their stacks. So `(number >> number).map(f)` is
// token_text, effect (convert), token_text, effect (convert), effect (pop two, push `f`'s result).
#pragma once

#include <razbor/top_down/hand_written_node.hpp>
#include <razbor/top_down/machine/interpreter.hpp>
#include <razbor/top_down/machine/next_tokens.hpp>
#include <razbor/values/stack_evaluator.hpp>

namespace razbor::detail {

// The value steps that even a parse without values runs.
template <const auto& Grammar>
struct count_plan : value_plan<Grammar, top_down_plan, nothing> {
  static constexpr bool runs(node_index n) {
    return stage_of<Grammar, counting_stage>.within_count.data[n];
  }
};

// `State` is void for a program that only recognises.
template <const auto& Grammar, class State, bool Streams>
struct ll1_program {
  static constexpr bool only_counts = std::is_void_v<State> && model_of<Grammar>.lexical.is_framed;
  using typed =
      std::conditional_t<only_counts, count_plan<Grammar>,
                         value_plan<Grammar, top_down_plan,
                                    std::conditional_t<std::is_void_v<State>, nothing, State>>>;

  struct with_values {
    static constexpr compiled_program compute(arena& memory) {
      program_purpose purpose{{}, false, Streams};
      if constexpr (!std::is_void_v<State> || only_counts)
        purpose.roles = stack_layout<typed, Streams>::roles;
      return make_program(top_down_rules<Grammar>, {},
                          stage_of<Grammar, nesting_stage<strategy::predictive>>,
                          stage_of<Grammar, top_down_places_stage>, purpose, memory);
    }
  };
  static constexpr const compiled_program& compiled = frozen<with_values>;
  struct table {
    static constexpr dense_table compute(arena& memory) {
      return make_dense_table(compiled.runnable, memory);
    }
  };
};

struct no_evaluator {
  constexpr no_evaluator(session&, nothing&) {}
  constexpr no_evaluator(bare_session&, nothing&) {}
};

// What the machine keeps between pieces of pushed input.
class suspension {
 public:
  machine_state stopped{};
  machine_state checkpoint{};  // just after the last token
  size_t last_end = 0;         // of the last token of earlier pieces
  bool suspended = false;

 protected:
  size_t untouched_ = 0;                 // frames that have not been left since the checkpoint
  small_stack<machine_frame, 16> lost_;  // the others, from the top
};

struct no_suspension {};

template <class Reader>
concept streaming = Reader::streams;

template <class Reader>
inline constexpr bool reads_singly = !streaming<Reader> && !steered_reading<Reader>;

template <class Reader, class Session>
using ll1_base = machine_base<
    Reader, Session,
    std::conditional_t<reads_singly<Reader>, single_token_window<Reader>, window_for<Reader>>>;

template <const auto& Grammar, class State, class Reader, class Session = session>
class ll1_machine : public ll1_base<Reader, Session>,
                    public std::conditional_t<streaming<Reader>, suspension, no_suspension> {
  static constexpr bool builds = !std::is_void_v<State> || model_of<Grammar>.lexical.is_framed;
  using stages = ll1_program<Grammar, State, streaming<Reader> && builds>;
  using typed = typename stages::typed;
  static constexpr const compiled_program& compiled = stages::compiled;
  static_assert(compiled.runnable.code.size < tightest_level,
                "razbor: this grammar is too large for razbor::ll1");

 public:
  using ll1_base<Reader, Session>::steers;
  static constexpr bool backtracks = false;
  static constexpr bool streams = streaming<Reader>;
  static constexpr bool uses_spans = builds && (typed::uses_spans || streams);

  template <class... Arguments>
  constexpr ll1_machine(Session& parse, typename typed::state_type& state,
                        const Arguments&... arguments)
      : ll1_base<Reader, Session>(parse, arguments...), values(parse, state) {}

  std::conditional_t<builds, stack_evaluator<typed>, no_evaluator> values;

  static constexpr const program& code() { return frozen<runnable_part<stages>>; }
  static constexpr size_t attempt_count() { return 0; }
  constexpr void expect(token_index, size_t) {}
  constexpr void expect_row(size_t, size_t, size_t) {}
  constexpr void forbid(size_t, size_t, size_t) {}
  constexpr void refuse(size_t) {}
  constexpr void note_token(const raw_token&) {}

  constexpr void begin_count() { ++open_counts_; }
  constexpr bool end_count(const instruction&) {
    --open_counts_;
    if (this->run.counts != nullptr) this->run.counts->add(this->run.count);
    return true;
  }
  constexpr void lack_bytes([[maybe_unused]] machine_state& registers) {
    if constexpr (streams)
      if ((this->suspended = this->tokens.reader.starved())) --registers.next;
  }

  RAZBOR_INLINE constexpr size_t next_offset(size_t at) {
    if constexpr (streams && steers)
      return this->run.offset_of(this->tokens.begin_of(at, this->run.is_front));
    return this->run.offset_of(this->tokens.begin_of(at));
  }
  RAZBOR_INLINE constexpr token_index kind_at(size_t at) { return this->tokens[at].kind; }
  RAZBOR_INLINE constexpr size_t advance(size_t at) {
    if constexpr (reads_singly<Reader>)
      return this->tokens.template next < uses_spans ||
             requires { typename Reader::razbor_sparing; } > (at);
    else
      return this->tokens.next(at);
  }

  RAZBOR_INLINE static constexpr std::uint32_t look_up(size_t row, token_index kind) {
    constexpr size_t width = compiled.runnable.labels.size;
    return frozen<typename stages::table>.cells.data[row * width + kind];
  }

  RAZBOR_INLINE constexpr void push_text(token_index kind, std::string_view text) {
    if (stages::only_counts && open_counts_ == 0) return;
    text = token_value(this->tokens.reader, kind, text);
    if constexpr (streams && builds)
      text = this->run.store->keep(this->run.offset_of(text.data()), text);
    if constexpr (builds) values.stacks.template of<std::string_view>().push(std::move(text));
  }

  RAZBOR_INLINE constexpr bool execute([[maybe_unused]] const instruction& step,
                                       [[maybe_unused]] const machine_state& registers) {
    if constexpr (builds && compiled.effects.size != 0) {
      if (stages::only_counts && open_counts_ == 0) return true;
      if (!uses_spans || step.op == opcode::effect)
        return effect_table<
            std::make_index_sequence<compiled.effects.size>>::functions[step.operand](*this,
                                                                                      registers.at);
      if (step.op == opcode::unmark)
        --marks_.size;
      else
        marks_.push({step.op == opcode::mark ? next_offset(registers.at) : registers.start,
                     step.operand != 0});
    }
    return true;
  }

  constexpr size_t hand_written([[maybe_unused]] const instruction& step,
                                [[maybe_unused]] const machine_state& registers) {
    return run_hand_written(step, registers,
                            std::make_index_sequence<compiled.hand_written.size>{});
  }

  constexpr size_t end_before(size_t at) const {
    if constexpr (steers) return this->tokens.reader.last_end();
    const char* const end = this->tokens.end_before(at);
    if constexpr (streams)
      if (end == nullptr) return this->last_end;
    return this->run.offset_of(end);
  }

  // The rest is for pushed input. Steps that need no token run at once, so actions are not delayed.
  bool suspends(const instruction& step, const machine_state& registers) {
    const opcode op = step.op;
    this->stopped = registers;
    if constexpr (steers) {
      const bool needs_begin = op == opcode::mark || op == opcode::call_nested ||
                               (uses_spans && (op == opcode::call || op == opcode::tail_call));
      if (!decides(step, this->run.is_front) &&
          (!needs_begin || this->tokens.knows_begin(this->run.is_front)))
        return false;
      return this->suspended = (this->tokens[registers.at], this->tokens.reader.starved());
    } else {
      const bool needs_token = op != opcode::effect && op != opcode::leave && op != opcode::jump &&
                               op != opcode::mark_rule && op != opcode::unmark;
      word next[token_limit / 64] = {};
      return this->suspended = needs_token && this->tokens[registers.at].kind == unreadable_token &&
                               this->tokens.reader.starved() &&
                               !(this->run.is_front && add_expected(next));
    }
  }

  RAZBOR_INLINE void note_checkpoint(const machine_state& registers) {
    this->checkpoint.next = registers.next;
    this->checkpoint.level = registers.level;
    this->untouched_ = this->frames.size;
    this->lost_.size = 0;
  }
  RAZBOR_INLINE void note_leaving(const machine_frame& left) {
    if (this->frames.size < this->untouched_) --this->untouched_, this->lost_.push(left);
  }

  // Tells whether the parse can only finish.
  bool add_expected(word* into) const {
    if constexpr (steers) return merge_bits(into, this->tokens.allowed, token_limit / 64), false;
    const size_t count = this->untouched_ + this->lost_.size;
    return add_next_tokens(into, code(), this->checkpoint, count, [&](size_t i) {
      return i < this->untouched_ ? this->frames.data[i] : this->lost_.data[count - 1 - i];
    });
  }

  size_t oldest_span() const {
    for (size_t i = 0; i != marks_.size; ++i)
      if (marks_.data[i].holds_input) return marks_.data[i].offset;
    return unlimited;
  }

 private:
  template <size_t Effect>
  static constexpr bool run_effect(ll1_machine& self, [[maybe_unused]] size_t at) {
    constexpr effect_site effect = compiled.effects.data[Effect];
    using layout = stack_layout<typed, streams>;
    span where;
    if constexpr (layout::template role<effect.node>() >= value_role::with_start &&
                  effect.closes != (typed::template at<effect.node>.step == value_step::inherit)) {
      const size_t begin = self.marks_.pop().offset;
      const size_t end = self.end_before(at);
      where = {begin, end < begin ? begin : end};
    }
    const bool done = self.values.template step<effect.node, effect.closes>(where);
    if constexpr (layout::template frees_text<effect.node>())
      self.run.store->release_from(where.begin);
    return done;
  }

  template <class Effects>
  struct effect_table;
  template <size_t... Effect>
  struct effect_table<std::index_sequence<Effect...>> {
    static constexpr bool (*functions[sizeof...(Effect)])(ll1_machine&,
                                                          size_t) = {&run_effect<Effect>...};
  };

  template <node_index Node>
  struct cursor_adapter final : machine_cursor_host<ll1_machine> {
    using base = machine_cursor_host<ll1_machine>;
    using base::base;

    constexpr bool call(size_t declared, [[maybe_unused]] value_receiver* receiver) {
      if (!base::call(declared, nullptr)) return false;
      if constexpr (builds)
        deliver_any(declared, receiver,
                    std::make_index_sequence<typed::syntax.child_count(Node)>{});
      return true;
    }
    template <size_t... I>
    constexpr void deliver_any(size_t declared, value_receiver* receiver,
                               std::index_sequence<I...>) {
      ((declared == I
            ? deliver_top(receiver,
                          typename typed::template values<typed::syntax.nth_child(Node, I)>{})
            : void()),
       ...);
    }
    template <class... Value>
    constexpr void deliver_top([[maybe_unused]] value_receiver* receiver, type_list<Value...>) {
      (deliver(receiver, this->host.values.stacks.template take<Value>()), ...);
    }
  };

  template <size_t... I>
  constexpr size_t run_hand_written([[maybe_unused]] const instruction& step,
                                    [[maybe_unused]] const machine_state& registers,
                                    std::index_sequence<I...>) {
    return ((step.operand == I ? run_function<compiled.hand_written.data[I]>(step, registers) : 0) +
            ... + 0);
  }

  template <node_index Node>
  constexpr size_t run_function(const instruction& step, const machine_state& registers) {
    cursor_adapter<Node> reader(*this, step, registers, std::type_identity<cursor_adapter<Node>>{});
    const bool matched = hand_written_node<Grammar, Node>::run(
        reader, this->run, [&] { return reader.registers.at != registers.at; },
        [&]<class T>([[maybe_unused]] T value) {
          if constexpr (builds) values.stacks.template of<T>().push(std::move(value));
        });
    return matched ? reader.registers.at : 0;
  }

  struct mark {
    size_t offset;
    bool holds_input;
  };
  small_stack<mark, 32> marks_;
  size_t open_counts_ = 0;
};

}  // namespace razbor::detail
