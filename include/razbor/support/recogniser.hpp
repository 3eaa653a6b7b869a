// What recovery needs of an engine: to try any token on any earlier configuration.
#pragma once

#include <razbor/support/shared_stacks.hpp>
#include <razbor/support/token_set.hpp>
#include <string_view>

namespace razbor::detail {

// All that a recogniser knows after some tokens; 0 if they cannot begin a valid input.
using configuration = stack_index;

// It remembers its moves. Real input meets the same few configurations over and over, so a token
// mostly costs one look-up, whatever the engine.
class recogniser {
 public:
  recogniser() = default;
  recogniser(const recogniser&) = delete;
  recogniser& operator=(const recogniser&) = delete;
  virtual ~recogniser() = default;

  virtual configuration start() = 0;
  // The open parts of the preferred reading.
  virtual stack_index stack_of(configuration known) = 0;
  // No less than the levels of nesting that need memory.
  virtual size_t depth_of(configuration known) const = 0;
  // Adds a short run of tokens that may end the input, but stops once there are `limit`.
  virtual void complete(configuration from, buffer<token_index>& tokens, size_t limit) = 0;

  // Taking `end_token` succeeds if the input may end. A made-up token has no `text`.
  RAZBOR_INLINE configuration take(configuration from, token_index token,
                                   std::string_view text = {}) {
    move& known = moves_.data[(size_t{from} * 67 + token) % move_count];
    if (RAZBOR_LIKELY(known.from == from && known.token == token)) return known.to;
    return learn(known, from, token, text);
  }

  // Whether it is time for `keep_only`.
  bool is_crowded() const { return stacks.size() > crowd_; }
  void keep_only(view<configuration*> live) {
    stacks.keep_only(live);
    crowd_ = 2 * stacks.size() + least_crowd;
    for (move& known : moves_) known = {};
  }

  shared_stacks stacks;
  size_t steps = 0;
  size_t deepest = 0;            // of all configurations so far
  bool resumed_reports = false;  // a `take` has passed razbor::resume_reports

 protected:
  virtual configuration advance(configuration from, token_index token, std::string_view text) = 0;

  bool has_read_text_ = false;  // the move being made depends on more than the token's kind

 private:
  struct move {
    configuration from;
    configuration to;
    token_index token;
  };
  static constexpr size_t move_count = 4096;
  static constexpr size_t least_crowd = 1 << 15;

  RAZBOR_NOINLINE configuration learn(move& known, configuration from, token_index token,
                                      std::string_view text) {
    if (from == 0 || token == unreadable_token) return 0;
    const bool resumed_before = resumed_reports;
    resumed_reports = has_read_text_ = false;
    const configuration to = advance(from, token, text);
    if (!resumed_reports && !has_read_text_) known = {from, to, token};
    resumed_reports = resumed_reports || resumed_before;
    if (to != 0 && depth_of(to) > deepest) deepest = depth_of(to);
    return to;
  }

  buffer<move> moves_ = buffer<move>(move_count);
  size_t crowd_ = least_crowd;
};

}  // namespace razbor::detail
