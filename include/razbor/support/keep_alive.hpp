// A share in something that views point into: a grammar that was made at run time, a tree's nodes,
// or an input that was a temporary. Where there is no owner, it does nothing.
#pragma once

#include <razbor/support/config.hpp>
#include <cstddef>
#include <type_traits>

namespace razbor::detail {

struct shared_owner {
  void (*add_shares)(shared_owner*, int change);
};

class keep_alive {
 public:
  constexpr keep_alive() = default;
  constexpr explicit keep_alive(shared_owner* owner) : owner_(owner) { add_shares(1); }
  constexpr keep_alive(const keep_alive& other) : keep_alive(other.owner_) {}
  constexpr keep_alive& operator=(const keep_alive& other) {
    if (this == &other) return *this;
    other.add_shares(1);
    add_shares(-1);
    owner_ = other.owner_;
    return *this;
  }
  constexpr ~keep_alive() { add_shares(-1); }

  constexpr shared_owner* get() const { return owner_; }

 private:
  constexpr void add_shares(int change) const {
    if (owner_ != nullptr) owner_->add_shares(owner_, change);
  }

  shared_owner* owner_ = nullptr;
};

// Owns a `T` for as long as any thread has a share in it.
template <class T>
struct shared : shared_owner {
  template <class... Arguments>
  constexpr explicit shared(Arguments&&... arguments)
      : shared_owner{&count}, held(static_cast<Arguments&&>(arguments)...) {}

  static constexpr T& held_by(const keep_alive& share) {
    return static_cast<shared*>(share.get())->held;
  }

  T held;

 private:
  static constexpr void count(shared_owner* owner, int change) {
    auto* const self = static_cast<shared*>(owner);
    if ((std::is_constant_evaluated() ? self->shares_ += change : self->add_atomically(change)) ==
        0)
      delete self;
  }
  std::ptrdiff_t add_atomically(int change) { return RAZBOR_ATOMIC_ADD(shares_, change); }

  std::ptrdiff_t shares_ = 0;
};

}  // namespace razbor::detail
