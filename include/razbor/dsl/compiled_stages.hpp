// Runs stages in the compiler: `stage_of<Grammar, Stage>` is the result, as a constant. Each stage,
// and each slice of a sliced one, is a constant expression of its own.
#pragma once

#include <razbor/dsl/freeze.hpp>
#include <razbor/dsl/lowering.hpp>
#include <razbor/dsl/token_list.hpp>
#include <razbor/grammar/stages.hpp>
#include <utility>

namespace razbor::detail {

// A supplied stage has a specialisation beside its declaration. The header that razbor_precompute
// writes defines the macro, and precompute/lookup.hpp then chooses the form.
#if defined(RAZBOR_DETAIL_PRECOMPUTED)
template <const auto& Grammar, class Stage>
struct chosen_form;
template <const auto& Grammar, class Stage, class Form = typename chosen_form<Grammar, Stage>::type>
#else
template <const auto& Grammar, class Stage, class Form = typename Stage::form>
#endif
struct compiled_stage;

template <const auto& Grammar, class Stage>
inline constexpr const typename Stage::result& stage_of = compiled_stage<Grammar, Stage>::value;

template <const auto& Grammar, class Stage, class Result, class... Inputs>
struct compiled_stage<Grammar, Stage, stage<Result, Inputs...>> {
  static constexpr Result compute(arena& memory) {
    return Stage::compute(stage_of<Grammar, Inputs>..., memory);
  }
  static constexpr const Result& value = frozen<compiled_stage>;
};

template <const auto& Grammar, class Stage, class Result, class... Inputs>
struct compiled_stage<Grammar, Stage, light_stage<Result, Inputs...>> {
  static constexpr Result value = Stage::compute(stage_of<Grammar, Inputs>...);
};

template <const auto& Grammar, class Stage, class Condition, class Then, class Otherwise>
struct compiled_stage<Grammar, Stage, either<Condition, Then, Otherwise>>
    : compiled_stage<Grammar, std::conditional_t<stage_of<Grammar, Condition>, Then, Otherwise>> {};

template <const auto& Grammar, class Stage, class Slice, class... Inputs>
struct compiled_stage<Grammar, Stage, sliced_stage<Slice, Inputs...>> {
  template <size_t Number>
  struct slice {
    static constexpr Slice compute(arena& memory) {
      Slice previous{};
      if constexpr (Number != 0) previous = frozen<slice<Number - 1>>;
      return Stage::compute(stage_of<Grammar, Inputs>..., previous, memory);
    }
  };

  template <size_t Done = 1>
  static constexpr size_t count() {
    if constexpr (Stage::is_last(stage_of<Grammar, Inputs>..., frozen<slice<Done - 1>>, Done))
      return Done;
    else
      return count<Done + 1>();
  }

  template <class Numbers>
  struct slices;
  template <size_t... Number>
  struct slices<std::index_sequence<Number...>> {
    static constexpr Slice each[sizeof...(Number)] = {frozen<slice<Number>>...};
  };

  static constexpr view<Slice> value{slices<std::make_index_sequence<count()>>::each, count()};
};

template <const auto& Grammar>
struct lowered_grammar {
  static constexpr model compute(arena& memory) { return lower_grammar(Grammar, memory); }
};

struct oversized_grammar {
  static constexpr model compute(arena& memory) {
    return {{},
            {},
            {},
            compose(memory, "this grammar is too large for the steps that the compiler may take; ",
                    precompute_cure)};
  }
};

// A compiler that runs out of steps within the lowering prints the grammar's whole type many times.
// So a grammar that is large enough for that is tried first, in silence.
template <const auto& Grammar>
concept can_be_lowered = sizeof(Grammar) < 100'000 || requires {
  typename std::bool_constant<can_be_stored<lowered_grammar<Grammar>>()>;
};

template <const auto& Grammar>
struct compiled_stage<Grammar, model_stage, supplied_stage<model>> {
  static constexpr const model& value = frozen<
      std::conditional_t<can_be_lowered<Grammar>, lowered_grammar<Grammar>, oversized_grammar>>;
};

template <const auto& Grammar>
inline constexpr const model& model_of = stage_of<Grammar, model_stage>;

template <const auto& Grammar>
inline constexpr const analysed_rules& rules_as_written = stage_of<Grammar, written_rules_stage>;

}  // namespace razbor::detail
