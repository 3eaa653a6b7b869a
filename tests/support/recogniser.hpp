// Recognises any context-free grammar by brute force: it keeps every partial derivation, as Earley
// does, and shares no idea with the engines.
#pragma once

#include <support/bnf.hpp>
#include <support/random.hpp>
#include <vector>

namespace testing {

struct judgement {
  bool accepted = false;
  std::size_t position = 0;   // of the first token that no sentence can have there
  terminal_set expected = 0;  // there
  friend bool operator==(const judgement&, const judgement&) = default;
};

inline constexpr judgement acceptance{true, 0, 0};

// Positions and expected tokens are exact if all rules are productive.
class recogniser {
 public:
  explicit recogniser(const bnf_grammar& grammar) : grammar_(grammar), columns_(1) {
    predict(0);
    close();
  }

  terminal_set expected() const { return columns_.back().expected; }

  // Reads an expected terminal.
  void push(std::size_t terminal) {
    columns_.emplace_back();
    step_over({false, terminal}, columns_.size() - 2);
    close();
  }
  void pop() { columns_.pop_back(); }

  judgement judge(const sentence& input) {
    std::size_t read = 0;
    while (read != input.size() && (expected() & only(input[read])) != 0) push(input[read++]);
    const judgement rejection{false, read, expected()};
    columns_.resize(1);
    return read == input.size() && (rejection.expected & grammar_.end()) != 0 ? acceptance
                                                                              : rejection;
  }

  // Calls `visit(input, judgement)` on every input up to `length` that can be wrong only in its
  // last token or in ending there.
  template <class Visitor>
  void for_each_input(std::size_t length, Visitor&& visit, sentence input = {}) {
    const judgement rejection{false, input.size(), expected()};
    visit(input, (rejection.expected & grammar_.end()) != 0 ? acceptance : rejection);
    if (input.size() == length) return;
    input.push_back(0);
    for (std::size_t& next = input.back(); next != grammar_.terminal_count; ++next) {
      if ((rejection.expected & only(next)) == 0) {
        visit(input, rejection);
        continue;
      }
      push(next);
      for_each_input(length, visit, input);
      pop();
    }
  }

  // Mostly a sentence or the start of one; at times with one token changed.
  sentence random_input(random_source& random, std::size_t length) {
    sentence input;
    while (input.size() != length && expected() != grammar_.end()) {
      if ((expected() & grammar_.end()) != 0 && 2 * input.size() > length) break;
      const std::size_t next = random.below(grammar_.terminal_count);
      if ((expected() & only(next)) == 0) continue;
      push(next);
      input.push_back(next);
    }
    columns_.resize(1);
    if (!input.empty() && random.one_in(3)) {
      const std::size_t changed = random.below(input.size());
      input[changed] = random.below(grammar_.terminal_count);
    }
    return input;
  }

 private:
  struct item {
    const production* within;
    const symbol* next;
    const symbol* end;
    std::size_t origin;
  };
  struct column {
    std::vector<item> items;
    terminal_set expected = 0;
  };

  void add(item added) {
    std::vector<item>& items = columns_.back().items;
    for (const item *known = items.data(), *stop = known + items.size(); known != stop; ++known)
      if (known->within == added.within && known->next == added.next &&
          known->origin == added.origin)
        return;
    items.push_back(added);
  }

  void predict(std::size_t rule) {
    for (const production& each : grammar_.productions)
      if (each.rule == rule)
        add({&each, each.right.data(), each.right.data() + each.right.size(), columns_.size() - 1});
  }

  void step_over(symbol read, std::size_t origin) {
    const std::vector<item>& items = columns_[origin].items;
    for (std::size_t i = 0; i != items.size(); ++i)
      if (const item at = items[i];
          at.next != at.end && at.next->is_rule == read.is_rule && at.next->index == read.index)
        add({at.within, at.next + 1, at.end, at.origin});
  }

  // Repeats until nothing is new, which takes care of empty rules.
  void close() {
    column& last = columns_.back();
    for (std::size_t before = 0; before != last.items.size();) {
      before = last.items.size();
      for (std::size_t i = 0; i != last.items.size(); ++i) {
        const item at = last.items[i];
        if (at.next == at.end) {
          step_over({true, at.within->rule}, at.origin);
          if (at.within->rule == 0 && at.origin == 0) last.expected |= grammar_.end();
        } else if (at.next->is_rule) {
          predict(at.next->index);
        } else {
          last.expected |= only(at.next->index);
        }
      }
    }
  }

  const bnf_grammar& grammar_;
  std::vector<column> columns_;
};

}  // namespace testing
