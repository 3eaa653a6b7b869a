// The value steps of a reduction, as code for one production.
//
// Values lie on the same stacks as under the table machine, so either can take over from the other.
// But the last result is held in a local while the next step takes it: for
// `number.as<int>().map(f)`, neither the text nor the int is ever pushed.
#pragma once

#include <razbor/bottom_up/value_listener.hpp>
#include <razbor/support/type_list.hpp>
#include <utility>

namespace razbor::detail {

// Where a symbol on the stack stands in the input. Each lives in the call that has pushed it.
struct ascent_mark {
  const char* begin;
  const char* end;
  const ascent_mark* below;  // null if no production needs it
};

template <class Kept, class Rest, class Held>
struct stacked_before;
template <class... Kept, class Held>
struct stacked_before<type_list<Kept...>, type_list<Held>, type_list<Held>> {
  using type = type_list<Kept...>;
};
template <class Given>
struct stacked_before<type_list<>, Given, type_list<>> {
  using type = Given;
};
template <class... Kept, class First, class Second, class... Rest, class Held>
struct stacked_before<type_list<Kept...>, type_list<First, Second, Rest...>, type_list<Held>>
    : stacked_before<type_list<Kept..., First>, type_list<Second, Rest...>, type_list<Held>> {};
template <class Kept, class Rest, class Held>
struct stacked_before {};

template <class Listener, production_index Production, size_t Length>
class coded_reduction {
  using typed = typename Listener::typed;
  static constexpr const lr_value_program& program = Listener::program;
  static constexpr size_t first = program.starts.data[Production];
  static constexpr size_t end = program.starts.data[Production + 1];
  // Each step nests one instantiation deeper.
  static constexpr size_t step_limit = 48;

 public:
  // `next` is the start of the next token. Sets `whole` if the grammar uses spans.
  RAZBOR_INLINE static bool run(Listener& listener, session& parse, const ascent_mark* top,
                                const char* next, [[maybe_unused]] span& whole) {
    coded_reduction self(listener, parse, top, next);
    if constexpr (typed::uses_spans || end - first > step_limit) {
      self.gather(std::make_index_sequence<Length>{});
      if constexpr (end - first > step_limit)
        return listener.reduce(Production, self.right_, Length, {0, next, next}, whole);
      whole = covering(self.right_, self.right_ + Length,
                       Length != 0 ? self.right_[Length - 1].mark.end : parse.offset_of(next));
    }
    if constexpr (end - first <= step_limit) return self.template run_from<first>();
  }

 private:
  struct entry {
    span mark;
  };

  RAZBOR_INLINE coded_reduction(Listener& listener, session& parse, const ascent_mark* top,
                                const char* next)
      : listener_(listener), parse_(parse), top_(top), next_(next) {}

  template <size_t... I>
  RAZBOR_INLINE void gather(std::index_sequence<I...>) {
    [[maybe_unused]] const ascent_mark* at = top_;
    ((typed::uses_spans || at != nullptr
          ? void((right_[Length - 1 - I].mark = {parse_.offset_of(at->begin),
                                                 parse_.offset_of(at->end)},
                  at = at->below))
          : void()),
     ...);
  }

  template <size_t... I>
  RAZBOR_INLINE std::string_view text_below(std::index_sequence<I...>) const {
    const ascent_mark* at = top_;
    (((void)I, at = at->below), ...);
    return {at->begin, static_cast<size_t>(at->end - at->begin)};
  }

  template <size_t From, size_t To>
  RAZBOR_INLINE span span_of() const {
    if constexpr (!typed::uses_spans)
      return {};
    else if constexpr (From == Length)
      return {parse_.offset_of(next_), parse_.offset_of(next_)};
    else
      return covering(right_ + From, right_ + To, right_[From].mark.begin);
  }

  template <class... Held>
  RAZBOR_INLINE void push(Held&... held) {
    (listener_.values.stacks.template of<Held>().push(std::move(held)), ...);
  }

  // `held`, if there is one, is the top of its stack.
  template <size_t Step, class... Held>
  RAZBOR_INLINE bool run_from(Held&... held) {
    if constexpr (Step == end) {
      return push(held...), true;
    } else if constexpr (constexpr value_instruction step = program.code.data[Step];
                         step.effect == 0) {
      push(held...);
      std::string_view text = text_below(std::make_index_sequence<Length - 1 - step.from>{});
      if constexpr (requires { listener_.texts.value_of(step.to, text); })
        text = listener_.texts.value_of(step.to, text);
      return run_from<Step + 1>(text);
    } else {
      constexpr lr_effect effect = program.effects.data[step.effect - 1];
      constexpr node at = typed::template at<effect.node>;
      using made = typename typed::template values<effect.node>;
      using stacked = stacked_before<type_list<>, typename typed::template values<at.child>,
                                     type_list<Held...>>;
      const span where = span_of<step.from, step.to>();
      if constexpr (at.kind != node_kind::apply || made::size > 1 ||
                    at.step == value_step::inherit || at.step == value_step::locate ||
                    effect.phase != effect_phase::close || !requires { typename stacked::type; }) {
        push(held...);
        return listener_.template run_effect<step.effect - 1>(where) && run_from<Step + 1>();
      } else if constexpr (made::size == 0) {
        listener_.values.template consume<effect.node>(where, typename stacked::type{}, held...);
        return has_passed<effect.node>() && run_from<Step + 1>();
      } else {
        auto value = listener_.values.template consume<effect.node>(where, typename stacked::type{},
                                                                    held...);
        return has_passed<effect.node>() && run_from<Step + 1>(value);
      }
    }
  }

  template <node_index Node>
  RAZBOR_INLINE bool has_passed() const {
    return !typed::template can_fail<Node> || RAZBOR_LIKELY(!parse_.failure);
  }

  Listener& listener_;
  session& parse_;
  const ascent_mark* top_;
  const char* next_;
  entry right_[Length + 1];
};

}  // namespace razbor::detail
