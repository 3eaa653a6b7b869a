// The tokens that recovery has taken. It keeps the last few hundred, for repairs to go back over,
// and of the others only those that the lexer would not give again by itself.
#pragma once

#include <razbor/recovery/token_source.hpp>
#include <algorithm>

namespace razbor::detail {

// Names a place among the tokens. Those without text leave `at` as it is, and are counted.
struct trail_mark {
  size_t at;
  size_t repeat;

  trail_mark moved_to(size_t next) const { return {next, next == at ? repeat + 1 : 0}; }
  friend auto operator<=>(const trail_mark&, const trail_mark&) = default;
};

// A token to give at `mark`, in place of whatever the lexer finds there.
struct token_patch {
  trail_mark mark;
  raw_token token;
  reading_place after;
  const char* next_text;  // where the next token with any text begins
};

class mended_trail {
 public:
  static constexpr size_t stride = 256;

  explicit mended_trail(token_source& source)
      : now{source.start(), source.parser.start()}, source_(source), parser_(source.parser) {
    bases_.push_back({now, 0, {}, 0});
  }

  // Its place may be moved at will. The next token then counts as a patch.
  standing now;

  // Whether `back` tokens have been taken. The rest need that.
  bool reaches(size_t back) {
    while (back > steps_.size() && bases_.size() != 1) recall();
    return back <= steps_.size();
  }
  const raw_token& behind(size_t back) const { return steps_[steps_.size() - back].token; }
  const standing& before(size_t back) const {
    return back != steps_.size() ? steps_[steps_.size() - back - 1].after : bases_.back().start;
  }
  standing at(size_t back) const { return back != 0 ? before(back) : now; }

  // How many of the last tokens are as the lexer gave them, up to `limit`.
  size_t untouched(size_t limit) const {
    size_t count = 0;
    while (count != (std::min)(limit, steps_.size()) && !is_displaced() &&
           !steps_[steps_.size() - count - 1].is_patch)
      ++count;
    return count;
  }
  // Whether going further back than that needs `reaches`.
  bool is_all_at_hand(size_t count) const { return count == steps_.size(); }
  bool is_displaced() const { return now.place != before(0).place; }

  // False if the parser does not take it.
  bool put(const raw_token& token, reading_place after, bool is_patch) {
    const bool has_text = token.kind != source_.lexical.error_symbol && token.kind < token_limit;
    const configuration reached =
        parser_.take(now.parsed, token.kind, has_text ? token.text() : "");
    if (reached != 0) add(token, {after, reached}, is_patch || is_displaced());
    return reached != 0;
  }
  // Lets the engine go no further.
  void end_here() {
    const char* const end = source_.text.data() + source_.text.size();
    add({unreadable_token, end, end}, now, true);
  }
  void stretch_last(const char* end) { steps_.back().token.end = end; }

  // Takes tokens from the parser, and leaves the place as it is.
  void give_up(size_t count) {
    now.parsed = before(count).parsed;
    steps_.resize(steps_.size() - count);
  }

  void go_back(size_t count) { give_up(count), now = before(0); }

  // Goes on at the lexer's speed, and stops a stride or two before the next error or the end, or
  // once the parser is deeper than `depth`. Call it after a token; it is false if that had no text.
  bool hurry(size_t depth) {
    if (mark().repeat != 0 || behind(1).begin == behind(1).end) return false;
    if (steps_.size() > 4 * stride) retire(steps_.size() - 2 * stride);
    standing ahead = now;
    bracket_stack open = open_brackets();
    base last{now, 0, {}, 0};
    for (size_t strides = 0; parser_.deepest <= depth; ++strides) {
      if (parser_.is_crowded()) collect({&ahead.parsed, &last.start.parsed});
      last.start = ahead, last.open = open;
      if (!source_.run(ahead, open, stride)) break;
      if (strides == 0) continue;
      if (strides == 1) retire(steps_.size());
      move_base(last);
      now = last.start;
    }
    return true;
  }

  void tidy() {
    if (parser_.is_crowded()) collect({});
  }

  bracket_stack open_brackets() const {
    bracket_stack open = bases_.back().open;
    for (const step& each : steps_)
      if (each.token.kind < token_limit) source_.note_bracket(open, each.token);
    return open;
  }

  std::vector<token_patch> patches() const {
    std::vector<token_patch> all = patches_;
    add_patches(steps_.size(), all);
    return all;
  }

 private:
  struct step {
    raw_token token;
    standing after;
    size_t repeat;  // of the mark after it
    bool is_patch;
  };
  // From which the tokens can be taken again.
  struct base {
    standing start;
    size_t repeat;
    bracket_stack open;
    size_t patch_count;

    trail_mark mark() const { return {start.place.at, repeat}; }
  };
  static constexpr size_t base_distance = 1 << 16;

  trail_mark mark_before(size_t index) const {
    return index != 0 ? trail_mark{steps_[index - 1].after.place.at, steps_[index - 1].repeat}
                      : bases_.back().mark();
  }
  trail_mark mark() const { return mark_before(steps_.size()); }

  void add(const raw_token& token, const standing& after, bool is_patch) {
    steps_.push_back({token, after, mark().moved_to(after.place.at).repeat, is_patch});
    now = after;
  }

  void add_patches(size_t count, std::vector<token_patch>& into) const {
    for (size_t i = 0, text = 0; i != count; ++i) {
      if (!steps_[i].is_patch) continue;
      for (text = (std::max)(text, i);
           text != steps_.size() && steps_[text].token.begin == steps_[text].token.end;)
        ++text;
      into.push_back({mark_before(i), steps_[i].token, steps_[i].after.place,
                      text != steps_.size() ? steps_[text].token.begin
                                            : source_.text.data() + source_.text.size()});
    }
  }

  void retire(size_t count) {
    if (count == 0) return;
    add_patches(count, patches_);
    base next{steps_[count - 1].after, steps_[count - 1].repeat, bases_.back().open, 0};
    for (size_t i = 0; i != count; ++i)
      if (steps_[i].token.kind < token_limit) source_.note_bracket(next.open, steps_[i].token);
    steps_.erase(steps_.begin(), steps_.begin() + static_cast<std::ptrdiff_t>(count));
    move_base(next);
  }

  // Only error rules and panic mode go far back, and they find a base every so many bytes.
  void move_base(const base& next) {
    if (bases_.size() == 1 ||
        bases_.back().start.place.at - bases_[bases_.size() - 2].start.place.at > base_distance)
      bases_.push_back(next);
    else
      bases_.back() = next;
    bases_.back().patch_count = patches_.size();
  }

  // Takes again the tokens between the last two bases.
  void recall() {
    const standing kept = now;
    const bool has_resumed = parser_.resumed_reports;
    std::vector<step> later;
    later.swap(steps_);
    const trail_mark goal = bases_.back().mark();
    bases_.pop_back();
    now = bases_.back().start;
    for (size_t patch = bases_.back().patch_count; mark() < goal;) {
      if (patch != patches_.size() && patches_[patch].mark == mark()) {
        put(patches_[patch].token, patches_[patch].after, true), ++patch;
      } else if (const lexed_token found = source_.next(now);
                 !put(found.token, found.after, false)) {
        break;
      }
    }
    patches_.resize(bases_.back().patch_count);
    steps_.insert(steps_.end(), later.begin(), later.end());
    now = kept, parser_.resumed_reports = has_resumed;
  }

  void collect(std::vector<configuration*> live) {
    live.push_back(&now.parsed);
    for (step& each : steps_) live.push_back(&each.after.parsed);
    for (base& each : bases_) live.push_back(&each.start.parsed);
    parser_.keep_only({live.data(), live.size()});
  }

  token_source& source_;
  recogniser& parser_;
  std::vector<base> bases_;  // `steps_` start at the last
  std::vector<step> steps_;
  std::vector<token_patch> patches_;  // before those
};

}  // namespace razbor::detail
