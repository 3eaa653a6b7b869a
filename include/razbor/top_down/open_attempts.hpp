// Where a backtracking parser stands after some tokens, when it follows all its open attempts at
// once: a derivative of the grammar, after Moss, Simplified Parsing Expression Derivatives (2020).
//
// A reading is 0 for failure, a stack of goals, or one of the forms below. After `a` and `+`, the
// rule `sum = "a" "+" sum || "a"` reads as either(the stack of `sum`, ended 1 token ago). Equal
// readings are one value, so nested attempts share their work as they do under memoisation.
#pragma once

#include <razbor/support/shared_stacks.hpp>

namespace razbor::detail {

using reading_index = stack_index;

class open_attempts {
 public:
  enum class form : unsigned char {
    goals,
    ended,   // has matched, up to `age` tokens ago
    either,  // `first`, or if that fails `second`
    then,    // `first` and the goals `second`; `followers` is how those stand after each early end
    ahead,   // has matched up to `age` tokens ago, if `first` matches ...
    not_ahead,  // ... or if it does not
  };

  struct parts {
    form what;
    size_t age;
    reading_index first;
    reading_index second;
    stack_index followers;  // an age and a reading by turns
  };

  explicit open_attempts(shared_stacks& stacks) : stacks_(stacks) {}

  // The bottom of every stack of goals within an attempt. Alone, it has matched just now.
  reading_index floor() { return stacks_.push(0, floor_mark); }
  bool is_floor(stack_index goals) const { return stacks_.top(goals) == floor_mark; }

  form form_of(reading_index r) const {
    const word head = stacks_.top(r);
    return (head & (shared_stacks::reference | compound)) == compound ? static_cast<form>(head & 7)
                                                                      : form::goals;
  }
  size_t height_of(reading_index r) const {
    return form_of(r) != form::goals ? static_cast<size_t>(stacks_.top(r) >> 8 & 0xFFFFFFFF)
                                     : stacks_.depth(r);
  }
  // Needs a form other than `goals`.
  parts parts_of(reading_index r) const {
    const stack_index ages = part(r, 1);
    return {form_of(r), ages != 0 ? static_cast<size_t>(stacks_.top(ages)) : 0, part(r, 2),
            part(r, 3), part(r, 4)};
  }

  reading_index ended(size_t age) {
    return make({form::ended, age, 0, 0, 0}, stacks_.push(0, age), sure);
  }

  reading_index either(reading_index first, reading_index second) {
    if (first == 0 || second == 0 || has(first, sure)) return first != 0 ? first : second;
    return make({form::either, 0, first, second, 0}, united(ages_of(first), ages_of(second)),
                traits_of(second) | (traits_of(first) & open));
  }

  reading_index ahead(reading_index tried, bool is_negated, size_t age) {
    if (tried == 0 || has(tried, sure)) return (tried == 0) == is_negated ? ended(age) : 0;
    return make({is_negated ? form::not_ahead : form::ahead, age, tried, 0, 0},
                stacks_.push(0, age), 0);
  }

  // `follower(age)` is how `rest` stands if `first` has ended that long ago.
  template <class Follower>
  reading_index then(reading_index first, stack_index rest, Follower follower) {
    if (first == 0 || is_floor(rest)) return first;
    if (form_of(first) == form::goals) return joined(first, rest);
    if (form_of(first) == form::ended) return follower(parts_of(first).age);
    stack_index followers = 0;
    stack_index ages = 0;
    word traits = has(first, open) ? open : traits_of(first) & sure;
    for (stack_index age = ages_of(first); age != 0; age = stacks_.below(age)) {
      const reading_index next = follower(static_cast<size_t>(stacks_.top(age)));
      if (next == 0 || !has(next, sure)) traits &= ~sure;
      if (next == 0) continue;
      followers =
          stacks_.push(stacks_.push(followers, shared_stacks::reference | next), stacks_.top(age));
      ages = united(ages, ages_of(next));
      traits |= traits_of(next) & open;
    }
    if (followers == 0 && !has(first, open)) return 0;
    return make({form::then, 0, first, rest, followers}, ages, traits);
  }

  // 0 if there is none of that age.
  reading_index follower(stack_index followers, size_t age) const {
    for (; followers != 0; followers = stacks_.below(stacks_.below(followers)))
      if (stacks_.top(followers) == age) return part(followers, 1);
    return 0;
  }

  // The goals that are left if every open attempt succeeds.
  stack_index preferred(reading_index r) {
    buffer<parts> outer;
    for (;;) {
      const parts known = form_of(r) != form::goals ? parts_of(r) : parts{};
      if (known.what == form::either || known.what == form::then) {
        if (known.what == form::then) outer.push(known);
        r = known.first;
      } else if (outer.size == 0) {
        return known.what == form::goals ? r : floor();
      } else if (const parts around = outer.pop(); known.what == form::goals) {
        r = joined(r, around.second);
      } else if (r = follower(around.followers, known.age); r == 0) {
        r = around.followers != 0 ? part(around.followers, 1) : around.second;
      }
    }
  }

 private:
  static constexpr word compound = word{1} << 62;
  static constexpr word floor_mark = word{1} << 61;
  static constexpr word open = 8;   // it may end now or later
  static constexpr word sure = 16;  // it cannot fail

  reading_index part(stack_index cells, size_t n) const {
    for (; n != 0; --n) cells = stacks_.below(cells);
    return static_cast<reading_index>(stacks_.top(cells));
  }
  word traits_of(reading_index r) const {
    return form_of(r) != form::goals ? stacks_.top(r) & (open | sure)
           : is_floor(r)             ? open | sure
                                     : open;
  }
  bool has(reading_index r, word trait) const { return (traits_of(r) & trait) != 0; }
  // How long ago it may have ended, the least on top.
  stack_index ages_of(reading_index r) const { return form_of(r) != form::goals ? part(r, 1) : 0; }

  reading_index make(const parts& known, stack_index ages, word traits) {
    size_t height = height_of(known.first) > height_of(known.second) ? height_of(known.first)
                                                                     : height_of(known.second);
    if (known.what == form::then) height = height_of(known.first) + height_of(known.second);
    stack_index cells = 0;
    for (const stack_index each : {known.followers, known.second, known.first, ages})
      cells = stacks_.push(cells, shared_stacks::reference | each);
    return stacks_.push(cells,
                        compound | word{height + 1} << 8 | traits | static_cast<word>(known.what));
  }

  stack_index pushed_on(stack_index stack) {
    while (scratch_.size != 0) stack = stacks_.push(stack, scratch_.pop());
    return stack;
  }
  stack_index joined(stack_index goals, stack_index rest) {
    for (; !is_floor(goals); goals = stacks_.below(goals)) scratch_.push(stacks_.top(goals));
    return pushed_on(rest);
  }
  stack_index united(stack_index a, stack_index b) {
    while (a != b && a != 0 && b != 0) {
      const word least = stacks_.top(a) < stacks_.top(b) ? stacks_.top(a) : stacks_.top(b);
      scratch_.push(least);
      if (stacks_.top(a) == least) a = stacks_.below(a);
      if (stacks_.top(b) == least) b = stacks_.below(b);
    }
    return pushed_on(a != 0 ? a : b);
  }

  shared_stacks& stacks_;
  buffer<word> scratch_;
};

}  // namespace razbor::detail
