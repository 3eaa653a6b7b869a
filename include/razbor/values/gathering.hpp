// The accumulators of razbor::any_order, and of loops whose items are checked once they end.
#pragma once

#include <razbor/dsl/typing.hpp>
#include <razbor/grammar/describe.hpp>
#include <razbor/support/session.hpp>
#include <razbor/support/slot.hpp>

namespace razbor::detail {

// `Parts` is what an any_order holds. There is room for each of their values.
template <class Parts, class Scope>
struct gathered_parts {
  static constexpr std::tuple<> arranged(const Parts&) { return {}; }
};

// The value of a part that is an optional within actions, when the input does not have it.
template <class Part, class Scope>
constexpr auto absent_value([[maybe_unused]] const Part& part) {
  if constexpr (Part::kind == expression_kind::optional)
    return packed_type<values_of<Part, Scope>>();
  else if constexpr (values_of<decltype(Part::inner), child_scope<Part, Scope>>::size == 0)
    return part.action();
  else
    return part.action(
        detail::absent_value<decltype(Part::inner), child_scope<Part, Scope>>(part.inner));
}

template <class Values>
struct room_for;
template <class... Values>
struct room_for<type_list<Values...>> {
  using type = std::optional<std::tuple<Values...>>;
};

template <class Parts, class Scope>
  requires(Parts::kind == expression_kind::sequence)
struct gathered_parts<Parts, Scope> {
  using part = decltype(Parts::left);
  typename room_for<values_of<part, Scope>>::type first;
  gathered_parts<decltype(Parts::right), Scope> rest;

  template <size_t Position, class... Values>
  RAZBOR_INLINE constexpr void put(Values&&... values) {
    if constexpr (Position == 0)
      first.emplace(static_cast<Values&&>(values)...);
    else
      rest.template put<Position - 1>(static_cast<Values&&>(values)...);
  }

  // A tuple of references to all values, in the order written.
  constexpr auto arranged([[maybe_unused]] const Parts& parts) {
    if constexpr (values_of<part, Scope>::size == 0) {
      return rest.arranged(parts.right);
    } else {
      if constexpr (is_optional_part<part>())
        if (!first) first.emplace(detail::absent_value<part, Scope>(parts.left));
      return std::apply(
          [&](auto&... mine) {
            return std::apply([&](auto&... later) { return std::tie(mine..., later...); },
                              static_cast<const decltype(rest.arranged(parts.right))&>(
                                  rest.arranged(parts.right)));
          },
          *first);  // NOLINT(bugprone-unchecked-optional-access): the syntax or the tally says so
    }
  }
};

struct tally {
  size_t seen = 0;             // how many items; of an any_order, a bit for each part
  size_t surplus = unlimited;  // the first item that was one too many, by its `symbol`
  span surplus_at;

  RAZBOR_INLINE constexpr void note(bool by_part, size_t symbol, span where) {
    const bool fits = by_part ? (seen >> symbol & 1) == 0 : seen != symbol;
    if (RAZBOR_UNLIKELY(!fits) && surplus == unlimited) surplus = symbol, surplus_at = where;
    seen = by_part ? seen | size_t{1} << symbol : seen + 1;
  }
};

// Has the members of a slot.
template <class T>
struct tallied : tally {
  T value;

  constexpr void clear() {}
  constexpr void fill(T&& next) {
    std::destroy_at(RAZBOR_ADDRESS_OF(value));
    std::construct_at(RAZBOR_ADDRESS_OF(value), static_cast<T&&>(next));
  }
};
template <>
struct tallied<void> : tally {};

// What the error about a tallied loop needs. The grammar's tables then stay out of the program.
struct tally_words {
  chars names;  // of each part, or of the one item; each ends with a line feed
  size_t least;
  bool by_part;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(names);
  }

  constexpr std::string_view name(size_t position) const {
    // Not by find, whose test for null is no constant under g++'s -fsanitize=undefined.
    size_t begin = 0;
    for (; position != 0; ++begin)
      if (names[begin] == '\n') --position;
    size_t end = begin;
    while (names[end] != '\n') ++end;
    return {names.data + begin, end - begin};
  }
};

constexpr tally_words word_tally(const lexicon& lexical, const rule_set& syntax, node_index loop,
                                 arena& memory) {
  const node_index body = syntax.nodes[loop].child;
  const bool by_part = syntax.nodes[body].kind == node_kind::choice;
  message names;
  for (node_index c = by_part ? syntax.nodes[body].child : body; c != 0; c = syntax.nodes[c].next)
    if (const node& item = syntax.nodes[syntax.syntax_of(c)];
        item.kind == node_kind::call && syntax.rules[item.symbol].label.size != 0)
      names << printable{syntax.rules[item.symbol].label} << "\n";
    else
      names << expression_text(lexical, syntax, c) << "\n";
  return {memory.keep(names.text), syntax.nodes[loop].symbol, by_part};
}

// The loop covers `where`. Recovery cannot pass over this, as a part that is missing has no value.
RAZBOR_COLD constexpr void fail_tally(session& run, const tally& found, span where,
                                      const tally_words& words) {
  message note;
  if (found.surplus != unlimited) {
    if (words.by_part)
      note << words.name(found.surplus) << " is repeated; it may come only once";
    else
      note << "expected at most " << found.surplus << " of " << words.name(0) << ", found "
           << found.seen;
    return run.stop(error_kind::semantic, found.surplus_at, to_string_view(note.text.items()));
  }
  const size_t missing = words.by_part ? words.least & ~found.seen : 0;
  for (size_t rest = missing; rest != 0; rest &= rest - 1)
    note << (rest == missing            ? ""
             : (rest & (rest - 1)) != 0 ? ", "
                                        : " and ")
         << words.name(lowest_bit(rest));
  if (words.by_part)
    note << ((missing & (missing - 1)) == 0 ? " is missing" : " are missing");
  else
    note << "expected at least " << words.least << " of " << words.name(0) << ", found "
         << found.seen;
  error made = run.make_error(error_kind::semantic, {where.end, where.end},
                              to_string_view(note.text.items()));
  error_access::set_incomplete(
      made, run.input.find_first_not_of(" \t\r\n", made.offset - run.origin) == run.input.npos);
  if (!run.failure) run.failure.set(made);
}

RAZBOR_INLINE constexpr void check_tally(session& run, const tally& found, span where,
                                         const tally_words& words) {
  if (RAZBOR_UNLIKELY(
          found.surplus != unlimited ||
          (words.by_part ? (words.least & ~found.seen) != 0 : found.seen < words.least)))
    fail_tally(run, found, where, words);
}

}  // namespace razbor::detail
