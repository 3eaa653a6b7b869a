// Where the threads of a DFA's state keep the places of their groups, and the moves between those
// registers that a transition makes (Laurikari, 2000; Borsotti and Trofimovich, 2022).
//
// Threads with one history share a row of a matrix, whose cell says which copy of a tag they use.
// Copies are numbered in order of appearance, so equal matrices are found by a hash, not a search.
// A matrix is its number of rows, and then the tag and the cells of each column that is not all 0.
#pragma once

#include <razbor/regex/dialects/sequence_pool.hpp>

namespace razbor::detail {

// Register 0 stands for the current place, and 1 is for swaps. A list of moves is pairs of a target
// and a source, and then 0. A match ends with each tag in its first copy.
inline constexpr size_t first_tag_register = 2;

class tag_registers {
 public:
  // A history is a row of the current state, or an earlier history and a tag that is set after it.
  using history = number32;

  constexpr tag_registers(sequence_pool& pool, view<std::uint16_t> saved_moves, size_t tag_count,
                          size_t most_histories)
      : moves(resumed_buffer(saved_moves, 1)),
        pool_(pool),
        tags_(tag_count),
        parents_(tag_count != 0 ? most_histories : 0),
        set_tags_(parents_.size),
        columns_(tag_count),
        stamps_(tag_count) {
    if (moves.size == 0) moves.size = 1;
  }

  buffer<std::uint16_t> moves;  // the list at 0 is empty
  size_t most_copies = 1;
  size_t work = 0;

  constexpr number32 single_row() {
    const number32 rows = 1;
    return single_row_ != 0 ? single_row_ : single_row_ = pool_.intern(&rows, 1);
  }

  constexpr void enter_state(number32 matrix) {
    matrix_ = matrix, histories_ = rows_ = pool_.cells.data[matrix];
  }

  constexpr history after(history earlier, number32 tag) {
    parents_.data[histories_] = earlier, set_tags_.data[histories_] = tag;
    return histories_++;
  }

  struct transition {
    number32 matrix;
    number32 moves;
  };

  // Replaces each of the distinct `kept` by its row in the next state.
  constexpr transition keep(history* kept, size_t count) {
    size_t unchanged = 0;
    while (unchanged != count && kept[unchanged] == unchanged) ++unchanged;
    if (unchanged == count && count == rows_) return {matrix_, 0};
    pending_.size = 0;
    fill_columns(kept, count);
    number32* out = cells_.data + 1;
    for (size_t c = 0; c != columns_.size; ++c)
      if (number_copies(columns_.data[c], out + 1, count) > 1)
        *out = columns_.data[c], out += count + 1;
    cells_.size = static_cast<size_t>(out - cells_.data);
    merge_equal_rows(kept, count);
    work += 60 + (14 * count + 16) * columns_.size;
    return {count == 1 ? single_row() : pool_.intern(cells_.data, cells_.size), store_moves()};
  }

 private:
  static constexpr number32 fresh = 0xFFFFFFFF;

  constexpr number32 copy(size_t tag, size_t number) const {
    return number == fresh ? 0 : static_cast<number32>(first_tag_register + number * tags_ + tag);
  }
  constexpr void add_move(number32 target, number32 source) {
    pending_.push(target), pending_.push(source);
  }

  // Gives where the copies of `tag` go in `old_copies_`, which start as 0.
  constexpr number32* column(number32 tag, size_t count) {
    number32* const copies = old_copies_.data + tag * count;
    if (stamps_.data[tag] == stamp_) return copies;
    size_t at = columns_.size++;
    for (; at != 0 && columns_.data[at - 1] > tag; --at, ++work)
      columns_.data[at] = columns_.data[at - 1];
    columns_.data[at] = tag, stamps_.data[tag] = stamp_;
    while (count != 0) copies[--count] = 0;
    return copies;
  }

  // Finds the tags that the histories set or differ in, and which old copy each history has.
  constexpr void fill_columns(const history* kept, size_t count) {
    ++stamp_, columns_.size = 0;
    if (old_copies_.size < count * tags_)
      old_copies_ = buffer<number32>(2 * count * tags_), sources_ = buffer<number32>(2 * count),
      cells_ = buffer<number32>((2 * count + 1) * tags_ + 1);
    number32* const roots = sources_.data;
    for (size_t i = 0; i != count; ++i)
      for (roots[i] = kept[i]; roots[i] >= rows_;) roots[i] = parents_.data[roots[i]];
    for (const number32 *old = pool_.cells.data + matrix_ + 1, *const end =
                                                                   old - 1 +
                                                                   pool_.length_of(matrix_);
         old != end; old += rows_ + 1) {
      number32* const copies = column(*old, count);
      for (size_t i = 0; i != count; ++i) copies[i] = old[1 + roots[i]];
    }
    for (size_t i = 0; i != count; ++i)
      for (history h = kept[i]; h >= rows_; h = parents_.data[h], work += 6)
        column(set_tags_.data[h], count)[i] = fresh;
  }

  // Gives how many copies the tag has now.
  constexpr number32 number_copies(number32 tag, number32* out, size_t count) {
    number32* const sources = sources_.data;
    number32 copies = 0;
    bool any_moves = false;
    for (const number32 *old = old_copies_.data + tag * count, *const end = old + count; old != end;
         ++old) {
      number32 number = 0;
      while (number != copies && sources[number] != *old) ++number, ++work;
      sources[number] = *old, any_moves = any_moves || *old != number, *out++ = number,
      copies += number == copies ? 1 : 0;
    }
    if (copies > most_copies) most_copies = copies;
    if (any_moves) order_moves(tag, copies);
    return copies;
  }

  // Copy k is to get what copy `sources_[k]` has now. No two have one source, so the moves are
  // chains and cycles. A chain starts at a copy that none reads.
  constexpr void order_moves(size_t tag, number32 copies) {
    number32* const sources = sources_.data;
    for (const bool in_cycle : {false, true})
      for (number32 first = 0; first != copies; ++first) {
        bool is_read = false;
        for (number32 k = 0; k != copies && !in_cycle; ++k)
          is_read = is_read || sources[k] == first;
        if (is_read || sources[first] == first) continue;
        if (in_cycle) add_move(1, copy(tag, first));
        for (number32 k = first; k < copies && sources[k] != k;) {
          const number32 source = sources[k];
          add_move(copy(tag, k), source == first ? 1 : copy(tag, source));
          sources[k] = k, k = source;
        }
      }
    work += 6 * size_t{copies} * copies + 30 * copies;
  }

  // Two histories may have come to the same copies.
  constexpr void merge_equal_rows(history* kept, size_t count) {
    number32* const first = cells_.data + 1;
    number32* const end = cells_.end();
    number32* const distinct = sources_.data;  // the old numbers of the rows that stay
    number32 rows = 0;
    for (number32 i = 0; i != count; ++i) {
      number32 twin = 0;
      for (const number32* at = first; twin != rows && at != end; ++work)
        at = at[1 + distinct[twin]] == at[1 + i] ? at + count + 1 : (++twin, first);
      distinct[rows] = i, kept[i] = twin, rows += twin == rows ? 1 : 0;
    }
    cells_.data[0] = rows;
    if (rows == count) return;
    number32* out = first;
    for (const number32* at = first; at != end; at += count + 1) {
      *out++ = *at;
      for (number32 row = 0; row != rows; ++row) *out++ = at[1 + distinct[row]];
    }
    cells_.size = static_cast<size_t>(out - cells_.data);
  }

  constexpr number32 store_moves() {
    if (pending_.size == 0) return 0;
    pending_.push(fresh);  // so that it is no state and no matrix
    number32& known = pool_.number_of(pool_.intern(pending_.data, pending_.size));
    if (known == 0) {
      known = static_cast<number32>(moves.size);
      pending_.back() = 0;
      for (const number32 each : pending_) moves.push(static_cast<std::uint16_t>(each));
    }
    return work += 20 + 4 * pending_.size, known;
  }

  sequence_pool& pool_;
  size_t tags_;
  buffer<history> parents_;
  buffer<number32> set_tags_;
  buffer<number32> columns_;  // their tags, in ascending order
  buffer<size_t> stamps_;     // by tag: whether it is among those
  size_t stamp_ = 0;
  buffer<number32> old_copies_;
  buffer<number32> pending_;
  buffer<number32> cells_;
  buffer<number32> sources_;
  number32 single_row_ = 0;
  number32 matrix_ = 0;
  history rows_ = 0;
  history histories_ = 0;
};

}  // namespace razbor::detail
