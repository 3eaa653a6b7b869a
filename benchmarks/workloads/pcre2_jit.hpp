// A pattern compiled by PCRE2's JIT, and called by its fastest path: over bytes, with no checks.
#pragma once

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <cstdlib>
#include <string_view>

namespace bench {

class pcre2_jit {
 public:
  explicit pcre2_jit(std::string_view pattern) {
    int code = 0;
    PCRE2_SIZE offset = 0;
    compiled_ = pcre2_compile(reinterpret_cast<PCRE2_SPTR>(pattern.data()), pattern.size(), 0,
                              &code, &offset, nullptr);
    if (compiled_ == nullptr || pcre2_jit_compile(compiled_, PCRE2_JIT_COMPLETE) != 0) std::abort();
    data_ = pcre2_match_data_create_from_pattern(compiled_, nullptr);
    bounds_ = pcre2_get_ovector_pointer(data_);
  }
  pcre2_jit(const pcre2_jit&) = delete;
  pcre2_jit& operator=(const pcre2_jit&) = delete;
  ~pcre2_jit() { pcre2_match_data_free(data_), pcre2_code_free(compiled_); }

  // The start and end of each group of the first match from `from` on, or null.
  const PCRE2_SIZE* find(std::string_view text, std::size_t from = 0) const {
    return pcre2_jit_match(compiled_, reinterpret_cast<PCRE2_SPTR>(text.data()), text.size(), from,
                           0, data_, nullptr) > 0
               ? bounds_
               : nullptr;
  }

 private:
  pcre2_code* compiled_;
  pcre2_match_data* data_;
  const PCRE2_SIZE* bounds_;
};

}  // namespace bench
