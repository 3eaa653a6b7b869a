// Compiles a plan into a program. Each rule's code ends in `leave`, and each decision has a row:
//
//   item = "x" | "(" list ")"      0: predict   `x` -> 1, `(` -> 3, else fail
//                                  1: token `x`    2: leave
//                                  3: token `(`    4: call list    5: token `)`    6: leave
#pragma once

#include <razbor/grammar/places.hpp>
#include <razbor/grammar/plan.hpp>
#include <razbor/top_down/analysis/nesting.hpp>
#include <razbor/top_down/analysis/prediction.hpp>
#include <razbor/top_down/analysis/program.hpp>

namespace razbor::detail {

struct program_purpose {
  view<value_role> roles;  // by node; empty to run no value step
  bool records_tree;
  bool streams;
};

class program_builder {
 public:
  constexpr program_builder(const analysed_rules& analysed, const decisions& taken,
                            const nesting& depths, const places& known, program_purpose purpose)
      : analysed_(analysed),
        nodes_(analysed.syntax.nodes.data),
        taken_(taken),
        depths_(depths),
        places_(known),
        steers_(known.words != 0),
        purpose_(purpose),
        entries_(analysed.syntax.rules.size) {}

  constexpr compiled_program build(arena& memory) {
    code_.reserve(analysed_.syntax.nodes.size + 8);
    // About what is needed. Growing would copy the sets again, at a constexpr step a word.
    sets_.reserve(analysed_.syntax.nodes.size / 2 * analysed_.first.words);
    add_instruction(opcode::fail);
    if (steers_) add_instruction(opcode::enter_scope, add_place(place_kind::callee, 0));
    direct(place_kind::before, analysed_.syntax.rules[0].root);
    calls_.push(add_instruction(depths_.guarded[0] ? opcode::call_nested : opcode::call));
    add_instruction(opcode::finish);
    for (rule_index r = 0; r != entries_.size; ++r) emit_rule(r);
    for (const size_t at : calls_)
      code_.data[at].operand = narrow(entries_.data[code_.data[at].operand]);
    // A jump to a jump or to the end of a rule can do that at once.
    for (size_t at = code_.size; at-- != 0;)
      if (instruction& jump = code_.data[at]; jump.op == opcode::jump)
        if (const instruction target = code_.data[jump.operand];
            target.op == opcode::jump || target.op == opcode::leave || target.op == opcode::predict)
          jump = target;
    return {{memory.keep(code_), memory.keep(rows_), memory.keep(options_), memory.keep(sets_),
             analysed_.lexical.labels},
            memory.keep(effects_),
            memory.keep(hand_written_),
            forbids_};
  }

 private:
  static constexpr std::uint32_t narrow(size_t value) { return static_cast<std::uint32_t>(value); }

  constexpr size_t add_instruction(opcode op, size_t operand = 0, size_t second = 0) {
    code_.push({op, static_cast<std::uint32_t>(operand), static_cast<std::uint32_t>(second)});
    return code_.size - 1;
  }
  constexpr std::uint32_t here() const { return narrow(code_.size); }

  constexpr void emit_call(node_index n) {
    const call_role role = depths_.roles.data[n];
    const opcode op = role == call_role::counted                      ? opcode::call_nested
                      : role == call_role::continues && ends_at_once_ ? opcode::tail_call
                                                                      : opcode::call;
    if (steers_)
      add_instruction(opcode::enter_scope, add_place(place_kind::callee, n),
                      op == opcode::tail_call ? 1 : 0);
    calls_.push(
        add_instruction(op, nodes_[n].symbol, nodes_[n].has(flag::operand) ? nodes_[n].level : 0));
    if (steers_) add_instruction(opcode::leave_scope);
  }

  constexpr size_t add_place(place_kind kind, node_index n) {
    const size_t at = sets_.size;
    sets_.append(places_[0], 2 * places_.words);
    places_.write(sets_.data + at, analysed_, kind, n);
    return at;
  }

  constexpr void direct(place_kind kind, node_index n) {
    if (steers_) add_instruction(opcode::direct, add_place(kind, n));
  }

  constexpr void emit_token(node_index n) {
    const node& at = nodes_[n];
    const bool pushes = purpose_.roles.size != 0 && at.has(flag::gives_text);
    if (at.has(flag::framing))
      add_instruction(at.has(flag::payload)        ? opcode::take_bytes
                      : at.has(flag::opens_window) ? opcode::open_window
                                                   : opcode::close_window,
                      at.symbol, pushes ? 1 : 0);
    else
      add_instruction(pushes ? opcode::token_text : opcode::token, at.symbol);
    direct(place_kind::after, n);
  }

  constexpr size_t begin_attempt(size_t resume, node_index tried) {
    return add_instruction(
        opcode::attempt, resume,
        static_cast<size_t>(taken_.has(tried, decision::tried_within_only) ? attempt_sort::idle
                                                                           : attempt_sort::plain));
  }

  constexpr void emit_rule(rule_index r) {
    const node_index root = analysed_.syntax.rules.data[r].root;
    entries_.data[r] = code_.size;
    const bool memoised = taken_.has(root, decision::memoised_rule);
    const size_t recall =
        memoised ? (add_instruction(opcode::memo_begin), add_instruction(opcode::recall, 2 * root))
                 : 0;
    const bool holds = holds_input(analysed_.syntax.rules.data[r]);
    if (holds) add_instruction(opcode::mark, 1);
    ends_at_once_ = !memoised && !purpose_.records_tree && !holds;
    emit_node(root);
    if (holds) add_instruction(opcode::unmark);
    if (memoised) code_.data[recall].second = here(), add_instruction(opcode::remember);
    add_instruction(opcode::leave);
  }

  constexpr size_t open_row() {
    rows_.push({narrow(options_.size), 0, 0});
    return rows_.size - 1;
  }
  constexpr void add_option(const word* tokens, size_t outcome) {
    options_.push({narrow(sets_.size), narrow(outcome)});
    sets_.append(tokens, analysed_.first.words);
    ++rows_.back().option_count;
  }
  constexpr size_t add_row(node_index n, size_t passed) {
    const size_t row = open_row();
    for_each_outcome(analysed_, taken_, n, passed,
                     [this](const word* tokens, size_t outcome) { add_option(tokens, outcome); });
    return row;
  }

  constexpr value_role role_of(node_index n) const {
    return purpose_.roles.size != 0 ? purpose_.roles.data[n] : value_role::none;
  }
  constexpr void emit_effect(node_index n, bool closes) {
    add_instruction(opcode::effect, effects_.size);
    effects_.push({n, closes});
  }

  constexpr void emit_node(node_index n) {
    const node& at = nodes_[n];
    const size_t logged = purpose_.records_tree ? logged_sorts * at.production : 0;
    if (logged != 0)
      add_instruction(opcode::record,
                      logged + (at.has(flag::holds_head) ? logged_recursion : logged_start));
    switch (at.kind) {
      case node_kind::token:
        emit_token(n);
        break;
      case node_kind::call:
        emit_call(n);
        break;
      case node_kind::sequence:
        for (node_index c = at.child; c != 0; c = nodes_[c].next) emit_node(c);
        break;
      case node_kind::choice:
        is_relexed(analysed_, n) ? emit_relexed_choice(n) : emit_choice(n);
        break;
      case node_kind::loop:
        at.has(flag::counted) ? emit_counted_loop(n) : emit_loop(n);
        break;
      case node_kind::apply:
      case node_kind::collect:
        emit_value_node(n);
        break;
      case node_kind::lookahead:
        emit_lookahead(at);
        break;
      case node_kind::forbid:
        add_instruction(opcode::forbid, ranked_row_, at.level);
        forbids_ = true;
        break;
      case node_kind::hand_written:
        emit_hand_written(n);
        break;
      default:
        if (at.has(flag::trailing)) list_ends_.push(add_instruction(opcode::jump));
        break;
    }
    if (logged != 0) add_instruction(opcode::record, logged + logged_reduction);
  }

  static constexpr bool spans_from_rule(const node& at) {
    return at.step == value_step::inherit || at.has(flag::holds_head);
  }

  // Whether pushed input must be kept from the start of the rule.
  constexpr bool holds_input(const rule_definition& rule) const {
    for (node_index n = rule.first; purpose_.streams && n <= rule.root; ++n)
      if (role_of(n) == value_role::with_span && spans_from_rule(nodes_[n])) return true;
    return false;
  }

  constexpr void emit_value_node(node_index n) {
    const node& at = nodes_[n];
    const value_role role = role_of(n);
    const bool inherits = at.step == value_step::inherit;
    const size_t is_tried = taken_.has(n, decision::speculated) ? 1 : 0;
    if (at.step == value_step::count) add_instruction(opcode::begin_count, n, is_tried);
    if (role >= value_role::with_start)
      add_instruction(spans_from_rule(at) ? opcode::mark_rule : opcode::mark,
                      role == value_role::with_span ? 1 : 0);
    if (role != value_role::none && (inherits || at.kind == node_kind::collect))
      emit_effect(n, false);
    emit_node(at.child);
    if (role != value_role::none) emit_effect(n, true);
    if (at.step == value_step::count) add_instruction(opcode::end_count, n, is_tried);
  }

  constexpr void emit_choice(node_index n) {
    const size_t first_row = rows_.size;
    buffer<size_t> passed(1);  // for each row of this choice
    add_row(n, 0);
    size_t count = 0;
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next)
      if (++count; taken_.has(c, decision::tentative)) add_row(n, count), passed.push(count);
    // A tentative alternative's failure leads to the next of these.
    buffer<size_t> predictions;
    for (size_t i = 0; i != passed.size; ++i) {
      predictions.push(code_.size);
      if (i != 0) direct(place_kind::onwards, analysed_.syntax.nth_child(n, passed.data[i]));
      add_instruction(opcode::predict, first_row + i);
    }
    buffer<std::uint32_t> starts(count + 1);
    buffer<size_t> exits;
    size_t number = 1;
    size_t attempts = 0;
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next) {
      const bool tentative = taken_.has(c, decision::tentative);
      starts.data[number++] = here();
      if (tentative) begin_attempt(predictions.data[++attempts], c);
      emit_node(c);
      if (tentative) add_instruction(opcode::commit);
      if (nodes_[c].next != 0) exits.push(add_instruction(opcode::jump));
    }
    for (const size_t exit : exits) code_.data[exit].operand = here();
    for (size_t i = 0; i != passed.size; ++i) {
      table_row& row = rows_.data[first_row + i];
      row.fallback = starts.data[default_outcome(analysed_, n, passed.data[i])];
      for (size_t o = row.first_option; o != row.first_option + row.option_count; ++o)
        options_.data[o].outcome = starts.data[options_.data[o].outcome];
    }
  }

  // Each alternative but the last starts with an attempt, in which it looks for its first token.
  constexpr void emit_relexed_choice(node_index n) {
    buffer<size_t> exits;
    size_t passed = 0;
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next, ++passed) {
      const bool is_last = nodes_[c].next == 0;
      const size_t looking = is_last ? 0 : add_instruction(opcode::attempt);
      direct(place_kind::before, c);
      add_instruction(opcode::predict, add_row(n, passed));
      options_.back().outcome = here();
      rows_.back().fallback = analysed_.first.nullable(c) ? here() : program::failure;
      const bool is_idle = taken_.has(c, decision::tried_within_only);
      const bool stays_open = taken_.has(c, decision::tentative) && !is_idle;
      if (!is_last && !stays_open) add_instruction(opcode::commit);
      const size_t going_on = is_idle ? begin_attempt(0, c) : looking;
      emit_node(c);
      if (stays_open || is_idle) add_instruction(opcode::commit);
      if (is_last) break;
      exits.push(add_instruction(opcode::jump));
      code_.data[looking].operand = code_.data[going_on].operand = here();
    }
    for (const size_t exit : exits) code_.data[exit].operand = here();
  }

  constexpr void emit_counted_loop(node_index n) {
    add_instruction(opcode::begin_turns);
    const size_t top = add_instruction(opcode::next_turn, 0, add_place(place_kind::further, n));
    add_place(place_kind::after, n);
    direct(place_kind::before, nodes_[n].child);
    emit_node(nodes_[n].child);
    add_instruction(opcode::leave_scope);
    add_instruction(opcode::jump, top);
    code_.data[top].operand = here();
    direct(place_kind::after, n);
  }

  constexpr void emit_loop(node_index n) {
    const node& loop = nodes_[n];
    const bool tentative = taken_.has(n, decision::tentative_turns);
    const bool memoised = taken_.has(n, decision::memoised_loop);
    const size_t row = add_row(n, 0);
    if (memoised) add_instruction(opcode::memo_begin);
    // The first turn shares the others' commit, so it needs an attempt, which merely fails again.
    if (loop.has(flag::at_least_once) && tentative)
      add_instruction(opcode::attempt, program::failure);
    const size_t to_body = loop.has(flag::at_least_once) ? add_instruction(opcode::jump) : 0;
    const size_t top = code_.size;
    const size_t recall = memoised ? add_instruction(opcode::recall, 2 * n + 1) : 0;
    const size_t decide =
        add_instruction(loop.has(flag::ranked) ? opcode::turn : opcode::predict, row);
    if (loop.has(flag::ranked)) ranked_row_ = row;
    const std::uint32_t turn = here();
    if (tentative) begin_attempt(0, loop.child);
    if (const node_index separator = nodes_[loop.child].next) emit_node(separator);
    if (to_body != 0) code_.data[to_body].operand = here();
    emit_node(loop.child);
    if (tentative) add_instruction(opcode::commit);
    add_instruction(opcode::jump, top);
    if (loop.has(flag::trailing)) {
      code_.data[list_ends_.pop()].operand = here();
      if (tentative) add_instruction(opcode::commit);
    }
    code_.data[decide].second = here();
    if (tentative) code_.data[turn].operand = here();
    if (!loop.has(flag::ranked)) {
      rows_.data[row].fallback = here();
      for (size_t o = 0; o != rows_.data[row].option_count; ++o)
        options_.data[rows_.data[row].first_option + o].outcome = turn;
    }
    if (tentative) direct(place_kind::after, n);
    if (memoised) code_.data[recall].second = here(), add_instruction(opcode::remember);
  }

  constexpr void emit_lookahead(const node& at) {
    const bool negated = at.has(flag::negated);
    if (negated && !analysed_.lexical.is_directed && analysed_.syntax.is_one_token(at.child)) {
      // As a row, so that errors know which tokens are ruled out.
      add_instruction(opcode::forbid, open_row(), tightest_level);
      return add_option(analysed_.first[at.child], tightest_level);
    }
    const size_t attempt =
        add_instruction(opcode::attempt, program::failure,
                        static_cast<size_t>(negated ? attempt_sort::muted : attempt_sort::plain));
    direct(place_kind::before, at.child);
    emit_node(at.child);
    add_instruction(opcode::rewind);
    if (negated) add_instruction(opcode::fail), code_.data[attempt].operand = here();
  }

  // Each declared symbol gets two instructions, which call it if it is a rule.
  constexpr void emit_hand_written(node_index n) {
    const size_t row = open_row();
    add_option(analysed_.first[n], add_instruction(opcode::predict, row) + 1);
    add_instruction(opcode::hand_written, hand_written_.size, code_.size + 2);
    hand_written_.push(n);
    const size_t over = add_instruction(opcode::jump);
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next) {
      if (nodes_[c].kind == node_kind::call)
        emit_call(c);
      else
        add_instruction(opcode::fail);
      add_instruction(opcode::finish, 1);
    }
    code_.data[over].operand = here();
  }

  const analysed_rules& analysed_;
  const node* nodes_;
  const decisions& taken_;
  const nesting& depths_;
  const places& places_;
  bool steers_;
  program_purpose purpose_;
  buffer<instruction> code_;
  buffer<table_row> rows_;
  buffer<table_option> options_;
  buffer<word> sets_;
  buffer<size_t> entries_;
  buffer<size_t> calls_;
  buffer<size_t> list_ends_;  // the jumps out of open lists
  buffer<effect_site> effects_;
  buffer<node_index> hand_written_;
  size_t ranked_row_ = 0;
  bool forbids_ = false;
  bool ends_at_once_ = false;  // the rule at hand has no code after its body
};

// `known` is empty unless the reader is steered.
constexpr compiled_program make_program(const analysed_rules& analysed, const decisions& taken,
                                        const nesting& depths, const places& known,
                                        program_purpose purpose, arena& memory) {
  return program_builder(analysed, taken, depths, known, purpose).build(memory);
}

}  // namespace razbor::detail
