// All the stacks of a parse that has met a conflict, as one graph, with the readings of each
// symbol.
//
// A vertex is a state at a place in the input, and an edge is a symbol that leads down to an
// earlier vertex. The graph stands on the plain stack, whose entries become vertices as reductions
// reach them. The vertices of one place are a level.
//
// A reduction walks down one edge at a time. Where it has come to is a `reduction_step`, of which a
// level has one for each vertex, production and number of symbols left; so the work is at most
// cubic, however long the productions are. When a vertex gains an edge, the steps that have passed
// it go down that one too, which is all that empty rules and hidden left recursion need.
//
// No reading is ever listed. Each edge and step keeps its first origin and one rival, as that is
// enough to replay the only reading or to show two.
#pragma once

#include <razbor/bottom_up/glr/glr_tables.hpp>
#include <razbor/lexer/token_match.hpp>

namespace razbor::detail {

// In all these, index 0 stands for none.

struct stack_vertex {
  std::uint32_t state;
  std::uint32_t depth;  // of its shallowest stack, in halves
  size_t newest_edge;
  size_t newest_step;  // stale unless that step is of this level and this vertex
  size_t next_token;
  size_t plain_size;  // if it is an entry of the plain stack, the number up to it; else 0
  bool has_one_stack;
};

enum class edge_kind : unsigned char { plain, shifted, reduced };

struct stack_edge {
  size_t upper;
  size_t lower;
  size_t older;    // of the same upper vertex
  size_t reading;  // the last step of its most preferred reduction ...
  size_t rival;    // ... and of another as good
  edge_kind kind;
};

// The symbol that a step has passed last, and the step before it.
struct step_origin {
  size_t edge;
  size_t rest;
};

struct reduction_step {
  size_t vertex;
  size_t older;  // at the same vertex
  std::uint32_t production;
  std::uint32_t symbols_left;
  size_t made_edge;
  step_origin origin;
  step_origin rival;
};

template <class Entry>
class stack_graph {
 public:
  constexpr explicit stack_graph(const glr_tables& tables) : tables_(tables) {}

  buffer<stack_vertex> vertices;
  buffer<stack_edge> edges;
  buffer<reduction_step> steps;
  buffer<raw_token> tokens;
  size_t accepting = 0;  // the vertex at which `reduce` has found a sentence
  size_t work = 0;       // moves along an edge, over all its life

  // Starts afresh. `stack` must not change while the graph is in use.
  constexpr void stand_on(view<Entry> stack) {
    if (vertex_of_state_.size == 0) vertex_of_state_ = buffer<size_t>(tables_.plain.states.size);
    plain_ = stack.data;
    vertices.size = edges.size = steps.size = tokens.size = 0;
    vertices.push({}), edges.push({}), steps.push({});
    level_ = add_plain_vertex(stack.size);
  }

  // Makes every reduction that `token` allows, and tells whether any stack can shift it. With
  // `stays`, it is shifted within the level, as razbor::at_end leaves the end in place.
  constexpr bool reduce(token_index token, bool stays) {
    before_ = {vertices.size, edges.size, steps.size};
    shifts_.size = accepting = 0;
    next_step_ = steps.size;
    for (size_t v = level_; v != vertices.size; ++v) {
      if (vertices.data[v].plain_size != 0 && v != level_) continue;
      const size_t state = vertices.data[v].state;
      if (const lr_action action = tables_.plain.action(state, token))
        act(v, action, stays);
      else
        for (const lr_cell& each : tables_.forks.at(state, token)) act(v, each.action, stays);
      while (next_step_ != steps.size) follow(next_step_++);
    }
    return shifts_.size != 0;
  }

  // Takes back the last `reduce`.
  constexpr void undo() {
    for (size_t e = before_.edges; e != edges.size; ++e)
      if (edges.data[e].kind == edge_kind::plain)
        vertices.data[edges.data[e].upper].newest_edge = 0;
    vertices.size = before_.vertices, edges.size = before_.edges, steps.size = before_.steps;
  }

  // After `reduce`: starts the next level with the stacks that can shift `token`.
  constexpr void shift(const raw_token& token) {
    finish_level();
    tokens.push(token);
    level_ = vertices.size;
    for (const pending_shift each : shifts_) link(each.state, each.vertex, edge_kind::shifted);
    lowered_ = false;
  }

  // After `shift`: the top of the only stack, or 0 if there are several.
  constexpr size_t only_top() const {
    return level_ + 1 == vertices.size && has_one_stack(vertices.data[level_]) ? level_ : 0;
  }

  // After `shift`.
  constexpr std::uint32_t least_depth() const {
    std::uint32_t least = vertices.data[level_].depth;
    for (size_t v = level_ + 1; v != vertices.size; ++v)
      if (vertices.data[v].depth < least) least = vertices.data[v].depth;
    return least;
  }

  constexpr symbol_index symbol_of(size_t edge) const {
    return tables_.forks.last_symbols.data[vertices.data[edges.data[edge].upper].state];
  }
  constexpr production_index production_of(size_t edge) const {
    return steps.data[edges.data[edge].reading].production;
  }

  // Whether the symbol itself has two readings, whatever its parts have.
  constexpr bool is_ambiguous(size_t edge) const {
    for (size_t s = edges.data[edge].reading; s != 0; s = steps.data[s].origin.rest)
      if (steps.data[s].rival.edge != 0) return true;
    return edges.data[edge].rival != 0;
  }

  // Calls `visit` on the edges of a reduced symbol's parts, from the left. An ambiguous one has a
  // `second` reading.
  template <class Visitor>
  constexpr void for_each_part(size_t edge, bool second, Visitor visit) const {
    size_t s = edges.data[edge].reading;
    if (second && edges.data[edge].rival != 0) s = edges.data[edge].rival, second = false;
    while (steps.data[s].origin.edge != 0) {
      step_origin taken = steps.data[s].origin;
      if (second && steps.data[s].rival.edge != 0) taken = steps.data[s].rival, second = false;
      visit(taken.edge);
      s = taken.rest;
    }
  }

 private:
  struct pending_shift {
    size_t vertex;
    std::uint32_t state;
  };
  struct sizes {
    size_t vertices;
    size_t edges;
    size_t steps;
  };

  constexpr size_t add_plain_vertex(size_t plain_size) {
    const Entry& top = plain_[plain_size - 1];
    vertices.push({top.state, top.depth, 0, 0, 0, plain_size, true});
    return vertices.size - 1;
  }

  constexpr void act(size_t vertex, lr_action action, bool stays) {
    if (action == reduce_action(0))
      accepting = vertex;
    else if (action % 2 == 1)
      add_step(vertex, action / 2, tables_.plain.productions.data[action / 2].length, {});
    else if (stays)
      link(action / 2, vertex, edge_kind::shifted);
    else
      shifts_.push({vertex, action / 2});
  }

  constexpr size_t newest_step(size_t vertex) const {
    const size_t s = vertices.data[vertex].newest_step;
    return s >= before_.steps && s < steps.size && steps.data[s].vertex == vertex ? s : 0;
  }

  constexpr void add_step(size_t vertex, std::uint32_t production, std::uint32_t symbols_left,
                          step_origin origin) {
    ++work;
    const size_t newest = newest_step(vertex);
    for (size_t s = newest; s != 0; s = steps.data[s].older)
      if (reduction_step& known = steps.data[s];
          known.production == production && known.symbols_left == symbols_left) {
        if (known.rival.edge == 0) known.rival = origin;
        return;
      }
    vertices.data[vertex].newest_step = steps.size;
    steps.push({vertex, newest, production, symbols_left, 0, origin, {}});
  }

  constexpr void pass(size_t step, size_t edge) {
    add_step(edges.data[edge].lower, steps.data[step].production, steps.data[step].symbols_left - 1,
             {edge, step});
  }

  constexpr void follow(size_t step) {
    if (steps.data[step].symbols_left == 0) return complete(step);
    const size_t v = steps.data[step].vertex;
    if (vertices.data[v].newest_edge == 0) {
      const size_t lower = add_plain_vertex(vertices.data[v].plain_size - 1);
      vertices.data[v].newest_edge = edges.size;
      edges.push({v, lower, 0, 0, 0, edge_kind::plain});
    }
    for (size_t e = vertices.data[v].newest_edge; e != 0; e = edges.data[e].older) pass(step, e);
  }

  constexpr void complete(size_t step) {
    const size_t v = steps.data[step].vertex;
    const production_index p = steps.data[step].production;
    const symbol_index left = tables_.plain.productions.data[p].left;
    for (size_t s = newest_step(v); s != 0; s = steps.data[s].older)
      if (const size_t e = steps.data[s].made_edge; e != 0 && symbol_of(e) == left) {
        const size_t mine = tables_.forks.productions.data[p].preference;
        const size_t best = tables_.forks.productions.data[production_of(e)].preference;
        if (mine > best) edges.data[e].reading = step, edges.data[e].rival = 0;
        if (mine == best && edges.data[e].rival == 0) edges.data[e].rival = step;
        return;
      }
    link(tables_.plain.go(vertices.data[v].state, left), v, edge_kind::reduced);
    edges.back().reading = step;
    steps.data[step].made_edge = edges.size - 1;
  }

  // Adds an edge from this level's vertex for `state`.
  constexpr void link(std::uint32_t state, size_t lower, edge_kind kind) {
    ++work;
    const std::uint32_t depth = tables_.depth_after(state, vertices.data[lower].depth);
    size_t& v = vertex_of_state_.data[state];
    if (v < level_ || v >= vertices.size || vertices.data[v].state != state ||
        vertices.data[v].plain_size != 0) {
      v = vertices.size;
      vertices.push({state, depth, 0, 0, tokens.size, 0, false});
    }
    stack_vertex& upper = vertices.data[v];
    if (depth < upper.depth) upper.depth = depth, lowered_ = true;
    edges.push({v, lower, upper.newest_edge, 0, 0, kind});
    upper.newest_edge = edges.size - 1;
    for (size_t s = newest_step(v); s != 0; s = steps.data[s].older)
      if (s < next_step_ && steps.data[s].symbols_left != 0) pass(s, edges.size - 1);
  }

  // A vertex's first edge leads to an older one, so one pass in order finds all these.
  constexpr bool has_one_stack(const stack_vertex& top) const {
    const stack_edge& newest = edges.data[top.newest_edge];
    return top.plain_size != 0 || (newest.older == 0 && vertices.data[newest.lower].has_one_stack);
  }

  constexpr void finish_level() {
    for (size_t v = level_; v != vertices.size; ++v)
      vertices.data[v].has_one_stack = has_one_stack(vertices.data[v]);
    // Empty symbols join the vertices of a level, so a lower depth may have to be passed on.
    while (lowered_) {
      lowered_ = false;
      for (size_t e = before_.edges; e != edges.size; ++e, ++work) {
        stack_vertex& upper = vertices.data[edges.data[e].upper];
        const std::uint32_t depth =
            tables_.depth_after(upper.state, vertices.data[edges.data[e].lower].depth);
        if (depth < upper.depth) upper.depth = depth, lowered_ = true;
      }
    }
  }

  const glr_tables& tables_;
  const Entry* plain_ = nullptr;
  buffer<size_t> vertex_of_state_;  // stale unless that vertex is of this level and this state
  buffer<pending_shift> shifts_;
  sizes before_{};        // the last `reduce`
  size_t level_ = 0;      // its first vertex
  size_t next_step_ = 0;  // the first that has not been followed
  bool lowered_ = false;
};

}  // namespace razbor::detail
