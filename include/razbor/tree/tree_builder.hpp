// Builds a tree from tokens and reductions in postorder, which is how every engine finds them, and
// then turns it into preorder where it lies.
//
// Engines speak to it, and to the sender of events, through these:
//
//   mark mark_at(next)           a rule may start here, before the token at `next`
//   enter(production, mark)      one does; only top-down engines know
//   token(taken)
//   mark reduce(production, mark)    all since the mark is a node; gives the mark of that
//   goes_on()                    false if the parse must stop
#pragma once

#include <razbor/lexer/stages.hpp>
#include <razbor/support/temporary_text.hpp>
#include <razbor/tree/skipped_text.hpp>
#include <razbor/tree/tree.hpp>

namespace razbor::detail {

struct tree_names_stage : stage<tree_names, model_stage, lexicon_stage> {
  static constexpr tree_names compute(const model& grammar, const lexicon& lexical, arena& memory) {
    buffer<chars> productions(1);
    for (const rule_definition& rule : grammar.syntax.rules)
      for_each_production(grammar.syntax, rule.root,
                          [&](node_index) { productions.push(rule.name); });
    return {memory.keep(productions), lexical.labels};
  }
};

// Skipped text goes into the outermost rule that has it between two tokens, or else the root. It is
// logged just before the token that follows it, and each reduction leaves out what lies at its
// edges.
class tree_builder {
 public:
  using mark_type = size_t;

  constexpr tree_builder(std::string_view input, const tree_names& names)
      : input_(input), covered_(input.data()), names_(names) {
    if (std::uint64_t{input.size()} >> (64 - tree_entry::place_shift) != 0) tree_entries::run_out();
  }

  static constexpr void keep_grammar(const tree& made, const keep_alive& owner) {
    made.storage().grammar = owner;
  }
  static constexpr void keep_text(const tree& made, const keep_alive& owner) {
    made.storage().text = owner;
  }

  // For a sentence that is not the whole input.
  constexpr void end_at(const char* end) { input_ = input_.substr(0, offset_of(end)); }

  RAZBOR_INLINE constexpr size_t mark() const { return log_.size(); }
  RAZBOR_INLINE constexpr size_t mark_at(const char*) const { return log_.size(); }
  static constexpr void enter(size_t, size_t) {}
  static constexpr bool goes_on() { return true; }

 protected:
  template <bool HasEmptyTokens>
  RAZBOR_INLINE constexpr size_t add_rule(size_t production, size_t start) {
    const tree_entry* first = log_.first + start;
    while (first != log_.next && first->is_skipped()) ++first;
    const size_t unskipped = static_cast<size_t>(first - log_.first);
    if (RAZBOR_UNLIKELY(first != log_.next &&
                        (first->is_rule() || (HasEmptyTokens && loose_ != unlimited))))
      start = trim_edges(unskipped);
    else
      start = unskipped;
    push(tree_entry::make(tree_node_kind::rule, production, 0, log_.size() - start));
    return start;
  }

  template <class Gaps>
  RAZBOR_INLINE constexpr void add_token(Gaps& gaps, const raw_token& taken) {
    if (Gaps::has_empty_tokens && RAZBOR_UNLIKELY(taken.begin == taken.end)) {
      if (loose_ == unlimited && covered_ < taken.begin) loose_ = log_.size();
      cover(gaps, taken.begin);
    } else {
      cover(gaps, taken.begin);
      gaps.settle(covered_ = taken.end);
      if constexpr (Gaps::has_empty_tokens) loose_ = unlimited;
    }
    add_leaf(tree_node_kind::token, taken.kind, taken.begin, taken.end);
  }

  template <class Gaps>
  constexpr tree finish_with(Gaps& gaps) {
    const char* const end = input_.data() + input_.size();
    const size_t production = (--log_.next)->symbol();
    if (trimmed_.size_after == log_.size()) restore_edges();
    if (covered_ > end) take_back(loose_, input_.size());
    gaps.finish(end);
    cover(gaps, end);
    push(tree_entry::make(tree_node_kind::rule, production, 0, log_.size()));
    push(tree_entry::make(tree_node_kind::skipped, 0, input_.size(), 0));
    to_preorder(--log_.next);
    if (log_.capacity() / 2 > log_.size() + 64) log_.set_capacity(log_.size() + 1);
    return {input_, names_, log_};
  }

 private:
  constexpr size_t offset_of(const char* p) const { return static_cast<size_t>(p - input_.data()); }

  RAZBOR_INLINE constexpr void push(const tree_entry& entry) {
    if (RAZBOR_UNLIKELY(log_.next == log_.limit)) grow();
    *log_.next++ = entry;
  }

  // Guesses the whole from the part that is read, so that there is little to move.
  RAZBOR_NOINLINE constexpr void grow() {
    const size_t size = log_.size();
    if (size == 0) return log_.set_capacity(input_.size() < 2000 ? input_.size() + 16 : 2016);
    const size_t eighths = 9 * (input_.size() / 16 + 1) / (offset_of(covered_) / 16 + 1);
    log_.set_capacity(size / 8 * (eighths < 12 ? 12 : eighths > 256 ? 256 : eighths) + 16);
  }

  RAZBOR_INLINE constexpr void add_leaf(tree_node_kind kind, size_t symbol, const char* begin,
                                        const char* end) {
    push(tree_entry::make(kind, symbol, offset_of(begin), static_cast<size_t>(end - begin)));
  }

  template <class Gaps>
  RAZBOR_INLINE constexpr void cover(Gaps& gaps, const char* end) {
    while (covered_ < end) {
      const token_match blank = gaps.piece(covered_, end);
      add_leaf(tree_node_kind::skipped, blank.kind, covered_, blank.end);
      covered_ = blank.end;
    }
  }

  // For a rule that starts with empty rules, or ends with empty tokens such as dedent. Gives its
  // new start.
  RAZBOR_NOINLINE constexpr size_t trim_edges(size_t start) {
    tree_entry* const log = log_.first;
    size_t skipped = start;
    while (skipped != log_.size() && log[skipped].is_rule()) ++skipped;
    size_t token = skipped;
    while (token != log_.size() && log[token].is_skipped()) ++token;
    rotate(start, skipped, token);
    trimmed_ = {start, start + (token - skipped), token, loose_, unlimited, covered_, 0};
    if (loose_ == skipped && skipped != token) loose_ = start;
    start = trimmed_.middle;
    if (loose_ != unlimited) {
      trimmed_.tail = loose_ > start ? loose_ : start;
      tail_.size = 0;
      tail_.append(log + trimmed_.tail, log_.size() - trimmed_.tail);
      take_back(trimmed_.tail, 0);
      if (loose_ >= start) loose_ = unlimited;
    }
    trimmed_.size_after = log_.size();
    return start;
  }

  // Only at the end is a rule known to be the root, which keeps its edges.
  constexpr void restore_edges() {
    if (trimmed_.tail != unlimited) {
      log_.next = log_.first + trimmed_.tail;
      for (const tree_entry& entry : tail_) *log_.next++ = entry;
    }
    rotate(trimmed_.start, trimmed_.middle, trimmed_.end);
    loose_ = trimmed_.loose;
    covered_ = trimmed_.covered;
  }

  // Drops the skipped text from entry `from` and offset `least` on, to be logged again later.
  constexpr void take_back(size_t from, size_t least) {
    if (from > log_.size()) return;
    tree_entry* kept = log_.first + from;
    for (const tree_entry* each = kept; each != log_.next; ++each)
      if (!each->is_skipped() || each->begin() < least)
        *kept++ = *each;
      else if (kept == each)
        covered_ = input_.data() + each->begin();
    log_.next = kept;
  }

  constexpr void rotate(size_t first, size_t middle, size_t end) {
    if (first != middle && middle != end)
      reverse(first, middle), reverse(middle, end), reverse(first, end);
  }
  constexpr void reverse(size_t first, size_t end) {
    for (; first + 1 < end; ++first) {
      const tree_entry last = log_.first[--end];
      log_.first[end] = log_.first[first];
      log_.first[first] = last;
    }
  }

  // A node moves up by its depth, less the nodes under it. Going backwards, its place is free by
  // the time that those are done. What has no text stands where the next text does.
  RAZBOR_NOINLINE static constexpr void to_preorder(tree_entry* log, size_t count, size_t size) {
    struct open_rule {
      std::uint64_t label;
      std::uint32_t extent;
      std::uint32_t parent;
      size_t parent_first;
    };
    small_stack<open_rule, 64> open;
    std::uint64_t place = std::uint64_t{size} << tree_entry::place_shift;
    std::uint32_t parent = 0;
    size_t first = unlimited;  // of the nodes under `parent`, in postorder
    tree_entry* moved = log;
    for (size_t i = count; i-- != 0;) {
      const tree_entry entry = log[i];
      if (entry.is_rule() && entry.extent != 0) {
        open.push({entry.head, entry.extent, parent, first});
        first = i - entry.extent;
        parent = static_cast<std::uint32_t>(moved++ - log) + static_cast<std::uint32_t>(first);
        continue;
      }
      if (RAZBOR_LIKELY(entry.extent != 0)) place = entry.head - entry.label();
      moved[i] = {place | entry.label(), entry.extent, parent};
      while (i == first) {
        const open_rule done = open.pop();
        (--moved)[i] = {place | done.label, done.extent, parent = done.parent};
        first = done.parent_first;
      }
    }
  }
  constexpr void to_preorder(const tree_entry* end) {
    to_preorder(log_.first, static_cast<size_t>(end - log_.first), input_.size());
  }

  // What `trim_edges` did last.
  struct trimming {
    size_t start, middle, end;
    size_t loose;
    size_t tail;
    const char* covered;
    size_t size_after;
  };

  tree_entries log_;
  std::string_view input_;
  const char* covered_;
  const tree_names& names_;
  size_t loose_ = unlimited;  // the first skipped entry that only empty tokens have followed
  trimming trimmed_{0, 0, 0, 0, 0, nullptr, unlimited};
  buffer<tree_entry> tail_;
};

template <class Gaps>
class tree_builder_with : public tree_builder {
 public:
  template <class Given>
  constexpr tree_builder_with(std::string_view input, const tree_names& names, const Given& given)
      : tree_builder(input, names), gaps_(input, given) {}

  RAZBOR_INLINE constexpr void token(const raw_token& taken = {}) {
    add_token(gaps_, gaps_.take(taken));
  }
  RAZBOR_INLINE constexpr size_t reduce(size_t production, size_t start) {
    return add_rule<Gaps::has_empty_tokens>(production, start);
  }
  constexpr tree finish() { return finish_with(gaps_); }

 private:
  Gaps gaps_;
};

template <class Reader>
using tree_builder_for = tree_builder_with<gaps_beside<Reader>>;

// Gives `parse(view)`, a result whose tree keeps the text.
template <temporary_string Text, class Parse>
constexpr result<tree> parse_temporary_tree(Text&& input, Parse parse) {
  const kept_text kept(static_cast<Text&&>(input));
  result<tree> parsed = parse(kept.text);
  if (parsed.has_value()) tree_builder::keep_text(parsed.value(), kept.owner);
  return parsed;
}

}  // namespace razbor::detail
