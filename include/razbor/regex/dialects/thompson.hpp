// From a pattern's tree to Thompson's automaton. Unlike Glushkov's it has a place for each choice,
// and so can say which way is preferred, and where groups and assertions stand.
#pragma once

#include <razbor/regex/alphabet.hpp>
#include <razbor/regex/dialects/pattern_tree.hpp>
#include <cstdint>

namespace razbor::detail {

enum class pattern_step : unsigned char {
  accept,
  character,  // `value` is the set
  fork,       // `next` is preferred to `value`
  mark,       // `value` is the tag: two for each group, for its start and its end
  assertion,  // `value` is as in a term
};

struct pattern_instruction {
  pattern_step step;
  unsigned char looks_behind;  // bit k: it can reach an assertion that tells kind k from `other`
  std::uint32_t value;
  std::uint32_t next;
  std::uint32_t origin;  // in `origins`
};

// The part of the text to blame if an instruction makes the DFA large.
struct text_range {
  size_t begin;
  size_t end;
};

struct thompson_automaton {
  view<pattern_instruction> code;  // instruction 0 accepts
  view<text_range> origins;
  view<class_index> set_classes;  // as in `alphabet`
  view<size_t> set_starts;
  view<byte_set> class_bytes;
  view<class_interval> intervals;
  view<chars> group_names;
  // If no match starts at one of these bytes, none starts in the run of them that follows.
  byte_set leading_run;
  std::uint32_t entry;
  bool has_assertions;
  bool has_lazy_parts;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(code, origins, set_classes, set_starts, class_bytes, intervals, group_names);
  }
};

inline constexpr stage_limit instruction_limit{20000, 60000};

class thompson_builder {
 public:
  constexpr thompson_builder(pattern_tree& tree, bool raw_bytes, bool marks_groups)
      : tree_(tree),
        raw_bytes_(raw_bytes),
        marks_groups_(marks_groups),
        visits_(tree.rules.size),
        nullable_(tree.terms.size) {}

  // Leaves any fault in the tree.
  constexpr thompson_automaton build(arena& memory) {
    simplify(tree_.root, 0);
    for (size_t r = 0; r != visits_.size; ++r)
      if (tree_.rules.data[r].group != 0 && visits_.data[r] != visit::done)
        tree_.fail(unlimited, "the group ", printable{tree_.rules.data[r].name},
                   " is a rule that the pattern does not use");
    if (tree_.has_fault()) return {};
    interned_ = buffer<size_t>(tree_.sets.size);
    made_.entry = compile(tree_.root, 0);
    if (tree_.has_fault()) return {};
    if (made_.has_assertions) prepare_assertions();
    if (!nullable_.data[tree_.root]) made_.leading_run = leading_run();
    alphabet classes(sets_, raw_bytes_);
    made_.code = memory.keep(code_);
    made_.origins = memory.keep(origins_);
    made_.set_classes = memory.keep(classes.set_classes);
    made_.set_starts = memory.keep(classes.set_starts);
    made_.class_bytes = memory.keep(classes.class_bytes);
    made_.intervals = memory.keep(classes.intervals);
    made_.group_names = memory.keep(tree_.group_names);
    return made_;
  }

 private:
  using address = std::uint32_t;
  enum class visit : unsigned char { none, open, done };
  struct rule_use {
    size_t rule;
    address next;
    address start;
  };
  static constexpr size_t depth_limit = 150;  // three calls each, within the compilers' 512

  // Joins neighbouring alternatives of one character, and finds which terms can match nothing.
  constexpr void simplify(term_index t, size_t depth) {
    pattern_term* const terms = tree_.terms.data;
    pattern_term& term = terms[t];
    if (depth == depth_limit) return fail_depth(term);
    if (term.kind == term_kind::reference) return simplify_reference(t, depth);
    if (term.kind == term_kind::prose)
      return tree_.fail(term.begin, "the words in < > are for people; write a rule in their place");
    if (term.kind == term_kind::repetition && term.most == 0)
      term.kind = term_kind::sequence, term.last_child = 0;
    const bool is_choice = term.kind == term_kind::choice;
    bool nullable = !is_choice && term.kind != term_kind::set;
    for (term_index c = term.last_child, later = 0; c != 0 && !tree_.has_fault();
         c = terms[c].previous) {
      simplify(c, depth + 1);
      nullable = is_choice ? nullable || nullable_.data[c] : nullable && nullable_.data[c];
      if (is_choice && later != 0 && terms[c].kind == term_kind::set &&
          terms[later].kind == term_kind::set)
        terms[later].value = tree_.store_union(terms[later].value, terms[c].value),
        terms[later].previous = terms[c].previous;
      else
        later = c;
    }
    if (is_choice && terms[term.last_child].previous == 0 &&
        terms[term.last_child].kind == term_kind::set)
      term.kind = term_kind::set, term.value = terms[term.last_child].value, term.last_child = 0;
    nullable_.data[t] = nullable || (term.kind == term_kind::repetition && term.least == 0);
  }

  constexpr void fail_depth(const pattern_term& term) {
    tree_.fail(term.begin, "rules and brackets nest more than ", depth_limit, " deep");
  }

  constexpr void simplify_reference(term_index t, size_t depth) {
    pattern_term& term = tree_.terms.data[t];
    const size_t r = term.value;
    const pattern_rule& rule = tree_.rules.data[r];
    if (rule.root == 0)
      return tree_.fail(term.begin, "rule ", printable{rule.name}, " is not defined");
    if (visits_.data[r] == visit::open) return refuse_cycle(r, term.begin);
    if (visits_.data[r] == visit::none) {
      visits_.data[r] = visit::open, open_rules_.push(r);
      simplify(rule.root, depth + 1);
      visits_.data[r] = visit::done, open_rules_.pop();
    }
    nullable_.data[t] = nullable_.data[rule.root];
    if (tree_.terms.data[rule.root].kind == term_kind::set && (rule.group == 0 || !marks_groups_))
      term.kind = term_kind::set, term.value = tree_.terms.data[rule.root].value;
  }

  constexpr void refuse_cycle(size_t rule, size_t offset) {
    const printable name{tree_.rules.data[rule].name};
    message cycle;
    for (const size_t r : open_rules_)
      if (r == rule || cycle.text.size != 0) cycle << printable{tree_.rules.data[r].name} << " -> ";
    tree_.fail(offset, "rule ", name, " recurses (", cycle.text.items(), name,
               "), so no pattern can match it; write that part as rules of a razbor::grammar");
  }

  // Alternatives that end alike share that end, which spares the DFA most of its states for IPv6.
  constexpr address add_step(pattern_step step, size_t value, address next) {
    address& known =
        recent_.data[(next * 7 + value * 131 + static_cast<size_t>(step)) % recent_.size];
    if (code_.data[known].next != next || code_.data[known].value != value ||
        code_.data[known].step != step)
      known = static_cast<address>(code_.size),
      code_.push({step, 0, static_cast<address>(value), next, origin_});
    return known;
  }

  constexpr address optional(address body, address next, bool is_lazy) {
    return add_step(pattern_step::fork, is_lazy ? body : next, is_lazy ? next : body);
  }

  // Gives where `t` starts, if `next` is to follow it.
  constexpr address compile(term_index t, address next, size_t depth = 0) {
    const pattern_term& term = tree_.terms.data[t];
    // Terms count too, so that no number of copies of nothing escapes the limit.
    if (code_.size > most_instructions_ || ++term_count_ > 2 * most_instructions_)
      return tree_.fail(origins_.data[origin_].begin, "the pattern expands past the limit of ",
                        most_instructions_, " characters and choices; lower the counts"),
             next;
    if (term.kind == term_kind::set) {
      size_t& set = interned_.data[term.value];
      if (set == 0) set = sets_.intern(tree_.set_at(term.value)) + 1;
      return add_step(pattern_step::character, set - 1, next);
    }
    if (++depth == depth_limit) return fail_depth(term), next;
    if (term.kind == term_kind::assertion)
      return made_.has_assertions = true, add_step(pattern_step::assertion, term.value, next);
    if (term.kind == term_kind::repetition) return compile_repetition(term, next, depth);
    if (term.kind == term_kind::group)
      return compile_group(term.value, term.last_child, next, depth);
    if (term.kind == term_kind::reference) return compile_rule(term.value, next, depth);
    address start = next;
    for (term_index c = term.last_child; c != 0 && !tree_.has_fault();
         c = tree_.terms.data[c].previous)
      start = term.kind == term_kind::sequence || c == term.last_child
                  ? compile(c, start, depth)
                  : optional(compile(c, next, depth), start, false);
    return start;
  }

  constexpr address compile_rule(size_t rule, address next, size_t depth) {
    rule_use& known = recent_uses_.data[(next * 31 + rule) % recent_uses_.size];
    if (known.start != 0 && known.rule == rule && known.next == next) return known.start;
    const address start =
        compile_group(tree_.rules.data[rule].group, tree_.rules.data[rule].root, next, depth);
    return (known = {rule, next, start}).start;
  }

  constexpr address compile_group(size_t number, term_index body, address next, size_t depth) {
    if (number == 0 || !marks_groups_) return compile(body, next, depth);
    const address inner = compile(body, add_step(pattern_step::mark, 2 * number - 1, next), depth);
    return add_step(pattern_step::mark, 2 * number - 2, inner);
  }

  // x{2,4} is xx(x(x)?)?, and x{2,} is xx+. As in RE2, x* is (x+)? if x can match nothing, which
  // keeps the order of preference within x.
  constexpr address compile_repetition(const pattern_term& term, address next, size_t depth) {
    const address outer = origin_;
    if (outer == 0 && (term.most != unlimited ? term.most : term.least) > 1)
      origin_ = static_cast<address>(origins_.size), origins_.push({term.begin, term.end});
    made_.has_lazy_parts = made_.has_lazy_parts || term.is_lazy;
    address start = next;
    size_t copies = term.least;
    if (term.most == unlimited) {
      const auto loop = static_cast<address>(code_.size);
      code_.push({});
      const address body = compile(term.last_child, loop, depth);
      code_.data[loop] = {pattern_step::fork, 0, term.is_lazy ? body : next,
                          term.is_lazy ? next : body, origin_};
      start = copies != 0                       ? (--copies, body)
              : nullable_.data[term.last_child] ? optional(body, next, term.is_lazy)
                                                : loop;
    } else {
      for (size_t i = term.least; i != term.most && !tree_.has_fault(); ++i)
        start = optional(compile(term.last_child, start, depth), next, term.is_lazy);
    }
    for (; copies != 0 && !tree_.has_fault(); --copies)
      start = compile(term.last_child, start, depth);
    origin_ = outer;
    return start;
  }

  // Gives each kind of neighbour classes of its own, and finds where the kind before matters.
  constexpr void prepare_assertions() {
    character_set words;
    words.add_ranges(word_character_bounds);
    sets_.intern(words), sets_.intern('\n', false, raw_bytes_);
    for (bool again = true; again;) {
      again = false;
      for (pattern_instruction& at : code_) {
        if (at.step <= pattern_step::character) continue;
        unsigned kinds = code_.data[at.next].looks_behind;
        if (at.step == pattern_step::fork) kinds |= code_.data[at.value].looks_behind;
        for (unsigned k = 1; at.step == pattern_step::assertion && k != neighbour::kinds; ++k)
          if (((at.value >> 4 * k ^ at.value) & neighbour::any) != 0) kinds |= 1U << k;
        again = again || kinds != at.looks_behind;
        at.looks_behind = static_cast<unsigned char>(kinds);
      }
    }
  }

  // The one-byte characters of x, if the pattern starts with x*, x+ or x{n,}.
  constexpr byte_set leading_run() const {
    const pattern_term* const terms = tree_.terms.data;
    term_index t = tree_.root;
    while (t != 0 && terms[t].kind != term_kind::repetition) {
      if (terms[t].kind == term_kind::choice) return {};
      t = terms[t].kind == term_kind::reference ? tree_.rules.data[terms[t].value].root
                                                : terms[t].last_child;
      while (terms[t].previous != 0) t = terms[t].previous;
    }
    if (t == 0 || terms[t].most != unlimited || terms[terms[t].last_child].kind != term_kind::set)
      return {};
    const nfa::stored_set set = tree_.sets.data[terms[terms[t].last_child].value];
    return {{set.low, set.high, 0, 0}};
  }

  pattern_tree& tree_;
  bool raw_bytes_;
  bool marks_groups_;
  buffer<visit> visits_;
  buffer<size_t> open_rules_;
  buffer<bool> nullable_;
  buffer<size_t> interned_;  // by set of the tree: its number in `sets_`, plus one
  nfa sets_;
  buffer<pattern_instruction> code_ = buffer<pattern_instruction>(1);
  buffer<text_range> origins_ = buffer<text_range>(1);  // 0 stands for the whole
  buffer<address> recent_ = buffer<address>(2039);      // by hash; a collision only forgets
  buffer<rule_use> recent_uses_ = buffer<rule_use>(509);
  address origin_ = 0;
  size_t term_count_ = 0;
  size_t most_instructions_ = instruction_limit.get();
  thompson_automaton made_{};
};

}  // namespace razbor::detail
