// From a regular expression or ABNF to its DFA, in slices that each fit one constant expression.
#pragma once

#include <razbor/regex/dialects/abnf_reader.hpp>
#include <razbor/regex/dialects/ordered_subsets.hpp>
#include <razbor/regex/dialects/regex_reader.hpp>
#include <razbor/regex/minimize.hpp>

namespace razbor::detail {

enum class pattern_role : unsigned char {
  alone,
  token,
  definition,  // as part of a pattern in flex's dialect it prefers no match, unless it is lazy
};

struct pattern_job {
  pattern_text written;
  view<chars> groups;  // the rules of ABNF that are groups
  bool raw_bytes;
  pattern_goal goal;
  pattern_role role;
};

// A label is the kinds of neighbour before which its state accepts, and there is a start for each
// kind of neighbour before the match.
struct pattern_dfa {
  dfa automaton;
  view<std::uint16_t> moves_of_cell;  // these three are empty without tags
  view<std::uint16_t> final_moves;
  view<std::uint16_t> moves;
  size_t register_count;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(automaton, moves_of_cell, final_moves, moves);
  }
};

struct pattern_slice {
  size_t job;
  size_t count;  // of this job's slices so far
  bool is_done;
  bool is_simulated;  // its DFA would be too large, so `source` is run as it is
  chars fault;        // reads on from the pattern's name
  thompson_automaton source;
  subset_progress progress;
  pattern_dfa made;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(fault, source, progress, made);
  }
};

// Leaves any fault in the tree.
constexpr void read_dialect(pattern_tree& tree, const pattern_job& job) {
  if (job.written.dialect == pattern_dialect::regex)
    return regex_reader(tree, job.written.text, job.raw_bytes).read();
  abnf_reader reader(tree, job.written.text, job.raw_bytes);
  reader.read();
  const size_t start = reader.defined_rule(job.written.rule);
  if (start == unlimited)
    return tree.fail(unlimited, "there is no rule ", printable{job.written.rule});
  const size_t mentioned = tree.rules.data[start].mentioned;
  tree.root = tree.add(term_kind::reference, start, 0, mentioned, mentioned);
  for (const chars name : job.groups) {
    const size_t rule = reader.defined_rule(name);
    if (rule == unlimited || tree.rules.data[rule].group != 0)
      return tree.fail(unlimited, "the group ", printable{name},
                       rule == unlimited ? " is no rule" : " is named twice");
    tree.rules.data[rule].group = tree.group_names.size;
    tree.group_names.push(name);
  }
}

constexpr size_t line_of_offset(chars text, size_t offset) {
  size_t line = 1;
  for (const char *p = text.data, *const end = p + offset; p != end; ++p)
    line += *p == '\n' || (*p == '\r' && (p + 1 == text.end() || p[1] != '\n')) ? 1 : 0;
  return line;
}

constexpr chars explain_pattern_fault(const pattern_text& written, const pattern_tree& tree,
                                      arena& memory) {
  const chars cause = tree.fault.text.items();
  const size_t offset = tree.fault_offset;
  if (written.dialect == pattern_dialect::regex)
    return explain_malformed(written.text, offset, cause, memory);
  if (offset == unlimited) return compose(memory, "has a mistake in its ABNF: ", cause);
  chars rest{written.text.data + offset, 0};
  while (rest.end() != written.text.end() && !is_line_end(*rest.end())) ++rest.size;
  return compose(memory, "has a mistake in line ", line_of_offset(written.text, offset),
                 " of its ABNF, at ", quoted{rest, 20}, ": ", cause);
}

constexpr chars explain_explosion(const pattern_text& written,
                                  const ordered_subset_builder& subsets, arena& memory) {
  message out;
  out << "makes the DFA too large: it was stopped at " << subsets.state_count() << " states. ";
  if (const text_range part = subsets.crowded_part(); part.begin != part.end) {
    out << "It must count through "
        << quoted{{written.text.data + part.begin, part.end - part.begin}};
    if (written.dialect == pattern_dialect::abnf)
      out << " in line " << line_of_offset(written.text, part.begin);
    else
      out << " at offset " << part.begin;
    out << (subsets.explodes()
                ? ", from each place where that could have started. Lower the count, or keep what "
                  "comes before from matching the same characters"
                : ", which is too long for a token. Lower the count, or write + and test the "
                  "length in an action");
  } else {
    out << "It must follow all the ways to match at once. Keep neighbouring parts from matching "
           "the same characters, or split the pattern";
  }
  return memory.keep(out.text);
}

// The edges, without those into states from which an assertion bars every way to a match.
constexpr buffer<dfa_edge> useful_edges(const subset_progress& found, size_t width,
                                        buffer<bool>& is_useful) {
  buffer<dfa_edge> edges;
  edges.reserve(found.cells.size);
  for (size_t cell = width; cell < found.cells.size; ++cell)
    if (found.cells.data[cell] != 0)
      edges.data[edges.size++] = {cell / width, cell % width, found.cells.data[cell]};
  if (is_useful.size == 0) return edges;
  for (state_index s = 1; s != is_useful.size; ++s) is_useful.data[s] = found.accepts.data[s] != 0;
  for (bool again = true; again;) {
    again = false;
    for (const dfa_edge* e = edges.end(); e != edges.data;)
      if (--e, is_useful.data[e->to] && !is_useful.data[e->from])
        again = is_useful.data[e->from] = true;
  }
  size_t kept = 0;
  for (size_t e = 0; e != edges.size; ++e)
    if (is_useful.data[edges.data[e].to]) edges.data[kept++] = edges.data[e];
  edges.size = kept;
  return edges;
}

constexpr pattern_dfa minimal_pattern_dfa(const thompson_automaton& source,
                                          const subset_progress& found, arena& memory) {
  const size_t width = source.class_bytes.size;
  buffer<bool> is_useful(source.has_assertions ? found.states.size : 0);
  const buffer<dfa_edge> edges = useful_edges(found, width, is_useful);
  buffer<size_t> labels(found.accepts.size);
  for (state_index s = 1; s != labels.size; ++s) labels.data[s] = found.accepts.data[s];
  state_index starts[neighbour::kinds] = {};
  for (size_t kind = 0; kind != neighbour::kinds; ++kind)
    if (is_useful.size == 0 || is_useful.data[found.starts[kind]])
      starts[kind] = found.starts[kind];
  return {minimize({edges.items(), labels.items(), {}, {starts, neighbour::kinds}, width}, memory),
          {},
          {},
          {},
          0};
}

// Threads stand just after characters, so this is close to minimal already.
constexpr pattern_dfa unminimised_pattern_dfa(const thompson_automaton& source,
                                              const subset_progress& found, arena& memory) {
  const bool has_tags = found.final_moves.size != 0;
  buffer<std::uint16_t> next(found.cells.size);
  buffer<std::uint16_t> moves(has_tags ? found.cells.size : 0);
  for (size_t cell = 0; cell != next.size; ++cell)
    next.data[cell] = static_cast<std::uint16_t>(found.cells.data[cell]),
    has_tags ? void(moves.data[cell] = static_cast<std::uint16_t>(found.cells.data[cell] >> 16))
             : void();
  buffer<std::uint16_t> starts;
  starts.append(found.starts, neighbour::kinds);
  return {{memory.keep(next), found.accepts, {}, memory.keep(starts), source.class_bytes.size},
          memory.keep(moves),
          found.final_moves,
          found.moves,
          first_tag_register + found.most_copies * 2 * (source.group_names.size - 1)};
}

// The first few states, with all beyond them taken to accept. That is enough to plan a search.
constexpr pattern_dfa opening_of_dfa(const thompson_automaton& source, pattern_goal goal,
                                     arena& memory) {
  ordered_subset_builder subsets(source, goal, {});
  subsets.run(subsets.work() + 30000);
  subset_progress found = subsets.finish(memory);
  buffer<number32> cells = resumed_buffer(found.cells, found.states.size * source.class_bytes.size);
  cells.size = found.states.size * source.class_bytes.size;
  buffer<std::uint16_t> accepts = resumed_buffer(found.accepts, 0);
  while (accepts.size != found.states.size) accepts.push(neighbour::any);
  found.cells = cells.items(), found.accepts = memory.keep(accepts);
  return unminimised_pattern_dfa(source, found, memory);
}

// In rough steps, of which clang allows a million.
inline constexpr stage_limit pattern_slice_allowance{500'000, 400'000'000};
inline constexpr stage_limit pattern_slice_limit{10, 1};
inline constexpr stage_limit optional_slice_limit{4, 1};  // for a DFA that can be done without
inline constexpr stage_limit minimising_limit{24000, unlimited};  // in cells

constexpr pattern_slice refused_pattern(size_t job, chars fault) {
  return {job, 1, true, false, fault, {}, {}, {}};
}

// Gives its cost.
constexpr size_t start_pattern(const pattern_job& job, pattern_slice& slice, arena& memory) {
  pattern_tree tree;
  read_dialect(tree, job);
  if (!tree.has_fault())
    slice.source =
        thompson_builder(tree, job.raw_bytes, job.goal == pattern_goal::groups).build(memory);
  if (tree.has_fault())
    slice = refused_pattern(slice.job, explain_pattern_fault(job.written, tree, memory));
  return 20 * job.written.text.size + 80 * tree.terms.size + 40 * slice.source.code.size +
         40 * tree.ranges.size;
}

// Goes on from `slice`, or starts if that has a count of 0.
constexpr pattern_slice advance_pattern(const pattern_job& job, pattern_slice slice,
                                        arena& memory) {
  size_t allowance = pattern_slice_allowance.get();  // if const, it would be the compiler's
  const size_t spent = slice.count++ == 0 ? start_pattern(job, slice, memory) : 0;
  if (slice.is_done || spent > allowance / 2) return slice;
  const pattern_goal goal = job.role == pattern_role::definition && !slice.source.has_lazy_parts
                                ? pattern_goal::language
                                : job.goal;
  const bool is_optional = job.role == pattern_role::alone;
  slice.is_simulated = is_optional && slice.source.code.size > 4 * state_limit.get();
  if (!slice.is_simulated && (slice.progress.states.size == 0 || !slice.progress.is_complete())) {
    ordered_subset_builder subsets(slice.source, goal, slice.progress);
    const bool fits = subsets.run(allowance - spent);
    const bool is_hopeless =
        slice.count >= (is_optional ? optional_slice_limit : pattern_slice_limit).get() ||
        (goal == pattern_goal::groups && subsets.explodes());
    if (fits && (subsets.is_complete() || !is_hopeless)) {
      slice.progress = subsets.finish(memory);
      if (!slice.progress.is_complete() ||
          spent + subsets.work() + 30 * slice.progress.cells.size > allowance)
        return slice;
    } else if (is_optional && (goal == pattern_goal::groups || !subsets.explodes())) {
      slice.is_simulated = true;
    } else {
      return refused_pattern(slice.job, explain_explosion(job.written, subsets, memory));
    }
  }
  if (slice.is_simulated && goal != pattern_goal::groups)
    slice.made = opening_of_dfa(slice.source, goal, memory);
  else if (!slice.is_simulated)
    slice.made = goal == pattern_goal::groups || slice.progress.cells.size > minimising_limit.get()
                     ? unminimised_pattern_dfa(slice.source, slice.progress, memory)
                     : minimal_pattern_dfa(slice.source, slice.progress, memory);
  slice.is_done = true;
  slice.progress = {};
  if (!slice.is_simulated) slice.source.code = {};
  return slice;
}

}  // namespace razbor::detail
