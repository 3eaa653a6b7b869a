// Compiles a plan for the top-down machine: an LL(1) table, and right-hand sides as instructions.
#pragma once

#include <razbor/top_down/analysis/prediction.hpp>
#include <cstdint>

namespace razbor::detail {

enum class opcode : std::uint8_t {
  token,         // reads token `a`
  token_text,    // the same, and pushes its text
  predict,       // goes where row `a` says
  turn,          // goes to `b` unless row `a` gives a level above the rule's
  jump,          // to `a`
  call,          // the code at `a`, for operators above level `b`
  call_nested,   // the same, one level deeper
  leave,         //
  forbid,        // fails if row `a` gives `b`
  fail,          //
  finish,        //
  hand_written,  // runs function `a`, whose rules start at the calls from `b` on
  mark,          // pushes the current position; `a` if the input from there on is needed
  mark_rule,     // pushes the position at which the rule began
  unmark,        //
  effect,        // runs value step `a`
  record,        // adds `a` to the log from which a tree is built
  attempt,       // until the commit, a failure comes back here and goes on at `a`; `b` mutes errors
  commit,        //
  rewind,        // commits, but goes back in the input
  memo_begin,    //
  recall,        // if unit `a` has run here before, repeats its outcome and goes to `b`
  remember,      // stores the outcome of every recall since memo_begin
};

struct instruction {
  opcode op;
  std::uint32_t a;
  std::uint32_t b;
};

struct table_option {
  std::uint32_t tokens;  // offset into `sets`
  std::uint32_t outcome;
};

struct table_row {
  std::uint32_t first_option;
  std::uint32_t option_count;
  std::uint32_t fallback;
};

// The entries of a tree log.
inline constexpr size_t logged_token = 0;
inline constexpr size_t logged_enter = 1;
inline constexpr size_t logged_leave = 2;  // plus a number from 1: the end of that production

struct effect_site {
  node_index node;
  bool closes;  // the second effect of a collect or an inherit
};

struct program {
  view<instruction> code;
  view<table_row> rows;
  view<table_option> options;
  view<word> sets;
  view<token_label> labels;

  // Address 0 fails and address 1 starts the parse.
  static constexpr std::uint32_t failure = 0;
  static constexpr std::uint32_t entry = 1;

  constexpr const word* set_of(const table_option& option) const {
    return sets.data + option.tokens;
  }
  constexpr view<table_option> options_of(size_t row) const {
    return {options.data + rows.data[row].first_option, rows.data[row].option_count};
  }

  constexpr std::uint32_t look_up(size_t row, token_index token) const {
    for (const table_option& option : options_of(row))
      if (has_bit(set_of(option), token)) return option.outcome;
    return rows.data[row].fallback;
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(code, rows, options, sets, labels);
  }
};

struct compiled_program {
  program runnable;
  view<effect_site> effects;
  view<node_index> hand_written;
  bool forbids;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(runnable, effects, hand_written);
  }
};

// What a value node asks of the machine.
enum class value_role : unsigned char {
  none,
  plain,
  with_start,  // to free the text of pushed tokens
  with_span,
};

struct program_purpose {
  view<value_role> roles;  // by node; empty to run no value step
  bool records_tree;
  bool streams;
};

class program_builder {
 public:
  constexpr program_builder(const analysed_rules& g, const decisions& taken,
                            program_purpose purpose)
      : g_(g),
        nodes_(g.syntax.nodes.data),
        taken_(taken),
        purpose_(purpose),
        entries_(g.syntax.rules.size) {}

  constexpr compiled_program build(arena& memory) {
    code_.reserve(g_.syntax.nodes.size + 8);
    emit(opcode::fail);
    emit_call(0, 0);
    emit(opcode::finish);
    for (rule_index r = 0; r != entries_.size; ++r) emit_rule(r);
    for (const size_t at : calls_) code_.data[at].a = narrow(entries_.data[code_.data[at].a]);
    // A jump to a jump or to the end of a rule can do that at once.
    for (size_t at = code_.size; at-- != 0;)
      if (instruction& jump = code_.data[at]; jump.op == opcode::jump)
        if (const instruction target = code_.data[jump.a];
            target.op == opcode::jump || target.op == opcode::leave || target.op == opcode::predict)
          jump = target;
    return {{memory.keep(code_), memory.keep(rows_), memory.keep(options_), memory.keep(sets_),
             g_.lexical.labels},
            memory.keep(effects_),
            memory.keep(hand_written_),
            forbids_};
  }

 private:
  static constexpr std::uint32_t narrow(size_t value) { return static_cast<std::uint32_t>(value); }

  constexpr size_t emit(opcode op, size_t a = 0, size_t b = 0) {
    code_.push({op, static_cast<std::uint32_t>(a), static_cast<std::uint32_t>(b)});
    return code_.size - 1;
  }
  constexpr std::uint32_t here() const { return narrow(code_.size); }

  constexpr void emit_call(rule_index callee, size_t level) {
    calls_.push(
        emit(g_.graph.nests.data[callee] ? opcode::call_nested : opcode::call, callee, level));
  }

  constexpr void emit_rule(rule_index r) {
    const node_index root = g_.syntax.rules.data[r].root;
    entries_.data[r] = code_.size;
    const bool memoised = taken_.has(root, decision::memoised_rule);
    const size_t recall = memoised ? (emit(opcode::memo_begin), emit(opcode::recall, 2 * root)) : 0;
    if (purpose_.records_tree) emit(opcode::record, logged_enter);
    const bool holds = holds_input(g_.syntax.rules.data[r]);
    if (holds) emit(opcode::mark, 1);
    emit_node(root);
    if (holds) emit(opcode::unmark);
    if (purpose_.records_tree) emit(opcode::record, logged_leave);
    if (memoised) code_.data[recall].b = here(), emit(opcode::remember);
    emit(opcode::leave);
  }

  constexpr size_t open_row() {
    rows_.push({narrow(options_.size), 0, 0});
    return rows_.size - 1;
  }
  constexpr void add_option(const word* tokens, size_t outcome) {
    options_.push({narrow(sets_.size), narrow(outcome)});
    sets_.append(tokens, g_.first.words);
    ++rows_.back().option_count;
  }
  constexpr size_t add_row(node_index n, size_t passed) {
    const size_t row = open_row();
    for_each_outcome(g_, taken_, n, passed,
                     [this](const word* tokens, size_t outcome) { add_option(tokens, outcome); });
    return row;
  }

  constexpr value_role role_of(node_index n) const {
    return purpose_.roles.size != 0 ? purpose_.roles.data[n] : value_role::none;
  }
  constexpr void emit_effect(node_index n, bool closes) {
    emit(opcode::effect, effects_.size);
    effects_.push({n, closes});
  }

  constexpr void emit_node(node_index n) {
    const node& at = nodes_[n];
    switch (at.kind) {
      case node_kind::token:
        emit(purpose_.roles.size != 0 && at.has(flag::gives_text) ? opcode::token_text
                                                                  : opcode::token,
             at.symbol);
        break;
      case node_kind::call:
        emit_call(at.symbol, at.has(flag::operand) ? at.level : 0);
        break;
      case node_kind::sequence:
        for (node_index c = at.child; c != 0; c = nodes_[c].next) emit_node(c);
        break;
      case node_kind::choice:
        emit_choice(n);
        break;
      case node_kind::loop:
        emit_loop(n);
        break;
      case node_kind::apply:
      case node_kind::collect:
        emit_value_node(n);
        break;
      case node_kind::lookahead:
        emit_lookahead(at);
        break;
      case node_kind::forbid:
        emit(opcode::forbid, ranked_row_, at.level);
        forbids_ = true;
        break;
      case node_kind::hand_written:
        emit_hand_written(n);
        break;
      default:
        break;
    }
    if (at.production != 0 && purpose_.records_tree)
      emit(opcode::record, logged_leave + at.production);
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
    if (role >= value_role::with_start)
      emit(spans_from_rule(at) ? opcode::mark_rule : opcode::mark,
           role == value_role::with_span ? 1 : 0);
    if (role != value_role::none && (inherits || at.kind == node_kind::collect))
      emit_effect(n, false);
    emit_node(at.child);
    if (role != value_role::none) emit_effect(n, true);
  }

  constexpr void emit_choice(node_index n) {
    const size_t first_row = rows_.size;
    buffer<size_t> passed(1);  // for each row of this choice
    add_row(n, 0);
    size_t count = 0;
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next)
      if (++count; taken_.has(c, decision::tentative)) add_row(n, count), passed.push(count);
    // A tentative alternative's failure leads to the next of these.
    const size_t first_predict = code_.size;
    for (size_t i = 0; i != passed.size; ++i) emit(opcode::predict, first_row + i);
    buffer<std::uint32_t> starts(count + 1);
    buffer<size_t> exits;
    size_t number = 1;
    size_t attempts = 0;
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next) {
      const bool tentative = taken_.has(c, decision::tentative);
      starts.data[number++] = here();
      if (tentative) emit(opcode::attempt, first_predict + ++attempts);
      emit_node(c);
      if (tentative) emit(opcode::commit);
      if (nodes_[c].next != 0) exits.push(emit(opcode::jump));
    }
    for (const size_t exit : exits) code_.data[exit].a = here();
    for (size_t i = 0; i != passed.size; ++i) {
      table_row& row = rows_.data[first_row + i];
      row.fallback = starts.data[default_outcome(g_, n, passed.data[i])];
      for (size_t o = row.first_option; o != row.first_option + row.option_count; ++o)
        options_.data[o].outcome = starts.data[options_.data[o].outcome];
    }
  }

  constexpr void emit_loop(node_index n) {
    const node& loop = nodes_[n];
    const bool tentative = taken_.has(n, decision::tentative_turns);
    const bool memoised = taken_.has(n, decision::memoised_loop);
    const size_t row = add_row(n, 0);
    if (memoised) emit(opcode::memo_begin);
    // The first turn shares the others' commit, so it needs an attempt, which merely fails again.
    if (loop.has(flag::at_least_once) && tentative) emit(opcode::attempt, program::failure);
    const size_t to_body = loop.has(flag::at_least_once) ? emit(opcode::jump) : 0;
    const size_t top = code_.size;
    const size_t recall = memoised ? emit(opcode::recall, 2 * n + 1) : 0;
    const size_t decide = emit(loop.has(flag::ranked) ? opcode::turn : opcode::predict, row);
    if (loop.has(flag::ranked)) ranked_row_ = row;
    const std::uint32_t turn = here();
    if (tentative) emit(opcode::attempt);
    if (const node_index separator = nodes_[loop.child].next) emit_node(separator);
    if (to_body != 0) code_.data[to_body].a = here();
    emit_node(loop.child);
    if (tentative) emit(opcode::commit);
    emit(opcode::jump, top);
    code_.data[decide].b = here();
    if (tentative) code_.data[turn].a = here();
    if (!loop.has(flag::ranked)) {
      rows_.data[row].fallback = here();
      for (size_t o = 0; o != rows_.data[row].option_count; ++o)
        options_.data[rows_.data[row].first_option + o].outcome = turn;
    }
    if (memoised) code_.data[recall].b = here(), emit(opcode::remember);
  }

  constexpr void emit_lookahead(const node& at) {
    const bool negated = at.has(flag::negated);
    if (negated && g_.syntax.is_one_token(at.child)) {
      // As a row, so that errors know which tokens are ruled out.
      emit(opcode::forbid, open_row(), 1);
      return add_option(g_.first[at.child], 1);
    }
    const size_t attempt = emit(opcode::attempt, program::failure, negated ? 1 : 0);
    emit_node(at.child);
    emit(opcode::rewind);
    if (negated) emit(opcode::fail), code_.data[attempt].a = here();
  }

  // Each declared symbol gets two instructions, which call it if it is a rule.
  constexpr void emit_hand_written(node_index n) {
    const size_t row = open_row();
    add_option(g_.first[n], emit(opcode::predict, row) + 1);
    emit(opcode::hand_written, hand_written_.size, code_.size + 2);
    hand_written_.push(n);
    const size_t over = emit(opcode::jump);
    for (node_index c = nodes_[n].child; c != 0; c = nodes_[c].next) {
      if (nodes_[c].kind == node_kind::call)
        emit_call(nodes_[c].symbol, 0);
      else
        emit(opcode::fail);
      emit(opcode::finish, 1);
    }
    code_.data[over].a = here();
  }

  const analysed_rules& g_;
  const node* nodes_;
  const decisions& taken_;
  program_purpose purpose_;
  buffer<instruction> code_;
  buffer<table_row> rows_;
  buffer<table_option> options_;
  buffer<word> sets_;
  buffer<size_t> entries_;
  buffer<size_t> calls_;
  buffer<effect_site> effects_;
  buffer<node_index> hand_written_;
  size_t ranked_row_ = 0;
  bool forbids_ = false;
};

constexpr compiled_program make_program(const analysed_rules& g, const decisions& taken,
                                        program_purpose purpose, arena& memory) {
  return program_builder(g, taken, purpose).build(memory);
}

// The table of a program with a cell for every row and token.
struct dense_table {
  view<std::uint16_t> cells;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(cells);
  }
};

constexpr dense_table make_dense_table(const program& source, arena& memory) {
  const size_t width = source.labels.size;
  buffer<std::uint16_t> cells(source.rows.size * width);
  for (size_t row = 0; row != source.rows.size; ++row)
    if (const auto fallback = static_cast<std::uint16_t>(source.rows.data[row].fallback))
      for (std::uint16_t *cell = cells.data + row * width, *const end = cell + width; cell != end;)
        *cell++ = fallback;
  for (size_t row = 0; row != source.rows.size; ++row)
    for (const table_option& option : source.options_of(row))
      for (size_t i = 0; i != words_for(width); ++i)
        for (word bits = source.sets.data[option.tokens + i]; bits != 0; bits &= bits - 1)
          cells.data[row * width + 64 * i + lowest_bit(bits)] =
              static_cast<std::uint16_t>(option.outcome);
  return {memory.keep(cells)};
}

}  // namespace razbor::detail
