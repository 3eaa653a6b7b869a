// Writes a pattern's DFA as positions: one for each pair of a state and the characters that lead
// into it from some other.
#pragma once

#include <razbor/regex/dialects/pattern_slices.hpp>
#include <razbor/regex/prepared_patterns.hpp>

namespace razbor::detail {

class pattern_preparer {
 public:
  constexpr explicit pattern_preparer(bool raw_bytes) : raw_bytes_(raw_bytes) {}

  constexpr bool too_large() const {
    return positions_.size > position_limit.get() || links_.size > nfa_edge_limit.get();
  }

  constexpr prepared_pattern add(const thompson_automaton& source, const dfa& automaton) {
    prepared_pattern made{positions_.size, 0, {}, fixed_length(automaton), false, false};
    buffer<prepared_position> states(automaton.state_count());
    list_links(source, automaton, states);
    made.position_count = targets_.size;
    for (size_t p = 0; p != targets_.size; ++p) {
      positions_.push(states.data[targets_.data[p].state]);
      positions_.back().set = targets_.data[p].set;
      made.looks_ahead |= positions_.back().accepts % neighbour::any != 0;
    }
    for (size_t kind = 0; kind != neighbour::kinds; ++kind) {
      made.starts[kind] = states.data[automaton.starts.data[kind]];
      made.matches_empty |= made.starts[kind].accepts != 0;
    }
    return made;
  }

  constexpr prepared_patterns finish(buffer<prepared_pattern>& of_token,
                                     buffer<prepared_pattern>& of_definition, arena& memory) {
    return {memory.keep(of_token),
            memory.keep(of_definition),
            memory.keep(positions_),
            memory.keep(links_),
            memory.keep(sets_.sets),
            memory.keep(sets_.ranges),
            {}};
  }

 private:
  struct target {
    number32 state;
    number32 set;
  };

  constexpr void list_links(const thompson_automaton& source, const dfa& automaton,
                            buffer<prepared_position>& states) {
    const size_t width = automaton.class_count;
    const size_t size = 1 + (width + 31) / 32;  // a key is a state and a bit for each class
    sequence_pool known({}, 8 * states.size);
    buffer<number32> keys(width * size);
    buffer<number32> key_of(states.size);
    targets_.size = 0;
    for (state_index s = 1; s != states.size && !too_large(); ++s) {
      const std::uint16_t* const row = automaton.next.data + s * width;
      number32 count = 0;
      for (class_index c = 1; c != width; ++c)
        if (const number32 to = row[c])
          keys.data[(key_of.data[to] != 0
                         ? key_of.data[to]
                         : (keys.data[count * size] = to, key_of.data[to] = ++count)) *
                        size -
                    size + 1 + c / 32] |= 1U << c % 32;
      states.data[s] = {0, static_cast<number32>(links_.size),
                        static_cast<number32>(links_.size + count), automaton.labels.data[s]};
      for (number32* key = keys.data; key != keys.data + count * size; key += size) {
        links_.push(position_for(source, known, key, size));
        key_of.data[key[0]] = 0;
        for (size_t i = 1; i != size; ++i) key[i] = 0;
      }
    }
  }

  constexpr number32 position_for(const thompson_automaton& source, sequence_pool& known,
                                  const number32* key, size_t size) {
    const number32 place = known.intern(key, size);
    if (known.number_of(place) == 0) {
      number32& set = known.number_of(known.intern(key + 1, size - 1));
      if (set == 0) set = static_cast<number32>(sets_.intern(characters_of(source, key + 1)) + 1);
      targets_.push({key[0], set - 1});
      known.number_of(place) = static_cast<number32>(targets_.size);
    }
    return known.number_of(place) - 1;
  }

  constexpr character_set characters_of(const thompson_automaton& source,
                                        const number32* classes) const {
    const auto has = [classes](class_index c) { return (classes[c / 32] >> c % 32 & 1) != 0; };
    character_set set;
    bool has_wide = false;
    for (class_index c = 1; c != source.class_bytes.size; ++c)
      if (const word* const bytes = source.class_bytes.data[c].words; has(c))
        set.low |= bytes[0], set.high |= bytes[1], has_wide |= (bytes[0] | bytes[1]) == 0;
    const char32_t last = raw_bytes_ ? 0xFF : last_code_point;
    for (const class_interval* at = source.intervals.data; has_wide && at != source.intervals.end();
         ++at)
      if (has(at->member_of)) {
        const char32_t stop = at + 1 != source.intervals.end() ? at[1].first - 1 : last;
        if (set.wide.size != 0 && set.wide.back().last + 1 == at->first)
          set.wide.back().last = stop;
        else
          set.wide.push({at->first, stop});
      }
    return set;
  }

  // Goes level by level, and gives up at a state that it meets twice.
  static constexpr size_t fixed_length(const dfa& automaton) {
    buffer<size_t> depths(automaton.state_count());  // plus one
    buffer<state_index> queue(1, automaton.starts.data[0]);
    depths.data[queue.data[0]] = 1;
    size_t length = unlimited;
    for (size_t i = 0; i != queue.size; ++i) {
      const state_index s = queue.data[i];
      if (length != unlimited && depths.data[s] != length + 1) return unlimited;
      if (automaton.labels.data[s] != 0) length = depths.data[s] - 1;
      for (class_index c = 1; c != automaton.class_count; ++c)
        if (const state_index to = automaton.next.data[s * automaton.class_count + c]) {
          if (depths.data[to] == 0) depths.data[to] = depths.data[s] + 1, queue.push(to);
          if (depths.data[to] != depths.data[s] + 1) return unlimited;
        }
    }
    return length;
  }

  bool raw_bytes_;
  nfa sets_;
  buffer<prepared_position> positions_;
  buffer<number32> links_;
  buffer<target> targets_;  // by position of the pattern at hand
};

}  // namespace razbor::detail
