// The lexer without a parser: a range of tokens, whole-string matching, and searching.
#pragma once

#include <razbor/dsl/compile_message.hpp>
#include <razbor/dsl/context.hpp>
#include <razbor/dsl/token_list.hpp>
#include <razbor/lexer/text_reader.hpp>
#include <razbor/lexer/token_finder.hpp>
#include <razbor/lexer/token_warnings.hpp>
#include <razbor/support/iterator_concepts.hpp>
#include <razbor/support/result.hpp>
#include <razbor/support/temporary_text.hpp>
#include <optional>

namespace razbor {

/// The number of a token within one lexer or grammar; see `kind_of`.
using token_kind = std::size_t;

/// The kind of a character that no token matches.
inline constexpr token_kind unreadable = detail::unreadable_token;

struct lexeme {
  token_kind kind = unreadable;
  std::string_view text;
  razbor::span span;
};

namespace detail {

template <const auto& Lexer>
struct lexer_mistake {
  static constexpr chars text() {
    if constexpr (model_of<Lexer>.lexical.is_steered())
      return to_chars(
          "this grammar uses razbor::directed, razbor::counted or razbor::sized, so only its "
          "parser can tell its tokens; take them from razbor::parse_tree, or list them in a "
          "razbor::lexer");
    else
      return stage_of<Lexer, lexer_fault_stage>.fault;
  }
};

inline constexpr auto stand_in_lexer = razbor::lexer("x");

// `Lexer`, or if it has a mistake something that compiles, so that the report is the only error.
template <const auto& Lexer>
constexpr const auto& checked_lexer() {
  if constexpr (lexer_mistake<Lexer>::text().size != 0) {
    return (void)&report<lexer_mistake<Lexer>>::stop, stand_in_lexer;
  } else {
    static_assert(warned<lexer_warnings<Lexer>>);
    return Lexer;
  }
}

template <const auto& Lexer>
class searching_reader : public text_reader<code_scanner<Lexer>, true> {
  using plain_reader = text_reader<code_scanner<Lexer>, true>;

 public:
  constexpr explicit searching_reader(std::string_view text)
      : plain_reader(text), finder_(text.data()) {}

  RAZBOR_INLINE constexpr raw_token next() {
    // Unreadable text counts for the margin.
    if constexpr (!token_tables_of<Lexer>.indentation.enabled)
      this->at_ = finder_.next(this->state_.mode, this->at_, this->end_);
    return plain_reader::next();
  }

 private:
  token_finder<Lexer> finder_;
};

template <const auto& Lexer, bool Searches>
class token_range {
  using reader =
      std::conditional_t<Searches, searching_reader<Lexer>, text_reader<code_scanner<Lexer>, true>>;

 public:
  class iterator {
   public:
    using value_type = lexeme;
    using difference_type = std::ptrdiff_t;

    constexpr iterator() : iterator("") {}
    RAZBOR_INLINE constexpr explicit iterator(std::string_view text, const keep_alive& owner = {})
        : input_(text.data()), owner_(owner), reader_(text) {
      require_heap();
      ++*this;
    }

    RAZBOR_INLINE constexpr lexeme operator*() const {
      return {
          token_.kind,
          token_.text(),
          {static_cast<size_t>(token_.begin - input_), static_cast<size_t>(token_.end - input_)}};
    }

    RAZBOR_INLINE constexpr iterator& operator++() {
      raw_token next{};  // a local stays in registers
      do {
        next = reader_.next();
        if (RAZBOR_UNLIKELY(next.kind == unreadable_token))
          next.end = reader_.pass_unreadable(next);
      } while (Searches && next.kind == unreadable_token);
      token_ = {next.kind, next.begin, next.end};
      return *this;
    }
    constexpr iterator operator++(int) {
      const iterator before = *this;
      ++*this;
      return before;
    }

    RAZBOR_INLINE constexpr bool operator==(std::default_sentinel_t) const {
      return token_.kind == end_token;
    }
    constexpr bool operator==(const iterator& other) const {
      return token_.begin == other.token_.begin && token_.kind == other.token_.kind &&
             reader_.indentation_depth() == other.reader_.indentation_depth();
    }

   private:
    const char* input_;
    keep_alive owner_;
    reader reader_;
    raw_token token_{};
  };

  constexpr explicit token_range(std::string_view text) : text_(text.empty() ? "" : text) {}
  constexpr explicit token_range(const kept_text& kept) : text_(kept.text), owner_(kept.owner) {}

  RAZBOR_INLINE constexpr iterator begin() const { return iterator(text_, owner_); }
  constexpr std::default_sentinel_t end() const { return {}; }

  /// Why the first `unreadable` lexeme is that, if there is one. Reads the text again.
  constexpr std::optional<error> first_error() const
    requires(!Searches)
  {
    text_reader<known_table_scanner<Lexer>> again(text_);
    raw_token token = again.next();
    while (token.kind >= first_user_token) token = again.next();
    if (token.kind == end_token) return std::nullopt;
    return again.explain(text_, token);
  }

 private:
  std::string_view text_;
  keep_alive owner_;
};

// Not constexpr, so that a wrong token is a compile error.
inline void this_token_is_not_in_the_lexer_or_grammar() { misuse("kind_of: no such token"); }

constexpr token_index find_token(const lexicon& lexical, const token_declaration& wanted) {
  for (const bool exactly : {true, false})
    for (token_index t = first_user_token; t != lexical.tokens.size; ++t) {
      const token_definition& known = lexical.tokens[t];
      const bool same_modes = known.modes == modes_of(wanted, [&](const mode_name& mode) {
                                return lexical.find_mode(mode.name);
                              });
      if (known.is_literal() == wanted.definition.is_literal() &&
          same_text(known.name, wanted.definition.name) &&
          (!exactly || (same_modes && known.form == wanted.definition.form)))
        return t;
    }
  return this_token_is_not_in_the_lexer_or_grammar(), unreadable_token;
}

}  // namespace detail

/// A lazy forward range of the `lexeme`s of `text`, without the skipped ones. A character that no
/// token matches is an `unreadable` lexeme of its own. `Lexer` may also be a grammar.
template <const auto& Lexer>
  requires detail::lexer_type<decltype(Lexer)>
constexpr auto tokenize(std::string_view text) {
  return detail::token_range<detail::checked_lexer<Lexer>(), false>(text);
}

/// For a temporary string, which the range and its iterators keep.
template <const auto& Lexer, detail::temporary_string Text>
  requires detail::lexer_type<decltype(Lexer)>
constexpr auto tokenize(Text&& text) {
  return detail::token_range<detail::checked_lexer<Lexer>(), false>(
      detail::kept_text(static_cast<Text&&>(text)));
}

/// A lazy forward range of the leftmost, longest, non-empty matches in `text` that do not overlap.
template <const auto& Pattern>
  requires detail::lexer_type<decltype(Pattern)>
constexpr auto find_all(std::string_view text) {
  return detail::token_range<detail::checked_lexer<Pattern>(), true>(text);
}

/// For a temporary string, which the range and its iterators keep.
template <const auto& Pattern, detail::temporary_string Text>
  requires detail::lexer_type<decltype(Pattern)>
constexpr auto find_all(Text&& text) {
  return detail::token_range<detail::checked_lexer<Pattern>(), true>(
      detail::kept_text(static_cast<Text&&>(text)));
}

/// Whether all of `text` is one match of a pattern, or one token of a lexer.
template <const auto& Pattern>
  requires detail::lexer_type<decltype(Pattern)>
constexpr bool matches(std::string_view text) {
  using scanner = detail::code_scanner<detail::checked_lexer<Pattern>()>;
  const std::size_t condition =
      detail::lexer_state(scanner::tables())
          .condition(scanner::tables(), scanner::tables().preceding_cases - 1);
  if (text.empty()) {
    const detail::state_index start = scanner::tables().automaton.starts[condition];
    return detail::match_at_end(scanner::tables(), start, "",
                                {scanner::tables().automaton.labels[start], ""})
               .kind != 0;
  }
  const detail::token_match found =
      scanner(text.data()).scan(condition, text.data(), text.data() + text.size());
  return found.kind != unreadable && found.end == text.data() + text.size();
}

/// The kind of a token or string literal, as a constant for `switch`.
template <const auto& Lexer, detail::token_operand Token>
  requires detail::lexer_type<decltype(Lexer)>
constexpr token_kind kind_of(const Token& token) {
  if constexpr (detail::is_string_literal<Token>)
    return kind_of<Lexer>(lit(token));
  else
    return detail::find_token(detail::model_of<Lexer>.lexical, token.declaration);
}

/// The name of a token; a literal's is its text. Empty if there is no such kind.
template <const auto& Lexer>
  requires detail::lexer_type<decltype(Lexer)>
constexpr std::string_view name_of(token_kind kind) {
  constexpr detail::view<detail::token_label> labels = detail::model_of<Lexer>.lexical.labels;
  return kind < labels.size ? detail::to_string_view(labels[kind].name) : std::string_view();
}

}  // namespace razbor
