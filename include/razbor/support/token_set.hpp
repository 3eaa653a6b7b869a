// Sets of tokens as users see them: FIRST and FOLLOW sets, and what an error expected.
#pragma once

#include <razbor/support/bits.hpp>
#include <razbor/support/keep_alive.hpp>
#include <razbor/support/message.hpp>
#include <cstddef>
#include <initializer_list>
#include <string_view>

namespace razbor {

/// The name under which the end of the input appears in a `token_set`.
inline constexpr std::string_view end_of_input = "end of input";

namespace detail {

using token_index = size_t;
inline constexpr token_index unreadable_token = 0;
inline constexpr token_index end_token = 1;
inline constexpr token_index first_user_token = 2;
inline constexpr size_t token_limit = 1024;

struct token_label {
  chars name;
  bool is_literal;
  bool never_expected;  // no input spells it
};

constexpr message& operator<<(message& out, const token_label& label) {
  return label.is_literal ? out << quoted{label.name} : out << printable{label.name};
}

// The first tokens of a rule that has a label.
struct token_group {
  chars label;
  size_t size;
  word tokens[token_limit / 64];
};

inline constexpr struct all_tokens_row {
  word bits[token_limit / 64];
  constexpr all_tokens_row() : bits() {
    for (word& each : bits) each = ~word{0};
  }
} all_tokens;

struct token_set_access;

}  // namespace detail

/// Token names, in the order in which the grammar first mentions them. A literal's name is its
/// text.
class token_set {
 public:
  constexpr token_set() {
    // In halves, as g++ would clear the whole with an instruction that is slow to start.
    for (std::size_t i = 0; i != words / 2; ++i) bits_[i] = 0;
    detail::keep_branch();
    for (std::size_t i = words / 2; i != words; ++i) bits_[i] = 0;
  }

  class iterator {
   public:
    using value_type = std::string_view;
    using difference_type = std::ptrdiff_t;

    constexpr iterator() = default;
    constexpr std::string_view operator*() const {
      return detail::to_string_view(set_->labels_[token_].name);
    }
    constexpr iterator& operator++() {
      token_ = set_->next(token_ + 1);
      return *this;
    }
    constexpr iterator operator++(int) {
      const iterator before = *this;
      ++*this;
      return before;
    }
    constexpr bool operator==(const iterator& other) const { return token_ == other.token_; }

   private:
    friend token_set;
    constexpr iterator(const token_set* set, std::size_t token) : set_(set), token_(token) {}
    const token_set* set_ = nullptr;
    std::size_t token_ = detail::unlimited;
  };

  constexpr iterator begin() const { return {this, next(0)}; }
  constexpr iterator end() const { return {this, detail::unlimited}; }
  constexpr bool empty() const { return begin() == end(); }

  constexpr std::size_t size() const {
    std::size_t count = 0;
    for (iterator i = begin(); i != end(); ++i) ++count;
    return count;
  }

  constexpr bool contains(std::string_view name) const {
    for (const std::string_view member : *this)
      if (member == name) return true;
    return false;
  }

  /// Whether the set holds these tokens, in any order, and no others.
  constexpr bool is(std::initializer_list<std::string_view> names) const {
    for (const std::string_view member : *this) {
      bool listed = false;
      for (const std::string_view name : names) listed = listed || name == member;
      if (!listed) return false;
    }
    for (const std::string_view name : names)
      if (!contains(name)) return false;
    return true;
  }

 private:
  friend detail::token_set_access;
  static constexpr std::size_t words = detail::token_limit / 64;
  constexpr std::size_t next(std::size_t from) const {
    std::size_t token = detail::next_bit(bits_, words, from);
    while (token != detail::unlimited && !is_shown(token))
      token = detail::next_bit(bits_, words, token + 1);
    return token;
  }
  // Tokens of several modes may have one name.
  constexpr bool is_shown(std::size_t token) const {
    if (detail::same_address(shown_, nullptr)) return true;
    const detail::token_label& label = labels_[token];
    for (std::size_t t = 0; t != token; ++t)
      if (detail::has_bit(bits_, t) && detail::has_bit(shown_, t) &&
          labels_[t].is_literal == label.is_literal &&
          detail::same_text(labels_[t].name, label.name))
        return false;
    return detail::has_bit(shown_, token);
  }

  detail::keep_alive owner_;
  const detail::token_label* labels_ = nullptr;
  const detail::word* shown_ = nullptr;  // null for all
  detail::word bits_[words];
};

struct detail::token_set_access {
  static constexpr token_set make(view<token_label> labels, const word* bits) {
    token_set set;
    set.labels_ = labels.data;
    merge_bits(set.bits_, bits, words_for(labels.size));
    return set;
  }

  static constexpr void keep(token_set& set, const keep_alive& owner) { set.owner_ = owner; }

  // Hides repeated names, and the tokens outside `tokens` unless that would be all. Null hides
  // none.
  static constexpr void show_only(token_set& set, const word* tokens) {
    if (detail::same_address(tokens, nullptr)) return;
    set.shown_ = tokens;
    if (set.empty()) set.shown_ = all_tokens.bits;
  }
  static constexpr token_set make_expected(view<token_label> labels, const word* bits) {
    token_set set;
    fill_expected(set, labels, bits);
    return set;
  }
  RAZBOR_INLINE static constexpr void fill_expected(token_set& set, view<token_label> labels,
                                                    const word* bits) {
    set.labels_ = labels.data;
    for (size_t i = 0; i != words_for(labels.size); ++i) {
      word kept = bits[i];
      for (word rest = kept; rest != 0; rest &= rest - 1)
        if (labels.data[64 * i + lowest_bit(rest)].never_expected) kept ^= rest & (0 - rest);
      set.bits_[i] = kept;
    }
  }

  // As `contains`, for a name of one byte, and with less code.
  static constexpr bool has_name(const token_set& set, char name) {
    for (size_t i = 0; i != token_set::words; ++i)
      for (word rest =
               set.bits_[i] & (!same_address(set.shown_, nullptr) ? shown_word(set, i) : ~word{0});
           rest != 0; rest &= rest - 1)
        if (const chars known = set.labels_[64 * i + lowest_bit(rest)].name;
            known.size == 1 && known.data[0] == name)
          return true;
    return false;
  }
  // The row of a mode is only as long as the tokens need.
  static constexpr word shown_word(const token_set& set, size_t i) {
    return set.bits_[i] != 0 ? set.shown_[i] : 0;
  }

  // "`,`, `]` or end of input"
  static constexpr void describe(message& out, token_set set, view<token_group> groups = {}) {
    const token_set whole = set;
    buffer<chars> labels;
    for (const token_group& group : groups) {
      bool covered = common_bit(group.tokens, set.bits_, token_set::words) != unlimited;
      for (token_index t = next_bit(group.tokens, token_set::words, 0); t != unlimited && covered;
           t = next_bit(group.tokens, token_set::words, t + 1))
        covered = has_bit(whole.bits_, t) || set.labels_[t].never_expected;
      for (size_t i = 0; covered && i != token_set::words; ++i) set.bits_[i] &= ~group.tokens[i];
      if (covered) labels.push(group.label);
    }
    size_t left = labels.size + set.size();
    const auto write = [&](const token_label& label) {
      --left;
      out << label << (left > 1 ? ", " : left == 1 ? " or " : "");
    };
    for (const chars label : labels) write({label, false, false});
    for (token_index t = set.next(first_user_token); t != unlimited; t = set.next(t + 1))
      write(set.labels_[t]);
    if (left != 0) write(set.labels_[end_token]);
  }
};

}  // namespace razbor
