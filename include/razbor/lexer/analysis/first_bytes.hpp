// What a few bytes tell of the next token, for code that would rather not scan it.
#pragma once

#include <razbor/lexer/analysis/scan_plan.hpp>

namespace razbor::detail {

struct skip_summary {
  byte_set starts;  // of any skipped token
  byte_set blanks;  // these are skipped in whatever run they come
};

// These three take a plan `within` one condition.
constexpr skip_summary summarise_skipping(const scan_plan& plan, const token_tables& lexer) {
  skip_summary found{};
  if (plan.condition_starts.size == 0) return found;
  for (token_index t = first_user_token; t != lexer.effects.size; ++t)
    if (lexer.effects.data[t].skipped) found.starts = found.starts | plan.first_bytes.data[t];
  // Where lines count, so does each skipped token.
  if (lexer.preceding_cases != 1 || lexer.indentation.enabled) return found;
  for (size_t g = plan.condition_starts[0]; g != plan.condition_starts[1]; ++g) {
    const scan_group& group = plan.groups.data[g];
    if (!group.all_skipped || !group.first_byte_matches || group.has_trailing_context ||
        group.state_count != 2)
      continue;
    const scan_state& state = plan.states[group.first_state + 1];
    if (state.edge_count == 0 && state.wide_target == 0 && !(state.loop & ~group.first_bytes).any())
      found.blanks = found.blanks | group.first_bytes;
  }
  return found;
}

// `unlimited` if there is none.
constexpr size_t group_with_keywords(const scan_plan& plan) {
  for (size_t g = plan.condition_starts[0]; g != plan.condition_starts[1]; ++g)
    if (plan.groups[g].has_keywords) return g;
  return unlimited;
}

// The group that each of `bytes` starts; `unlimited` if there is no such one.
constexpr size_t group_starting_with(const scan_plan& plan, const byte_set& bytes) {
  for (size_t g = plan.condition_starts[0]; g != plan.condition_starts[1]; ++g)
    if (!(bytes & ~plan.groups[g].first_bytes).any()) return g;
  return unlimited;
}

// By byte: the token that it is, whatever follows; or 0.
struct lone_tokens {
  std::uint16_t of_byte[256];
  size_t group_count;
};

constexpr lone_tokens find_lone_tokens(const scan_plan& plan) {
  lone_tokens found{};
  for (size_t g = plan.condition_starts[0]; g != plan.condition_starts[1]; ++g) {
    const scan_group& group = plan.groups.data[g];
    if (group.state_count != 2 || group.has_functions || group.has_keywords ||
        group.has_trailing_context || !group.first_byte_matches)
      continue;
    const scan_state* const states = plan.states.data + group.first_state;
    if (states[1].edge_count != 0 || states[1].loop.any() || states[1].wide_target != 0 ||
        states[0].wide_target != 0)
      continue;
    fill_cells(found.of_byte, group.first_bytes, static_cast<std::uint16_t>(states[1].label));
    ++found.group_count;
  }
  return found;
}

// A way out of a state's loop, on one of `turns`, that the next byte undoes if it is in `returns`.
struct detour {
  byte_set turns;
  byte_set returns;
};

// It is for prose. A backslash is too rare there to be worth the test.
constexpr detour find_detour(const scan_plan& plan, const scan_state& state) {
  if (state.label != 0 || !state.loop.has('e')) return {};
  for (const scan_edge& out : view<scan_edge>{plan.edges.data + state.first_edge, state.edge_count})
    for (const scan_state& aside : plan.states) {
      if (aside.id != out.target || aside.label != 0) continue;
      for (size_t e = aside.first_edge; e != aside.first_edge + aside.edge_count; ++e)
        if (const byte_set back = plan.edges.data[e].bytes & state.loop;
            plan.edges.data[e].target == state.id && back.has(' ') && !out.bytes.has('\\'))
          return {out.bytes, back | (aside.loop & out.bytes)};
    }
  return {};
}

// A bit for each state of a group that lies behind a way out of prose which ends no token, such as
// an escape. None if they are too few to be worth a function of their own.
constexpr word find_rare_states(const scan_plan& plan, const scan_group& group) {
  if (group.state_count < 6 || group.state_count > 64 || group.backs_up_far ||
      group.has_trailing_context)
    return 0;
  const scan_state* const states = plan.states.data + group.first_state;
  word usual = 1;
  size_t count = 1;
  for (size_t s = 0; s != group.state_count; ++s) {
    if (!has_bit(&usual, s)) continue;
    const bool is_prose =
        states[s].label == 0 && states[s].loop.has('e') && states[s].loop.has(' ');
    for (size_t t = s + 1; t != group.state_count; ++t) {
      bool follows = states[s].wide_target == states[t].id;
      for (size_t e = 0; e != states[s].edge_count; ++e)
        follows = follows || plan.edges.data[states[s].first_edge + e].target == states[t].id;
      if (follows && !has_bit(&usual, t) && (!is_prose || states[t].label != 0))
        set_bit(&usual, t), ++count;
    }
    if (states[s].wide_target == unlimited) return 0;
  }
  return group.state_count - count >= 3 ? ~usual : 0;
}

// The bytes after which a literal may be only the start of a longer token.
constexpr byte_set bytes_that_extend(const token_tables& lexer, view<byte_set> class_bytes,
                                     size_t condition, chars literal) {
  state_index s = lexer.automaton.starts[condition];
  for (const char* p = literal.begin(); p != literal.end();)
    s = next_state(lexer, s, read_class(lexer, p, literal.end()));
  byte_set extending{};
  for (class_index c = 1; c != class_bytes.size; ++c)
    if (lexer.automaton.next.data[s * class_bytes.size + c] != 0)
      extending = extending |
                  (class_bytes[c].any() ? class_bytes[c] : byte_set{{0, 0, ~word{0}, ~word{0}}});
  return extending;
}

// Whether the lexer can be in `condition` just after `token`.
constexpr bool can_follow(const token_tables& lexer, token_index token, size_t condition) {
  const token_effects& effects = lexer.effects.data[token];
  const size_t plain = condition / lexer.preceding_cases;
  const size_t mode = plain / lexer.context_count;
  if (plain % lexer.context_count != effects.context) return false;
  if (effects.change == mode_change::none)
    return lexer.modes.tokens.size == 0 || has_bit(lexer.tokens_of_mode(mode), token);
  return effects.change == mode_change::pop || mode == effects.target_mode;
}

// Whether an earlier literal takes the text of `literal` in this condition.
constexpr bool is_hidden_literal(const lexicon& lexical, const token_tables& lexer,
                                 size_t condition, token_index literal) {
  const chars text = lexical.tokens.data[literal].pattern;
  state_index s = lexer.automaton.starts[condition];
  for (const char* p = text.begin(); p != text.end();)
    s = next_state(lexer, s, read_class(lexer, p, text.end()));
  const token_index winner = lexer.automaton.labels[s];
  return winner != literal && lexical.tokens.data[winner].is_literal();
}

// The bytes that the opening of a function token can have, as far as all openings have some.
struct opening_bytes {
  static constexpr size_t capacity = 4;
  size_t count;
  byte_set at[capacity];
};

constexpr opening_bytes bytes_that_open(const token_tables& lexer, view<byte_set> class_bytes,
                                        token_index token) {
  opening_bytes found{};
  buffer<state_index> states(1, lexer.automaton.starts[lexer.effects[token].own_start]);
  for (; found.count != opening_bytes::capacity && states.size <= 64; ++found.count) {
    buffer<state_index> after;
    for (const state_index s : states) {
      if (lexer.automaton.labels[s] != 0) return found;
      for (class_index c = 1; c != class_bytes.size; ++c) {
        const state_index next = next_state(lexer, s, c);
        if (next == 0) continue;
        if (!class_bytes[c].any()) return found;  // a character of several bytes
        found.at[found.count] = found.at[found.count] | class_bytes[c];
        if (after.size == 0 || after.back() != next) after.push(next);
      }
    }
    states.swap(after);
  }
  return found;
}

}  // namespace razbor::detail
