// An array that grows without moving, so that its peak memory is in proportion to its size.
#pragma once

#include <razbor/support/buffer.hpp>

namespace razbor::detail {

template <class T>
class chunked_buffer {
 public:
  constexpr chunked_buffer() = default;
  chunked_buffer(const chunked_buffer&) = delete;
  chunked_buffer& operator=(const chunked_buffer&) = delete;
  constexpr ~chunked_buffer() {
    for (T* const chunk : chunks_) RAZBOR_DELETE_ARRAY(chunk, chunk_size);
  }

  size_t size = 0;

  constexpr T& operator[](size_t i) const { return chunks_.data[i / chunk_size][i % chunk_size]; }
  constexpr T pop() { return (*this)[--size]; }
  constexpr void push(T item) {
    if (size == chunks_.size * chunk_size) {
      chunks_.reserve(chunks_.size + 1);
      chunks_.push(RAZBOR_NEW_ARRAY(T, chunk_size));
    }
    (*this)[size++] = item;
  }

 private:
  static constexpr size_t chunk_size = RAZBOR_MAY_LACK_HEAP ? 8 : 512;
  buffer<T*> chunks_;
};

}  // namespace razbor::detail
