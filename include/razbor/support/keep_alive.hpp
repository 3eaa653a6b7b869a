// A share in a grammar that was made at run time, for errors and trees, which point at its names.
// For a grammar that is a constant there is no owner, and this does nothing.
#pragma once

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

}  // namespace razbor::detail
