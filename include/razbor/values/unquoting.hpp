// The actions that turn a quoted token into its text.
#pragma once

#include <razbor/dsl/actions.hpp>
#include <razbor/support/escapes.hpp>
#include <razbor/support/session.hpp>

namespace razbor {

namespace detail {

// `token` is a view of the input, or of a push parser's copy of it.
RAZBOR_COLD constexpr void fail_escape(session& run, std::string_view token, span where,
                                       std::string_view problem) {
  message note;
  note << "the escape " << quoted{{token.data() + where.begin, where.size()}, 32} << " " << problem;
  // Text that an action or recovery has made has no place in the input.
  const size_t begin = run.store != nullptr ? run.store->offset_of(token)
                       : std::is_constant_evaluated() || run.holds(token)
                           ? run.offset_of(token.data())
                           : unlimited;
  if (begin == unlimited && run.goes_on()) return;
  run.fail(error_kind::semantic,
           begin != unlimited ? span{begin + where.begin, begin + where.end} : span{},
           to_string_view(note.text.items()));
}

template <const escapes& Table>
struct unquoting {
  static_assert(
      Table.letters.size() == Table.meanings.size(),
      "razbor::escapes needs one of its meanings for each of its letters; for a NUL among "
      "them, give the std::string_view its size");

  RAZBOR_INLINE static constexpr std::string_view inside(std::string_view token) {
    if (token.size() <= 2 * Table.quote_size) return {};
    return {token.data() + Table.quote_size, token.size() - 2 * Table.quote_size};
  }

  // `out` has room for the inside of `token`. Gives how much of it is used.
  RAZBOR_INLINE static constexpr size_t write(session& run, std::string_view token, char* out) {
    const std::string_view text = inside(token);
    if (text.find(Table.introducer) == text.npos) return text.copy(out, text.size());
    unescaper reader(Table, text, out);
    reader.run();
    if (RAZBOR_UNLIKELY(!reader.problem.empty()))
      fail_escape(
          run, token,
          {reader.bad_escape.begin + Table.quote_size, reader.bad_escape.end + Table.quote_size},
          reader.problem);
    return reader.written;
  }
};

template <const escapes& Table>
struct unquote_action {
  static constexpr size_t razbor_traits = action_trait::may_fail;

  template <class State>
  constexpr std::string operator()(session& run, State&, std::string_view token) const {
    std::string text(unquoting<Table>::inside(token).size(), '\0');
    text.resize(unquoting<Table>::write(run, token, text.data()));
    return text;
  }

  constexpr result<std::string> operator()(std::string_view token) const {
    const options limits;
    session run(token, limits);
    std::string text = (*this)(run, run, token);
    if (run.failure) return result<std::string>(*run.failure);
    return {std::in_place, std::move(text)};
  }
};

template <const escapes& Table>
struct unquote_arena_action {
  static constexpr size_t razbor_traits = action_trait::may_fail | action_trait::in_arena;

  template <class State>
  RAZBOR_INLINE constexpr std::string_view operator()(session& run, State& state,
                                                      std::string_view token) const {
    const size_t room = unquoting<Table>::inside(token).size();
    if (room == 0) return "";
    char* const text = arena_access::text(state, room);
    return {text, unquoting<Table>::write(run, token, text)};
  }
};

}  // namespace detail

/// Drops the quotes of a token and replaces its escapes. As an action it gives a `std::string`, and
/// a bad escape is an error at that very escape. Called with a token, it gives a `result` of one.
template <const escapes& Table = c_escapes>
inline constexpr detail::unquote_action<Table> unquote{};

/// The same action, for a `std::string_view` of a copy in the arena.
template <const escapes& Table = c_escapes>
inline constexpr detail::unquote_arena_action<Table> unquote_in_arena{};

}  // namespace razbor
