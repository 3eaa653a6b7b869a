// An input, laid out for the contenders.
#pragma once

#include <string>
#include <string_view>
#include <vector>
#include "workload.hpp"

namespace bench {

class sample {
 public:
  sample(std::string_view text, bool line_by_line) {
    do {
      const std::size_t end = line_by_line ? text.find('\n') : text.npos;
      const std::string_view piece = text.substr(0, end);
      storage_.append(piece).append(padding, '\0');
      sizes_.push_back(piece.size());
      text.remove_prefix(end == text.npos ? text.size() : end + 1);
    } while (!text.empty());
  }

  std::size_t bytes() const { return storage_.size() - padding * sizes_.size(); }

  outcome give_to(const contender& entrant) const {
    outcome total{.accepted = true};
    const char* piece = storage_.data();
    for (const std::size_t size : sizes_) {
      const outcome one = entrant.parse({piece, size});
      if (!one.accepted) return {};
      if (one.digest) total.digest = total.digest.value_or(0) + *one.digest;
      piece += size + padding;
    }
    return total;
  }

 private:
  std::string storage_;
  std::vector<std::size_t> sizes_;
};

}  // namespace bench
