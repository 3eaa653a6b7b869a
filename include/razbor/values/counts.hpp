// The counts and lengths that a parse reads. They come from the input, so none is trusted.
#pragma once

#include <razbor/support/session.hpp>
#include <razbor/support/slot.hpp>
#include <razbor/support/word_table.hpp>

namespace razbor::detail {

// The counts that a parse has worked out. The pass that words an error or builds a tree reads them
// here, so no action runs again.
class count_log {
 public:
  // Seven bits to a byte, so that the log is smaller than the input that states them.
  RAZBOR_INLINE constexpr void add(size_t count) {
    for (; RAZBOR_UNLIKELY(count >= 0x80); count >>= 7)
      in_order_.push(static_cast<unsigned char>(count | 0x80));
    in_order_.push(static_cast<unsigned char>(count));
  }

  // False if the parse did not get so far.
  constexpr bool read(size_t& count) {
    count = 0;
    for (unsigned shift = 0; read_ != in_order_.size; shift += 7) {
      const size_t part = in_order_.data[read_++];
      count |= (part & 0x7F) << shift;
      if (part < 0x80) return true;
    }
    return false;
  }
  constexpr void rewind() { read_ = 0; }

  struct tried_count {
    bool is_known;
    size_t count;
  };

  // Attempts meet their counts in no fixed order, so those go by node and offset.
  RAZBOR_NOINLINE constexpr tried_count& tried(size_t node, size_t offset) {
    if (!tried_.filled) tried_.fill({});
    auto& [places, counts] = tried_.value;
    places.add(node), places.add(offset);
    const size_t number = places.finish();
    if (number == counts.size) counts.push({});
    return counts.data[number];
  }

 private:
  struct tried_counts {
    word_table places;
    buffer<tried_count> counts;
  };

  small_stack<unsigned char, 128> in_order_;
  size_t read_ = 0;
  slot<tried_counts> tried_;
};

RAZBOR_COLD constexpr void fail_count(session& run, span where, bool is_negative) {
  message note;
  if (is_negative)
    note << "a count or length cannot be negative";
  else if (run.store == nullptr)
    note << "this count or length is too large for this machine";
  else
    note << "this count or length is too large: the limit is " << run.limits.max_token_size
         << " (options::max_token_size)";
  run.stop(is_negative ? error_kind::invalid_number : error_kind::too_long, where,
           to_string_view(note.text.items()));
}

// Leaves `given`, the value of the text at `where`, in `run.count`.
template <class Integer>
RAZBOR_INLINE constexpr void take_count(session& run, span where, Integer given) {
  if constexpr (std::is_signed_v<Integer>)
    if (RAZBOR_UNLIKELY(given < 0)) return fail_count(run, where, true);
  run.count = static_cast<size_t>(given);
  if (RAZBOR_UNLIKELY(static_cast<Integer>(run.count) != given ||
                      (run.store != nullptr && run.count > run.limits.max_token_size)))
    fail_count(run, where, false);
}

// A turn of a counted loop may read nothing, as a row of no columns does. A few bytes must not
// buy any number of those. False if this is one too many.
RAZBOR_COLD constexpr bool allow_empty_turn(session& run, size_t offset) {
  constexpr size_t allowance = 65536;
  if (++run.empty_turns <= allowance + offset) return true;
  message note;
  note << "the counts ask for too many items that are empty: the limit is " << allowance
       << ", and one more for each byte read";
  run.stop(error_kind::too_long, {offset, offset}, to_string_view(note.text.items()));
  return false;
}

}  // namespace razbor::detail
