// The loop that passes over ASCII bytes of a set and well-formed characters of several bytes, as in
// the body of a string or a comment.
#pragma once

#include <razbor/lexer/byte_runs.hpp>

namespace razbor::detail {

#if defined(RAZBOR_VECTORS)
// The lanes at `p` that UTF-8 of up to three bytes does not allow after the two bytes before them.
RAZBOR_INLINE word lanes_of_odd_text(const char* p) {
  const byte_vector bytes = load_vector(p);
  const byte_vector last = load_vector(p - 1);
  const signed_vector must_continue =
      lanes_in_range<0xC0, 0xFF>(last) | lanes_in_range<0xE0, 0xFF>(load_vector(p - 2));
  // E0 needs a second byte from A0 on, and ED one below that.
  const byte_vector refused_lead =
      (reinterpret_cast<byte_vector>(lanes_in_range<0x80, 0x9F>(bytes)) & 0x0D) ^ 0xED;
  return lane_mask((must_continue ^ lanes_in_range<0x80, 0xBF>(bytes)) |
                   reinterpret_cast<signed_vector>(last == refused_lead) |
                   lanes_in_range<0xC0, 0xC1>(bytes) | lanes_in_range<0xF0, 0xFF>(bytes));
}

// Goes on from just after a character of several bytes, to a place between two characters.
template <byte_key Set>
RAZBOR_INLINE const char* skip_mixed_vectors(const char* p, const char* end) {
  constexpr byte_set passed = byte_set(Set) | byte_set{{0, 0, ~word{0}, ~word{0}}};
  if constexpr (ranges_of(passed).count <= byte_ranges::capacity) {
    const char* const from = p;
    for (; end - p >= std::ptrdiff_t{vector_size}; p += vector_size) {
      const word odd = lanes_of_odd_text(p);
      if (const word stops = odd | lanes_outside<passed>(p)) {
        p += lowest_lane(stops);
        if ((odd & stops & (0 - stops)) == 0) return p;
        break;
      }
    }
    // The last character may be unfinished, so it is read again.
    if (p != from)
      for (--p; is_continuation(p);) --p;
  }
  return p;
}
#endif

template <byte_key Set>
RAZBOR_NOINLINE constexpr const char* skip_mixed_run(const char* p, const char* end) {
  while (p != end && (byte_at(p) >= 0x80 || is_in<Set>(byte_at(p)))) {
    const size_t length = decode_utf8(p, end).length;
    if (length == 0) break;
    p += length;
#if defined(RAZBOR_VECTORS)
    if (!std::is_constant_evaluated() && length != 1) p = skip_mixed_vectors<Set>(p, end);
#endif
  }
  return p;
}

}  // namespace razbor::detail
