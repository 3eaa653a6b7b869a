// Runs stages at run time. Each is computed when it is first asked for, under a lock, and then
// never changes or moves.
#pragma once

#include <razbor/lexer/dialect_stages.hpp>  // any grammar may turn out to need it
#include <razbor/support/stage.hpp>
#include <memory>
#include <mutex>
#include <vector>

namespace razbor::detail {

// `Supplier` derives from this, and has `supply(Stage{})` for each supplied stage.
template <class Supplier>
class stage_cache {
 public:
  template <class Stage>
  const typename Stage::result& get() const {
    using result = typename Stage::result;
    const std::lock_guard<std::recursive_mutex> guard(lock_);
    for (const entry& known : entries_)
      if (known.stage == &key<Stage>) return *static_cast<const result*>(known.made.get());
    owner made(new result(run<Stage>(typename Stage::form{})),
               [](void* kept) { delete static_cast<result*>(kept); });
    entries_.push_back({&key<Stage>, std::move(made)});
    return *static_cast<const result*>(entries_.back().made.get());
  }

 protected:
  mutable arena memory_;

 private:
  using owner = std::unique_ptr<void, void (*)(void*)>;
  struct entry {
    const char* stage;
    owner made;
  };

  // Not const, so that no linker merges two of them.
  template <class Stage>
  static inline char key = 0;

  template <class Stage, class Result, class... Inputs>
  Result run(stage<Result, Inputs...>) const {
    return Stage::compute(get<Inputs>()..., memory_);
  }
  template <class Stage, class Result, class... Inputs>
  Result run(light_stage<Result, Inputs...>) const {
    return Stage::compute(get<Inputs>()...);
  }
  template <class Stage, class Slice, class... Inputs>
  view<Slice> run(sliced_stage<Slice, Inputs...>) const {
    buffer<Slice> slices;
    do
      slices.push(
          Stage::compute(get<Inputs>()..., slices.size != 0 ? slices.back() : Slice{}, memory_));
    while (!Stage::is_last(get<Inputs>()..., slices.back(), slices.size));
    return memory_.keep(slices);
  }
  template <class Stage, class Result>
  Result run(supplied_stage<Result>) const {
    return static_cast<const Supplier*>(this)->supply(Stage{});
  }
  template <class Stage, class Condition, class Then, class Otherwise>
  typename Then::result run(either<Condition, Then, Otherwise>) const {
    return get<Condition>() ? get<Then>() : get<Otherwise>();
  }

  mutable std::recursive_mutex lock_;
  mutable std::vector<entry> entries_;
};

}  // namespace razbor::detail
