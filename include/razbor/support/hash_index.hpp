// Finds what was stored under a hash, by chaining.
#pragma once

#include <razbor/support/buffer.hpp>

namespace razbor::detail {

class hash_index {
 public:
  constexpr size_t first(size_t hash) const { return heads_[hash % bucket_count] - 1; }
  constexpr size_t next(size_t item) const { return links_.data[item] - 1; }
  // Items are numbered from 0 as they are added; `unlimited` ends a chain.
  constexpr void add(size_t hash) {
    links_.push(heads_[hash % bucket_count]);
    heads_[hash % bucket_count] = links_.size;
  }

 private:
  static constexpr size_t bucket_count = 251;
  size_t heads_[bucket_count] = {};
  buffer<size_t> links_;
};

}  // namespace razbor::detail
