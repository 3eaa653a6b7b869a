// A mended text as the input of an engine: the grammar's own lexer reads it again, and each patch
// steps in at its place. So the memory follows the repairs, and not the text.
#pragma once

#include <razbor/bottom_up/lr_trial.hpp>
#include <razbor/parse/input.hpp>
#include <razbor/recovery/mended_trail.hpp>
#include <razbor/recovery/mended_values.hpp>
#include <razbor/recovery/running_lexer.hpp>

namespace razbor::detail {

// All that a reader needs, beside the input.
struct patch_list {
  std::string_view text;
  view<token_patch> patches;
  const mended_values* values;  // null unless actions run
  const token_tables* tables;   // these are null for the user's own tokens
  const steering_tables* steering;
  const saved_memories* memories;
};

// Finds the patch for each token in turn.
class patch_follower {
 public:
  patch_follower(const patch_list& list, size_t start) : list_(list), mark_{start, 0} {}

  std::string_view value_of(token_index kind, std::string_view text) const {
    return list_.values != nullptr ? list_.values->of(kind, text) : text;
  }

 protected:
  RAZBOR_INLINE bool is_at_patch() const {
    return next_ != list_.patches.size && list_.patches.data[next_].mark == mark_;
  }
  const token_patch& patch() const { return list_.patches[next_]; }

  // A made-up token lies at the end of the one before. For actions it lies at the next real one,
  // or a span that starts with it would take in the blanks and deleted tokens between them.
  raw_token patched(bool for_actions) const {
    const raw_token& token = patch().token;
    if (!for_actions || token.begin != token.end || token.kind < first_user_token) return token;
    return {token.kind, patch().next_text, patch().next_text};
  }

  patch_list list_;
  trail_mark mark_;
  size_t next_ = 0;
};

// `Lexer` has `next(on_skipped)`, `progress()` and `jump(patch, on_skipped)`.
template <class Lexer>
class mended_reader : public patch_follower {
 public:
  template <class Given>
  explicit mended_reader(const std::pair<patch_list, Given>& source)
      : patch_follower(source.first, 0), lexer_(source.first, source.second) {
    mark_.at = lexer_.progress();
  }

  template <class OnSkipped = ignore_skipped>
  RAZBOR_INLINE raw_token next(OnSkipped on_skipped = {}) {
    if (RAZBOR_UNLIKELY(is_at_patch())) return next_patched(on_skipped);
    const raw_token token = lexer_.next(on_skipped);
    mark_ = mark_.moved_to(lexer_.progress());
    return token;
  }

  // For the LR machine, which also obeys forced reductions.
  RAZBOR_INLINE raw_token next_move() {
    return RAZBOR_UNLIKELY(is_at_patch()) ? take_patch(ignore_skipped{}) : next();
  }

  static error explain(std::string_view input, const raw_token&) {
    return error_access::make(error_kind::unreadable_token, input, {input.size(), input.size()},
                              {});
  }

 private:
  template <class OnSkipped>
  RAZBOR_NOINLINE raw_token take_patch(OnSkipped on_skipped) {
    const raw_token token = patched(std::is_same_v<OnSkipped, ignore_skipped>);
    // Where mending has stopped, the parse must not seem complete.
    if (token.kind == unreadable_token)
      return {std::exchange(has_stopped_, true) ? end_token : token.kind, token.begin, token.end};
    lexer_.jump(patch(), on_skipped);
    return ++next_, mark_ = mark_.moved_to(lexer_.progress()), token;
  }
  template <class OnSkipped>
  RAZBOR_NOINLINE raw_token next_patched(OnSkipped on_skipped) {
    raw_token token = take_patch(on_skipped);
    while (token.kind >= forced_reduction) token = take_patch(on_skipped);
    return token;
  }

  Lexer lexer_;
  bool has_stopped_ = false;
};

template <class Scanner>
class patched_text {
 public:
  patched_text(const patch_list& list, std::string_view text)
      : lexer_(*list.tables, text), scanner_(make_scanner(list)), memories_(list.memories) {}

  size_t progress() const { return lexer_.offset(); }

  template <class OnSkipped>
  RAZBOR_INLINE raw_token next(OnSkipped on_skipped) {
    if constexpr (std::is_same_v<OnSkipped, ignore_skipped> && requires {
                    requires Scanner::tables().is_stateless();
                    Scanner::skipping;
                  }) {
      return scanner_.template next<false>(lexer_.at, lexer_.end);
    } else {
      const raw_token token =
          lexer_.look([this](size_t condition,
                             const char* p) { return scanner_.scan(condition, p, lexer_.end); },
                      on_skipped);
      return lexer_.take(token), token;
    }
  }

  template <class OnSkipped>
  void jump(const token_patch& patch, [[maybe_unused]] OnSkipped on_skipped) {
    const char* const goal = lexer_.input + patch.after.at;
    // Comments among deleted tokens keep their names in a tree.
    if constexpr (!std::is_same_v<OnSkipped, ignore_skipped>)
      for (table_scanner slow(*lexer_.tables, lexer_.input); lexer_.at < goal;) {
        const token_match found = slow.scan(lexer_.condition(), lexer_.at, goal);
        if (lexer_.tables->effects[found.kind].skipped)
          on_skipped(raw_token{found.kind, lexer_.at, found.end});
        lexer_.at = lexer_.at == patch.token.begin && patch.token.end > found.end ? patch.token.end
                    : found.end != lexer_.at                                      ? found.end
                                                                                  : lexer_.at + 1;
      }
    lexer_.at = goal;
    if (!lexer_.tables->is_stateless()) memories_->restore(patch.after.memory, lexer_.memory);
  }

 private:
  static Scanner make_scanner(const patch_list& list) {
    if constexpr (std::is_same_v<Scanner, table_scanner>)
      return {*list.tables, list.text.data()};
    else
      return Scanner(list.text.data());
  }

  running_lexer lexer_;
  Scanner scanner_;
  const saved_memories* memories_;
};

template <class Reader>
class patched_tokens {
 public:
  template <class Given>
  patched_tokens(const patch_list&, const Given& given) : reader_(given) {}

  size_t progress() const { return count_; }

  template <class OnSkipped>
  raw_token next(OnSkipped on_skipped) {
    const raw_token token = reader_.next(on_skipped);
    return count_ += token.kind != end_token ? 1 : 0, token;
  }
  template <class OnSkipped>
  void jump(const token_patch& patch, OnSkipped on_skipped) {
    while (count_ < patch.after.at && next(on_skipped).kind != end_token) {
    }
  }

 private:
  Reader reader_;
  size_t count_ = 0;
};

// For razbor::directed. The engine steers as ever, and may read one stretch in several ways.
class mended_steered_reader : public steered_reader, public patch_follower {
 public:
  static constexpr bool streams = false;

  explicit mended_steered_reader(const std::pair<patch_list, std::string_view>& source)
      : steered_reader(*source.first.tables, *source.first.steering, source.second),
        patch_follower(source.first, offset_of(position())) {}

  template <class Allows>
  raw_token look(Allows allows) {
    return is_at_patch() ? patched(list_.values != nullptr) : steered_reader::look(allows);
  }

  void take(const raw_token& token) {
    if (is_at_patch()) {
      lexer_memory memory(tables());
      if (!tables().is_stateless()) list_.memories->restore(patch().after.memory, memory);
      jump(token, pointer_to(patch().after.at), memory);
    } else {
      steered_reader::take(token);
    }
    move_to(mark_.moved_to(offset_of(position())));
  }

  // There are no counts and no errors to explain, so those fields are free for the mark.
  bookmark save() {
    bookmark place = steered_reader::save();
    return place.bracket = mark_.at, place.unmet = mark_.repeat, place;
  }
  void restore(bookmark place) {
    move_to({place.bracket, place.unmet});
    place.bracket = place.unmet = 0;
    steered_reader::restore(place);
  }

  error explain(word* expected) {
    if (!is_at_patch()) return steered_reader::explain(expected);
    const size_t at = offset_of(patch().token.begin);
    return error_access::make(error_kind::unreadable_token, list_.text, {at, at}, {});
  }

 private:
  void move_to(trail_mark mark) {
    mark_ = mark;
    while (next_ != 0 && list_.patches[next_ - 1].mark >= mark) --next_;
    while (next_ != list_.patches.size && patch().mark < mark) ++next_;
  }
};

template <bool IsDirected, class Scanner>
using mended_text_reader =
    std::conditional_t<IsDirected, mended_steered_reader, mended_reader<patched_text<Scanner>>>;

struct mended_texts : texts_in_input {
  const mended_values* values;

  RAZBOR_INLINE std::string_view value_of(token_index kind, std::string_view text) const {
    return values != nullptr ? values->of(kind, text) : text;
  }
  template <class Entry>
  std::string_view text_of(session& run, const Entry& token, token_index kind) const {
    return value_of(kind, run.text_of(token.mark));
  }
};

// Any input, with errors of actions collected instead of ending the parse.
template <class Input>
struct lenient_input : Input {
  buffer<error>* faults;
  void prepare(session& run) const { run.faults = faults; }
};

template <class FastReader, class PlainReader, class Given>
struct mended_input : plain_input {
  static constexpr bool is_text = false;
  using fast_reader = FastReader;
  using plain_reader = PlainReader;
  using token_texts = mended_texts;

  std::string_view text;
  std::pair<patch_list, Given> source;

  const auto& for_reader() const { return source; }
  mended_texts texts() const { return {{}, source.first.values}; }
};

}  // namespace razbor::detail
