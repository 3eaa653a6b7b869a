// Runs Thompson's automaton itself, by Pike's method, for a pattern whose long counts would make
// its DFA too large. That is slower, but still linear.
#pragma once

#include <razbor/lexer/matching/matcher_tables.hpp>

namespace razbor::detail {

class thread_simulation {
 public:
  constexpr thread_simulation(const thompson_automaton& source, const matcher_tables& tables,
                              pattern_goal goal)
      : source_(&source),
        tables_(&tables),
        goal_(goal),
        width_(goal == pattern_goal::groups ? 2 * source.group_names.size : 1),
        is_visited_(words_for(source.code.size)),
        current_(width_) {
    require_heap();
  }

  // As `matcher_code::match`.
  constexpr bool match(const char* p, const char* end, size_t before, size_t after,
                       const char** registers) {
    add(waiting_, source_->entry, current_.data);
    for (; p != end && waiting_.at.size != 0; before = neighbour_kind(byte_at(p - 1))) {
      follow_all(p, 4 * before + neighbour_after(p, end));
      if (!step(p, end)) return false;
    }
    follow_all(p, 4 * before + after);
    for (size_t r = first_tag_register; r < accepted_.size; ++r) registers[r] = accepted_.data[r];
    return accepted_.size != 0;
  }

  // The next match that is not empty, or an empty text. `p` is where the last one ended. The
  // threads that went on from there found nothing, and stay in front so that none does it again.
  template <class Finder>
  constexpr std::string_view search(const char* begin, const char* p, const char* end,
                                    Finder& finder) {
    std::string_view best;
    for (bool is_first = true;; is_first = false) {
      if (!is_first || fruitless_.size == 0) {
        if (best.empty() && waiting_.at.size == 0) p = finder.next(p, end);
        follow_all(p, 4 * neighbour_before(p, begin) + neighbour_after(p, end));
      } else {
        restore_fruitless();
      }
      if (accepted_.size != 0) {
        best = {accepted_.data[0], static_cast<size_t>(p - accepted_.data[0])};
        fruitless_ = ready_.at;
      } else if (best.empty()) {
        current_.data[0] = p;
        follow(source_->entry, p, 4 * neighbour_before(p, begin) + neighbour_after(p, end));
      }
      if (p == end ||
          (!best.empty() && (ready_.at.size == 0 || ready_.registers.back() == nullptr)))
        break;
      if (!step(p, end)) ++p;
    }
    waiting_.at.size = waiting_.registers.size = 0;
    return best;
  }

 private:
  // In order of preference. In a search, register 0 is where a thread started, or null.
  struct thread_list {
    buffer<number32> at;
    buffer<const char*> registers;
  };
  // An instruction to visit, or a register to set back.
  struct task {
    number32 at;
    bool restores;
    const char* value;
  };

  constexpr void add(thread_list& list, number32 at, const char* const* registers) const {
    list.at.push(at);
    for (size_t r = 0; r != width_; ++r) list.registers.push(registers[r]);
  }

  constexpr bool visit(number32 at) {
    if (has_bit(is_visited_.data, at)) return false;
    return set_bit(is_visited_.data, at), visited_.push(at), true;
  }

  constexpr void begin_place() {
    while (visited_.size != 0) is_visited_.data[visited_.pop() / 64] = 0;
    ready_.at.size = ready_.registers.size = accepted_.size = 0;
  }

  constexpr void restore_fruitless() {
    begin_place();
    current_.data[0] = nullptr;
    while (fruitless_.size != 0)
      visit(fruitless_.back()), add(ready_, fruitless_.pop(), current_.data);
  }

  // `sides` is the bit of an assertion that stands for this place.
  constexpr void follow_all(const char* p, size_t sides) {
    begin_place();
    for (size_t i = 0; i != waiting_.at.size; ++i) {
      const char* const* const registers = waiting_.registers.data + i * width_;
      // A match ends the threads that it outranks, or that started later.
      if (accepted_.size != 0 &&
          (goal_ == pattern_goal::preferred || registers[0] != accepted_.data[0]))
        return;
      for (size_t r = 0; r != width_; ++r) current_.data[r] = registers[r];
      follow(waiting_.at.data[i], p, sides);
    }
  }

  constexpr void follow(number32 first, const char* p, size_t sides) {
    for (tasks_.push({first, false, nullptr}); tasks_.size != 0;) {
      const task next = tasks_.pop();
      if (next.restores) current_.data[next.at] = next.value;
      if (next.restores || !visit(next.at)) continue;
      const pattern_instruction& at = source_->code.data[next.at];
      if (at.step == pattern_step::character) {
        add(ready_, next.at, current_.data);
      } else if (at.step == pattern_step::accept) {
        accepted_ = current_;
        if (goal_ == pattern_goal::preferred) tasks_.size = 0;
      } else if (at.step != pattern_step::assertion || (at.value >> sides & 1) != 0) {
        if (at.step == pattern_step::fork) tasks_.push({at.value, false, nullptr});
        if (at.step == pattern_step::mark) {
          const number32 tag = at.value + first_tag_register;
          tasks_.push({tag, true, current_.data[tag]}), current_.data[tag] = p;
        }
        tasks_.push({at.next, false, nullptr});
      }
    }
  }

  // False, and stays, at malformed UTF-8.
  constexpr bool step(const char*& p, const char* end) {
    const class_index c = tables_->read_class(p, end);
    waiting_.at.size = waiting_.registers.size = 0;
    for (size_t i = 0; i != ready_.at.size; ++i)
      if (const pattern_instruction& at = source_->code.data[ready_.at.data[i]];
          tables_->members.data[at.value * source_->class_bytes.size + c])
        add(waiting_, at.next, ready_.registers.data + i * width_);
    return c != 0;
  }

  const thompson_automaton* source_;
  const matcher_tables* tables_;
  pattern_goal goal_;
  size_t width_;         // registers in a thread
  thread_list waiting_;  // just after a character
  thread_list ready_;    // at characters
  buffer<word> is_visited_;
  buffer<number32> visited_;
  buffer<task> tasks_;
  buffer<const char*> current_;
  buffer<const char*> accepted_;  // of the preferred match at this place, if there is one
  buffer<number32> fruitless_;
};

}  // namespace razbor::detail
