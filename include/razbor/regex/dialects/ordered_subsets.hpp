// The subset construction for Thompson's automaton. A state is a list of threads in order of
// preference, each at the instruction after a character. Forks, marks and assertions are followed
// only once the next character is known, so an assertion sees both sides, and a loop that may end
// a group sets no tag until it does.
#pragma once

#include <razbor/regex/dialects/tag_registers.hpp>
#include <razbor/regex/dialects/thompson.hpp>
#include <razbor/regex/subset.hpp>

namespace razbor::detail {

enum class pattern_goal : unsigned char {
  language,   // accepts every text that can match
  preferred,  // drops the threads that a match outranks, so the longest match is the preferred one
  groups,     // the language, with the groups of the preferred way to match
};

// By set and class: whether the one holds the other.
constexpr buffer<bool> set_members(const thompson_automaton& source) {
  buffer<bool> members(source.set_starts.size * source.class_bytes.size);
  for (size_t set = 0; set + 1 != source.set_starts.size; ++set)
    for (size_t i = source.set_starts.data[set]; i != source.set_starts.data[set + 1]; ++i)
      members.data[set * source.class_bytes.size + source.set_classes.data[i]] = true;
  return members;
}

// All that the construction has found so far.
struct subset_progress {
  view<number32> pool;
  view<number32> states;            // their places in the pool
  view<number32> cells;             // by state and class: the target, and from bit 16 on the moves
  view<std::uint16_t> accepts;      // by state: the kinds of neighbour before which it does
  view<std::uint16_t> final_moves;  // by state and kind, if there are tags
  view<std::uint16_t> moves;
  std::uint16_t starts[neighbour::kinds];  // by the neighbour before
  size_t most_copies;

  constexpr bool is_complete() const { return accepts.size == states.size; }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(pool, states, cells, accepts, final_moves, moves);
  }
};

class ordered_subset_builder {
 public:
  constexpr ordered_subset_builder(const thompson_automaton& source, pattern_goal goal,
                                   const subset_progress& saved)
      : source_(source),
        code_(source.code.data),
        goal_(goal),
        tags_(goal == pattern_goal::groups ? 2 * (source.group_names.size - 1) : 0),
        width_(source.class_bytes.size),
        made_(saved),
        pool_(saved.pool, source.code.size < 1500 ? 24 * source.code.size : 36000),
        registers_(pool_, saved.moves, tags_, 5 * source.code.size),
        states_(resumed_buffer(saved.states, source.code.size)),
        cells_(resumed_buffer(saved.cells, 0)),
        accepts_(resumed_buffer(saved.accepts, source.code.size)),
        final_moves_(resumed_buffer(saved.final_moves, 0)),
        members_(set_members(source)),
        kinds_(width_),
        blocks_(width_),
        block_facts_(source.set_classes.size + neighbour::kinds),
        set_stamps_(source.set_starts.size),
        stamps_(source.code.size),
        stack_(3 * source.code.size + 1),
        followers_(source.code.size),
        key_(source.code.size + head_size),
        kept_(source.code.size),
        rows_(tags_ != 0 ? 5 * source.code.size : 0) {
    for (class_index c = 1; source.has_assertions && c != width_; ++c)
      if (const size_t byte = next_bit(source.class_bytes.data[c].words, 2, 0); byte != unlimited)
        kinds_.data[c] = static_cast<number32>(neighbour_kind(static_cast<unsigned>(byte)));
    work_ = saved.pool.size + saved.cells.size + 2 * source.set_classes.size;
    if (saved.states.size == 0) add_starts();
  }

  // In rough steps of the evaluator.
  constexpr size_t work() const { return work_ + registers_.work; }
  constexpr size_t state_count() const { return states_.size; }
  constexpr bool is_complete() const { return accepts_.size == states_.size; }

  // Stops when it is done or has spent `allowance`. False if the automaton outgrows the limits.
  constexpr bool run(size_t allowance) {
    for (size_t s = accepts_.size; s != states_.size && work() < allowance; ++s) {
      expand(s);
      if (states_.size > most_states_ || states_.size * width_ > most_cells_ ||
          pool_.cells.size > 2 * most_cells_ || registers_.moves.size > 0xFFFF ||
          registers_.most_copies * tags_ > register_limit)
        return false;
    }
    return true;
  }

  // Whether the states were multiplying with each character. Long counts only add to them.
  constexpr bool explodes() const {
    return states_.size > 2 * source_.code.size && states_.size - accepts_.size > states_.size / 5;
  }

  // The part of the pattern that the threads of the last state are mostly in.
  constexpr text_range crowded_part() const {
    buffer<size_t> counts(source_.origins.size);
    size_t most = 0;
    for (size_t i = head_size; i != pool_.length_of(states_.back()); ++i)
      if (const size_t origin = code_[pool_.cells.data[states_.back() + i] & 0xFFFF].origin;
          origin != 0 && ++counts.data[origin] > counts.data[most])
        most = origin;
    return source_.origins.data[most];
  }

  constexpr subset_progress finish(arena& memory) {
    made_.pool = memory.keep(pool_.cells);
    made_.states = memory.keep(states_);
    made_.cells = memory.keep(cells_);
    made_.accepts = memory.keep(accepts_);
    made_.final_moves = memory.keep(final_moves_);
    made_.moves = memory.keep(registers_.moves);
    if (registers_.most_copies > made_.most_copies) made_.most_copies = registers_.most_copies;
    return made_;
  }

 private:
  // A state's key is the neighbour before it, its matrix, and then `instruction | row << 16`.
  static constexpr size_t head_size = 2;
  static constexpr size_t register_limit = 4096;
  static constexpr number32 no_history = 0xFFFFFFFF;

  struct thread {
    number32 at;
    number32 history;
  };
  // Classes that the same followers take.
  struct block {
    number32 split_into;
    number32 cell;
  };
  struct stamped_row {
    size_t stamp;
    number32 row;
  };

  constexpr void add_starts() {
    states_.push(0), accepts_.push(0), add_row();
    for (number32 kind = 0; kind != neighbour::kinds; ++kind) {
      key_.data[0] = (code_[source_.entry].looks_behind >> kind & 1) != 0 ? kind : 0;
      key_.data[1] = tags_ != 0 ? registers_.single_row() : 0;
      key_.data[2] = source_.entry;
      made_.starts[kind] = static_cast<std::uint16_t>(intern_state(head_size + 1));
    }
  }

  constexpr number32 intern_state(size_t size) {
    const number32 place = pool_.intern(key_.data, size);
    number32& number = pool_.cells.data[place - 2];
    if (number == 0) number = static_cast<number32>(states_.size), states_.push(place);
    return number;
  }

  // Growing by `reserve` would cost two steps for each cell.
  constexpr number32* add_row() {
    if (cells_.size + width_ > cells_.capacity)
      work_ += cells_.size, cells_ = resumed_buffer(cells_.items(), 2 * cells_.size + 64 * width_);
    for (size_t kind = 0; tags_ != 0 && kind != neighbour::kinds; ++kind) final_moves_.push(0);
    return cells_.data + (cells_.size += width_) - width_;
  }

  constexpr void expand(size_t s) {
    number32* const row = add_row();
    unsigned accepts = 0;
    if (tags_ != 0) registers_.enter_state(pool_.cells.data[states_.data[s] + 1]);
    for (unsigned kind = 0; kind != neighbour::kinds; ++kind) {
      number32 match = follow(states_.data[s], kind);
      // What has met no assertion holds before every kind.
      const unsigned kinds = has_met_assertion_ ? 1U << kind : neighbour::any;
      if (match != no_history) accepts |= kinds;
      if (match != no_history && tags_ != 0)
        for (size_t k = 0, moves = registers_.keep(&match, 1).moves; k != neighbour::kinds; ++k)
          if ((kinds >> k & 1) != 0)
            final_moves_.data[s * neighbour::kinds + k] = static_cast<std::uint16_t>(moves);
      if (kind != neighbour::edge && followers_.size != 0) add_edges(row, kinds);
      if (!has_met_assertion_) break;
    }
    accepts_.push(static_cast<std::uint16_t>(accepts));
  }

  // Lists the threads at characters that the state leads to, if a neighbour of kind `after` comes
  // next. Gives the history of the preferred match, if there is one.
  constexpr number32 follow(number32 state, unsigned after) {
    const number32* const key = pool_.cells.data + state;
    const size_t stamp = ++stamp_;
    size_t* const stamps = stamps_.data;
    thread* const stack = stack_.data;
    thread* const followers = followers_.data;
    number32 match = no_history;
    size_t top = 0, count = 0, steps = 0;
    has_met_assertion_ = false;
    for (size_t i = key[-1]; i != head_size;) --i, stack[top++] = {key[i] & 0xFFFF, key[i] >> 16};
    for (thread now{}; top != 0; ++steps)
      if (now = stack[--top], stamps[now.at] != stamp) {
        const pattern_instruction& at = code_[(stamps[now.at] = stamp, now.at)];
        if (at.step == pattern_step::character)
          followers[count++] = now;
        else if (at.step == pattern_step::fork)
          stack[top++] = {at.value, now.history}, stack[top++] = {at.next, now.history};
        else if (at.step == pattern_step::mark)
          stack[top++] = {at.next, registers_.after(now.history, at.value)};
        else if (at.step == pattern_step::accept)
          match = now.history, top = goal_ == pattern_goal::preferred ? 0 : top;
        else if (has_met_assertion_ = true; (at.value >> (4 * key[0] + after) & 1) != 0)
          stack[top++] = {at.next, now.history};
      }
    followers_.size = count;
    work_ += 40 + 8 * steps;
    return match;
  }

  constexpr void add_edges(number32* row, unsigned kinds) {
    number32* const blocks = blocks_.data;
    block* const facts = block_facts_.data;
    const number32* const kind_of = kinds_.data;
    const size_t stamp = ++stamp_;
    number32 count = neighbour::kinds;
    for (class_index c = 1; c != width_; ++c) blocks[c] = kind_of[c];
    facts[0] = facts[1] = facts[2] = {};
    for (const thread* f = followers_.data; f != followers_.data + followers_.size; ++f) {
      const number32 set = code_[f->at].value;
      if (set_stamps_.data[set] == stamp) continue;
      const number32 first_new = (set_stamps_.data[set] = stamp, count);
      const class_index* const classes = source_.set_classes.data;
      for (const class_index *c = classes + source_.set_starts.data[set],
                             *const end = classes + source_.set_starts.data[set + 1];
           c != end; ++c, ++work_)
        blocks[*c] = facts[blocks[*c]].split_into >= first_new
                         ? facts[blocks[*c]].split_into
                         : (facts[count] = {}, facts[blocks[*c]].split_into = count++);
    }
    for (class_index c = 1; c != width_; ++c)
      if (blocks[c] >= neighbour::kinds && (kinds >> kind_of[c] & 1) != 0)
        row[c] = facts[blocks[c]].cell != 0 ? facts[blocks[c]].cell
                                            : facts[blocks[c]].cell = transition(c);
    work_ += 20 + 4 * width_ + 6 * followers_.size;
  }

  constexpr number32 transition(class_index c) {
    number32* const key = key_.data;
    size_t* const stamps = stamps_.data;
    const size_t stamp = ++stamp_;
    size_t size = head_size;
    number32 row_count = 0;
    unsigned looks_behind = 0;
    for (const thread *f = followers_.data, *const end = f + followers_.size; f != end; ++f)
      if (members_.data[code_[f->at].value * width_ + c] && stamps[code_[f->at].next] != stamp) {
        number32 next = code_[f->at].next;
        stamps[next] = stamp, looks_behind |= code_[next].looks_behind;
        if (tags_ != 0)
          next |= (rows_.data[f->history].stamp == stamp
                       ? rows_.data[f->history]
                       : (kept_.data[row_count] = f->history,
                          rows_.data[f->history] = {stamp, row_count++}))
                      .row
                  << 16;
        size_t at = size++;
        // Without preferences, threads in another order are the same state.
        for (; tags_ == 0 && goal_ != pattern_goal::preferred && at != head_size &&
               key[at - 1] < next;
             --at, ++work_)
          key[at] = key[at - 1];
        key[at] = next;
      }
    tag_registers::transition moved{};
    if (tags_ != 0) moved = registers_.keep(kept_.data, row_count);
    for (size_t i = head_size; row_count > 1 && i != size; ++i)
      key[i] = (key[i] & 0xFFFF) | kept_.data[key[i] >> 16] << 16;
    key[0] = (looks_behind >> kinds_.data[c] & 1) != 0 ? kinds_.data[c] : 0, key[1] = moved.matrix;
    work_ += 50 + 2 * followers_.size + 14 * size;
    return intern_state(size) | moved.moves << 16;
  }

  const thompson_automaton& source_;
  const pattern_instruction* code_;
  pattern_goal goal_;
  size_t tags_;
  size_t width_;
  subset_progress made_;
  sequence_pool pool_;
  tag_registers registers_;
  buffer<number32> states_;
  buffer<number32> cells_;
  buffer<std::uint16_t> accepts_;
  buffer<std::uint16_t> final_moves_;
  buffer<bool> members_;    // by set and class
  buffer<number32> kinds_;  // by class; all `other` without assertions
  buffer<number32> blocks_;
  buffer<block> block_facts_;
  buffer<size_t> set_stamps_;
  buffer<size_t> stamps_;  // by instruction
  buffer<thread> stack_;
  buffer<thread> followers_;
  buffer<number32> key_;
  buffer<number32> kept_;
  buffer<stamped_row> rows_;  // by history
  size_t most_states_ = state_limit.get();
  size_t most_cells_ = stage_limit{64000, 2'100'000}.get();
  size_t stamp_ = 0;
  size_t work_ = 0;
  bool has_met_assertion_ = false;
};

}  // namespace razbor::detail
