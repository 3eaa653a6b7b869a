// What is wrong with an input, and where.
#pragma once

#include <razbor/support/message.hpp>
#include <razbor/support/span.hpp>
#include <razbor/support/token_set.hpp>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace razbor {

enum class error_kind : unsigned char {
  unexpected_token,  ///< a token that cannot come here
  unexpected_end,    ///< the input stops too early
  unreadable_token,  ///< text that no token matches
  invalid_encoding,  ///< bytes that are not text in the expected encoding
  invalid_number,    ///< a number that `as<T>` cannot hold, or a negative count
  too_deep,          ///< nesting past `options::max_depth` or `options::max_stack`
  too_long,          ///< past `options::max_token_size`, or a length past the part that holds it
  semantic,          ///< the user's code called `fail`
  bad_indentation,   ///< a line that lines up with no enclosing block
  missing_token,     ///< recovery has inserted tokens here
  extra_token,       ///< recovery has deleted these tokens, and perhaps inserted others
  invalid_grammar,   ///< a grammar read at run time that is wrong, or that the engine cannot run
  unreadable_file,   ///< a file that cannot be opened or read
  ambiguous,         ///< text that `glr` can read in two ways
};

namespace detail {

// An owned text. A short one allocates nothing, so an error can be a constexpr variable.
class stored_text {
 public:
  // A constant needs all its bytes, but at run time clearing them would be much of an error's cost.
  constexpr stored_text() {
    if (std::is_constant_evaluated())
      for (char& byte : short_) byte = 0;
  }
  constexpr stored_text(const stored_text& other) : stored_text() { set(other.get()); }
  constexpr stored_text& operator=(const stored_text& other) {
    if (this != &other) set(other.get());
    return *this;
  }
  constexpr ~stored_text() = default;

  RAZBOR_NOINLINE constexpr void set(chars text) {
    size_ = text.size;
    if (size_ > sizeof short_ && !has_heap())
      for (size_ = sizeof short_; size_ != 0 && is_continuation(text.data + size_);) --size_;
    if (size_ > sizeof short_)
      long_.size = 0, long_.append(text.data, size_);
    else
      for (size_t i = 0; i != size_; ++i) short_[i] = text.data[i];
  }
  constexpr chars get() const { return {size_ > sizeof short_ ? long_.data : short_, size_}; }

 private:
  char short_[128];
  buffer<char> long_;
  size_t size_ = 0;
};

// How a message goes on after "found". It is put together only when it is asked for. All but the
// first have a token's name as their note.
enum class wording : unsigned char {
  note,
  token,
  token_and_text,
  invalid_utf8,
  unfinished_token,
  unreadable_text,
  refused_by_function,
  cut_by_line,
  cut_by_end,
  misfit,
};

// The character at fault in a token that cannot be read.
struct token_fault {
  location place;
  const char* whole = "";  // what has ended there; a string literal
  size_t size = 0;
  char text[4] = {};
};

// Where an open bracket stands, so that a report of many errors need not read the text for each.
struct opening_place {
  size_t offset = unlimited;
  size_t lines_above = 0;  // the error's line
  size_t column = 0;
};

struct error_access;

}  // namespace detail

/// An error owns its text, so it may outlive the input.
class error {
 public:
  // Out of line, as every parser would otherwise hold several copies of each.
  RAZBOR_NOINLINE constexpr error() {}  // NOLINT(modernize-use-equals-default): avoids zeroing it
  RAZBOR_COLD constexpr error(const error&) = default;
  RAZBOR_COLD constexpr error& operator=(const error&) = default;
  RAZBOR_NOINLINE constexpr ~error() = default;

  error_kind kind = error_kind::unexpected_token;
  std::size_t offset = 0;  ///< in bytes
  std::size_t length = 0;  ///< of the text at fault, in bytes
  std::size_t line = 1;
  std::size_t column = 1;  ///< in code points

  /// The offset of the bracket that is left open, if that is what is wrong.
  std::optional<std::size_t> opened_at;

  /// The text at `offset` that is at fault, clipped to 128 bytes. Empty at the end of the input.
  constexpr std::string_view found() const RAZBOR_LIFETIME_BOUND {
    return detail::to_string_view(found_.get());
  }

  /// The tokens that could have come here. Empty unless the error is one of syntax.
  constexpr const token_set& expected() const& { return expected_; }
  constexpr const token_set expected() const&& { return expected_; }

  /// Whether more input could have mended it, so that a caller may wait for some.
  constexpr bool incomplete() const { return incomplete_; }

  /// One line for a person, without the position. Control characters are escaped.
  constexpr std::string message() const {
    detail::message out;
    describe(out);
    return {out.text.data, out.text.size};
  }

  /// The same in `size` bytes of your own, cut between characters to fit, and ended by a NUL.
  constexpr std::string_view write_message(char* into, std::size_t size) const {
    if (size == 0) return {};
    const std::size_t kept = RAZBOR_WITH_MEMORY(copy_message(into, size - 1), std::size_t{0});
    return into[kept] = '\0', std::string_view(into, kept);
  }

 private:
  friend detail::error_access;

  constexpr std::size_t copy_message(char* into, std::size_t room) const {
    detail::message out;
    describe(out);
    std::size_t kept = out.text.size < room ? out.text.size : room;
    while (kept != 0 && kept != out.text.size && detail::is_continuation(out.text.data + kept))
      --kept;
    for (std::size_t i = 0; i != kept; ++i) into[i] = out.text.data[i];
    return kept;
  }

  constexpr void describe(detail::message& out) const {
    if (!expected_.empty() && kind <= error_kind::invalid_encoding) {
      detail::token_set_access::describe(out << "expected ", expected_, labels_);
      out << ", found ";
    } else if (kind < error_kind::unreadable_token) {
      out << "unexpected ";
    }
    describe_found(out);
    if (quotes_found_) out << detail::quoted{found_.get(), 32};
    if (error_limit_ != 0)
      out << "; the list ends here, at its limit of " << error_limit_ << " (options::max_errors)";
  }

  constexpr void describe_found(detail::message& out) const {
    using enum detail::wording;
    const detail::printable name{note_.get()};
    const auto place = [&]() -> detail::message& {
      return out << " at " << fault_.place.line << ":" << fault_.place.column;
    };
    if (wording_ == note) {
      out << detail::printable{note_.get(), detail::unlimited};
    } else if (wording_ == token || wording_ == token_and_text) {
      out << name << (wording_ == token ? "" : " ");
    } else if (wording_ == invalid_utf8) {
      out << "text that is not valid UTF-8", place() << ": ";
    } else if (wording_ == unfinished_token || wording_ == unreadable_text) {
      out << (wording_ == unfinished_token ? "unfinished token " : "unreadable text ");
    } else if (wording_ == refused_by_function) {
      out << "unfinished or malformed " << name << " ";
    } else if (wording_ == misfit) {
      out << "malformed " << name << " (" << detail::quoted{{fault_.text, fault_.size}};
      place() << " does not fit) ";
    } else {
      out << "unfinished " << name << " (the " << (wording_ == cut_by_end ? fault_.whole : "line")
          << " ends";
      place() << ") ";
    }
  }

  token_set expected_;
  detail::view<detail::token_group> labels_{};
  detail::stored_text found_;
  detail::stored_text note_;
  std::size_t fault_distance_ = 0;
  std::size_t error_limit_ = 0;
  detail::token_fault fault_;
  detail::opening_place opening_;
  detail::wording wording_ = detail::wording::note;
  bool quotes_found_ = false;
  bool incomplete_ = false;
};

struct detail::error_access {
  // An error whose message is `note`.
  static constexpr error make(error_kind kind, std::string_view input, span where, chars note) {
    locator places;
    return make(kind, input, where, note, places);
  }
  RAZBOR_COLD static constexpr error make(error_kind kind, std::string_view input, span where,
                                          chars note, locator& places) {
    error made;
    fill(made, kind, input, where, note, places);
    return made;
  }
  // The same, in a new error.
  RAZBOR_NOINLINE static constexpr void fill(error& made, error_kind kind, std::string_view input,
                                             span where, chars note, locator& places) {
    const location place = places.find(input, where.begin);
    made.kind = kind;
    made.offset = where.begin;
    made.length = where.size();
    made.line = place.line;
    made.column = place.column;
    size_t length = where.size() < 128 ? where.size() : 128;
    while (length != where.size() && length > 124 &&
           is_continuation(input.data() + where.begin + length))
      --length;
    made.found_.set({input.data() + where.begin, length});
    made.note_.set(note);
  }

  static constexpr token_fault& word_as(error& made, wording way) {
    return made.wording_ = way, made.fault_;
  }

  static constexpr void label(error& made, view<token_group> groups) { made.labels_ = groups; }
  static constexpr void keep(error& made, const keep_alive& owner) {
    token_set_access::keep(made.expected_, owner);
  }
  static constexpr void describe(message& out, const error& found) { found.describe(out); }
  // How far into a token that cannot be read the character at fault lies.
  static constexpr void place_fault(error& made, size_t distance) {
    made.fault_distance_ = distance;
  }
  static constexpr void place_opening(error& made, size_t offset, location place) {
    made.opening_ = {offset, made.line - place.line, place.column};
  }
  static constexpr const opening_place& opening(const error& found) { return found.opening_; }
  static constexpr size_t fault_distance(const error& found) { return found.fault_distance_; }
  static constexpr void expect_only(error& made, const word* tokens) {
    token_set_access::show_only(made.expected_, tokens);
  }
  static constexpr void set_incomplete(error& made, bool value = true) { made.incomplete_ = value; }
  static constexpr void end_list(error& last, size_t limit) { last.error_limit_ = limit; }
  static constexpr void quote_found(error& made) { made.quotes_found_ = true; }
  static constexpr void expect(error& made, const token_set& tokens) { made.expected_ = tokens; }
  // For an error that expects nothing yet.
  RAZBOR_INLINE static constexpr void expect(error& made, view<token_label> labels,
                                             const word* bits) {
    token_set_access::fill_expected(made.expected_, labels, bits);
  }
  static constexpr bool expects_bracket(const error& found, char bracket) {
    return token_set_access::has_name(found.expected_, bracket);
  }
};

/// An error of your own at `where` in `text`, such as one that a later pass finds.
constexpr error make_error(std::string_view text, span where, std::string_view message) {
  const std::size_t end = where.end < text.size() ? where.end : text.size();
  return detail::error_access::make(error_kind::semantic, text,
                                    {where.begin < end ? where.begin : end, end},
                                    detail::to_chars(message));
}

}  // namespace razbor
