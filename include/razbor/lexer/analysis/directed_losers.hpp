// Under razbor::directed, finds a token that loses at every place where the grammar uses it.
//
// It holds each use against the tokens that are sure to compete there, whoever calls the rule. So
// it may miss such a token, but never blames one that can win.
#pragma once

#include <razbor/grammar/places.hpp>
#include <razbor/lexer/analysis/steering_tables.hpp>
#include <razbor/support/word_table.hpp>

namespace razbor::detail {

// Looks for a text that one token matches, and no rival that beats it on a tie.
class witness_search {
 public:
  constexpr witness_search(const token_tables& lexer, const steering_tables& steering,
                           view<byte_set> class_bytes)
      : lexer_(lexer), steering_(steering), class_bytes_(class_bytes) {}

  // One of the `rivals` that take all the texts of `token` between them, or 0.
  constexpr token_index winner_over(token_index token, const word* rivals, size_t words) {
    const token_shape& mine = steering_.shapes.data[token];
    runners_.size = 0;
    runners_.push(token);
    for (token_index t = next_bit(rivals, words, first_user_token); t != unlimited;
         t = next_bit(rivals, words, t + 1))
      if (const token_shape& other = steering_.shapes.data[t];
          other.rank < mine.rank &&
          (steering_.first_bytes.data[t] & steering_.first_bytes.data[token]).any() &&
          same_address(other.function, nullptr) && !lexer_.effects.data[t].peeks &&
          (mine.needs_boundary || !other.needs_boundary) && shares_conditions(token, t))
        runners_.push(t);
    return runners_.size == 1 || !same_address(mine.function, nullptr) ||
                   lexer_.effects.data[token].peeks
               ? 0
               : search();
  }

 private:
  static constexpr size_t step_limit = 3000;

  constexpr bool shares_conditions(token_index token, token_index rival) const {
    for (size_t c = 0; c != lexer_.condition_count; ++c)
      if (lexer_.is_active(c, token) && !lexer_.is_active(c, rival)) return false;
    return true;
  }

  // The state of a literal is one more than the number of bytes that it has matched.
  constexpr word step(token_index t, word state, class_index c, size_t byte) const {
    const token_shape& shape = steering_.shapes.data[t];
    if (shape.literal.size == 0) return next_state(lexer_, static_cast<state_index>(state), c);
    if (state == 0 || state > shape.literal.size) return 0;
    const unsigned wanted = byte_at(shape.literal.data + (state - 1));
    return byte == wanted || (shape.any_case && wanted < 0x80 && byte == other_case(wanted))
               ? state + 1
               : 0;
  }

  constexpr bool accepts(token_index t, word state) const {
    const size_t length = steering_.shapes.data[t].literal.size;
    return length != 0 ? state == length + 1
                       : lexer_.automaton.labels[static_cast<size_t>(state)] != 0;
  }

  // Goes breadth first through the states of all runners at once.
  constexpr token_index search() {
    word_table seen;
    for (const token_index t : runners_)
      seen.add(steering_.shapes[t].literal.size != 0
                   ? 1
                   : lexer_.automaton.starts[lexer_.effects[t].own_start]);
    seen.finish();
    token_index winner = 0;
    buffer<word> from;
    for (size_t at = 0, steps = 0; at != seen.size(); ++at) {
      from.size = 0, from.append(seen[at], runners_.size);
      bool by_byte = false;
      for (size_t i = 0; i != runners_.size; ++i)
        by_byte = by_byte || (from[i] != 0 && steering_.shapes[runners_[i]].literal.size != 0);
      for (class_index c = 1; c != class_bytes_.size; ++c)
        for (size_t byte = next_bit(class_bytes_.data[c].words, 4, 0);;) {
          if (const word mine = step(runners_.data[0], from.data[0], c, byte)) {
            token_index taker = 0;
            bool is_contested = false;
            seen.add(mine);
            for (size_t i = 1; i != runners_.size; ++i) {
              const word theirs = step(runners_.data[i], from.data[i], c, byte);
              seen.add(theirs);
              is_contested = is_contested || theirs != 0;
              if (accepts(runners_.data[i], theirs)) taker = runners_.data[i];
            }
            seen.finish();
            const bool matches = accepts(runners_.data[0], mine);
            if (!is_contested || (matches && taker == 0) || (steps += runners_.size) > step_limit)
              return 0;
            if (matches) winner = taker;
          }
          if (!by_byte || byte == unlimited ||
              (byte = next_bit(class_bytes_.data[c].words, 4, byte + 1)) == unlimited)
            break;
        }
    }
    return winner;
  }

  const token_tables& lexer_;
  const steering_tables& steering_;
  view<byte_set> class_bytes_;
  buffer<token_index> runners_;  // the token, then its rivals
};

// By node: tokens that compete wherever it starts.
constexpr buffer<word> find_sure_rivals(const analysed_rules& analysed, const places& known) {
  const size_t words = known.words;
  const node* const nodes = analysed.syntax.nodes.data;
  buffer<word> sure(analysed.syntax.nodes.size * words);
  buffer<word> from_callers(analysed.syntax.rules.size * words, ~word{0});
  for (size_t i = 0; i != words; ++i) from_callers.data[i] = 0;
  solve_downwards(analysed.graph, [&](rule_index r, bool* changed) {
    const rule_definition& rule = analysed.syntax.rules.data[r];
    for (size_t i = 0; i != words; ++i)
      sure.data[rule.root * words + i] = from_callers.data[r * words + i];
    for (node_index n = rule.root; n >= rule.first; --n) {
      const node& at = nodes[n];
      word* const mine = sure.data + n * words;
      if (at.kind == node_kind::token) continue;
      // An attempt has only its own tokens.
      const bool hands_down = !at.has(flag::ordered | flag::at_least_once | flag::counted) &&
                              at.kind != node_kind::lookahead;
      if (!at.has(flag::ordered)) merge_bits(mine, analysed.first[n], words);
      if (analysed.first.nullable(n) && !at.has(flag::ordered)) merge_bits(mine, known[n], words);
      for (size_t i = 0; at.kind == node_kind::call && i != words; ++i)
        if (word& callee = from_callers.data[at.symbol * words + i]; (callee & ~mine[i]) != 0)
          callee &= mine[i], changed[at.symbol] = true;
      for (node_index c = at.child; c != 0; c = nodes[c].next) {
        const word* const given = at.kind == node_kind::loop ? known[n] : mine;
        const bool gets = hands_down && (c == at.child || at.kind == node_kind::choice);
        for (size_t i = 0; i != words; ++i) sure.data[c * words + i] = gets ? given[i] : 0;
      }
    }
  });
  // No caller has narrowed the set of an unreachable rule, which then holds more than tokens.
  for (rule_index r = 0; r != analysed.syntax.rules.size; ++r)
    if (const rule_definition& rule = analysed.syntax.rules.data[r];
        from_callers.data[r * words] == ~word{0})
      for (size_t i = rule.first * words; i != (rule.root + 1) * words; ++i) sure.data[i] = 0;
  return sure;
}

constexpr chars find_directed_loser(const lexicon& lexical, const analysed_rules& analysed,
                                    const places& known, const token_tables& lexer,
                                    const steering_tables& steering, view<byte_set> class_bytes,
                                    arena& memory) {
  witness_search search(lexer, steering, class_bytes);
  const buffer<word> sure = find_sure_rivals(analysed, known);
  buffer<token_index> beaten_by(lexical.tokens.size);
  buffer<bool> wins(lexical.tokens.size);
  buffer<word> rivals(steering.words);
  const auto judge = [&](token_index t, const word* others, size_t words) {
    if (wins.data[t] || lexical.tokens.data[t].form == token_form::marker ||
        lexical.tokens.data[t].implied)
      return;
    for (size_t i = 0; i != rivals.size; ++i)
      rivals.data[i] = steering.reserved.data[i] | (i < words ? others[i] : 0);
    beaten_by.data[t] = search.winner_over(t, rivals.data, rivals.size);
    wins.data[t] = beaten_by.data[t] == 0;
  };
  for (node_index n = 1; n != analysed.syntax.nodes.size; ++n)
    if (analysed.syntax.nodes.data[n].kind == node_kind::token)
      judge(analysed.syntax.nodes.data[n].symbol, sure.data + n * known.words, known.words);
  for (token_index t = first_user_token; t != lexical.tokens.size; ++t) {
    if (lexical.tokens.data[t].skipped) judge(t, steering.skipped.data, steering.words);
    if (beaten_by.data[t] != 0) return explain_loser(lexical, t, beaten_by.data[t], memory);
  }
  return {};
}

}  // namespace razbor::detail
