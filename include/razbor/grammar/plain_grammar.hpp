// A grammar in BNF that can be edited, and the way to it from a model and back.
//
// Unlike `bnf`, which is shaped for shift-reduce parsing, this gives every group a named rule and
// makes lists right-recursive, so that an LL(1) grammar stays LL(1).
#pragma once

#include <razbor/grammar/unrolling.hpp>
#include <razbor/support/hash_index.hpp>
#include <type_traits>

namespace razbor::detail {

// Gives out names that no rule or token of a grammar has.
class name_source {
 public:
  constexpr name_source(const model& source, arena& memory)
      : memory_(memory), uses_(source.syntax.rules.size) {
    for (rule_index r = 0; r != source.syntax.rules.size; ++r)
      if (const chars name = source.syntax.rules[r].name; !take(name)) repeated_.push(r), add(name);
    for (const token_label& label : source.lexical.labels)
      if (!label.is_literal) take(label.name);
    // An operator table inside an expression has the name of the rule that holds it.
    for (const rule_index r : repeated_) {
      const chars renamed = after(r);
      names_.data[r] = renamed;
    }
  }

  constexpr chars of_rule(rule_index r) const { return names_.data[r]; }

  // A', A'', A_3, A_4 ...
  constexpr chars after(rule_index r) {
    for (;;) {
      const size_t count = ++uses_.data[r];
      const chars name = count < 3 ? compose(memory_, of_rule(r), chars{"''", count})
                                   : compose(memory_, of_rule(r), "_", count);
      if (take(name)) return name;
    }
  }

 private:
  constexpr void add(chars name) { names_.push(name), index_.add(hash_text(name)); }
  constexpr bool take(chars name) {
    for (size_t i = index_.first(hash_text(name)); i != unlimited; i = index_.next(i))
      if (same_text(names_.data[i], name)) return false;
    return add(name), true;
  }

  arena& memory_;
  buffer<size_t> uses_;
  buffer<rule_index> repeated_;
  buffer<chars> names_;
  hash_index index_;
};

// Finishes a model that has new rules, without values, over the tokens of `source`. All tokens
// stay, so that a text is cut up as before. Every node is at site 0.
constexpr model finish_over_tokens(model_builder& out, const model& source, arena& memory) {
  out.site(unlimited, 0);
  model made = out.finish();
  made.lexical = source.lexical;
  // The allowance for a rule goes with the rule.
  buffer<chars> allowed;
  for (const chars name : source.lexical.allowed) {
    bool stays =
        source.syntax.find_rule(name) == unlimited || made.syntax.find_rule(name) != unlimited;
    for (const token_label& label : source.lexical.labels)
      stays = stays || same_text(label.name, name);
    if (stays) allowed.push(name);
  }
  made.lexical.allowed = memory.keep(allowed);
  made.syntax.token_count = source.syntax.token_count;
  return made;
}

// A stretch of `plain_grammar::symbols`.
struct right_side {
  size_t first;
  size_t length;

  constexpr right_side from(size_t place) const { return {first + place, length - place}; }
};

struct editable_rule {
  chars name;
  rule_index origin;  // the rule of the source that it was made for
  size_t first;       // its alternatives
  size_t count;
};

class plain_grammar {
 public:
  // Order, lookahead, greed and precedence are lost.
  constexpr plain_grammar(const model& source, arena& memory)
      : token_count(source.syntax.token_count),
        source_(source),
        nodes_(source.syntax.nodes.data),
        memory_(memory),
        names_(source, memory) {
    for (rule_index r = 0; r != source.syntax.rules.size; ++r)
      rules.push({names_.of_rule(r), r, 0, 0});
    for (rule_index r = 0; r != source.syntax.rules.size; ++r)
      lower(r, source.syntax.rules[r].root);
  }

  size_t token_count;
  rule_index start = 0;
  buffer<editable_rule> rules;
  buffer<symbol_index> symbols;  // a token, or `token_count` plus a rule

  // How many symbols and productions may be written, counting those that are replaced later.
  static constexpr size_t growth_limit() { return std::is_constant_evaluated() ? 4000 : 1000000; }
  constexpr bool overgrown() const { return symbols.size + work_ > growth_limit(); }
  constexpr void count_step() { ++work_; }

  constexpr view<right_side> alternatives(rule_index r) const {
    return {sides_.data + rules.data[r].first, rules.data[r].count};
  }
  constexpr view<symbol_index> operator[](right_side side) const {
    return {symbols.data + side.first, side.length};
  }
  // The rule at the start, or `unlimited`.
  constexpr rule_index leading_rule(right_side side) const {
    return side.length != 0 && symbols.data[side.first] >= token_count
               ? symbols.data[side.first] - token_count
               : unlimited;
  }

  constexpr rule_index add_rule(rule_index beside) {
    const rule_index origin = rules.data[beside].origin;
    rules.push({names_.after(origin), origin, 0, 0});
    return rules.size - 1;
  }
  constexpr right_side call(rule_index r) {
    symbols.push(token_count + r);
    return {symbols.size - 1, 1};
  }
  constexpr right_side join(right_side a, right_side b) {
    ++work_;
    if (a.length == 0 || b.length == 0 || overgrown()) return a.length == 0 ? b : a;
    for (const right_side part : {a, b})
      for (size_t i = 0; i != part.length; ++i) symbols.push(symbols.data[part.first + i]);
    return {symbols.size - a.length - b.length, a.length + b.length};
  }

  constexpr void define(rule_index r, const buffer<right_side>& sides) {
    rules.data[r].first = sides_.size;
    rules.data[r].count = sides.size;
    sides_.append(sides.data, sides.size);
    work_ += sides.size;
  }

  constexpr void remove_repeats(buffer<right_side>& sides) {
    hash_index index;
    size_t kept = 0;
    for (const right_side side : sides) {
      size_t hash = 0;
      for (const symbol_index s : (*this)[side]) hash = hash * 31 + s;
      size_t same = index.first(hash);
      while (same != unlimited && (sides.data[same].length != side.length ||
                                   common_length(sides.data[same], side) != side.length))
        same = index.next(same);
      if (same == unlimited) index.add(hash), sides.data[kept++] = side;
      ++work_;
      if (overgrown()) break;
    }
    sides.size = kept;
  }

  constexpr size_t common_length(right_side a, right_side b) const {
    size_t i = 0;
    while (i != a.length && i != b.length && symbols.data[a.first + i] == symbols.data[b.first + i])
      ++i;
    return i;
  }

  // Each new rule comes after the one that it was made for.
  constexpr model to_model() const {
    buffer<rule_index> next(rules.size);
    for (rule_index r = rules.size; r-- != source_.syntax.rules.size;)
      next.data[r] = next.data[rules.data[r].origin], next.data[rules.data[r].origin] = r;
    buffer<rule_index> order(1, start);
    buffer<rule_index> place(rules.size);
    for (rule_index origin = 0; origin != source_.syntax.rules.size; ++origin)
      for (rule_index r = origin, more = 1; more != 0; r = more = next.data[r])
        if (r != start) place.data[r] = order.size, order.push(r);
    model_builder out(memory_);
    for (const rule_index r : order) {
      const bool is_new = r >= source_.syntax.rules.size;
      out.begin_rule(
          {rules.data[r].name, 0, false, false, is_new ? chars{} : source_.syntax.rules[r].label});
      node_list choices{};
      for (const right_side side : alternatives(r)) choices.add(out.nodes, write(out, side, place));
      out.end_rule(choices.count == 1 ? choices.head : out.add(node_kind::choice, 0, choices.head),
                   0, false);
    }
    return finish_over_tokens(out, source_, memory_);
  }

 private:
  constexpr node_index write(model_builder& out, right_side side,
                             const buffer<rule_index>& place) const {
    node_list items{};
    for (const symbol_index s : (*this)[side])
      items.add(out.nodes, s < token_count
                               ? out.add(node_kind::token, 0, 0, 0, s)
                               : out.add(node_kind::call, 0, 0, 0, place.data[s - token_count]));
    if (items.count == 1) return items.head;
    return out.add(items.count == 0 ? node_kind::empty : node_kind::sequence, 0, items.head);
  }

  constexpr void lower(rule_index r, node_index n) {
    const node& at = nodes_[source_.syntax.syntax_of(n)];
    buffer<right_side> sides;
    if (at.kind != node_kind::loop || at.has(flag::at_least_once)) {
      add_alternatives(r, n, sides);
    } else {
      const right_side body = flatten(r, at.child);
      const bool separated = nodes_[at.child].next != 0;
      sides.push(join(body, call(separated ? more_turns(r, at, body) : r)));
      sides.push({});
    }
    define(r, sides);
  }

  constexpr void add_alternatives(rule_index r, node_index n, buffer<right_side>& sides) {
    const node& at = nodes_[source_.syntax.syntax_of(n)];
    if (at.kind != node_kind::choice) return sides.push(flatten(r, n));
    for (node_index c = at.child; c != 0; c = nodes_[c].next) add_alternatives(r, c, sides);
  }

  constexpr rule_index more_turns(rule_index r, const node& loop, right_side body) {
    const rule_index more = add_rule(r);
    const node_index separator = nodes_[loop.child].next;
    buffer<right_side> sides(2);
    sides.data[0] = separator != 0 ? join(flatten(r, separator), body) : body;
    sides.data[0] = join(sides.data[0], call(more));
    define(more, sides);
    return more;
  }

  constexpr right_side flatten(rule_index r, node_index n) {
    buffer<symbol_index> found;
    add_symbols(r, n, found);
    symbols.append(found.data, found.size);
    return {symbols.size - found.size, found.size};
  }

  constexpr void add_symbols(rule_index r, node_index n, buffer<symbol_index>& found) {
    const node& at = nodes_[n = source_.syntax.syntax_of(n)];
    if (at.kind == node_kind::token || at.kind == node_kind::call) {
      found.push(at.kind == node_kind::call ? token_count + at.symbol : at.symbol);
    } else if (at.kind == node_kind::sequence) {
      for (node_index c = at.child; c != 0; c = nodes_[c].next) add_symbols(r, c, found);
    } else if (at.kind == node_kind::loop && at.has(flag::at_least_once)) {
      const right_side body = flatten(r, at.child);
      found.append(symbols.data + body.first, body.length);
      found.push(token_count + more_turns(r, at, body));
    } else if (at.kind == node_kind::loop || at.kind == node_kind::choice) {
      found.push(token_count + add_rule(r));
      lower(found.back() - token_count, n);
    }
  }

  const model& source_;
  const node* nodes_;
  arena& memory_;
  name_source names_;
  buffer<right_side> sides_;
  size_t work_ = 0;
};

// What a grammar may have beside productions. Constructs that only choose among the trees of the
// productions are `settlements`.
enum class beyond_productions : unsigned char { hand_written, guards, settlements };

// "rule A uses ordered choice ||", for the first construct of a kind up to `refused`; else empty.
constexpr chars find_construct(const model& grammar, beyond_productions refused, arena& memory) {
  const bool guards = refused >= beyond_productions::guards;
  const bool settlements = refused == beyond_productions::settlements;
  if (settlements && grammar.lexical.precedence.levels.size != 0)
    return to_chars("the grammar uses declared precedence");
  for (const rule_definition& rule : grammar.syntax.rules)
    for (node_index n = rule.first; n <= rule.root; ++n) {
      const node& at = grammar.syntax.nodes.data[n];
      const char* const name = at.kind == node_kind::hand_written ? "hand_written"
                               : at.has(flag::tallied) ? tallied_name(grammar.syntax, n).data()
                               : guards && at.kind == node_kind::lookahead ? "lookahead"
                               : guards && at.has(flag::ordered)           ? "ordered choice"
                               : guards && at.kind == node_kind::token && at.symbol == end_token
                                   ? "at_end"
                               : settlements && at.has(flag::greedy)  ? "greedy"
                               : settlements && at.has(flag::operand) ? "an operator table"
                                                                      : nullptr;
      if (name != nullptr) return compose(memory, "rule ", printable{rule.name}, " uses ", name);
    }
  return {};
}

}  // namespace razbor::detail
