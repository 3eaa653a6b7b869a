// From tokens back to text, by walking the lexer's DFA. The text is then read again, so that a name
// that happens to be a keyword, or two tokens that run together, are never given out.
#pragma once

#include <razbor/text/any_grammar.hpp>
#include <algorithm>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace razbor::detail {

// The standard fixes this engine's numbers, but not those of its distributions.
class random_numbers {
 public:
  explicit random_numbers(std::uint64_t seed) : engine_(seed) {}
  size_t below(size_t limit) { return static_cast<size_t>(engine_() % limit); }
  template <class T>
  const T& pick(const std::vector<T>& items) {
    return items[below(items.size())];
  }

 private:
  std::mt19937_64 engine_;
};

struct code_run {
  char32_t first;
  char32_t last;
  class_index member_of;
};

// All characters in order, as runs of one class.
inline std::vector<code_run> code_runs(const token_tables& tables) {
  std::vector<code_run> runs;
  for (char32_t code = 0; code <= (tables.raw_bytes ? 0xFF : last_code_point); ++code) {
    const bool is_byte = tables.raw_bytes || code < 128;
    const class_index c = is_byte ? tables.class_of_byte[code] : tables.wide.class_of(code);
    if (runs.empty() || runs.back().member_of != c) runs.push_back({code, code, c});
    if (!is_byte && tables.wide.rows.size == 0) code = last_code_point;
    runs.back().last = code;
  }
  return runs;
}

class speller {
 public:
  speller(const grammar_analyses& analysed, random_numbers& random)
      : analysed_(analysed),
        lexical_(analysed.spelled_tokens()),
        tables_(analysed.lexer_tables()),
        random_(random),
        characters_(tables_.automaton.class_count),
        sources_(tables_.automaton.state_count()),
        distances_(lexical_.tokens.size) {
    list_characters();
    for (state_index s = 1; s != sources_.size(); ++s)
      for (class_index c = 1; c != characters_.size(); ++c)
        if (std::vector<state_index>& from = sources_[next_state(tables_, s, c)];
            !characters_[c].empty() && (from.empty() || from.back() != s))
          from.push_back(s);
  }

  // A pattern's text is up to `detour` characters off its shortest. Nothing if no try reads back.
  std::optional<std::string> spell(view<token_index> tokens, size_t detour) {
    for (size_t attempt = 0; attempt != 6; ++attempt) {
      std::string text = write(tokens, detour + attempt, separation{attempt % 3});
      run_time_reader reader(analysed_, text);
      size_t same = 0;
      while (same != tokens.size && reader.next().kind == tokens[same]) ++same;
      if (same == tokens.size && reader.next().kind == end_token) return text;
      if (tokens.size != 0) troublesome = tokens[(std::min)(same, tokens.size - 1)];
    }
    return std::nullopt;
  }

  token_index troublesome = 0;  // where the last failed try went wrong

 private:
  enum class separation : size_t { blank, none, any_skipped };
  static constexpr std::uint32_t out_of_reach = UINT32_MAX;

  // Visible ASCII where a class has any.
  void list_characters() {
    const std::vector<code_run> runs = code_runs(tables_);
    for (const code_run& run : runs)
      for (char32_t code = (std::max)(run.first, U'!'); code <= (std::min)(run.last, U'~'); ++code)
        characters_[run.member_of].push_back(code);
    for (const code_run& run : runs) {
      const char32_t code = run.first <= ' ' && run.last >= ' ' ? ' '
                            : is_surrogate(run.first)           ? run.last
                                                                : run.first;
      if (characters_[run.member_of].empty() && !is_surrogate(code))
        characters_[run.member_of].push_back(code);
    }
  }

  // By state: how many characters it takes to accept `token`.
  const std::vector<std::uint32_t>& distances_to(token_index token) {
    std::vector<std::uint32_t>& distances = distances_[token];
    if (!distances.empty()) return distances;
    distances.assign(sources_.size(), out_of_reach);
    std::vector<state_index> reached;
    for (state_index s = 1; s != sources_.size(); ++s)
      if ((tables_.effects[token].peeks && tables_.automaton.end_labels[s] == token) ||
          (!tables_.effects[token].peeks && tables_.automaton.labels[s] == token))
        distances[s] = 0, reached.push_back(s);
    for (size_t i = 0; i != reached.size(); ++i)
      for (const state_index s : sources_[reached[i]])
        if (distances[s] == out_of_reach)
          distances[s] = distances[reached[i]] + 1, reached.push_back(s);
    return distances;
  }

  // Empty if the token does not compete in `condition`.
  std::string walk(token_index token, size_t condition, size_t detour) {
    const std::vector<std::uint32_t>& distances = distances_to(token);
    std::string text;
    for (state_index s = tables_.automaton.starts[condition];; detour -= detour != 0 ? 1 : 0) {
      std::vector<class_index> ways;
      std::vector<class_index> visible;
      for (class_index c = 1; c != characters_.size(); ++c) {
        if (characters_[c].empty() ||
            distances[next_state(tables_, s, c)] >= (detour != 0 ? out_of_reach : distances[s]))
          continue;
        ways.push_back(c);
        if (characters_[c][0] >= ' ' && characters_[c][0] <= '~')
          visible.insert(visible.end(), characters_[c].size(), c);
      }
      if (ways.empty()) return text;
      const class_index c = random_.pick(visible.empty() ? ways : visible);
      const char32_t code = random_.pick(characters_[c]);
      char bytes[4] = {static_cast<char>(code)};
      text.append(bytes, tables_.raw_bytes ? 1 : encode_utf8(code, bytes));
      s = next_state(tables_, s, c);
    }
  }

  token_index read(std::string_view text, size_t condition) const {
    const char* const end = text.data() + text.size();
    const token_match found = table_scanner(tables_, text.data()).scan(condition, text.data(), end);
    return found.end == end ? found.kind : unreadable_token;
  }

  std::string text_of(token_index token, size_t condition, size_t detour) {
    const token_definition& defined = lexical_.tokens[token];
    if (defined.is_literal()) return std::string(to_string_view(defined.pattern));
    std::string text;
    for (size_t attempt = 0; attempt != 8; ++attempt) {
      text = walk(token, condition, random_.below(detour + attempt + 1));
      if (text.empty() || read(text, condition) == token) break;
    }
    return text;
  }

  std::string separator(size_t condition, separation kind) {
    const auto is_neutral = [&](token_index t) {
      return tables_.effects[t].skipped && tables_.effects[t].change == mode_change::none;
    };
    if (kind == separation::blank && is_neutral(read(" ", condition))) return " ";
    if (kind != separation::any_skipped) return "";
    if (!tables_.indentation.enabled && is_neutral(read("\n", condition))) return "\n";
    for (token_index t = first_user_token; t != lexical_.tokens.size; ++t)
      if (is_neutral(t) && tables_.is_active(condition, t)) return text_of(t, condition, 0);
    return "";
  }

  std::string write(view<token_index> tokens, size_t detour, separation kind) {
    const indentation_rules& blocks = tables_.indentation;
    lexer_state state(tables_);
    std::string text;
    size_t depth = 0;
    const auto at_line_start = [&] { return text.empty() || text.back() == '\n'; };
    const auto condition = [&] {
      const char* const p = text.c_str() + text.size();
      return state.condition(tables_, preceding_case(tables_, p, text.c_str(), nullptr));
    };
    for (const token_index token : tokens) {
      if (blocks.enabled && (token == blocks.indent || token == blocks.dedent)) {
        depth = token == blocks.indent ? depth + 1 : depth - std::min<size_t>(depth, 1);
        continue;
      }
      if (blocks.enabled && token == blocks.newline) {
        text += '\n';
      } else {
        const bool starts_line =
            at_line_start() && (text.empty() || kind == separation::blank || blocks.enabled);
        text += starts_line ? std::string(2 * depth, ' ') : separator(condition(), kind);
        text += text_of(token, condition(), detour);
      }
      state.after(tables_.effects[token]);
    }
    return text;
  }

  const grammar_analyses& analysed_;
  const lexicon& lexical_;
  const token_tables& tables_;
  random_numbers& random_;
  std::vector<std::vector<char32_t>> characters_;  // by class
  std::vector<std::vector<state_index>> sources_;  // by state
  std::vector<std::vector<std::uint32_t>> distances_;
};

}  // namespace razbor::detail
