// What razbor::directed means, worked out slowly and with nothing of the library: before each token
// it lists exactly those that can come, and tries every length of each with std::regex.
#pragma once

#include <support/ebnf.hpp>
#include <support/recogniser.hpp>
#include <cctype>
#include <optional>
#include <regex>

namespace testing {

struct sample_token {
  std::string text;
  bool is_literal;
  bool is_reserved = false;
  std::regex matcher{is_literal ? "" : text};
};

// The terminals of `rules` are `tokens`, in the order of their mention.
struct directed_grammar {
  ebnf_grammar rules;
  std::vector<sample_token> tokens;
  std::vector<sample_token> skips;

  std::string in_notation() const {
    std::string text = "%directed;\n";
    for (std::size_t t = 0; t != tokens.size(); ++t) {
      const sample_token& token = tokens[t];
      const char* const quote = token.is_literal ? "'" : "/";
      text += "%token t" + std::to_string(t) + " = " + quote + token.text + quote + ";\n";
      if (token.is_reserved) text += "%reserve t" + std::to_string(t) + ";\n";
    }
    for (const sample_token& skip : skips) text += "%skip /" + skip.text + "/;\n";
    for (std::size_t r = 0; r != rules.rules.size(); ++r)
      text += rule_name(r) + " = " + written(rules.rules[r]) + ";\n";
    return text;
  }

  static std::string written(const expression& x) {
    if (x.kind == form::terminal) return "t" + std::to_string(x.index);
    if (x.kind == form::call) return rule_name(x.index);
    constexpr const char* before[] = {"", "", "", "", "", "", "", "", "", "&", "!"};
    constexpr const char* between[] = {"", "", " ", " | ", " || ", "", "", "", " % ", "", ""};
    constexpr const char* after[] = {"", "", "", "", "", "?", "*", "+", "", "", ""};
    const auto kind = static_cast<std::size_t>(x.kind);
    std::string inner;
    for (const expression& part : x.parts)
      inner += (inner.empty() ? "" : between[kind]) + written(part);
    return std::string("(") + before[kind] + "(" + (inner.empty() ? "%empty" : inner) + ")" +
           after[kind] + ")";
  }
};

inline bool mentions(const expression& x, std::size_t terminal) {
  return (x.kind == form::terminal && x.index == terminal) ||
         std::any_of(x.parts.begin(), x.parts.end(),
                     [&](const expression& part) { return mentions(part, terminal); });
}

inline directed_grammar random_directed(random_source& random, const std::vector<form>& forms) {
  static const std::vector<sample_token> pool = {
      {"a", true},    {"ab", true},     {"b", true},       {"-", true},      {"--", true},
      {"a-", true},   {" ", true},      {"a+", false},     {"[ab]+", false}, {"ab*", false},
      {"a*-", false}, {"-[ab]", false}, {"[a-]b?", false}, {"b+ ?", false},  {"(ab)+-", false}};
  static const std::vector<sample_token> skips = {{" +", false}, {" ", false}, {"--a*", false}};
  directed_grammar made{random_ebnf(random, forms), {}, {}};
  while (made.tokens.size() != made.rules.terminals.size()) {
    const sample_token& token = random.pick(pool);
    if (std::any_of(made.tokens.begin(), made.tokens.end(),
                    [&](const auto& other) { return other.text == token.text; }))
      continue;
    made.tokens.push_back(token);
    made.tokens.back().is_reserved =
        random.one_in(10) ||
        !mentions({form::sequence, 0, made.rules.rules}, made.tokens.size() - 1);
  }
  if (!random.one_in(3)) made.skips.push_back(random.pick(skips));
  return made;
}

class directed_reference {
 public:
  // The tokens as "t0@0-2 ", if the text is a sentence; else where it goes wrong.
  struct reading {
    std::optional<std::string> tokens;
    std::size_t fault = 0;
  };

  directed_reference(const directed_grammar& grammar, std::string text)
      : grammar_(grammar), text_(std::move(text)), end_(grammar.tokens.size()) {}

  // For any grammar without order, by Earley's sets.
  reading by_context_free_sets() const {
    const bnf_grammar plain = to_bnf(grammar_.rules);
    recogniser parser(plain);
    std::string tokens;
    for (std::size_t at = 0;;) {
      const lexed next = lex(at, parser.expected());
      if ((parser.expected() & only(next.token)) == 0) return {{}, next.begin};
      if (next.token == end_) return {tokens};
      parser.push(next.token), tokens += shown(next), at = next.end;
    }
  }

  // For a grammar that recursive descent takes, and that has no left recursion.
  std::optional<std::string> by_descent() const {
    const expression start{form::call, 0, {}};
    const expression finish{form::terminal, end_, {}};
    const goal last{&finish, nullptr};
    state now{lex(0, can_come({&start, &last})), {}};
    if (!run(start, &last, now) || now.next.token != end_) return {};
    return now.tokens;
  }

 private:
  struct lexed {
    std::size_t token;  // past `end_` for none
    std::size_t begin;
    std::size_t end;
  };
  struct goal {
    const expression* part;
    const goal* then;
  };
  struct state {
    lexed next;
    std::string tokens;
  };

  static std::string shown(const lexed& token) {
    return std::to_string(token.begin) + "-" + std::to_string(token.end) + " ";
  }

  bool matches(const sample_token& token, std::size_t at, std::size_t length) const {
    const std::string part = text_.substr(at, length);
    if (!token.is_literal) return std::regex_match(part, token.matcher);
    return part == token.text && (grammar_.skips.empty() || !std::isalpha(part.back()) ||
                                  !std::isalpha(text_[at + length]));
  }

  lexed lex(std::size_t at, terminal_set allowed) const {
    for (std::size_t length = text_.size() - at; length != 0; --length) {
      for (const bool literals : {true, false})
        for (std::size_t t = 0; t != end_; ++t)
          if (const sample_token& token = grammar_.tokens[t];
              token.is_literal == literals && (token.is_reserved || (allowed & only(t)) != 0) &&
              matches(token, at, length))
            return {t, at, at + length};
      for (const sample_token& skip : grammar_.skips)
        if (matches(skip, at, length)) return lex(at + length, allowed);
    }
    return {at == text_.size() ? end_ : end_ + 1, at, at};
  }

  // Adds the tokens that can start `x`, and tells whether it can be empty.
  bool add_first(const expression& x, terminal_set& into) const {
    if (x.kind == form::terminal) return into |= only(x.index), false;
    if (x.kind == form::call) return add_first(grammar_.rules.rules[x.index], into);
    if (x.kind == form::followed_by || x.kind == form::not_followed_by) return true;
    bool any = x.kind == form::optional || x.kind == form::star;
    for (const expression& part : x.parts) {
      const bool is_empty = add_first(part, into);
      if (!is_empty && (x.kind == form::sequence || x.kind == form::separated)) return false;
      any = any || is_empty;
    }
    return any || x.kind == form::sequence;
  }

  terminal_set can_come(const goal& next) const { return can_come(&next); }
  terminal_set can_come(const goal* next) const {
    terminal_set tokens = 0;
    while (next != nullptr && add_first(*next->part, tokens)) next = next->then;
    return tokens;
  }

  bool starts(const expression& x, const state& now) const {
    terminal_set tokens = 0;
    return add_first(x, tokens), (tokens & only(now.next.token)) != 0;
  }

  bool attempt(const expression& x, const goal* then, state& now) const {
    state trial{lex(now.next.begin, can_come({&x, then})), now.tokens};
    return run(x, then, trial) && (now = trial, true);
  }

  bool run_all(const expression* part, const expression* end, const goal* then, state& now) const {
    if (part == end) return true;
    const expression rest{form::sequence, 0, {part + 1, end}};
    const goal after{&rest, then};
    return run(*part, &after, now) && run_all(part + 1, end, then, now);
  }

  bool run(const expression& x, const goal* then, state& now) const {
    terminal_set ignored = 0;
    switch (x.kind) {
      case form::terminal:
        if (now.next.token != x.index) return false;
        now.tokens += shown(now.next);
        return now.next = lex(now.next.end, can_come(then)), true;
      case form::call:
        return run(grammar_.rules.rules[x.index], then, now);
      case form::sequence:
        return run_all(x.parts.data(), x.parts.data() + x.parts.size(), then, now);
      case form::ordered_choice:
        return std::any_of(x.parts.begin(), x.parts.end(),
                           [&](const expression& part) { return attempt(part, then, now); });
      case form::choice:
        for (const expression& part : x.parts)
          if (starts(part, now)) return run(part, then, now);
        for (const expression& part : x.parts)
          if (add_first(part, ignored)) return run(part, then, now);
        return false;
      case form::optional:
        return !starts(x.parts[0], now) || run(x.parts[0], then, now);
      case form::star:
        for (const goal again{&x, then}; starts(x.parts[0], now);)
          if (!run(x.parts[0], &again, now)) return false;
        return true;
      case form::plus:
        return run({form::sequence, 0, {x.parts[0], {form::star, 0, x.parts}}}, then, now);
      case form::separated:
        return run({form::sequence,
                    0,
                    {x.parts[0], {form::star, 0, {{form::sequence, 0, {x.parts[1], x.parts[0]}}}}}},
                   then, now);
      default: {
        state ahead = now;
        return attempt(x.parts[0], nullptr, ahead) == (x.kind == form::followed_by);
      }
    }
  }

  const directed_grammar& grammar_;
  std::string text_;
  std::size_t end_;
};

// Mostly the texts of tokens that a derivation has, so that many are sentences or nearly.
inline std::string random_directed_text(const directed_grammar& grammar, random_source& random) {
  const bnf_grammar plain = to_bnf(grammar.rules);
  std::string text;
  for (const std::size_t t : recogniser(plain).random_input(random, random.between(1, 6))) {
    const sample_token& token = grammar.tokens[t];
    std::string piece = token.text;
    while (!token.is_literal && (piece == token.text || !std::regex_match(piece, token.matcher))) {
      piece.resize(random.between(1, 3));
      for (char& c : piece) c = "ab- "[random.below(4)];
    }
    text += piece + (!grammar.skips.empty() && random.one_in(2) ? " " : "");
  }
  return text;
}

}  // namespace testing
