// RE2 and PCRE2, answering in one form.
#pragma once

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <re2/re2.h>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace peers {

// The offsets of the start and the end of each group, or -1; empty if nothing matches.
using bounds = std::vector<long>;

enum class anchoring { whole, start, none };

class re2_pattern {
 public:
  explicit re2_pattern(const std::string& pattern) : compiled_(pattern, RE2::Quiet) {}

  bool is_valid() const { return compiled_.ok(); }

  bounds match(std::string_view text, std::size_t from, anchoring how) const {
    std::vector<re2::StringPiece> groups(
        static_cast<std::size_t>(compiled_.NumberOfCapturingGroups()) + 1);
    bounds found;
    if (compiled_.Match({text.data(), text.size()}, from, text.size(),
                        how == anchoring::whole   ? RE2::ANCHOR_BOTH
                        : how == anchoring::start ? RE2::ANCHOR_START
                                                  : RE2::UNANCHORED,
                        groups.data(), static_cast<int>(groups.size())))
      for (const re2::StringPiece group : groups) {
        const long begin = group.data() != nullptr ? group.data() - text.data() : -1;
        found.insert(found.end(), {begin, begin + static_cast<long>(group.size())});
      }
    return found;
  }

 private:
  RE2 compiled_;
};

class pcre2_pattern {
 public:
  explicit pcre2_pattern(const std::string& pattern) {
    int code = 0;
    PCRE2_SIZE offset = 0;
    compiled_.reset(pcre2_compile(reinterpret_cast<PCRE2_SPTR>(pattern.data()), pattern.size(),
                                  PCRE2_UTF | PCRE2_DOLLAR_ENDONLY | PCRE2_ALT_CIRCUMFLEX, &code,
                                  &offset, nullptr));
    if (compiled_) data_.reset(pcre2_match_data_create_from_pattern(compiled_.get(), nullptr));
  }

  bool is_valid() const { return compiled_ != nullptr; }

  bounds match(std::string_view text, std::size_t from, anchoring how) const {
    const unsigned options = how == anchoring::whole   ? PCRE2_ANCHORED | PCRE2_ENDANCHORED
                             : how == anchoring::start ? PCRE2_ANCHORED
                                                       : 0;
    bounds found;
    if (pcre2_match(compiled_.get(), reinterpret_cast<PCRE2_SPTR>(text.data()), text.size(), from,
                    options, data_.get(), nullptr) > 0)
      for (unsigned i = 0; i != 2 * pcre2_get_ovector_count(data_.get()); ++i)
        found.push_back(static_cast<long>(pcre2_get_ovector_pointer(data_.get())[i]));
    return found;
  }

 private:
  std::unique_ptr<pcre2_code, void (*)(pcre2_code*)> compiled_{nullptr, pcre2_code_free};
  std::unique_ptr<pcre2_match_data, void (*)(pcre2_match_data*)> data_{nullptr,
                                                                       pcre2_match_data_free};
};

inline std::size_t next_character(std::string_view text, std::size_t at) {
  do ++at;
  while (at < text.size() && (text[at] & 0xC0) == 0x80);
  return at;
}

// The matches that are not empty.
template <class Pattern>
std::vector<bounds> all_matches(const Pattern& pattern, std::string_view text) {
  std::vector<bounds> all;
  for (std::size_t from = 0; from < text.size();) {
    const bounds found = pattern.match(text, from, anchoring::none);
    if (found.empty()) break;
    from = static_cast<std::size_t>(found[1]);
    if (found[0] != found[1])
      all.push_back(found);
    else
      from = next_character(text, from);
  }
  return all;
}

}  // namespace peers
