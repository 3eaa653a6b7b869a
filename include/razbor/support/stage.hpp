// The terms in which the order of the analyses is stated, once, for the compiler and for
// `any_grammar`. A stage is a type that names its result and the stages that it reads:
//
//   struct call_graph_stage : stage<call_graph, model_stage> {
//     static constexpr call_graph compute(const model& grammar, arena& memory);
//   };
//
// A stage runs at most once, and only if something asks for it. Its inputs run before it, so one
// that needs a sound grammar must stand behind an `either` or a `first_fault`.
// dsl/compiled_stages.hpp runs stages in the compiler, and text/stage_cache.hpp at run time.
#pragma once

#include <razbor/support/buffer.hpp>
#include <string_view>
#include <type_traits>

namespace razbor::detail {

// Has `compute(inputs..., arena&)`, and a result with `tables`.
template <class Result, class... Inputs>
struct stage {
  using form = stage;
  using result = Result;
};

// Has `compute(inputs...)`, and a result that owns no table.
template <class Result, class... Inputs>
struct light_stage {
  using form = light_stage;
  using result = Result;
};

// Work that may be too long for one constant expression. Has `compute(inputs..., previous,
// arena&)`, where the first `previous` is a zeroed `Slice`, and `is_last(inputs..., slice, count)`.
template <class Slice, class... Inputs>
struct sliced_stage {
  using form = sliced_stage;
  using result = view<Slice>;
};

// What the compiler and `any_grammar` each give in their own way.
template <class Result>
struct supplied_stage {
  using form = supplied_stage;
  using result = Result;
};

// Runs only the branch that it takes.
template <class Condition, class Then, class Otherwise>
struct either {
  using form = either;
  using result = typename Then::result;
};

template <auto Value>
struct constant_stage : light_stage<decltype(Value)> {
  static constexpr decltype(Value) compute() { return Value; }
};

template <class First, class... Rest>
struct all_hold : either<First, all_hold<Rest...>, constant_stage<false>> {};
template <class Last>
struct all_hold<Last> : either<Last, Last, Last> {};

template <class Slices>
struct has_one_slice : light_stage<bool, Slices> {
  static constexpr bool compute(const typename Slices::result& slices) { return slices.size == 1; }
};

// The result of a stage that gives only a message.
struct verdict {
  chars fault;  // empty if nothing is wrong

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(fault);
  }
};

struct no_fault : light_stage<verdict> {
  static constexpr verdict compute() { return {}; }
};

// These take any stage whose result has a `fault`.
template <class Stage>
struct is_sound : light_stage<bool, Stage> {
  static constexpr bool compute(const typename Stage::result& made) { return made.fault.size == 0; }
};
template <class Stage>
struct fault_of : light_stage<verdict, Stage> {
  static constexpr verdict compute(const typename Stage::result& made) { return {made.fault}; }
};
template <class First, class... Rest>
struct first_fault : either<is_sound<First>, first_fault<Rest...>, fault_of<First>> {};
template <class Last>
struct first_fault<Last> : either<is_sound<Last>, no_fault, fault_of<Last>> {};

// Ends the message about a limit that only the compiler has.
inline constexpr std::string_view precompute_cure =
    "make its tables at build time with the CMake function razbor_precompute "
    "(docs/large-grammars.md)";

// A limit that is tighter in the compiler, whose steps are few.
struct stage_limit {
  size_t in_compiler;
  size_t at_run_time;

  constexpr size_t get() const { return std::is_constant_evaluated() ? in_compiler : at_run_time; }
};

}  // namespace razbor::detail
