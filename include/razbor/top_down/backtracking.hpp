// What an engine keeps while it tries alternatives: a trail of what it did, and a packrat memo.
#pragma once

#include <razbor/support/buffer.hpp>
#include <razbor/support/chunked_buffer.hpp>
#include <razbor/support/word_table.hpp>

namespace razbor::detail {

// Numbers that a successful attempt leaves behind. A memoised stretch moves to an archive and
// leaves a reference, so that repeating it takes one step.
class trail {
 public:
  constexpr size_t size() const { return items_.size; }
  constexpr void add(size_t value) { items_.push(2 * value); }
  constexpr void truncate(size_t size) { items_.size = size; }
  constexpr void forget_archive() { archive_.size = segments_.size = 0; }

  // Moves the items from `from` on to the archive, and gives where they begin there.
  constexpr size_t archive(size_t from) {
    const size_t begin = archive_.size;
    archive_.append(items_.data + from, items_.size - from);
    items_.size = from;
    return begin;
  }

  // A reference to the archive from `begin` to its present end; 0 if that is empty.
  constexpr size_t reference_from(size_t begin) {
    if (begin == archive_.size) return 0;
    segments_.push({begin, archive_.size});
    return 2 * segments_.size - 1;
  }
  constexpr void add_reference(size_t reference) {
    if (reference != 0) items_.push(reference);
  }

  constexpr void start_reading() { next_ = reading_.size = 0; }
  constexpr bool all_read() const { return reading_.size == 0 && next_ == items_.size; }

  constexpr size_t read() {
    for (;;) {
      const size_t item =
          reading_.size != 0 ? archive_.data[reading_.back().begin++] : items_.data[next_++];
      if (reading_.size != 0 && reading_.back().begin == reading_.back().end) --reading_.size;
      if (item % 2 == 0) return item / 2;
      reading_.push(segments_[item / 2]);
    }
  }

 private:
  struct segment {
    size_t begin;
    size_t end;
  };

  small_stack<size_t, 64> items_;
  buffer<size_t> archive_;
  chunked_buffer<segment> segments_;
  buffer<segment> reading_;
  size_t next_ = 0;
};

// The outcomes of rules and loops, by the position at which they began.
class memo_table {
 public:
  static constexpr size_t unknown = unlimited;

  // `variant` is whatever else the outcome depends on.
  static constexpr word key(size_t unit, size_t variant) { return word{variant} << 24 | unit; }

  constexpr size_t open_count() const { return open_.size; }

  // Where `key` ended when it began at `at`, or 0 if it failed; its trail is repeated. If that is
  // `unknown`, it stays open until `close` or `fail`.
  constexpr size_t recall(word key, size_t at, trail& log) {
    if (at - base_ < heads_.size)
      for (size_t e = heads_[at - base_]; e != 0; e = entries_[e - 1].next)
        if (const entry& known = entries_[e - 1]; known.key == key)
          return log.add_reference(known.reference), known.end;
    open_.push({key, at, log.size()});
    return unknown;
  }

  // All that was opened since `count` has ended at `end`. Several are the turns of one loop.
  constexpr void close(size_t count, size_t end, trail& log) {
    if (open_.size == count) return;
    const size_t from = open_[count].trail_size;
    const size_t archived = log.archive(from);
    size_t reference = 0;
    while (open_.size != count) {
      const opened last = open_.pop();
      reference = log.reference_from(archived + last.trail_size - from);
      store(last, end, reference);
    }
    log.add_reference(reference);
  }

  constexpr void fail(size_t count) {
    while (open_.size != count) store(open_.pop(), 0, 0);
  }

  // For a table that is still empty.
  constexpr void start_at(size_t at) { base_ = at; }

  // The parse will never come back before `at`. Everything is dropped once half of it is useless,
  // which pays for computing the rest again. Tells whether it was.
  constexpr bool commit(size_t at) {
    if (entries_.size < next_review_ && at - base_ < heads_.size) return false;
    size_t useful = 0;
    for (size_t i = at - base_; i < heads_.size; ++i)
      for (size_t e = heads_[i]; e != 0; e = entries_[e - 1].next) ++useful;
    const bool drop = 2 * useful <= entries_.size;
    next_review_ = drop ? first_review : 2 * entries_.size;
    if (drop) entries_.size = heads_.size = 0, base_ = at;
    return drop;
  }

 private:
  struct entry {
    word key;
    size_t end;
    size_t reference;
    size_t next;  // at the same position, plus one
  };
  struct opened {
    word key;
    size_t at;
    size_t trail_size;
  };
  static constexpr size_t first_review = 256;

  constexpr void store(const opened& done, size_t end, size_t reference) {
    while (heads_.size <= done.at - base_) heads_.push(0);
    size_t& head = heads_[done.at - base_];
    entries_.push({done.key, end, reference, head});
    head = entries_.size;
  }

  chunked_buffer<entry> entries_;
  chunked_buffer<size_t> heads_;  // by position from `base_`
  chunked_buffer<opened> open_;
  size_t base_ = 0;
  size_t next_review_ = first_review;
};

// A source whose position is more than a number has a `context` that outcomes depend on too, and a
// bookmark for each place at which one ends.
template <class Source>
concept has_context = requires { typename Source::razbor_context; };

// Turns those into the numbers of a `memo_table`. It must be cleared when that is.
template <class Source>
class memo_numbers {
 public:
  static constexpr size_t variant(const Source&, typename Source::position, size_t given) {
    return given;
  }
  static constexpr size_t end(const Source& source, typename Source::position at) {
    return source.number_of(at);
  }
  static constexpr typename Source::position resume(const Source& source, size_t number) {
    return source.position_of(number);
  }
  static constexpr void clear() {}
};

template <has_context Source>
class memo_numbers<Source> {
  using position = typename Source::position;

 public:
  constexpr size_t variant(Source& source, position at, size_t given) {
    contexts_.add(given);
    source.describe_context(at, [this](word item) { contexts_.add(item); });
    return contexts_.finish();
  }
  constexpr size_t end(Source& source, position at) {
    return ends_.push(source.save(at)), ends_.size;
  }
  constexpr position resume(Source& source, size_t number) {
    return number != 0 ? source.resume(ends_.data[number - 1]) : position{};
  }
  constexpr void clear() { contexts_ = {}, ends_.size = 0; }

 private:
  word_table contexts_;
  buffer<typename Source::bookmark> ends_;
};

}  // namespace razbor::detail
