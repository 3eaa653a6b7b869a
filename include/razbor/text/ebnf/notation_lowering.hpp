// From a document to the model that the same grammar has when it is written in C++.
#pragma once

#include <razbor/grammar/unrolling.hpp>
#include <razbor/text/ebnf/notation_equations.hpp>

namespace razbor::detail::notation {

struct lowered_document {
  model grammar;
  view<equation_step> equations;
  view<pattern_place> patterns;
  item_number first_opaque;  // a function token or a hand-written rule

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(grammar, equations, patterns);
  }
};

// The site of a node is the item that it came from.
class document_lowering : reader_base {
 public:
  constexpr document_lowering(const reader_base& source, arena& memory)
      : reader_base(source), memory_(memory), out_(memory), names_(source, out_.lexical) {}

  constexpr lowered_document build() {
    names_.declare_all();
    for (item_number s = items.first_statement(); s != 0 && !run.failure; s = items[s].next)
      if (items[s].kind == form::precedence) declare_level(s);
    for (item_number s = items.first_statement(); s != 0 && !run.failure; s = items[s].next)
      if (items[s].kind == form::definition || items[s].kind == form::line_definition) define(s);
    if (out_.nodes.size == 1) fail(items.items.size - 1, "a grammar needs at least one rule");
    if (run.failure) return {};
    out_.allows_unused_levels = true;
    const model made = out_.finish();
    names_.check(items.items.size - 1);
    check_levels(made.lexical);
    if (const size_fault fault = find_size_fault(made.syntax, memory_); fault.text.size != 0)
      fail(made.syntax.rules[fault.rule].site, fault.text);
    if (run.failure) return {};
    return {made, read_equations(made.syntax), memory_.keep(names_.patterns), names_.first_opaque};
  }

 private:
  struct level_name {
    item_number written;
    token_label label;
    bool used;
  };

  static constexpr bool same_label(const token_label& a, const token_label& b) {
    return a.is_literal == b.is_literal && same_text(a.name, b.name);
  }

  // A name that is no token's only names a level.
  constexpr token_label label_at(item_number i) const {
    token_definition token{};
    if (items[i].kind != form::name)
      token = names_.spelled_token(i).definition;
    else if (const size_t known = names_.find(items.value(i)); known == unlimited)
      token.name = items.value(i);
    else if (names_.symbols[known].is_rule)
      fail(i, printable{items.value(i)}, " is a rule, and only a token has a precedence");
    else
      token = names_.tokens[names_.symbols[known].token];
    return {token.name, token.is_literal(), false};
  }

  constexpr detail::fixity fixity_at(item_number i, bool in_table) const {
    const std::string_view text = text_of(i);
    if (text == "%left") return fixity::left;
    if (text == "%right") return fixity::right;
    if (text == "%nonassoc") return fixity::nonassoc;
    if (in_table == (text == "%precedence"))
      fail(i, text,
           in_table ? " is a declaration, and no level of %operators"
                    : " is a level of %operators, and no declaration");
    return text == "%postfix" ? fixity::postfix : fixity::prefix;
  }

  constexpr void declare_level(item_number s) {
    out_.declare_level(fixity_at(items[s].child, false));
    if (++level_count_ > declaration_limit)
      fail(s, "this is past the limit of ", declaration_limit, " levels");
    for (item_number i = items[items[s].child].next; i != 0 && !run.failure; i = items[i].next) {
      if (level_names_.size == declaration_limit)
        fail(i, "this is past the limit of ", declaration_limit, " names with a precedence");
      level_names_.push({i, label_at(i), false});
      out_.declare_precedence(level_names_.back().label);
      names_.check(i);
    }
  }

  constexpr void check_levels(const lexicon& lexical) const {
    for (level_name& each : level_names_) {
      for (token_index t = end_token; t != lexical.labels.size && !each.used; ++t)
        each.used = same_label(lexical.labels.data[t], each.label);
      if (!each.used)
        return fail(each.written, each.label,
                    " is no token, and no %prec names it; correct or remove it");
    }
  }

  static constexpr rule_declaration declaration_of(chars name) { return {name, 0, false, false}; }

  constexpr void define(item_number s) {
    const item_number head = items[s].child;
    item_number body = items[head].next;
    rule_declaration declared = declaration_of(items.value(head));
    if (items[body].kind == form::label)
      declared.label = items.value(items[body].child), body = items[body].next;
    out_.begin_rule(declared);
    const bool is_greedy = items[body].kind == form::greedy;
    if (items[s].kind == form::line_definition) {
      node_list alternatives{};
      for (; body != 0; body = items[body].next) alternatives.add(out_.nodes, lower_words(body));
      out_.end_rule(joined(node_kind::choice, s, alternatives), head, false);
    } else if (const item_number table = is_greedy ? items[body].child : body;
               items[table].kind == form::operators) {
      out_.end_rule(lower_table(table), head, is_greedy);
    } else {
      out_.end_rule(lower(body), head, false);
    }
  }

  constexpr node_index joined(node_kind kind, item_number site, const node_list& parts,
                              unsigned flags = 0) {
    if (parts.count == 1) return parts.head;
    return out_.add(parts.count == 0 ? node_kind::empty : kind, site, parts.head, flags);
  }

  constexpr node_index lower_words(item_number alternative) {
    node_list words{};
    item_number i = items[alternative].child;
    for (; i != 0 && items[i].kind != form::equation; i = items[i].next)
      words.add(out_.nodes, lower_symbol(i));
    return annotate(joined(node_kind::sequence, alternative, words), i);
  }

  constexpr node_index annotate(node_index n, item_number first_equation) {
    if (first_equation == 0) return n;
    if (items[out_.nodes[n].site].kind == form::equation) fail(first_equation, misplaced_equations);
    out_.nodes[n].site = first_equation;
    has_equations_ = true;
    return n;
  }

  // Whether a word is like aSb, (E) or AB, and not like True or ELSE.
  constexpr bool joins_symbols(chars word) const {
    const auto is_in = [&](size_t i, char first, char last) {
      return i < word.size && word[i] >= first && word[i] <= last;
    };
    bool has_rule = false;
    for (size_t i = 0; i != word.size; ++i) {
      if (!is_in(i, 'A', 'Z')) continue;
      const bool is_rule = names_.find({word.data + i, 1}) != unlimited;
      if ((!is_rule && is_in(0, 'A', 'Z')) || (is_in(i + 1, 'a', 'z') && is_in(i + 2, 'a', 'z')))
        return false;
      has_rule = has_rule || is_rule;
    }
    return has_rule;
  }

  // In classic BNF, the + of `<sum> + <term>` is a terminal.
  constexpr void check_postfix(item_number i) const {
    const std::string_view text = text_of(i);
    if (text.starts_with('<') && (text.ends_with(" +") || text.ends_with(" *")) &&
        run.input.substr(items[i].end).starts_with(" <"))
      refuse(run, {items[i].end - 1, items[i].end},
             "put this in quotes if it is a terminal; to repeat, write no blank before it");
  }

  constexpr node_index lower_symbol(item_number i) {
    const form kind = items[i].kind;
    const size_t known =
        kind == form::name || kind == form::word ? names_.find(items.value(i)) : unlimited;
    token_index token = 0;
    if (known != unlimited) {
      if (names_.symbols[known].is_rule) return out_.call(i, declaration_of(items.value(i)), false);
      token = names_.symbols[known].token;
      if (names_.tokens[token].skipped)
        fail(i, printable{items.value(i)}, " is skipped, so a rule never sees it");
    } else if (kind == form::name) {
      fail(i, printable{items.value(i)},
           " is undefined; add a rule or a %token of this name, or put it in quotes");
    } else if (kind == form::word && joins_symbols(items.value(i))) {
      fail(i, quoted{items.value(i)},
           " holds the name of a rule; put blanks between symbols, or quotes round a terminal");
    } else {
      token = kind == form::word || (kind == form::string && items[i].value_size != 0)
                  ? out_.lexical.literal(items.value(i))
                  : names_.add_token(names_.spelled_token(i));
      names_.check(i);
    }
    return out_.add(node_kind::token, i, 0, 0, token);
  }

  constexpr item_number without_groups(item_number i) const {
    while (items[i].kind == form::group) i = items[i].child;
    return i;
  }

  // As in C++, parentheses do not break a chain of one operator.
  constexpr void lower_chain(form kind, item_number i, node_list& parts) {
    i = without_groups(i);
    if (items[i].kind != kind) return parts.add(out_.nodes, lower(i));
    for (item_number c = items[i].child; c != 0; c = items[c].next) lower_chain(kind, c, parts);
  }

  constexpr node_index lower_table(item_number table) {
    node_list alternatives{};
    const item_number atom = items[table].child;
    lower_chain(form::choice, atom, alternatives);
    size_t level = 1;
    for (item_number row = items[atom].next; row != 0; row = items[row].next, ++level) {
      const detail::fixity kind = fixity_at(items[row].child, true);
      for (item_number i = items[items[row].child].next; i != 0; i = items[i].next) {
        node_list parts{};
        if (kind != fixity::prefix) parts.add(out_.nodes, out_.operand(i, 0, 0));
        lower_chain(form::sequence, i, parts);
        if (kind != fixity::postfix)
          parts.add(out_.nodes, out_.operand(i, kind == fixity::right ? level - 1 : level,
                                             kind == fixity::nonassoc ? flag::nonassoc : 0));
        alternatives.add(out_.nodes, out_.add(node_kind::sequence, i, parts.head));
        out_.nodes.back().level = level;
      }
    }
    return out_.add(node_kind::choice, table, alternatives.head);
  }

  constexpr node_index lower_inner_table(item_number table, bool is_greedy) {
    const rule_index outer = out_.begin_inner_rule();
    out_.end_rule(lower_table(table), table, is_greedy);
    return out_.end_inner_rule(outer, table);
  }

  constexpr node_index lower_greedy(item_number i) {
    const item_number inner = without_groups(items[i].child);
    if (items[inner].kind == form::operators) return lower_inner_table(inner, true);
    if (items[inner].kind == form::repeat) return lower_repeat(inner, flag::greedy);
    if (items[inner].kind == form::trailing_list) return lower_list(inner, flag::greedy);
    if (items[inner].kind < form::separated || items[inner].kind > form::one_or_more)
      fail(i, "%greedy takes an optional, a repetition, a list or %operators");
    const node_index made = lower(inner);
    out_.nodes[made].flags |= flag::greedy;
    return made;
  }

  constexpr loose_nodes lower_loose(item_number i) {
    const node_index first = out_.nodes.size;
    return {first, lower(i)};
  }

  // Nested copies multiply, so their size is checked before they are made.
  constexpr bool has_room(item_number i, loose_nodes original, size_t copies) const {
    if (out_.nodes.size + copies * (original.root - original.first + 4) > node_count_limit)
      fail(i, "written out, this takes the grammar past the limit of ", node_count_limit,
           " symbols and operators");
    return !run.failure;
  }

  constexpr node_index lower_list(item_number i, unsigned greedy) {
    const node_index item = lower(items[i].child);
    const loose_nodes separator = lower_loose(items[items[i].child].next);
    return has_room(i, separator, 1) ? unroller(out_, i, greedy).list(item, separator, true) : item;
  }

  constexpr node_index lower_repeat(item_number i, unsigned greedy) {
    constexpr size_t count_limit = 1000;
    constexpr size_t range_limit = 100;
    const item_number count = items[i].child;
    size_t least = unlimited;
    size_t most = 0;
    for (const char letter : text_of(count))
      if (letter == '.' && least == unlimited)
        least = std::exchange(most, 0);
      else if (letter >= '0' && letter <= '9' && most <= count_limit)
        most = 10 * most + static_cast<size_t>(letter - '0');
    if (least == unlimited) least = most;
    if (least > count_limit || most > count_limit)
      fail(count, "this count is past the limit of ", count_limit);
    else if (least > most)
      fail(count, "the first count is above the second; write the smaller first");
    else if (most - least > range_limit)
      fail(count, "these counts are past the limit of ", range_limit, " apart");
    const loose_nodes item = lower_loose(items[count].next);
    return has_room(i, item, most) ? unroller(out_, i, greedy).repeat(item, least, most)
                                   : item.root;
  }

  constexpr node_index lower_override(item_number i) {
    const node_index inner = lower(items[i].child);
    const item_number named = items[items[i].child].next;
    if (items[named].kind == form::string && items[named].value_size == 0)
      return out_.with_precedence(i, inner, {});
    const token_label label = label_at(named);
    bool has_level = false;
    for (level_name& each : level_names_)
      if (same_label(each.label, label)) has_level = each.used = true;
    if (!has_level)
      fail(named, label, " has no level; add it to %left, %right, %nonassoc or %precedence");
    return out_.with_precedence(i, inner, label);
  }

  constexpr node_index lower_hand_written(item_number i) {
    if (names_.first_opaque == 0) names_.first_opaque = i;
    node_list declared{};
    size_t first_count = 0;
    for (item_number list = items[i].child; list != 0; list = items[list].next) {
      first_count = declared.count;
      for (item_number c = items[list].child; c != 0; c = items[c].next)
        declared.add(out_.nodes, lower_symbol(c));
    }
    if (first_count == 0) fail(i, "%hand_written needs something to start with, before its ;");
    return out_.add(node_kind::hand_written, i, declared.head, 0, first_count);
  }

  constexpr node_index lower(item_number i) {
    i = without_groups(i);
    const form kind = items[i].kind;
    const item_number first = items[i].child;
    node_list parts{};
    switch (kind) {
      case form::nothing:
        return out_.add(node_kind::empty, i);
      case form::resume_reports:
        return out_.add(node_kind::empty, i, 0, flag::resumes_reports);
      case form::sequence:
      case form::choice:
      case form::ordered_choice:
        lower_chain(kind, i, parts);
        return joined(kind == form::sequence ? node_kind::sequence : node_kind::choice, i, parts,
                      kind == form::ordered_choice ? flag::ordered : 0);
      case form::annotated:
        return annotate(lower(first), items[first].next);
      case form::overridden:
        return lower_override(i);
      case form::preferred:
        return out_.add(node_kind::sequence, i, lower(first), flag::preferred);
      case form::lookahead:
        return out_.add(node_kind::lookahead, i, lower(first),
                        text_of(i)[0] == '!' ? flag::negated : 0);
      case form::greedy:
        return lower_greedy(i);
      case form::optional:
        return out_.optional(i, lower(first), 0);
      case form::separated:
      case form::repetition:
      case form::one_or_more:
        check_postfix(i);
        for (item_number c = first; c != 0; c = items[c].next) parts.add(out_.nodes, lower(c));
        return out_.add(node_kind::loop, i, parts.head,
                        kind == form::repetition ? 0 : flag::at_least_once);
      case form::repeat:
        return lower_repeat(i, 0);
      case form::trailing_list:
        return lower_list(i, 0);
      case form::operators:
        return lower_inner_table(i, false);
      case form::hand_written:
        return lower_hand_written(i);
      default:
        return kind == form::string && items[i].value_size == 0 ? out_.add(node_kind::empty, i)
                                                                : lower_symbol(i);
    }
  }

  constexpr view<equation_step> read_equations(const rule_set& syntax) {
    if (!has_equations_) return {};
    equation_reader reader(*this, names_, syntax);
    for (rule_index r = 0; r != syntax.rules.size; ++r) {
      const rule_definition& rule = syntax.rules[r];
      const bool is_table = items[syntax.nodes[rule.root].site].kind == form::operators;
      for (node_index n = rule.first; n <= rule.root; ++n) {
        const item_number site = syntax.nodes[n].site;
        if (items[site].kind != form::equation) continue;
        if (syntax.nodes[n].production == 0 || is_table) fail(site, misplaced_equations);
        if (!run.failure) reader.read(site, r, n);
      }
    }
    return memory_.keep(reader.steps);
  }

  static constexpr std::string_view misplaced_equations =
      "equations stand once, after a whole alternative of a rule without %operators";

  arena& memory_;
  model_builder out_;
  symbol_table names_;
  buffer<level_name> level_names_;
  size_t level_count_ = 0;
  bool has_equations_ = false;
};

// Leaves any fault in the session. The result refers to the document and its text.
constexpr lowered_document lower_document(const reader_base& source, arena& memory) {
  return document_lowering(source, memory).build();
}

}  // namespace razbor::detail::notation
