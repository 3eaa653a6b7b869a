// Copies of pushed text that values may still refer to. They keep their addresses, and are freed
// from the newest, as values are.
#pragma once

#include <razbor/support/span.hpp>
#include <string_view>

namespace razbor::detail {

class text_store {
 public:
  constexpr text_store() = default;
  text_store(const text_store&) = delete;
  text_store& operator=(const text_store&) = delete;
  constexpr ~text_store() {
    for (const copy& kept : copies_) delete[] kept.text;
  }

  // Each copy is an allocation of its own, so that AddressSanitizer sees a use after its release.
  RAZBOR_NOINLINE constexpr std::string_view keep(size_t offset, std::string_view text) {
    if (text.empty()) return "";
    copies_.reserve(copies_.size + 1);
    copies_.push({offset, new char[text.size()]});
    text.copy(copies_.back().text, text.size());
    return {copies_.back().text, text.size()};
  }

  // Frees the newest copies, as long as they are of text at or after `offset`.
  constexpr void release_from(size_t offset) {
    while (copies_.size != 0 && copies_.back().offset >= offset) delete[] copies_.pop().text;
  }

  // The copy of the token at `where`.
  constexpr std::string_view find(span where) const {
    size_t i = copies_.size;
    while (where.size() != 0 && copies_.data[i - 1].offset != where.begin) --i;
    return where.size() != 0 ? std::string_view(copies_.data[i - 1].text, where.size()) : "";
  }

  constexpr size_t offset_of(std::string_view text) const {
    size_t i = copies_.size;
    while (i != 0 && copies_.data[i - 1].text != text.data()) --i;
    return i != 0 ? copies_.data[i - 1].offset : 0;
  }

 private:
  struct copy {
    size_t offset;
    char* text;
  };
  buffer<copy> copies_;
};

}  // namespace razbor::detail
