// How recursive descent can run razbor::directed with the least work: which rules must know their
// scope, and which decisions one byte settles.
#pragma once

#include <razbor/grammar/places.hpp>
#include <razbor/lexer/analysis/byte_decisions.hpp>
#include <razbor/lexer/analysis/first_bytes.hpp>
#include <razbor/top_down/analysis/counting.hpp>
#include <razbor/top_down/analysis/prediction.hpp>

namespace razbor::detail {

struct direction {
  node_sets scopes;   // by rule: the tokens that some call has in its scope
  view<bool> tracks;  // by rule: one of those can change what it reads
  bool acts_early;
  bool can_fuse;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(scopes, tracks);
  }
};

class direction_finder {
 public:
  constexpr direction_finder(const analysed_rules& analysed, const places& known,
                             const token_rivals& rivals)
      : analysed_(analysed),
        nodes_(analysed.syntax.nodes.data),
        known_(known),
        rivals_(rivals),
        words_(known.words),
        scopes_(analysed.syntax.rules.size * words_),
        tracks_(analysed.syntax.rules.size),
        place_(2 * words_),
        met_(words_) {}

  constexpr direction build(arena& memory) {
    add_scope(0, 0, place_kind::callee, 0);
    solve_downwards(analysed_.graph, [this](rule_index r, bool* changed) {
      for (node_index n = rule(r).root; n >= rule(r).first; --n)
        if (nodes_[n].has(flag::counted))
          add_scope(r, r, place_kind::turn, n);
        else if (nodes_[n].kind == node_kind::call &&
                 add_scope(nodes_[n].symbol, r, place_kind::callee, n))
          changed[nodes_[n].symbol] = true;
    });
    solve_upwards(analysed_.graph, [this](rule_index r) {
      return !tracks_.data[r] && (tracks_.data[r] = needs_scope(r));
    });

    bool can_fuse = true;
    for (node_index n = 1; n != analysed_.syntax.nodes.size; ++n) {
      can_fuse = can_fuse && (nodes_[n].kind != node_kind::forbid || !hides_a_token(n));
    }
    return {{memory.keep(scopes_), words_},
            memory.keep(tracks_),
            acts_early(analysed_.syntax, analysed_.first),
            can_fuse};
  }

 private:
  constexpr const rule_definition& rule(rule_index r) const {
    return analysed_.syntax.rules.data[r];
  }
  constexpr word* scope(rule_index r) const { return scopes_.data + r * words_; }

  // Leaves all that can come at the place in the first row of `place_`.
  constexpr void widen(rule_index r, place_kind kind, node_index n) {
    known_.write(place_.data, analysed_, kind, n);
    for (size_t i = 0; i != words_; ++i) place_.data[i] |= place_.data[words_ + i] & scope(r)[i];
  }

  constexpr bool add_scope(rule_index to, rule_index from, place_kind kind, node_index n) {
    return widen(from, kind, n), merge_bits(scope(to), place_.data, words_);
  }

  constexpr bool needs_scope(rule_index r) {
    if (common_bit(scope(r), rivals_.of_skips.data, words_) != unlimited) return true;
    for (word& bits : met_) bits = 0;
    rivals_.add_to(met_.data, scope(r), words_);
    for (node_index n = rule(r).first; n <= rule(r).root; ++n) {
      const node& at = nodes_[n];
      if (at.kind == node_kind::call && tracks_.data[at.symbol] && keeps_any(known_[n]))
        return true;
      if (at.kind != node_kind::loop &&
          (at.kind != node_kind::choice || !analysed_.first.nullable(n)))
        continue;
      known_.write(place_.data, analysed_,
                   at.kind == node_kind::loop ? place_kind::turn : place_kind::before, n);
      if (keeps_any(place_.data) && common_bit(place_.data, met_.data, words_) != unlimited)
        return true;
    }
    return false;
  }

  constexpr bool keeps_any(const word* place) const {
    return next_bit(place + words_, words_, 0) != unlimited;
  }

  // Fused code asks again at each decision, and so forgets that a nonassoc operator has stopped
  // competing. That matters only if another token could then win.
  constexpr bool hides_a_token(node_index forbid) {
    const rule_index r = analysed_.syntax.rule_of(forbid);
    buffer<word> forbidden(words_);
    add_operators(forbidden.data, analysed_.syntax, analysed_.first, r, nodes_[forbid].level,
                  nodes_[forbid].level);
    for (word& bits : met_) bits = 0;
    rivals_.add_to(met_.data, forbidden.data, words_);
    for (size_t i = 0; i != words_; ++i) met_.data[i] &= ~forbidden.data[i];
    return common_bit(met_.data, scope(r), words_) != unlimited ||
           common_bit(forbidden.data, rivals_.of_skips.data, words_) != unlimited;
  }

  const analysed_rules& analysed_;
  const node* nodes_;
  const places& known_;
  const token_rivals& rivals_;
  size_t words_;
  buffer<word> scopes_;
  buffer<bool> tracks_;
  buffer<word> place_;
  buffer<word> met_;
};

// A place as a constant.
template <size_t Words>
struct known_place {
  word sets[2 * Words];  // as in `places`
  word possible[Words];  // with any caller
  bool uses_scope;       // it keeps some, and its rule tracks that
};

constexpr byte_set first_bytes_of(const steering_tables& steering, const word* tokens) {
  byte_set bytes{};
  for (size_t i = 0; i != steering.words; ++i)
    for (word bits = tokens[i]; bits != 0; bits &= bits - 1)
      bytes = bytes | steering.first_bytes.data[64 * i + lowest_bit(bits)];
  return bytes;
}

// The bytes that are a match of `token`, whatever comes after them.
constexpr byte_set bytes_that_suffice(const token_tables& lexer, const steering_tables& steering,
                                      view<byte_set> class_bytes, token_index token) {
  const token_shape& shape = steering.shapes.data[token];
  const token_effects& effects = lexer.effects.data[token];
  byte_set bytes{};
  if (shape.needs_boundary || !same_address(shape.function, nullptr)) return bytes;
  if (effects.own_start == 0)
    return shape.literal.size == 1 ? steering.first_bytes.data[token] : bytes;
  for (class_index c = 1; c != class_bytes.size; ++c)
    if (lexer.automaton.labels
            .data[next_state(lexer, lexer.automaton.starts.data[effects.own_start], c)] != 0)
      bytes = bytes | class_bytes.data[c];
  return bytes;
}

// A byte settles a decision if all the `possible` tokens that start with it have one outcome. With
// `exact`, one of them must also be sure to match, and no reserved token may start with it.
constexpr byte_verdicts judge_directed_bytes(const token_tables& lexer,
                                             const steering_tables& steering,
                                             view<byte_set> class_bytes,
                                             const std::uint16_t* outcomes, const word* tokens,
                                             const word* possible, bool exact) {
  byte_verdicts found{};
  byte_set seen{};
  byte_set sure{};
  buffer<word> others(steering.words);
  for (size_t i = 0; i != steering.words; ++i)
    others.data[i] = (possible[i] | (exact ? steering.reserved.data[i] : 0)) & ~tokens[i];
  for (token_index t = next_bit(tokens, steering.words, first_user_token); t != unlimited;
       t = next_bit(tokens, steering.words, t + 1)) {
    const byte_set& bytes = steering.first_bytes.data[t];
    size_t i = 0;
    while (i != found.count && i != byte_verdicts::capacity && found.outcomes[i] != outcomes[t])
      ++i;
    if (i == found.count) ++found.count;
    found.unclear = found.unclear |
                    (bytes & seen & ~(i != byte_verdicts::capacity ? found.bytes[i] : byte_set{}));
    if (i != byte_verdicts::capacity)
      found.outcomes[i] = outcomes[t], found.bytes[i] = found.bytes[i] | bytes;
    seen = seen | bytes;
    sure = sure | (exact ? bytes_that_suffice(lexer, steering, class_bytes, t) : bytes);
  }
  found.unclear = found.unclear | (seen & (~sure | first_bytes_of(steering, others.data)));
  for (size_t i = 0; i != found.count && i != byte_verdicts::capacity; ++i)
    found.bytes[i] = found.bytes[i] & ~found.unclear;
  return found;
}

// Whether a blank is skipped by itself wherever no other skipped text can start after it.
constexpr bool is_one_blank_skipped(const token_tables& lexer, const steering_tables& steering,
                                    view<byte_set> class_bytes) {
  const byte_set starts = first_bytes_of(steering, steering.skipped.data);
  bool matches = false;
  for (token_index t = first_user_token; t != steering.shapes.size; ++t) {
    if (!lexer.effects.data[t].skipped || !steering.first_bytes.data[t].has(' ')) continue;
    if (!bytes_that_suffice(lexer, steering, class_bytes, t).has(' ')) return false;
    if (const size_t start = lexer.effects.data[t].own_start;
        start != 0 && (bytes_that_extend(lexer, class_bytes, start, to_chars(" ")) & ~starts).any())
      return false;
    matches = true;
  }
  return matches;
}

// The tokens that a scan must try, if they are few.
struct few_tokens {
  static constexpr size_t capacity = 4;
  size_t count;  // capacity + 1 if there are more
  token_index tokens[capacity];
};

// Those of `tokens` and of the reserved ones that can start with one of `bytes`.
constexpr few_tokens tokens_starting_with(const steering_tables& steering, const word* tokens,
                                          const byte_set& bytes) {
  few_tokens found{};
  for (size_t i = 0; i != steering.words; ++i)
    for (word bits = tokens[i] | steering.reserved.data[i]; bits != 0; bits &= bits - 1)
      if (const token_index t = 64 * i + lowest_bit(bits);
          (steering.first_bytes.data[t] & bytes).any()) {
        if (found.count == few_tokens::capacity) return ++found.count, found;
        found.tokens[found.count++] = t;
      }
  return found;
}

}  // namespace razbor::detail
