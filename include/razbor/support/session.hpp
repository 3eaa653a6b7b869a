// What every engine keeps for one parse.
#pragma once

#include <razbor/support/result.hpp>
#include <razbor/support/text_store.hpp>
#include <cstdint>
#include <string_view>

namespace razbor::detail {

// The inherited attributes of the active rules, innermost first.
struct inherited_link {
  inherited_link* outer;
  chars rule_name;
  size_t type_code;
};

template <class T>
struct inherited_attribute : inherited_link {
  T value;
};

// Pointers into different objects cannot be subtracted.
inline size_t offset_between(const char* from, const char* to) {
  return reinterpret_cast<std::uintptr_t>(to) - reinterpret_cast<std::uintptr_t>(from);
}

class count_log;

// All that a parse keeps if it only says yes or no.
struct bare_session {
  constexpr bare_session(std::string_view text, const options& given)
      : input(text), limits(given) {}

  std::string_view input;
  const options& limits;
  bool failure = false;
  bool is_front = false;
  const char* sentence_end = nullptr;
};

struct session {
  constexpr session(std::string_view text, const options& given) : input(text), limits(given) {}

  std::string_view input;  // of pushed input, the part that is still kept ...
  size_t origin = 0;       // ... and the offset and place at which that starts
  location origin_place;
  locator places;  // within `input`
  const options& limits;
  inherited_link* inherited = nullptr;
  text_store* store = nullptr;      // for pushed input
  buffer<error>* faults = nullptr;  // under recovery: where errors of actions go
  optional_error failure;           // set if the parse must stop although the syntax may be right
  bool is_annotated = false;        // `failure` has all that error_notes.hpp would add
  bool is_front = false;            // a sentence need not reach the end of the input
  const char* sentence_end = nullptr;  // if so, where it has
  count_log* counts = nullptr;
  size_t count = 0;  // the last one read
  size_t empty_turns = 0;

  constexpr size_t offset_of(const char* p) const {
    return origin + static_cast<size_t>(p - input.data());
  }
  constexpr std::string_view text_of(span where) const {
    return {input.data() + (where.begin - origin), where.size()};
  }
  // The same, for as long as a value may refer to it.
  constexpr std::string_view lasting_text_of(span where) const {
    return store != nullptr ? (store->*store->keep_span)(where, input, origin) : text_of(where);
  }

  bool holds(std::string_view piece) const {
    return offset_between(input.data(), piece.data()) < input.size();
  }

  RAZBOR_INLINE constexpr bool is_padded(std::string_view piece) const {
    return !std::is_constant_evaluated() && input.size() >= 8 &&
           offset_between(input.data(), piece.data()) <= input.size() - 8;
  }

  constexpr bool goes_on() const { return faults != nullptr; }

  // For an error that was made from `input` alone.
  constexpr error placed(error made) const {
    made.offset += origin;
    const location place = moved_to(origin_place, {made.line, made.column});
    made.line = place.line;
    made.column = place.column;
    return made;
  }

  RAZBOR_COLD constexpr error make_error(error_kind kind, span where, std::string_view note) {
    const auto local = [this](size_t offset) {
      return offset < origin ? 0 : offset - origin < input.size() ? offset - origin : input.size();
    };
    const size_t begin = local(where.begin);
    return placed(error_access::make(kind, input,
                                     {begin, local(where.end) < begin ? begin : local(where.end)},
                                     to_chars(note), places));
  }

  RAZBOR_COLD constexpr void stop(error_kind kind, span where, std::string_view note) {
    if (!failure) failure.set(make_error(kind, where, note));
  }

  // An error in a value, which recovery can pass over.
  RAZBOR_COLD constexpr void fail(error_kind kind, span where, std::string_view note) {
    if (goes_on() && faults->size + 1 < limits.max_errors)
      return faults->push(make_error(kind, where, note));
    if (failure) return;
    error last = make_error(kind, where, note);
    if (goes_on()) error_access::end_list(last, faults->size + 1);
    failure.set(last);
  }
};

// The fast pass has failed, and the one that explains it has not.
RAZBOR_COLD constexpr void fail_inconsistent(session& run) {
  run.stop(error_kind::semantic, {},
           "a hand-written token or rule gave different results for the same input");
}

}  // namespace razbor::detail
