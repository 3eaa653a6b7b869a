// The generalised machine. It is `lr_machine` until that stops at a conflict. Then it follows all
// stacks in a graph, and the listener hears nothing. As soon as one stack is left, its moves are
// replayed on the plain stack and for the listener, and `lr_machine` goes on.
//
// It only says yes or no. On no, a second machine reads the input again to find the error.
#pragma once

#include <razbor/bottom_up/glr/reading_text.hpp>
#include <razbor/bottom_up/lr_machine.hpp>
#include <razbor/bottom_up/value_listener.hpp>

namespace razbor::detail {

// Keeps the span of each symbol. A machine with this listener explains what it rejects.
struct explaining_listener {
  using mark = span;
  static constexpr bool reads_ahead(production_index) { return false; }

  session& run;
  optional_error ambiguity;  // the first

  constexpr bool shift(const raw_token& token, size_t, span& where) const {
    where = {run.offset_of(token.begin), run.offset_of(token.end)};
    return true;
  }
  template <class Entry>
  constexpr bool reduce(production_index, const Entry* right, size_t length, const raw_token& next,
                        span& where) const {
    where = covering(right, right + length, run.offset_of(next.begin));
    return true;
  }
};

// `Tables` is as for `lr_machine`, and gives `tables.plain`.
template <class Tables, class Listener, class Session = session>
class glr_machine {
  using plain_machine = lr_machine<Tables, Listener, false, Session>;
  using entry = typename plain_machine::entry;
  using mark = typename Listener::mark;
  static constexpr bool explains = std::is_same_v<Listener, explaining_listener>;

 public:
  constexpr glr_machine(Session& run, const glr_tables& tables, Tables plain, Listener& listener)
      : run_(run),
        tables_(tables),
        listener_(listener),
        plain_(run, plain, listener),
        graph_(tables) {}

  // Leaves the last token that it has read in `last`. `MayBeFront` lets the session say that the
  // sentence need not reach the end.
  template <bool MayBeFront = false, class Reader>
  RAZBOR_INLINE constexpr lr_outcome run(raw_token& last, Reader& reader) {
    const auto next = [&]([[maybe_unused]] view<entry> stack) RAZBOR_INLINE_LAMBDA {
      if constexpr (MayBeFront || steered_reading<Reader>)
        return steer(stack, reader);
      else
        return reader.next();
    };
    run_.sentence_end = run_.input.data();
    for (;;) {
      // Only the graph can take back the reductions before a wrong token.
      const bool pauses = explains || is_forked_;
      lr_outcome outcome = plain_.run(last, next, [=](const raw_token&) { return pauses; });
      if (outcome == lr_outcome::shifted ||
          (outcome == lr_outcome::rejected &&
           tables_.forks.at(plain_.stack.back().state, last.kind).size != 0))
        outcome = take(last);
      if (outcome != lr_outcome::shifted) return outcome;
    }
  }

  // The tokens that could have stood in place of `rejected`.
  constexpr void add_expected(word* into, const raw_token& rejected) {
    static_assert(explains);
    // As on other engines, the fault lies after any razbor::at_end, of which there may be no last.
    size_t ends = plain_.stack.size + graph_.vertices.size + tables_.plain.states.size;
    for (; rejected.kind == end_token && ends != 0; --ends) {
      if (!graph_.reduce(end_token, false)) {
        graph_.undo();
        break;
      }
      graph_.shift(rejected);
    }
    for (token_index t = end_token; t != tables_.plain.labels.size; ++t)
      if (attempt(t) != lr_outcome::rejected) set_bit(into, t);
  }

  constexpr size_t graph_work() const { return graph_.work; }

 private:
  struct replay_task {
    size_t edge;
    bool has_parts_done;
  };

  // What the stacks of the graph would do with `token`.
  constexpr lr_outcome attempt(token_index token) {
    const bool shifts = graph_.reduce(token, false);
    graph_.undo();
    return graph_.accepting != 0 ? lr_outcome::accepted
           : shifts              ? lr_outcome::shifted
                                 : lr_outcome::rejected;
  }

  // The next token, as `lr_steering` gives it, but for all stacks at once.
  template <class Reader>
  constexpr raw_token steer(view<entry> stack, Reader& reader) {
    const auto outcome = [&](token_index t) {
      if (t == unreadable_token || t >= tables_.plain.labels.size) return lr_outcome::rejected;
      if (is_forked_) return attempt(t);
      const size_t state = stack[stack.size - 1].state;
      if (const lr_action action = tables_.plain.action(state, t);
          action % 2 == 0 && tables_.forks.at(state, t).size == 0)
        return action == 0 ? lr_outcome::rejected : lr_outcome::shifted;
      return graph_.stand_on(stack), attempt(t);
    };
    const auto allows = [&](token_index t) { return outcome(t) != lr_outcome::rejected; };
    if (steered_.begin != steered_.end) run_.sentence_end = steered_.end;
    if constexpr (steered_reading<Reader>) {
      if (steered_.kind != unreadable_token) reader.take(steered_);
      steered_ = reader.look(allows);
    } else {
      steered_ = reader.next();
    }
    is_cut_ = run_.is_front && steered_.kind != end_token && !allows(steered_.kind) &&
              outcome(end_token) == lr_outcome::accepted;
    return is_cut_ ? raw_token{end_token, steered_.begin, steered_.begin} : steered_;
  }

  RAZBOR_NOINLINE constexpr lr_outcome take(const raw_token& token) {
    if (!is_forked_) graph_.stand_on({plain_.stack.data, plain_.stack.size}), is_forked_ = true;
    if (!graph_.reduce(token.kind, token.kind == end_token && !is_cut_) || is_cut_) {
      if (graph_.accepting == 0) return graph_.undo(), lr_outcome::rejected;
      graph_.tokens.push(token);
      return replay(graph_.accepting) ? lr_outcome::accepted : lr_outcome::stopped;
    }
    graph_.shift(token);
    if (const size_t top = graph_.only_top())
      return replay(top) ? lr_outcome::shifted : lr_outcome::stopped;
    if (graph_.least_depth() / 2 <= run_.limits.max_depth) return lr_outcome::shifted;
    return fail_too_deep(run_, token.begin), lr_outcome::stopped;
  }

  // Makes the moves that lead from the plain stack to the one that ends at `top`.
  constexpr bool replay(size_t top) {
    is_forked_ = false;
    tasks_.size = 0;
    for (size_t v = top; graph_.vertices.data[v].plain_size == 0;) {
      tasks_.push({graph_.vertices.data[v].newest_edge, false});
      v = graph_.edges.data[tasks_.back().edge].lower;
    }
    if constexpr (explains) note_ambiguity();
    while (tasks_.size != 0) {
      const replay_task task = tasks_.pop();
      const edge_kind kind = graph_.edges.data[task.edge].kind;
      if (kind == edge_kind::reduced && !task.has_parts_done) {
        if (!explains && graph_.is_ambiguous(task.edge)) return false;
        tasks_.push({task.edge, true});
        add_parts(tasks_, task.edge);
      } else if (kind != edge_kind::plain && !make_move(task.edge)) {
        return false;
      }
    }
    return true;
  }

  // The leftmost comes out first.
  constexpr void add_parts(buffer<replay_task>& tasks, size_t edge) const {
    const size_t length = tables_.plain.productions.data[graph_.production_of(edge)].length;
    tasks.reserve(tasks.size + length);
    size_t place = tasks.size += length;
    graph_.for_each_part(edge, false, [&](size_t part) { tasks.data[--place] = {part, false}; });
  }

  // It must see the plain stack before any move has changed that.
  constexpr void note_ambiguity() {
    for (unchecked_ = tasks_; unchecked_.size != 0 && !listener_.ambiguity;) {
      const size_t edge = unchecked_.pop().edge;
      if (graph_.edges.data[edge].kind != edge_kind::reduced) continue;
      if (graph_.is_ambiguous(edge))
        listener_.ambiguity.set(
            reading_writer<entry>(run_, tables_, graph_, {plain_.stack.data, plain_.stack.size})
                .explain(edge));
      add_parts(unchecked_, edge);
    }
  }

  constexpr bool make_move(size_t edge) {
    const stack_edge& at = graph_.edges.data[edge];
    const std::uint32_t state = graph_.vertices.data[at.upper].state;
    const bool shifts = at.kind == edge_kind::shifted;
    const raw_token& token =
        graph_.tokens.data[graph_.vertices.data[shifts ? at.lower : at.upper].next_token];
    mark made{};
    if (shifts) {
      if (!listener_.shift(token, state, made)) return false;
    } else {
      const production_index p = graph_.production_of(edge);
      const size_t length = tables_.plain.productions.data[p].length;
      plain_.stack.size -= length;
      if (!listener_.reduce(p, plain_.stack.data + plain_.stack.size, length, token, made))
        return false;
    }
    return plain_.push({state, tables_.depth_after(state, plain_.stack.back().depth),
                        tables_.plain.states.data[state].goto_base, made},
                       token);
  }

  Session& run_;
  const glr_tables& tables_;
  Listener& listener_;
  plain_machine plain_;
  stack_graph<entry> graph_;
  buffer<replay_task> tasks_;
  buffer<replay_task> unchecked_;
  raw_token steered_{};
  bool is_forked_ = false;
  bool is_cut_ = false;  // the end that was given last only ends a sentence at the front
};

// Leaves in the session why the input has not exactly one reading. A syntax error comes before an
// ambiguity, as text that is no sentence has no reading at all.
template <bool MayBeFront = false, class Reader>
RAZBOR_COLD constexpr void explain_with_glr(session& run, const glr_tables& tables, Reader reader) {
  explaining_listener listener{run, {}};
  glr_machine<given_lr_tables, explaining_listener> machine(run, tables, {tables.plain}, listener);
  raw_token last{};
  if (machine.template run<MayBeFront>(last, reader) == lr_outcome::rejected) {
    word expected[token_limit / 64] = {};
    machine.add_expected(expected, last);
    run.failure.set(syntax_error(run.input, tables.plain.labels, expected, last, reader));
  } else if (listener.ambiguity) {
    run.failure.set(*listener.ambiguity);
  }
}

// Parses with a listener, and leaves any error of syntax or ambiguity in the session.
template <bool MayBeFront = false, class Reader, class Listener>
RAZBOR_NOINLINE constexpr bool check_with_glr(session& run, const glr_tables& tables,
                                              const Reader& start, Listener& listener) {
  glr_machine<given_lr_tables, Listener> machine(run, tables, {tables.plain}, listener);
  raw_token last{};
  Reader reader = start;
  if (machine.template run<MayBeFront>(last, reader) == lr_outcome::accepted) return true;
  if (!run.failure) explain_with_glr<MayBeFront>(run, tables, start);
  return false;
}

}  // namespace razbor::detail
