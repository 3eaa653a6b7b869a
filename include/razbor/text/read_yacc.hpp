// From a yacc or Bison file to a model.
#pragma once

#include <razbor/text/any_grammar.hpp>
#include <razbor/text/yacc/yacc_parser.hpp>
#include <set>
#include <string>
#include <vector>

namespace razbor {

namespace detail::yacc {

class file_lowering {
 public:
  file_lowering(session& run, file source) : run_(run), file_(std::move(source)) {}

  // Leaves any fault in the session. The model lasts as long as this does.
  model build() {
    resolve_symbols();
    if (run_.failure) return {};
    model made = lower();
    if (!run_.failure && drop_unproductive(made)) made = lower();
    if (!run_.failure && drop_unreachable(made)) made = lower();
    return made;
  }

 private:
  template <class... Pieces>
  void fail(span where, const Pieces&... pieces) {
    refuse(run_, where, pieces...);
  }
  chars name_of(symbol_number s) const { return to_chars(file_.symbols[s].first_mention.value); }

  void resolve_symbols() {
    std::set<std::string> characters;
    for (const symbol& each : file_.symbols)
      if (each.first_mention.kind == lexeme_kind::character)
        characters.insert(each.first_mention.value);
    // 'x' and "x" are two tokens, so the string keeps its quotes as its name.
    for (symbol& each : file_.symbols)
      if (lexeme& name = each.first_mention;
          name.kind == lexeme_kind::string && characters.contains(name.value))
        name.kind = lexeme_kind::name, name.value = '"' + name.value + '"';
    for (const symbol_number s : file_.rules)
      if (file_.symbols[s].is_token)
        fail(file_.symbols[s].defined_at, printable{name_of(s)},
             " is a token, and cannot have a rule");
    for (production& each : file_.productions)
      for (symbol_number& s : each.right) {
        const symbol& used = file_.symbols[s = file_.resolved(s)];
        if (!used.is_token && used.productions.empty())
          fail(used.first_mention.where, printable{name_of(s)},
               " is undefined; add a rule or a %token of this name");
      }
    if (file_.start == unlimited) return;
    const auto start = std::find(file_.rules.begin(), file_.rules.end(), file_.start);
    if (start == file_.rules.end())
      return fail(file_.symbols[file_.start].first_mention.where, "the start symbol ",
                  printable{name_of(file_.start)}, " has no rule");
    std::rotate(file_.rules.begin(), start, start + 1);
  }

  // By symbol.
  std::vector<token_index> declare_tokens(model_builder& out) {
    // Without tokens that have no pattern, nothing else would skip blanks.
    lower_lexical_part(out.lexical, skip(R"([ \t\r\n\f])"));
    std::vector<token_index> tokens(file_.symbols.size());
    std::vector<std::vector<token_label>> levels(file_.levels.size() + 1);
    for (symbol_number s = 0; s != tokens.size() && !run_.failure; ++s) {
      const symbol& each = file_.symbols[s];
      if (!each.is_token || each.alias_of != unlimited) continue;
      const bool is_literal = each.first_mention.kind != lexeme_kind::name;
      const token_form form = is_literal                               ? token_form::literal
                              : each.first_mention.value == error_name ? token_form::marker
                                                                       : token_form::external;
      tokens[s] = lower_token(out.lexical,
                              declare_token(form, name_of(s), is_literal ? name_of(s) : chars{}));
      levels[each.level].push_back({name_of(s), is_literal, false});
      if (out.lexical.fault.size != 0) fail(each.first_mention.where, out.lexical.fault);
    }
    for (size_t level = 1; level != levels.size(); ++level) {
      out.declare_level(file_.levels[level - 1]);
      for (const token_label& label : levels[level]) out.declare_precedence(label);
    }
    return tokens;
  }

  node_index lower(model_builder& out, const production& source,
                   const std::vector<token_index>& tokens) {
    node_list parts{};
    size_t last_level = 0;
    for (const symbol_number s : source.right) {
      const bool is_token = file_.symbols[s].is_token;
      if (is_token) last_level = file_.symbols[s].level;
      parts.add(out.nodes, is_token ? out.add(node_kind::token, 0, 0, 0, tokens[s])
                                    : out.call(0, {name_of(s), 0, false, false}, false));
    }
    const node_index body =
        parts.count == 1
            ? parts.head
            : out.add(parts.count == 0 ? node_kind::empty : node_kind::sequence, 0, parts.head);
    if (source.precedence == unlimited) return body;
    const size_t level = file_.symbols[file_.resolved(source.precedence)].level;
    if (level == 0 && last_level != 0)
      fail(source.where, "%prec with a token that has no precedence is not supported");
    return level == 0 ? body : out.add(node_kind::sequence, 0, body, flag::overrides, level);
  }

  model lower() {
    model_builder out(memory_);
    const std::vector<token_index> tokens = declare_tokens(out);
    for (const symbol_number s : file_.rules) {
      out.begin_rule({name_of(s), 0, false, false});
      node_list alternatives{};
      for (const size_t p : file_.symbols[s].productions)
        alternatives.add(out.nodes, lower(out, file_.productions[p], tokens));
      out.end_rule(alternatives.count == 1 ? alternatives.head
                                           : out.add(node_kind::choice, 0, alternatives.head),
                   0, false);
    }
    const model made = out.finish();
    if (const size_fault fault = find_size_fault(made.syntax, memory_); fault.text.size != 0)
      fail(file_.symbols[file_.rules[fault.rule]].defined_at, fault.text);
    return made;
  }

  // Each tells whether it has dropped anything.
  bool drop_unproductive(const model& made) {
    const first_sets sets =
        make_first_sets(made.syntax, make_call_graph(made.syntax, memory_), memory_);
    bool has_dropped = false;
    for (rule_index r = 0; r != file_.rules.size(); ++r) {
      std::vector<size_t>& productions = file_.symbols[file_.rules[r]].productions;
      size_t seen = 0;
      size_t kept = 0;
      for_each_production(made.syntax, made.syntax.rules[r].root, [&](node_index n) {
        if ((sets.traits[n] & trait::productive) != 0) productions[kept++] = productions[seen];
        ++seen;
      });
      has_dropped = has_dropped || kept != seen;
      productions.resize(kept);
    }
    if (const symbol& start = file_.symbols[file_.rules[0]]; start.productions.empty())
      return fail(start.defined_at, "the start symbol ", printable{name_of(file_.rules[0])},
                  " matches no finite input"),
             false;
    std::erase_if(file_.rules,
                  [&](symbol_number s) { return file_.symbols[s].productions.empty(); });
    return has_dropped;
  }

  bool drop_unreachable(const model& made) {
    const call_graph graph = make_call_graph(made.syntax, memory_);
    for (size_t i = graph.reachable_count; i != graph.order.size; ++i)
      file_.rules[graph.order[i]] = unlimited;
    return std::erase(file_.rules, unlimited) != 0;
  }

  session& run_;
  file file_;
  arena memory_;
};

}  // namespace detail::yacc

/// The grammar of a yacc or Bison file, or the first thing in it that is wrong or not supported.
/// Code is passed over, an action within a rule counts as an empty rule, and useless rules are
/// dropped. Its named tokens have no patterns.
inline result<any_grammar> read_yacc(std::string_view text) {
  const options limits;
  detail::session run(text.empty() ? "" : text, limits);
  detail::yacc::file parsed = detail::yacc::parser(run).read();
  if (run.failure) return result<any_grammar>(*run.failure);
  detail::yacc::file_lowering lowering(run, std::move(parsed));
  const detail::model made = lowering.build();
  if (run.failure) return result<any_grammar>(*run.failure);
  return {std::in_place, detail::grammar_access::make(made)};
}

}  // namespace razbor
