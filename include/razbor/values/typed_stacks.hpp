// Where table engines keep values: one stack for each type. Every step knows which types it pops
// and pushes, so values carry no tag, and whatever is left after a failure is destroyed.
#pragma once

#include <razbor/dsl/context.hpp>
#include <razbor/support/slot.hpp>
#include <razbor/support/type_list.hpp>
#include <utility>

namespace razbor::detail {

// As a key: the accumulators of open loops, which stand apart from finished values.
template <class T>
struct unfinished {};

template <class Key>
struct stacked {
  using type = Key;
};
template <class T>
struct stacked<unfinished<T>> {
  using type = T;
};

template <class Key>
class value_stack {
  using value = typename stacked<Key>::type;

 public:
  constexpr value_stack() = default;
  value_stack(const value_stack&) = delete;
  value_stack& operator=(const value_stack&) = delete;
  constexpr ~value_stack() {
    if (capacity_ != 0) delete[] slots_;
  }

  RAZBOR_INLINE constexpr void push(value&& pushed) {
    if (RAZBOR_UNLIKELY(size_ == capacity_)) grow();
    slots_[size_].fill(static_cast<value&&>(pushed));
    ++size_;
  }
  RAZBOR_INLINE constexpr void pop() { slots_[--size_].clear(); }
  RAZBOR_INLINE constexpr slot<value>& from_top(size_t depth) { return slots_[size_ - 1 - depth]; }

 private:
  RAZBOR_NOINLINE constexpr void grow() {
    value_stack larger;
    larger.slots_ = new slot<value>[2 * capacity_ + 16];
    larger.capacity_ = 2 * capacity_ + 16;
    for (size_t i = 0; i != size_; ++i)
      larger.slots_[i].fill(static_cast<value&&>(slots_[i].value));
    std::swap(slots_, larger.slots_);
    std::swap(capacity_, larger.capacity_);
  }

  slot<value>* slots_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

template <class Keys>
struct typed_stacks;

template <class... Keys>
struct typed_stacks<type_list<Keys...>> : value_stack<Keys>... {
  template <class Key>
  RAZBOR_INLINE constexpr value_stack<Key>& of() {
    return *this;
  }

  // Calls `use` on the values on top, which have these types.
  template <class... Values, class Use>
  RAZBOR_INLINE constexpr decltype(auto) with_top(type_list<Values...> types, Use use) {
    return with_top(types, std::index_sequence_for<Values...>{}, use);
  }

  template <class... Values>
  RAZBOR_INLINE constexpr void pop(type_list<Values...>) {
    (of<Values>().pop(), ...);
  }

  // Puts `value` to the left of the values on top, which have these types.
  template <class T, class... Values>
  RAZBOR_INLINE constexpr void push_below(T value, type_list<Values...>) {
    constexpr size_t above = (size_t{0} + ... + size_t{std::is_same_v<T, Values>});
    of<T>().push(static_cast<T&&>(value));
    for (size_t depth = 0; depth != above; ++depth)
      std::swap(of<T>().from_top(depth).value, of<T>().from_top(depth + 1).value);
  }

  template <class T>
  RAZBOR_INLINE constexpr T take() {
    T taken = static_cast<T&&>(of<T>().from_top(0).value);
    of<T>().pop();
    return taken;
  }

 private:
  template <class T, size_t Index, class... Values>
  static constexpr size_t count_above() {
    const bool same[] = {std::is_same_v<T, Values>...};
    size_t above = 0;
    for (size_t i = Index + 1; i != sizeof same; ++i) above += same[i] ? 1 : 0;
    return above;
  }
  template <class T, size_t Index, class... Values>
  static constexpr size_t depth_of = count_above<T, Index, Values...>();

  template <class... Values, size_t... I, class Use>
  RAZBOR_INLINE constexpr decltype(auto) with_top(type_list<Values...>, std::index_sequence<I...>,
                                                  Use use) {
    return use(of<Values>().from_top(depth_of<Values, I, Values...>).value...);
  }
};

// Owns the inherited attributes of the active rules. Each keeps its address.
class attribute_stack {
 public:
  constexpr attribute_stack() = default;
  attribute_stack(const attribute_stack&) = delete;
  attribute_stack& operator=(const attribute_stack&) = delete;
  constexpr ~attribute_stack() {
    while (owned_.size != 0) pop();
  }

  template <class Make>
  constexpr inherited_link* push(Make make) {
    using attribute = decltype(make());
    owned_.reserve(owned_.size + 1);
    owned_.push({new attribute(make()),
                 [](inherited_link* link) { delete static_cast<attribute*>(link); }});
    return owned_.back().link;
  }

  // Gives the one below.
  constexpr inherited_link* pop() {
    const owner top = owned_.pop();
    inherited_link* const outer = top.link->outer;
    top.release(top.link);
    return outer;
  }

 private:
  struct owner {
    inherited_link* link;
    void (*release)(inherited_link*);
  };
  buffer<owner> owned_;
};

}  // namespace razbor::detail
