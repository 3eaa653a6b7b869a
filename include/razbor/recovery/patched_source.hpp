// Lets a parser that has its lexer fused in read a mended text. It has the members of
// `fused_source`, and adds one comparison to each. The lexer must have no state.
#pragma once

#include <razbor/recovery/mended_trail.hpp>
#include <razbor/recovery/mended_values.hpp>

namespace razbor::detail {

template <class Fused>
class patched_source : Fused {
 public:
  using position = const char*;

  struct bookmark {
    typename Fused::bookmark text;
    const token_patch* next;
    bool is_at_patch;
  };

  template <class List>
  explicit patched_source(const std::pair<List, std::string_view>& source)
      : Fused(source.second),
        values_(source.first.values),
        next_(source.first.patches.begin()),
        last_(source.first.patches.end()) {
    find_stop();
  }

  using Fused::begin_of, Fused::end_before, Fused::hold, Fused::release;

  position start() { return this->last_end_ == stop_ ? enter() : Fused::start(); }
  RAZBOR_INLINE bool at_end(position at) const {
    return is_at_patch_ ? next_->token.kind == end_token : Fused::at_end(at);
  }
  RAZBOR_INLINE bookmark save(position at) const { return {Fused::save(at), next_, is_at_patch_}; }
  RAZBOR_INLINE position restore(const bookmark& place) {
    next_ = place.next, is_at_patch_ = place.is_at_patch;
    return find_stop(), Fused::restore(place.text);
  }
  RAZBOR_INLINE std::string_view value_of(token_index kind, std::string_view text) const {
    return values_ != nullptr ? values_->of(kind, text) : text;
  }

  raw_token peek(position at) {
    return is_at_patch_ ? raw_token{next_->token.kind, at, end_of_patch(at)} : Fused::peek(at);
  }
  position advance(position at) {
    if (is_at_patch_) return pass_patch(at);
    return Fused::peek(at).end == stop_ ? (Fused::advance(at), enter()) : Fused::advance(at);
  }

  template <const auto& Row>
  RAZBOR_INLINE size_t predict(position at) {
    if (RAZBOR_UNLIKELY(is_at_patch_)) return Row.outcomes[next_->token.kind];
    return Fused::template predict<Row>(at);
  }

  template <token_index Token>
  RAZBOR_INLINE bool read(position& at, const char*& token_end) {
    if (RAZBOR_UNLIKELY(is_at_patch_)) {
      if (next_->token.kind != Token) return false;
      token_end = end_of_patch(at);
      return at = pass_patch(at), true;
    }
    if (!Fused::template read<Token>(at, token_end)) return false;
    if (RAZBOR_UNLIKELY(token_end == stop_)) at = enter();
    return true;
  }

 private:
  void find_stop() { stop_ = next_ != last_ ? this->begin_ + next_->mark.at : nullptr; }
  const char* end_of_patch(position at) const { return at + next_->token.text().size(); }

  // A made-up token stands at the next real one.
  RAZBOR_NOINLINE position enter() { return is_at_patch_ = true, next_->next_text; }

  RAZBOR_NOINLINE position pass_patch(position at) {
    if (next_->token.kind == end_token) return at;
    if (next_->token.begin != next_->token.end) this->last_end_ = next_->token.end;
    const char* const after = this->begin_ + next_++->after.at;
    is_at_patch_ = false;
    find_stop();
    return after == stop_ ? enter() : this->skip(after);
  }

  const mended_values* values_;
  const token_patch* next_;
  const token_patch* last_;
  const char* stop_ = nullptr;  // the end of the token before the next patch
  bool is_at_patch_ = false;
};

// What an input offers an engine that could fuse its lexer.
struct patching {
  template <class Fused>
  using source = patched_source<Fused>;
};

}  // namespace razbor::detail
