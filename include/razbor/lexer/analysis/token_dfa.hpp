// From a lexicon to one DFA for all its tokens, before minimisation.
//
// A keyword that a pattern such as an identifier matches anyway is left out and looked up after
// the match. That changes no result, and spares the DFA a state for each of its letters.
//
// Under razbor::directed each token has a start of its own instead, and the conditions' starts
// match nothing. No set of tokens is then multiplied out, however many sets the grammar has.
#pragma once

#include <razbor/grammar/first_follow.hpp>
#include <razbor/regex/subset.hpp>
#include <razbor/support/hash_index.hpp>

namespace razbor::detail {

// Which contextual tokens compete after each token.
struct token_contexts {
  view<size_t> after;  // by token, with the start of the input as `end_token`; empty if no matter
  view<word> allowed;  // by context
  size_t count;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(after, allowed);
  }
};

constexpr token_contexts make_token_contexts(const lexicon& lexical, const rule_set& syntax,
                                             const first_sets& first, const node_sets& follow,
                                             arena& memory) {
  const size_t words = first.words;
  buffer<word> contextual(words);
  for (token_index t = 0; t != lexical.tokens.size; ++t)
    if (lexical.tokens[t].contextual) set_bit(contextual.data, t);
  buffer<word> followers(lexical.tokens.size * words);
  merge_bits(followers.data + end_token * words, first[syntax.rules[0].root], words);
  for (node_index n = 1; n != syntax.nodes.size; ++n)
    if (syntax.nodes.data[n].kind == node_kind::token)
      merge_bits(followers.data + syntax.nodes.data[n].symbol * words, follow[n], words);
  // The token after indent or dedent is read before they are made.
  const indentation_rules& rules = lexical.indentation;
  for (size_t round = 0; rules.enabled && round != 2; ++round)
    for (const token_index before : {end_token, rules.newline})
      for (const token_index marker : {rules.indent, rules.dedent})
        if (has_bit(followers.data + before * words, marker))
          merge_bits(followers.data + before * words, followers.data + marker * words, words);
  buffer<size_t> after;
  buffer<word> allowed;
  for (token_index t = 0; t != lexical.tokens.size; ++t) {
    word* const mine = followers.data + t * words;
    for (size_t i = 0; i != words; ++i) mine[i] &= contextual.data[i];
    size_t at = 0;
    for (size_t i = 0; at != allowed.size && i != words;)
      if (allowed.data[at + i] == mine[i])
        ++i;
      else
        at += words, i = 0;
    if (at == allowed.size) allowed.append(mine, words);
    after.push(at / words);
  }
  const size_t count = allowed.size / words;
  return {memory.keep(after), memory.keep(allowed), count};
}

struct token_traits {
  trailing_context trailing;
  unsigned barred_after;  // the cases of what precedes it in which it does not compete
  bool peeks;             // its trailing context is one character that does not count
  token_index host;       // of a keyword: the pattern that matches it
  size_t own_start;       // index of a start state for this token alone, or 0
};

// A condition is a mode, a context and a case of what precedes the token. Each has a start state.
// There is one such case; or with flex's `^` two, of which 1 starts a line; or, if a regular
// expression looks behind, one for each kind of `neighbour`.
struct token_dfa {
  sparse_dfa automaton;
  view<byte_set> class_bytes;
  view<class_interval> intervals;
  view<token_traits> traits;
  view<word> active;  // by condition: the tokens that compete
  size_t condition_count;
  size_t preceding_cases;
  chars fault;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(automaton, class_bytes, intervals, traits, active, fault);
  }
};

// On equal length the lower rank wins.
constexpr size_t token_rank(const lexicon& lexical, token_index t) {
  return lexical.tokens.data[t].is_literal() ? t : token_limit + t;
}

constexpr chars explain_loser(const lexicon& lexical, token_index loser, token_index winner,
                              arena& memory) {
  message out;
  out << lexical.tokens[loser] << " can never win: ";
  if (winner == 0)
    out << "it competes nowhere; check its modes and where the grammar uses it";
  else
    out << lexical.tokens[winner] << " or another takes every text that it matches"
        << (lexical.is_directed ? ", wherever it can come" : "")
        << ". On a tie a literal wins, then the "
           "token mentioned first; mention it earlier, narrow the other, or remove it";
  return memory.keep(out.text);
}

// For filters, whose actions can reject a match and so need every token's own automaton.
enum class token_starts : bool { shared, also_separate };

class token_dfa_builder {
 public:
  constexpr token_dfa_builder(const lexicon& lexical, const token_contexts& contexts,
                              token_starts starts, const prepared_patterns& prepared, arena& memory)
      : lexical_(lexical),
        prepared_(prepared),
        tokens_(lexical.tokens.data),
        contexts_(contexts),
        starts_(starts),
        memory_(memory),
        words_(words_for(lexical.tokens.size)),
        traits_(lexical.tokens.size),
        entries_(lexical.tokens.size) {
    for (token_index t = 0; t != lexical.tokens.size; ++t) ranks_.push(token_rank(lexical, t));
  }

  constexpr token_dfa build() {
    result_.preceding_cases = 1;
    result_.fault = prepared_.fault;
    for (token_index t = first_user_token; t != entries_.size; ++t)
      if (tokens_[t].form == token_form::pattern || tokens_[t].form == token_form::function)
        read(t);
    for (token_index t = first_user_token; t != entries_.size && result_.fault.size == 0; ++t)
      if (tokens_[t].form == token_form::external && !lexical_.allows(tokens_[t]))
        result_.fault = compose(memory_, tokens_[t],
                                " has no pattern, so it cannot be found in text; give it one, or "
                                "parse a razbor::token_input");
    const word letters =
        starts_ == token_starts::shared && !nfa_.has_peeks ? pattern_first_letters() : 0;
    for (token_index t = first_user_token; t != entries_.size; ++t)
      if (tokens_[t].is_literal() &&
          !(lexical_.is_directed ? is_compared(tokens_[t])
                                 : may_be_keyword(tokens_[t].pattern, letters)))
        read(t);
    list_conditions();
    while (result_.fault.size == 0 && !construct()) {
    }
    result_.traits = memory_.keep(traits_);
    result_.active = memory_.keep(active_);
    return result_;
  }

 private:
  static constexpr unsigned within_line = 1U << neighbour::other | 1U << neighbour::word_character;

  constexpr void read(token_index t) {
    if (result_.fault.size != 0) return;
    const token_definition& token = tokens_[t];
    nfa_.label = t;
    const bool needs_text = !token.is_literal() && !token.may_be_empty && lexical_.allows(token);
    if (token.dialect != pattern_dialect::flex) return splice(t, needs_text);
    pattern_reader reader(nfa_, lexical_.definitions, lexical_.raw_bytes, prepared_);
    const compiled_pattern read =
        token.is_literal()
            ? reader.read_literal(token.pattern, token.form == token_form::any_case_literal)
            : reader.read_pattern(token.pattern, needs_text);
    entries_.data[t] = read.entry;
    traits_.data[t] = {read.trailing, read.at_line_start ? within_line : 0, false, 0, 0};
    if (read.at_line_start && result_.preceding_cases == 1) result_.preceding_cases = 2;
    if (const pattern_fault& fault = reader.fault; fault.found)
      result_.fault =
          compose(memory_, token, " ",
                  explain_malformed(fault.pattern, fault.offset, to_chars(fault.cause), memory_));
    else if (read.matches_empty && !token.may_be_empty && !needs_text)
      refuse_empty(token);
  }

  constexpr void refuse_empty(const token_definition& token) {
    result_.fault = compose(memory_, token,
                            " matches the empty string; make it need a character (+ for *), and "
                            "make its use optional instead");
  }

  constexpr void splice(token_index t, bool needs_text) {
    const token_definition& token = tokens_[t];
    const prepared_pattern& pattern = prepared_.of_token[t];
    if (pattern.matches_empty && !needs_text) return refuse_empty(token);
    pattern_splice spliced(nfa_, prepared_, pattern);
    spliced.accept(lexical_.raw_bytes);
    token_traits& traits =
        traits_.data[t] = {{0, pattern.looks_ahead ? 1U : 0U}, 0, pattern.looks_ahead, 0, 0};
    if (pattern.looks_behind()) result_.preceding_cases = neighbour::kinds;
    if (other_entries_.size == 0)
      other_entries_ = buffer<position_index>(entries_.size * neighbour::kinds);
    bool starts_vary = false;
    for (size_t kind = 0, first = 0; kind != neighbour::kinds; ++kind)
      if (pattern.starts[kind].first_link == pattern.starts[kind].end_link)
        traits.barred_after |= 1U << kind;
      else if (entries_.data[t] == 0)
        entries_.data[t] = spliced.entry(first = kind);
      else if (!pattern.starts_alike(kind, first))
        other_entries_.data[t * neighbour::kinds + kind] = spliced.entry(kind), starts_vary = true;
    const bool has_own_start = lexical_.is_directed || token.form == token_form::function ||
                               starts_ == token_starts::also_separate;
    if (entries_.data[t] == 0)
      result_.fault = compose(memory_, token, " matches no text; check its classes and assertions");
    else if (nfa_.too_large())
      result_.fault = compose(memory_, token, " cannot join the lexer: ", patterns_too_large());
    else if (has_own_start &&
             (starts_vary || (pattern.looks_ahead &&
                              (!lexical_.is_directed || token.form == token_form::function))))
      result_.fault =
          compose(memory_, token,
                  starts_vary ? " can start in different ways, by what comes before it"
                              : " ends in an assertion",
                  token.form == token_form::function ? ", which the opening of a function cannot"
                  : lexical_.is_directed             ? ", which razbor::directed does not allow"
                                         : ", which a filter that rejects does not allow",
                  starts_vary ? "; make a token of each way" : "; remove that");
  }

  constexpr position_index entry_of(token_index t, size_t condition) const {
    const position_index other =
        other_entries_.size != 0
            ? other_entries_.data[t * neighbour::kinds + condition % result_.preceding_cases]
            : 0;
    return other != 0 ? other : entries_.data[t];
  }

  // The characters 64 to 127 that can start a pattern.
  constexpr word pattern_first_letters() const {
    word letters = 0;
    for (const position_index entry : entries_)
      for (size_t e = nfa_.positions.data[entry].edges; e != 0; e = nfa_.edges.data[e].next)
        letters |= nfa_.sets.data[nfa_.positions.data[nfa_.edges.data[e].target].set].high;
    return letters;
  }

  // Under razbor::directed such a literal needs no states.
  constexpr bool is_compared(const token_definition& literal) const {
    for (const char c : literal.pattern)
      if (static_cast<unsigned char>(c) >= 128 && !lexical_.raw_bytes) return false;
    return literal.pattern.size != 0;
  }

  static constexpr bool may_be_keyword(chars text, word letters) {
    for (const char c : text)
      if (static_cast<unsigned char>(c) >= 128) return false;
    return text.size != 0 &&
           (text[0] == '_' || ((text[0] | 0x20) >= 'a' && (text[0] | 0x20) <= 'z')) &&
           (letters >> (text[0] - 64) & 1) != 0;
  }

  constexpr void list_conditions() {
    const size_t line_cases = result_.preceding_cases;
    result_.condition_count = lexical_.modes.size * contexts_.count * line_cases;
    active_ = buffer<word>(result_.condition_count * words_);
    for (size_t c = 0; c != result_.condition_count; ++c) {
      const size_t context = c / line_cases % contexts_.count;
      const size_t mode = c / line_cases / contexts_.count;
      for (token_index t = first_user_token; t != entries_.size; ++t) {
        const token_definition& token = tokens_[t];
        if (((token.modes != 0 ? token.modes : lexical_.inclusive_modes) >> mode & 1) != 0 &&
            (traits_.data[t].barred_after >> c % line_cases & 1) == 0 &&
            (!token.contextual || contexts_.after.size == 0 ||
             has_bit(contexts_.allowed.data + context * words_, t)))
          set_bit(active_.data + c * words_, t);
      }
    }
  }

  // False if some keyword turned out to need its own states.
  constexpr bool construct() {
    alphabet classes(nfa_, lexical_.raw_bytes);
    subset_builder subsets(nfa_, classes, ranks_.items());
    add_starts(subsets);
    if (!subsets.run()) {
      result_.fault = compose(memory_, tokens_[subsets.largest_label()],
                              " makes the DFA too large: it was stopped at ", subsets.state_count(),
                              " states, and the limit is ", state_limit.get(), " states or ",
                              subset_work_limit.get(),
                              " construction steps; simplify the pattern, lower its counts, or "
                              "split it into several tokens",
                              std::is_constant_evaluated() ? "; or " : "",
                              std::is_constant_evaluated() ? precompute_cure : "");
      return true;
    }
    if (!lexical_.is_directed) {
      if (!find_hosts(subsets, classes)) return false;
      check_winners(subsets);
    }
    if (lexical_.modes.size > 1 && starts_ == token_starts::shared && result_.fault.size == 0)
      check_modes_are_entered();
    result_.automaton = subsets.finish(memory_);
    result_.class_bytes = memory_.keep(classes.class_bytes);
    result_.intervals = memory_.keep(classes.intervals);
    return true;
  }

  constexpr void add_starts(subset_builder& subsets) {
    buffer<position_index> entries;
    for (size_t c = 0; c != result_.condition_count; ++c, entries.size = 0) {
      for (token_index t = first_user_token; t != entries_.size; ++t)
        if (entries_.data[t] != 0 && tokens_[t].form != token_form::function &&
            !lexical_.is_directed && has_bit(active_.data + c * words_, t))
          entries.push(entry_of(t, c));
      subsets.add_start(entries.items());
    }
    size_t start = result_.condition_count;
    for (token_index t = first_user_token; t != entries_.size; ++t)
      if (tokens_[t].form == token_form::function || starts_ == token_starts::also_separate ||
          (lexical_.is_directed && entries_.data[t] != 0))
        subsets.add_start({entries_.data + t, entries_.data[t] != 0 ? 1U : 0U}),
            traits_.data[t].own_start = start++;
  }

  // Where `text` leads from `s`; `unlimited` if its cases lead to different states.
  constexpr state_index walk(const subset_builder& subsets, const alphabet& classes, state_index s,
                             chars text, bool any_case) {
    const auto step = [&](char32_t code) {
      if (steps_.data[s] == 0) {
        steps_.data[s] = rows_.size;
        for (size_t i = 0; i != classes.class_bytes.size; ++i) rows_.push(0);
        for (const dfa_edge& edge : subsets.edges_from(s))
          rows_.data[steps_.data[s] + edge.on] = edge.to;
      }
      class_index& c = class_of_.data[code];
      while (c == 0 || !classes.class_bytes.data[c].has(code)) ++c;
      return rows_.data[steps_.data[s] + c];
    };
    for (size_t i = 0; i != text.size && s != 0; ++i) {
      const auto code = static_cast<char32_t>(text.data[i]);
      const state_index next = step(code);
      if (any_case && step(other_case(code)) != next) return unlimited;
      s = next;
    }
    return s;
  }

  constexpr token_index host_of(token_index t, const subset_builder& subsets,
                                const alphabet& classes) {
    const token_definition& keyword = tokens_[t];
    token_index host = 0;
    // Conditions where the keyword competes must all give one host, and the others must not.
    for (const bool competing : {true, false})
      for (size_t c = 0; c != result_.condition_count; ++c) {
        if (has_bit(active_.data + c * words_, t) != competing) continue;
        const state_index s = walk(subsets, classes, subsets.start(c), keyword.pattern,
                                   keyword.form == token_form::any_case_literal);
        if (s == unlimited) return 0;
        const token_index label = subsets.label(s);
        if (competing ? !can_host_.data[label] || (host != 0 && label != host) : label == host)
          return 0;
        if (competing) host = label;
      }
    return host;
  }

  constexpr bool find_hosts(const subset_builder& subsets, const alphabet& classes) {
    bool all_hosted = true;
    can_host_.size = 0;
    for (token_index t = first_user_token; t != entries_.size; ++t) {
      if (!tokens_[t].is_literal() || entries_.data[t] != 0) continue;
      if (can_host_.size == 0) prepare_hosts(subsets);
      traits_.data[t].host = host_of(t, subsets, classes);
      if (traits_.data[t].host == 0) read(t), all_hosted = false;
    }
    return all_hosted;
  }

  // A host has a loop, so that keywords cannot take away all that it matches.
  constexpr void prepare_hosts(const subset_builder& subsets) {
    can_host_ = buffer<bool>(entries_.size);
    steps_ = buffer<size_t>(subsets.state_count());
    rows_ = buffer<state_index>(1);
    class_of_ = buffer<class_index>(128);
    for (state_index s = 1; s != subsets.state_count(); ++s) {
      const token_index t = subsets.label(s);
      const trailing_context trailing = traits_.data[t].trailing;
      if (tokens_[t].form != token_form::pattern || tokens_[t].skipped || can_host_.data[t] ||
          trailing.head_length + trailing.tail_length != 0)
        continue;
      for (const dfa_edge& edge : subsets.edges_from(s))
        if (edge.to == s) can_host_.data[t] = true;
    }
  }

  constexpr bool covers_keyword(token_index earlier, token_index later) const {
    const chars a = tokens_[earlier].pattern;
    const chars b = tokens_[later].pattern;
    if (traits_.data[earlier].host != traits_.data[later].host || a.size != b.size) return false;
    for (size_t i = 0; i != a.size; ++i)
      if (a[i] != b[i] && other_case(static_cast<char32_t>(a[i])) != static_cast<char32_t>(b[i]))
        return false;
    return true;
  }

  constexpr void check_winners(const subset_builder& subsets) {
    if (starts_ == token_starts::also_separate) return;
    buffer<bool> wins(entries_.size);
    for (state_index s = 1; s != subsets.state_count(); ++s)
      wins.data[subsets.label(s)] = wins.data[subsets.end_label(s)] = true;
    hash_index any_case_keywords;
    for (token_index t = 0; t != entries_.size; ++t) {
      size_t hash = 0;
      token_index rival = 0;
      if (traits_.data[t].host != 0) {
        for (const char c : tokens_[t].pattern) hash = hash * 31 + static_cast<size_t>(c | 0x20);
        for (size_t k = any_case_keywords.first(hash); k != unlimited;
             k = any_case_keywords.next(k))
          if (tokens_[k].form == token_form::any_case_literal && covers_keyword(k, t)) rival = k;
      }
      any_case_keywords.add(hash);
      if (tokens_[t].form == token_form::marker || tokens_[t].form == token_form::external ||
          tokens_[t].implied || (traits_.data[t].host != 0 ? rival == 0 : wins.data[t]))
        continue;
      result_.fault =
          explain_loser(lexical_, t, rival != 0 ? rival : subsets.winner_over(t), memory_);
      return;
    }
  }

  constexpr void check_modes_are_entered() {
    word entered = 1;
    for (const token_definition& token : lexical_.tokens) {
      if (token.distinct) return;  // a filter's actions can enter any mode
      if (token.change == mode_change::begin || token.change == mode_change::push)
        entered |= word{1} << token.target_mode;
    }
    for (const token_definition& token : lexical_.tokens)
      if (token.modes != 0 && (token.modes & entered) == 0) {
        result_.fault =
            compose(memory_, token, " can never win: no token enters mode ",
                    printable{lexical_.modes[lowest_bit(token.modes)]}, "; give one begin or push");
        return;
      }
  }

  const lexicon& lexical_;
  prepared_patterns prepared_;
  const token_definition* tokens_;
  const token_contexts& contexts_;
  token_starts starts_;
  arena& memory_;
  size_t words_;
  token_dfa result_{};
  nfa nfa_;
  buffer<token_traits> traits_;
  buffer<position_index> entries_;
  buffer<position_index> other_entries_;  // by token and what precedes, where that differs
  buffer<size_t> ranks_;
  buffer<word> active_;
  buffer<bool> can_host_;
  buffer<size_t> steps_;  // by state: where its row is in `rows_`, once `walk` has needed it
  buffer<state_index> rows_;
  buffer<class_index> class_of_;
};

constexpr token_dfa make_token_dfa(const lexicon& lexical, const token_contexts& contexts,
                                   token_starts starts, arena& memory,
                                   const prepared_patterns& prepared = {}) {
  return token_dfa_builder(lexical, contexts, starts, prepared, memory).build();
}

}  // namespace razbor::detail
