// Assembles a model bottom-up, and resolves the names of rules once all are known.
#pragma once

#include <razbor/grammar/lexicon_builder.hpp>
#include <razbor/grammar/model.hpp>

namespace razbor::detail {

struct rule_declaration {
  chars name;
  size_t type_code;
  bool has_value;
  bool takes_inherited;
  chars label = {};
};

class model_builder {
 public:
  constexpr explicit model_builder(arena& memory) : lexical(memory), memory_(memory) {}

  lexicon_builder lexical;
  buffer<node> nodes = buffer<node>(1);
  bool allows_unused_levels = false;
  bool has_loose_nodes = false;  // some belong to no rule, or lie among those of another

  constexpr site_index site(site_index parent, size_t branch) {
    sites_.push({parent, branch});
    return sites_.size - 1;
  }

  constexpr chars current_rule() const { return rules_.data[current_].name; }
  constexpr site_index last_site(site_index otherwise) const {
    return sites_.size != 0 ? sites_.size - 1 : otherwise;
  }

  constexpr node_index add(node_kind kind, site_index site, node_index child = 0,
                           unsigned flags = 0, size_t symbol = 0) {
    nodes.push({kind, value_step::none, flags, symbol, child, 0, site, 0, 0});
    return nodes.size - 1;
  }

  constexpr node_index apply(value_step step, site_index site, node_index child, unsigned flags = 0,
                             size_t symbol = 0) {
    nodes.push({node_kind::apply, step, flags, symbol, child, 0, site, 0, 0});
    return nodes.size - 1;
  }

  // Adds a copy of the nodes from `first` to `root`, and gives its root.
  constexpr node_index duplicate(node_index first, node_index root) {
    const size_t shift = nodes.size - first;
    for (node_index n = first; n <= root; ++n) {
      node copied = nodes.data[n];
      if (copied.child != 0) copied.child += shift;
      copied.next = copied.next != 0 && n != root ? copied.next + shift : 0;
      nodes.push(copied);
    }
    for (size_t i = references_.size; i-- != 0 && references_.data[i].call >= first;)
      if (reference use = references_.data[i]; use.call <= root)
        use.call += shift, later_.push(use);
    while (later_.size != 0) references_.push(later_.pop());
    for (size_t i = 0, count = overrides_.size; i != count; ++i)
      if (named_number use = overrides_.data[i]; use.number >= first && use.number <= root)
        use.number += shift, overrides_.push(use);
    return nodes.size - 1;
  }

  // For an expression that no rule will hold. The rules that only it calls are dropped.
  constexpr void leave_out(node_index root) { left_out_.push(root), drops_rules_ = true; }

  // Takes back the conversion around a token that was added last.
  constexpr node_index without_conversion(node_index n) {
    return nodes.data[n].kind == node_kind::apply ? nodes.pop().child : n;
  }

  constexpr node_index optional(site_index site, node_index child, unsigned flags) {
    const node_index nothing = add(node_kind::empty, site);
    nodes.data[child].next = nothing;
    return add(node_kind::choice, site, child, flags | flag::optional);
  }

  constexpr node_index call(site_index site, const rule_declaration& callee, bool has_argument) {
    references_.push({callee, nodes.size, current_, has_argument, 0});
    return add(node_kind::call, site);
  }

  // A call of the rule being defined, as an operator's operand.
  constexpr node_index operand(site_index site, size_t level, unsigned flags) {
    const node_index made = add(node_kind::call, site, 0, flags | flag::operand, current_);
    nodes.data[made].level = level;
    return made;
  }

  // Starts the next level of declared precedence.
  constexpr void declare_level(fixity kind) { levels_.push(kind); }

  // `named` need not be a token, if `with_precedence` refers to it.
  constexpr void declare_precedence(const token_label& named) {
    if (find_declared(named) != unlimited)
      lexical.fail("the precedence of ", named, " is declared twice; remove one");
    declared_.push({named, levels_.size, false});
  }

  constexpr node_index with_precedence(site_index site, node_index child,
                                       const token_label& named) {
    overrides_.push({named, nodes.size, false});
    return add(node_kind::sequence, site, child, flag::overrides);
  }

  // The first rule that is named here or defined is the start rule.
  constexpr void start_with(const rule_declaration& declared) {
    if (has_start_) return;
    has_start_ = true, start_ = declared;
    if (declared.takes_inherited)
      lexical.fail("the start rule ", printable{declared.name},
                   " takes an inherited attribute, which nothing can give it; put first a rule "
                   "that calls it");
  }

  // A rule that comes from another grammar has an `origin`, which stands for the type of its
  // definition. It is dropped if it is not used, and may come again by another way.
  constexpr void begin_rule(const rule_declaration& declared, const char* origin = nullptr) {
    const size_t hash = hash_text(declared.name);
    const rule_index earlier = find_rule(declared.name, hash);
    if (earlier != unlimited) define_again(earlier, origin);
    if (!has_start_) start_with(declared);
    by_name_.add(hash + (earlier != unlimited ? 1 : 0));
    open_rule(declared, origin);
  }

  constexpr void end_rule(node_index root, site_index site, bool greedy) {
    rules_.data[current_].root = root;
    rules_.data[current_].site = site;
    rules_.data[current_].greedy = greedy;
  }

  // An operator table inside an expression becomes a rule, named after the one that holds it.
  // Gives that rule.
  constexpr rule_index begin_inner_rule() {
    const rule_index outer = current_;
    by_name_.add(hash_text(rules_.data[outer].name) + 1);  // where no search by name finds it
    open_rule({rules_.data[outer].name, 0, true, false}, origin_of(outer));
    has_loose_nodes = true;
    return outer;
  }

  constexpr node_index end_inner_rule(rule_index outer, site_index site) {
    const rule_index inner = current_;
    current_ = outer;
    return add(node_kind::call, site, 0, 0, inner);
  }

  constexpr model finish() {
    const buffer<reference> doubtful = link();
    buffer<rule_index> kept;
    if (drops_rules_) kept = rules_in_use();
    for (const reference& use : doubtful)
      if (!drops_rules_ || is_used_.data[use.caller]) check(use);
    for (const named_number& use : overrides_) resolve_override(use);
    if (lexical.is_directed()) reserve_unused_tokens();
    if (drops_rules_) keep_only(kept);
    if (has_loose_nodes || drops_rules_) separate_rules();
    size_t productions = 0;
    for (const rule_definition& rule : rules_) number_productions(rule.root, productions);
    lexicon tokens = lexical.finish();
    if (declared_.size != 0) tokens.precedence = resolve_precedence(tokens);
    return {tokens,
            {memory_.keep(nodes), memory_.keep(rules_), tokens.tokens.size},
            memory_.keep(sites_),
            lexical.fault};
  }

 private:
  struct reference {
    rule_declaration callee;
    node_index call;
    rule_index caller;
    bool has_argument;
    rule_index found;
  };

  struct rule_pair {
    rule_index first;
    rule_index second;
  };

  struct named_number {
    token_label named;
    size_t number;
    bool used;
  };

  constexpr void reserve_unused_tokens() {
    buffer<bool> used(token_limit);
    for (const node& at : nodes)
      if (at.kind == node_kind::token) used.data[at.symbol] = true;
    lexical.reserve_all_but(used);
  }

  constexpr size_t find_declared(const token_label& named) const {
    for (size_t i = 0; i != declared_.size; ++i)
      if (declared_.data[i].named.is_literal == named.is_literal &&
          same_text(declared_.data[i].named.name, named.name))
        return i;
    return unlimited;
  }

  constexpr void resolve_override(const named_number& use) {
    if (use.named.name.size == 0) return;  // no precedence at all
    const size_t i = find_declared(use.named);
    if (i == unlimited)
      return lexical.fail("razbor::prec names ", use.named,
                          ", which has no level; add it to razbor::precedence");
    nodes.data[use.number].symbol = declared_.data[i].number;
    declared_.data[i].used = true;
  }

  constexpr declared_precedence resolve_precedence(const lexicon& tokens) {
    buffer<size_t> of_token(tokens.labels.size);
    for (token_index t = end_token; t != of_token.size; ++t)
      if (const size_t i = find_declared(tokens.labels[t]); i != unlimited)
        of_token.data[t] = declared_.data[i].number, declared_.data[i].used = true;
    for (const named_number& each : declared_)
      if (!each.used && !allows_unused_levels)
        lexical.fail("razbor::precedence names ", each.named,
                     ", which no rule uses; correct or remove it");
    return {memory_.keep(levels_), memory_.keep(of_token)};
  }

  constexpr void fail_defined_twice(chars name) {
    lexical.fail("rule ", printable{name},
                 " is defined twice; join the two definitions with | or rename one");
  }

  constexpr void define_again(rule_index earlier, const char* origin) {
    if (!same_address(origin, nullptr) && same_address(origin_of(earlier), origin))
      twins_.push({earlier, rules_.size});
    else
      fail_defined_twice(rules_.data[earlier].name);
  }

  constexpr const char* origin_of(rule_index r) const {
    return r < origins_.size ? origins_.data[r] : nullptr;
  }

  // For the rule that is being opened.
  constexpr void note_origin(const char* origin) {
    while (origins_.size != rules_.size) origins_.push(nullptr);
    origins_.push(origin);
    drops_rules_ = true;
  }

  constexpr void open_rule(const rule_declaration& declared, const char* origin) {
    current_ = rules_.size;
    if (!same_address(origin, nullptr)) note_origin(origin);
    rules_.push({declared.name, nodes.size, 0, 0, declared.type_code, declared.has_value,
                 declared.takes_inherited, false, declared.label});
  }

  constexpr rule_index find_rule(chars name, size_t hash) const {
    rule_index r = by_name_.first(hash);
    while (r != unlimited && !same_text(rules_.data[r].name, name)) r = by_name_.next(r);
    return r;
  }

  // Gives the references that may be wrong. Only those of rules that are kept will count.
  constexpr buffer<reference> link() {
    buffer<reference> doubtful;
    for (reference *use = references_.data, *const end = use + references_.size; use != end;
         ++use) {
      const rule_index found = use->found =
          find_rule(use->callee.name, hash_text(use->callee.name));
      nodes.data[use->call].symbol = found != unlimited ? found : use->caller;
      if (found == unlimited || rules_.data[found].type_code != use->callee.type_code ||
          use->callee.takes_inherited)
        doubtful.push(*use);
    }
    return doubtful;
  }

  constexpr void check(const reference& use) {
    const rule_index callee = use.found;
    const printable name{use.callee.name};
    const printable caller{rules_.data[use.caller].name};
    if (callee == unlimited)
      lexical.fail("rule ", name, " is undefined, but rule ", caller, " uses it; add ", name,
                   " = ... to the grammar");
    else if (rules_.data[callee].type_code != use.callee.type_code)
      lexical.fail("rule ", caller, " uses a rule named ", name,
                   " whose type is not that of the one defined; give each rule its own name");
    else if (use.callee.takes_inherited && !use.has_argument && callee != use.caller)
      lexical.fail("rule ", name, " takes an inherited attribute, but rule ", caller,
                   " gives it none; write ", name, "(value) or ", name, "(function)");
  }

  constexpr bool same_syntax(node_index a, node_index b) const {
    const node &x = nodes.data[a], &y = nodes.data[b];
    if (x.kind != y.kind || x.flags != y.flags || x.level != y.level ||
        (x.kind == node_kind::call ? !same_text(rules_[x.symbol].name, rules_[y.symbol].name)
                                   : x.symbol != y.symbol))
      return false;
    for (a = x.child, b = y.child; a != 0 && b != 0; a = nodes[a].next, b = nodes[b].next)
      if (!same_syntax(a, b)) return false;
    return a == b;
  }

  // Empties `pending`.
  constexpr void mark_called(buffer<node_index>& pending, buffer<bool>& is_called) const {
    while (pending.size != 0) {
      const node& at = nodes.data[pending.pop()];
      if (at.kind == node_kind::call && !is_called.data[at.symbol])
        is_called.data[at.symbol] = true, pending.push(rules_.data[at.symbol].root);
      for (node_index c = at.child; c != 0; c = nodes.data[c].next) pending.push(c);
    }
  }

  // The start rule, the grammar's own rules and what they call: the start rule first, with the
  // tables within it, and then the others as they were written.
  constexpr buffer<rule_index> rules_in_use() {
    for (const rule_pair twin : twins_)
      if (!same_syntax(rules_[twin.first].root, rules_[twin.second].root))
        fail_defined_twice(rules_[twin.first].name);
    rule_index start = find_rule(start_.name, hash_text(start_.name));
    if (start == unlimited || rules_[start].type_code != start_.type_code) {
      lexical.fail("razbor::from names rule ", printable{start_.name},
                   start == unlimited ? ", which is not in the grammar"
                                      : ", but the grammar's rule of that name has another type");
      start = 0;
    }
    buffer<bool> is_spare(rules_.size);
    mark_called(left_out_, is_spare);
    is_used_ = buffer<bool>(rules_.size);
    buffer<node_index> roots;
    for (rule_index r = 0; r != rules_.size; ++r)
      if (r == start || (same_address(origin_of(r), nullptr) && !is_spare.data[r]))
        is_used_.data[r] = true, roots.push(rules_.data[r].root);
    mark_called(roots, is_used_);
    buffer<rule_index> kept;
    for (const bool is_start : {true, false})
      for (rule_index r = 0; r != rules_.size; ++r)
        if (is_used_.data[r] && same_text(rules_[r].name, rules_[start].name) == is_start)
          kept.push(r);
    return kept;
  }

  constexpr void keep_only(const buffer<rule_index>& kept) {
    buffer<rule_index> place(rules_.size);
    buffer<rule_definition> rules;
    for (const rule_index r : kept) place.data[r] = rules.size, rules.push(rules_.data[r]);
    rules_.swap(rules);
    for (node& at : nodes)
      if (at.kind == node_kind::call) at.symbol = place.data[at.symbol];
  }

  // Makes the nodes of each rule contiguous again.
  constexpr void separate_rules() {
    buffer<node> mixed(1);
    mixed.swap(nodes);
    for (rule_definition& rule : rules_) {
      rule.first = nodes.size;
      rule.root = copy(mixed, rule.root);
    }
  }

  constexpr node_index copy(const buffer<node>& from, node_index n) {
    node_list children{};
    for (node_index c = from.data[n].child; c != 0; c = from.data[c].next)
      children.add(nodes, copy(from, c));
    nodes.push(from.data[n]);
    nodes.back().child = children.head;
    nodes.back().next = 0;
    return nodes.size - 1;
  }

  constexpr void number_productions(node_index n, size_t& count) {
    node_index inner = n;
    while (nodes.data[inner].kind == node_kind::apply) inner = nodes.data[inner].child;
    if (nodes.data[inner].kind != node_kind::choice || nodes.data[inner].has(flag::optional))
      nodes.data[n].production = ++count;
    else
      for (node_index c = nodes.data[inner].child; c != 0; c = nodes.data[c].next)
        number_productions(c, count);
  }

  arena& memory_;
  buffer<rule_definition> rules_;
  buffer<site_link> sites_;
  buffer<reference> references_;
  buffer<fixity> levels_;
  buffer<named_number> declared_;   // with their levels
  buffer<named_number> overrides_;  // with their nodes
  hash_index by_name_;
  rule_index current_ = 0;
  buffer<reference> later_;
  buffer<const char*> origins_;  // by rule, up to the last that has one
  buffer<bool> is_used_;         // by rule, if any may be dropped
  buffer<rule_pair> twins_;
  buffer<node_index> left_out_;
  rule_declaration start_{};
  bool has_start_ = false;
  bool drops_rules_ = false;
};

}  // namespace razbor::detail
