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
    copies_.push({offset, new char[text.size()], offset, text.size(), 0});
    text.copy(copies_.back().text, text.size());
    return {copies_.back().text, text.size()};
  }

  // The same for the text of a span. Spans nest, and a copy of each would take quadratic memory. So
  // they share a copy with room to grow, of `input`, which is the text from offset `origin` on.
  RAZBOR_NOINLINE constexpr std::string_view keep(span where, std::string_view input,
                                                  size_t origin) {
    if (where.size() == 0) return "";
    const copy* last = shared_.size != 0 ? copies_.data + shared_.back() : nullptr;
    if (last == nullptr || where.begin < last->start || where.end > last->start + last->room ||
        (where.end > last->start + last->size && last->start + last->size < origin)) {
      const size_t lead = where.size() < where.begin - origin ? where.size() : where.begin - origin;
      copies_.reserve(copies_.size + 1);
      shared_.reserve(shared_.size + 1);
      copies_.push({where.begin, new char[lead + 2 * where.size()], where.begin - lead, 0,
                    lead + 2 * where.size()});
      shared_.push(copies_.size - 1);
    }
    copy& kept = copies_.data[shared_.back()];
    if (const size_t end = kept.start + kept.size; where.end > end)
      kept.size += input.copy(kept.text + kept.size, where.end - end, end - origin);
    if (where.begin < kept.offset) kept.offset = where.begin;
    return {kept.text + (where.begin - kept.start), where.size()};
  }

  // A session calls that through this, so that a program without a store does not link the heap.
  std::string_view (text_store::*keep_span)(span, std::string_view, size_t) = &text_store::keep;

  // Frees the newest copies, as long as they are of text at or after `offset`.
  constexpr void release_from(size_t offset) {
    while (copies_.size != 0 && copies_.back().offset >= offset) delete[] copies_.pop().text;
    while (shared_.size != 0 && shared_.back() >= copies_.size) --shared_.size;
  }

  // The copy of the token at `where`.
  constexpr std::string_view find(span where) const {
    size_t i = copies_.size;
    while (where.size() != 0 &&
           (copies_.data[i - 1].offset != where.begin || copies_.data[i - 1].room != 0))
      --i;
    return where.size() != 0 ? std::string_view(copies_.data[i - 1].text, where.size()) : "";
  }

  constexpr size_t offset_of(std::string_view text) const {
    size_t i = copies_.size;
    while (i != 0 && copies_.data[i - 1].text != text.data()) --i;
    return i != 0 ? copies_.data[i - 1].offset : 0;
  }

 private:
  struct copy {
    size_t offset;  // of the first view that was given of it
    char* text;
    size_t start;  // the offset of `text`
    size_t size;
    size_t room;  // 0 for a token's
  };
  buffer<copy> copies_;
  buffer<size_t> shared_;  // the copies that have room
};

}  // namespace razbor::detail
