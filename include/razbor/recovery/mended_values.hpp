// The texts that actions get for tokens that are not whole in the input, so that they can still
// rely on each token's pattern.
#pragma once

#include <razbor/recovery/mended_trail.hpp>
#include <map>
#include <string>

namespace razbor::detail {

class mended_values {
 public:
  mended_values(token_source& source, view<token_patch> patches, const std::vector<edit>& mends) {
    for (const token_patch& each : patches)
      if (const token_index kind = each.token.kind;
          kind < source.lexical.tokens.size && each.token.begin == each.token.end)
        samples_.try_emplace(kind, source.sample_of(kind));
    for (const edit& mend : mends) {
      if (mend.what == edit::sort::margin) continue;
      std::string& text = texts_[mend.token.begin] = mend.token.text();
      if (mend.what == edit::sort::malformed || mend.added.empty())
        text = source.sample_of(mend.token.kind);
      else
        text.insert(mend.what == edit::sort::opening ? 0 : text.size(), mend.added);
    }
  }

  RAZBOR_INLINE std::string_view of(token_index kind, std::string_view text) const {
    return RAZBOR_LIKELY(!text.empty() && texts_.empty()) ? text : look_up(kind, text);
  }

 private:
  // Each byte twice. The commonest samples lie here, and so last for ever.
  struct byte_pairs {
    char bytes[512];
    constexpr byte_pairs() : bytes() {
      for (size_t i = 0; i != sizeof bytes; ++i) bytes[i] = static_cast<char>(i / 2);
    }
  };

  RAZBOR_NOINLINE std::string_view look_up(token_index kind, std::string_view text) const {
    static constexpr byte_pairs pairs;
    const std::string* found = nullptr;
    if (const auto sample = samples_.find(kind); text.empty() && sample != samples_.end())
      found = &sample->second;
    if (const auto mended = texts_.find(text.data()); !text.empty() && mended != texts_.end())
      found = &mended->second;
    if (found == nullptr || found->empty()) return found != nullptr ? text.substr(0, 0) : text;
    if (found->size() > 2 || found->front() != found->back()) return *found;
    return {pairs.bytes + 2 * size_t{byte_at(found->data())}, found->size()};
  }

  std::map<token_index, std::string> samples_;
  std::map<const char*, std::string> texts_;  // by where the token starts
};

}  // namespace razbor::detail
