// What recovery needs of an engine: to try any token on any earlier configuration.
#pragma once

#include <razbor/support/shared_stacks.hpp>
#include <razbor/support/token_set.hpp>
#include <string_view>
#include <unordered_map>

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

  // For long valid stretches, moves are also kept as a table, with a row for each configuration. A
  // token then costs one addition and one load. Rows are named by their offsets.
  using row_offset = std::uint32_t;

  // It may forget all other rows.
  RAZBOR_NOINLINE row_offset row_of(configuration known, size_t token_count) {
    if (rows_.size > row_memory) forget_rows();
    const auto [found, is_new] =
        row_offsets_.try_emplace(known, static_cast<row_offset>(rows_.size + 1));
    for (size_t i = 0; is_new && i <= token_count; ++i) rows_.push(i == 0 ? known : 0);
    return found->second;
  }
  // By row and token: the next row, or 0 if `learn_row` must tell. `row_of` moves it.
  const row_offset* rows() const { return rows_.data; }
  configuration configuration_of(row_offset row) const { return rows_.data[row - 1]; }

  // 0 if the token does not fit.
  RAZBOR_NOINLINE row_offset learn_row(row_offset from, token_index token, std::string_view text,
                                       size_t token_count) {
    has_read_text_ = false;
    const configuration to = take(configuration_of(from), token, text);
    if (to == 0) return 0;
    const bool is_kept = !has_read_text_ && rows_.size <= row_memory;
    const row_offset next = row_of(to, token_count);
    if (is_kept) rows_.data[from + token] = next;
    return next;
  }

  // Whether it is time for `keep_only`.
  bool is_crowded() const { return stacks.size() > crowd_; }
  void keep_only(view<configuration*> live) {
    stacks.keep_only(live);
    crowd_ = 2 * stacks.size() + least_crowd;
    for (move& known : moves_) known = {};
    forget_rows();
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
  static constexpr size_t row_memory = 1 << 18;

  void forget_rows() { rows_.size = 0, row_offsets_.clear(); }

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
  buffer<row_offset> rows_;
  std::unordered_map<configuration, row_offset> row_offsets_;
  size_t crowd_ = least_crowd;
};

}  // namespace razbor::detail
