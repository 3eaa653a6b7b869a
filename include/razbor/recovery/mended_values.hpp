// The texts that actions get for tokens that are not whole in the input, so that they can still
// rely on each token's pattern.
#pragma once

#include <razbor/recovery/mended_trail.hpp>
#include <razbor/support/arena.hpp>
#include <deque>
#include <map>
#include <string>
#include <vector>

namespace razbor::detail {

// A text for each kind of token.
inline std::vector<std::string> samples_of(token_source& source) {
  std::vector<std::string> samples;
  for (token_index t = 0; t != source.lexical.tokens.size; ++t)
    samples.emplace_back(t >= first_user_token ? source.sample_of(t) : "");
  return samples;
}

// Where the text of a token goes that has had a quote put back. A value may outlive the parse, so
// if it could keep a view and there is no arena, it gets the token's sample instead.
struct mended_text_home {
  bool is_viewed_later = false;
  razbor::arena* lasting = nullptr;
};

class mended_values {
 public:
  // `samples` last for ever.
  mended_values(const std::vector<std::string>& samples, const std::vector<edit>& mends,
                mended_text_home home)
      : samples_(samples) {
    for (const edit& mend : mends) {
      if (mend.what == edit::sort::margin) continue;
      std::string_view& value = texts_[mend.token.begin] = samples[mend.token.kind];
      if (mend.what == edit::sort::malformed || mend.added.empty() ||
          (home.is_viewed_later && home.lasting == nullptr))
        continue;
      std::string& text = copies_.emplace_back(mend.token.text());
      text.insert(mend.what == edit::sort::opening ? 0 : text.size(), mend.added);
      value = home.lasting != nullptr ? home.lasting->copy(std::string_view(text))
                                      : std::string_view(text);
    }
  }

  RAZBOR_INLINE std::string_view of(token_index kind, std::string_view text) const {
    return RAZBOR_LIKELY(!text.empty() && texts_.empty()) ? text : look_up(kind, text);
  }

 private:
  RAZBOR_NOINLINE std::string_view look_up(token_index kind, std::string_view text) const {
    std::string_view found = text;
    if (text.empty() && kind < samples_.size())
      found = samples_[kind];
    else if (const auto mended = texts_.find(text.data()); mended != texts_.end())
      found = mended->second;
    return found.empty() ? text.substr(0, 0) : found;
  }

  const std::vector<std::string>& samples_;
  std::map<const char*, std::string_view> texts_;  // by where the token starts
  std::deque<std::string> copies_;
};

}  // namespace razbor::detail
