// The outcome of a parse, and the limits that it runs under.
#pragma once

#include <razbor/support/config.hpp>
#include <razbor/support/error.hpp>
#include <razbor/support/slot.hpp>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <type_traits>
#include <utility>

namespace razbor {

struct options {
  /// How deeply rules may nest. One trip round a cycle of rules is one level.
  std::size_t max_depth = 1024;
  /// How many bytes of call stack the recursive engines may use, if their thread has as many.
  std::size_t max_stack = std::size_t{6} << 20;
  /// After how many errors recovery stops.
  std::size_t max_errors = 100;
  /// How many bytes one token of pushed input may have, and how large a count in it may be.
  std::size_t max_token_size = std::size_t{64} << 20;
};

template <class T>
class result;

/// A view of a result's errors, in input order.
class error_list {
 public:
  constexpr error_list() = default;
  constexpr error_list(const error* first, std::size_t count) : first_(first), count_(count) {}
  constexpr const error* begin() const { return first_; }
  constexpr const error* end() const { return first_ + count_; }
  constexpr std::size_t size() const { return count_; }
  constexpr bool empty() const { return count_ == 0; }
  constexpr const error& operator[](std::size_t i) const { return first_[i]; }
  constexpr const error& front() const { return *first_; }

 protected:
  const error* first_ = nullptr;
  std::size_t count_ = 0;
  detail::keep_alive owner_;
};

namespace detail {

// The errors of a temporary result: a list with a copy of its own.
class kept_errors : public error_list {
 public:
  constexpr explicit kept_errors(const error_list& source) {
    if (source.empty()) return;
    owner_ = keep_alive(new shared<buffer<error>>());
    buffer<error>& copy = shared<buffer<error>>::held_by(owner_);
    copy.append(source.begin(), source.size());
    first_ = copy.data;
    count_ = copy.size;
  }

  constexpr const error* begin() const RAZBOR_LIFETIME_BOUND { return first_; }
  constexpr const error& operator[](size_t i) const& { return first_[i]; }
  constexpr const error operator[](size_t i) const&& { return first_[i]; }
  constexpr const error& front() const& { return *first_; }
  constexpr const error front() const&& { return *first_; }
};

// Not constexpr: in constant evaluation, the call is the compile error.
[[noreturn]] RAZBOR_COLD inline void misuse([[maybe_unused]] const char* what) {
#if RAZBOR_MAY_LACK_HEAP
  RAZBOR_TRAP();  // printing and abort() would each link malloc
#else
  std::fprintf(stderr, "razbor: %s\n", what);
  std::abort();
#endif
}

// std::optional<error> would clear all its bytes for every successful parse.
class optional_error {
 public:
  constexpr optional_error() : nothing_() {}
  constexpr optional_error(const optional_error& other) : nothing_() {
    if (other) set(other.error_);
  }
  constexpr optional_error& operator=(const optional_error& other) {
    if (other)
      set(other.error_);
    else
      reset();
    return *this;
  }
  constexpr ~optional_error() { reset(); }

  RAZBOR_COLD constexpr void set(const error& failure) {
    if (present_ && &failure == &error_) return;
    reset();
    std::construct_at(&error_, failure);
    present_ = true;
  }
  // Needs none to be there.
  constexpr error& emplace() { return std::construct_at(&error_), present_ = true, error_; }
  constexpr error& get() { return error_; }
  constexpr explicit operator bool() const { return present_; }
  constexpr const error& operator*() const { return error_; }

 private:
  constexpr void reset() {
    if (present_) error_.~error();
    present_ = false;
  }

  union {
    char nothing_;
    error error_;
  };
  bool present_ = false;
};

// For a result whose error a function writes, as it is large to copy.
struct written_in_place {};

struct result_access;

class result_base {
 public:
  constexpr result_base() {}  // NOLINT(modernize-use-equals-default): avoids zeroing the error
  constexpr explicit result_base(const razbor::error& failure) { failure_.set(failure); }
  template <class Write>
  constexpr result_base(written_in_place, Write write) {
    write(failure_);
  }

  /// Whether there is a value: if the input was accepted, or if recovery got to its end.
  constexpr bool has_value() const { return !failure_ || recovered_; }

  /// Whether the input was accepted with no error.
  constexpr explicit operator bool() const { return !failure_; }

  /// The first error. Needs a failed result.
  constexpr const razbor::error& error() const& {
    if (!failure_) misuse("error() called on a successful result");
    return *failure_;
  }

  // A copy, which is const so that `auto&` binds to it.
  constexpr const razbor::error error() const&& { return error(); }
  constexpr kept_errors errors() const&& { return kept_errors(errors()); }
  constexpr error_list errors() const& {
    return all_.size != 0 ? error_list(all_.data, all_.size)
           : failure_     ? error_list(&*failure_, 1)
                          : error_list();
  }

 protected:
  constexpr void require_value() const {
    if (!has_value()) misuse("value() called on a failed result; test it first");
  }

 private:
  friend result_access;
  optional_error failure_;
  buffer<razbor::error> all_;  // under recovery
  keep_alive text_;            // if the input was a temporary
  bool recovered_ = false;
};

struct result_access {
  template <class Result = result<void>>
  static constexpr Result without_value(const result_base& outcome) {
    Result made(std::in_place);
    static_cast<result_base&>(made) = outcome;
    return made;
  }

  static constexpr void keep_text(result_base& outcome, const keep_alive& text) {
    outcome.text_ = text;
  }

  // Keeps any value that `outcome` has.
  static constexpr void set_errors(result_base& outcome, buffer<error> errors) {
    require_heap();
    if (errors.size == 0) return;
    outcome.recovered_ = outcome.has_value();
    outcome.failure_.set(errors[0]);
    outcome.all_.swap(errors);
  }
};

}  // namespace detail

/// A value or an error.
template <class T>
class [[nodiscard]] result : public detail::result_base {
  static_assert(std::is_object_v<T>, "razbor: a result holds an object type, or void");

 public:
  constexpr result(std::in_place_t, T&& value) : value_(std::in_place, std::move(value)) {}
  constexpr explicit result(const razbor::error& failure) : result_base(failure) {}
  template <class Write>
  constexpr result(detail::written_in_place way, Write write) : result_base(way, write) {}

  /// Needs `has_value()`.
  constexpr T& value() & { return require_value(), *value_; }
  constexpr const T& value() const& { return require_value(), *value_; }
  // By value, so that `for (x : parse(...).value())` does not dangle.
  constexpr T value() && { return require_value(), std::move(*value_); }

 private:
  std::optional<T> value_;
};

template <>
class [[nodiscard]] result<void> : public detail::result_base {
 public:
  constexpr explicit result(std::in_place_t) {}
  constexpr explicit result(const razbor::error& failure) : result_base(failure) {}
  template <class Write>
  constexpr result(detail::written_in_place way, Write write) : result_base(way, write) {}
  constexpr void value() const { require_value(); }
};

}  // namespace razbor
