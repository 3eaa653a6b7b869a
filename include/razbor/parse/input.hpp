// What an engine parses: text for the grammar's own lexer, or the user's tokens.
#pragma once

#include <razbor/dsl/context.hpp>
#include <razbor/lexer/text_reader.hpp>
#include <razbor/support/iterator_concepts.hpp>
#include <string_view>

namespace razbor {

namespace detail {

template <class Range>
concept token_sequence = requires(Range& tokens) {
  { std::ranges::begin(tokens) } -> std::forward_iterator;
  { (*std::ranges::begin(tokens)).kind } -> std::convertible_to<size_t>;
  { (*std::ranges::begin(tokens)).span } -> std::convertible_to<span>;
};

}  // namespace detail

/// The user's own tokens, as the input of a parse. Each has a `kind` from `kind_of` and a `span`
/// within `text`. Both arguments must outlive the call.
template <class Range>
  requires detail::token_sequence<Range>
struct token_input {
  constexpr token_input(std::string_view whole RAZBOR_LIFETIME_BOUND, Range& range)
      : text(whole), tokens(range) {}
  constexpr token_input(std::string_view whole RAZBOR_LIFETIME_BOUND, Range&& range)
      : text(whole), tokens(range) {}

  std::string_view text;
  Range& tokens;
};

template <class Range>
token_input(std::string_view, Range&&) -> token_input<std::remove_reference_t<Range>>;

class front;

namespace detail {
constexpr std::string_view& view_of(front input);
}

/// The sentence at the start of `view`, as the input of a parse. That ends once the next token
/// cannot continue a sentence, and on success removes the sentence from `view`.
class front {
 public:
  constexpr explicit front(std::string_view& view RAZBOR_LIFETIME_BOUND) : view_(view) {}

 private:
  friend constexpr std::string_view& detail::view_of(front input);

  std::string_view& view_;
};

namespace detail {

constexpr std::string_view& view_of(front input) { return input.view_; }

template <const auto& Grammar, class Range>
class range_reader {
 public:
  constexpr explicit range_reader(const token_input<Range>& input)
      : text_(input.text),
        next_(std::ranges::begin(input.tokens)),
        end_(std::ranges::end(input.tokens)) {}

  template <class OnSkipped = ignore_skipped>
  constexpr raw_token next(OnSkipped on_skipped = {}) {
    constexpr view<token_definition> known = model_of<Grammar>.lexical.tokens;
    for (; next_ != end_; ++next_) {
      const auto& given = *next_;
      const span where = given.span;
      const auto kind = static_cast<size_t>(given.kind);
      if (where.begin > where.end || where.end > text_.size())
        return ++next_, raw_token{unreadable_token, text_.data(), text_.data()};
      const raw_token token{kind < known.size && kind != end_token ? kind : unreadable_token,
                            text_.data() + where.begin, text_.data() + where.end};
      if (!known[token.kind].skipped) return ++next_, token;
      on_skipped(token);
    }
    return {end_token, text_.data() + text_.size(), text_.data() + text_.size()};
  }

  static constexpr error explain(std::string_view input, const raw_token& token) {
    locator places;
    return explain(input, token, places);
  }
  static constexpr error explain(std::string_view input, const raw_token& token, locator& places) {
    const auto begin = static_cast<size_t>(token.begin - input.data());
    error made = error_access::make(error_kind::unreadable_token, input,
                                    {begin, begin + token.text().size()},
                                    to_chars("a token of unknown kind or place "), places);
    error_access::quote_found(made);
    return made;
  }

 private:
  std::string_view text_;
  decltype(std::ranges::begin(std::declval<Range&>())) next_;
  decltype(std::ranges::end(std::declval<Range&>())) end_;
};

// Where token texts come from: straight from the input.
struct texts_in_input {
  static constexpr bool needs_spans = false;
  static constexpr void keep(session&, const raw_token&) {}
  template <class Entry>
  RAZBOR_INLINE static constexpr std::string_view text_of(session& run, const Entry& token,
                                                          token_index) {
    return {run.input.data() + token.mark.begin, token.mark.size()};
  }
  static constexpr void reduced(session&, size_t, span) {}
};

struct plain_input {
  using token_texts = texts_in_input;
  static constexpr token_texts texts() { return {}; }
  static constexpr void prepare(session&) {}
  static constexpr bool is_front = false;
  template <class Session>
  static constexpr void finish(const Session&) {}
};

// An input names a fast reader and a plain one, which gives the same tokens with less code.
template <const auto& Grammar, class Given = std::string_view>
struct engine_input : plain_input {
  static constexpr bool is_text = true;
  template <class Scanner>
  using reader_with = std::conditional_t<model_of<Grammar>.lexical.is_steered(),
                                         known_steered_reader<Grammar>, text_reader<Scanner>>;
  using fast_reader = reader_with<code_scanner<Grammar>>;
  using plain_reader = reader_with<known_table_scanner<Grammar>>;

  // Never null, since a null position means failure.
  constexpr explicit engine_input(std::string_view given) : text(given.empty() ? "" : given) {}
  constexpr std::string_view for_reader() const { return text; }

  std::string_view text;
};

// After a parse of `front(rest)` has succeeded.
template <class Session>
constexpr void remove_sentence(std::string_view& rest, const Session& run) {
  rest.remove_prefix(static_cast<size_t>(run.sentence_end - run.input.data()));
}

template <const auto& Grammar>
struct engine_input<Grammar, front> : engine_input<Grammar> {
  static constexpr bool is_front = true;
  using fast_reader = sparing_reader<typename engine_input<Grammar>::fast_reader>;
  using plain_reader = sparing_reader<typename engine_input<Grammar>::plain_reader>;

  constexpr explicit engine_input(front given)
      : engine_input<Grammar>(view_of(given)), rest(view_of(given)) {}

  static constexpr void prepare(session& run) { run.is_front = true; }
  template <class Session>
  constexpr void finish(const Session& run) const {
    detail::remove_sentence(rest, run);
  }

  std::string_view& rest;
};

template <const auto& Grammar, class Range>
struct engine_input<Grammar, token_input<Range>> : plain_input {
  static constexpr bool is_text = false;
  using fast_reader = range_reader<Grammar, Range>;
  using plain_reader = fast_reader;

  constexpr explicit engine_input(const token_input<Range>& given)
      : text(given.text.empty() ? "" : given.text), tokens(given.tokens) {}
  constexpr token_input<Range> for_reader() const { return {text, tokens}; }

  std::string_view text;
  Range& tokens;
};

}  // namespace detail
}  // namespace razbor
