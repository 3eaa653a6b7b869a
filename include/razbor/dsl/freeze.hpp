// Turns the result of a constexpr computation into a constant with static tables.
//
// A computation is a type with `compute(arena&)`. Each is its own constant expression, and so has
// the compiler's whole allowance of steps. Its tables go into roomy pools and from there into exact
// ones; only if a pool overflows is it run twice.
#pragma once

#include <razbor/support/buffer.hpp>
#include <razbor/support/stage.hpp>
#include <razbor/support/type_list.hpp>
#include <utility>

namespace razbor::detail {

struct element_finder {
  template <class... Members>
  constexpr auto operator()(Members&... members) const {
    return (type_list<>{} | ... | elements(members));
  }
  template <class T>
  static constexpr type_list<T> elements(view<T>&) {
    return {};
  }
  template <class Nested>
  static constexpr auto elements(Nested& nested) {
    return nested.tables(element_finder{});
  }
};

template <class T>
struct pool_size {
  size_t count;
};

template <class... Elements>
struct pool_sizes : pool_size<Elements>... {};

template <class T, size_t Room>
struct pool {
  T items[Room + 1];

  // Copies `table` to the end of what is `used`, if it fits.
  constexpr void place(view<T>& table, pool_size<T>& used) {
    if (used.count + table.size <= Room) copy(table, items + used.count);
    used.count += table.size;
    table.data = nullptr;
  }
  constexpr void place(view<T>& table, pool_size<T>& used) const {
    table.data = items + used.count;
    used.count += table.size;
  }

  constexpr void take(const T* from) { copy({from, Room}, items); }

  // Four to a statement: clang's allowance counts statements, and the computation shares it.
  static constexpr void copy(view<T> from, T* to) {
    const T* p = from.data;
    for (size_t fours = from.size / 4; fours != 0; --fours)
      *to++ = *p++, *to++ = *p++, *to++ = *p++, *to++ = *p++;
    for (size_t rest = from.size % 4; rest != 0; --rest) *to++ = *p++;
  }
};

template <class... Pools>
struct pool_set : Pools... {
  using Pools::place...;
  using Pools::take...;
};

// Fills mutable pools from a result's tables, or points its tables into constant ones.
template <class Pools, class Sizes>
struct table_placer {
  Pools& pools;
  Sizes& used;

  template <class... Members>
  constexpr void operator()(Members&... members) const {
    (place(members), ...);
  }
  template <class T>
  constexpr void place(view<T>& table) const {
    pools.place(table, used);
  }
  template <class Nested>
  constexpr void place(Nested& nested) const {
    nested.tables(*this);
  }
};

template <class Result, class Sizes, class Pools>
struct stored_result {
  Pools pools;
  Sizes used;
  Result detached;

  static constexpr stored_result copy_of(const Result& source) {
    stored_result made{{}, {}, source};
    made.detached.tables(table_placer<Pools, Sizes>{made.pools, made.used});
    return made;
  }

  constexpr Result get() const {
    Result linked = detached;
    Sizes offsets{};
    linked.tables(table_placer<const Pools, Sizes>{pools, offsets});
    return linked;
  }
};

template <class Computation>
using computed_type = decltype(Computation::compute(std::declval<arena&>()));

template <class Computation, class Stored>
constexpr Stored compute_into() {
  arena memory;
  // Optimising g++ tries to fold calls, and given `memory` itself would run the whole of it again.
  arena* opaque = &memory;
  return Stored::copy_of(Computation::compute(*opaque));
}

template <class Computation, class Stored>
inline constexpr Stored computed = compute_into<Computation, Stored>();

inline constexpr size_t pool_room = size_t{1} << 16;

template <class Computation, class... Elements>
using roomy_result = stored_result<computed_type<Computation>, pool_sizes<Elements...>,
                                   pool_set<pool<Elements, pool_room>...>>;

template <class Computation, class... Elements>
constexpr auto store_exactly(type_list<Elements...>) {
  using sizes = pool_sizes<Elements...>;
  using roomy_type = roomy_result<Computation, Elements...>;
  // Clang would compute a local constant again; unoptimised g++ would emit a static one.
#if RAZBOR_CLANG
  constexpr const roomy_type& roomy = computed<Computation, roomy_type>;
#else
  constexpr roomy_type roomy = compute_into<Computation, roomy_type>();
#endif
  using exact = stored_result<computed_type<Computation>, sizes,
                              pool_set<pool<Elements, roomy.used.pool_size<Elements>::count>...>>;
  if constexpr (((roomy.used.pool_size<Elements>::count <= pool_room) && ...)) {
    exact trimmed{{}, roomy.used, roomy.detached};
    (trimmed.pools.take(static_cast<const pool<Elements, pool_room>&>(roomy.pools).items), ...);
    return trimmed;
  } else {
    return compute_into<Computation, exact>();
  }
}

template <class Computation>
using table_elements =
    decltype(std::declval<computed_type<Computation>&>().tables(element_finder{}));

template <class Computation>
struct stored {
  static constexpr auto value = detail::store_exactly<Computation>(table_elements<Computation>{});
};

template <class Computation, class... Elements>
constexpr bool can_be_stored(type_list<Elements...>) {
  return compute_into<Computation, roomy_result<Computation, Elements...>>(), true;
}

// True, or else no constant expression.
template <class Computation>
constexpr bool can_be_stored() {
  return detail::can_be_stored<Computation>(table_elements<Computation>{});
}

template <class Computation>
inline constexpr computed_type<Computation> frozen = stored<Computation>::value.get();

}  // namespace razbor::detail
