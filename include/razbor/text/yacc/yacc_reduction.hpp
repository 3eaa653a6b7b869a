// Reads a yacc file, resolves its names, and drops its useless rules as Bison does.
#pragma once

#include <razbor/text/yacc/yacc_parser.hpp>
#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace razbor::detail::yacc {

inline void resolve_symbols(session& run, file& source) {
  const auto name_of = [&](symbol_number s) {
    return printable{to_chars(source.symbols[s].name())};
  };
  std::set<std::string> characters;
  for (const symbol& each : source.symbols)
    if (each.first_mention.kind == lexeme_kind::character) characters.insert(each.name());
  // 'x' and "x" are two tokens, so the string keeps its quotes as its name.
  for (symbol& each : source.symbols)
    if (lexeme& name = each.first_mention; name.kind == lexeme_kind::string &&
                                           each.alias_of == unlimited &&
                                           (name.value.empty() || characters.contains(name.value)))
      name.kind = lexeme_kind::name, name.value = '"' + name.value + '"';
  for (const symbol_number s : source.rules)
    if (source.symbols[s].is_token)
      refuse(run, source.symbols[s].defined_at, name_of(s), " is a token, and cannot have a rule");
  for (production& each : source.productions)
    for (symbol_number& s : each.right) {
      const symbol& used = source.symbols[s = source.resolved(s)];
      if (!used.is_token && !used.is_declared_rule && used.productions.empty())
        refuse(run, used.first_mention.where, name_of(s),
               " is undefined; add a rule or a %token of this name");
    }
  if (source.start == unlimited) return;
  const auto start = std::ranges::find(source.rules, source.start);
  if (start == source.rules.end())
    return refuse(run, source.symbols[source.start].first_mention.where, "the start symbol ",
                  name_of(source.start), " has no rule");
  std::rotate(source.rules.begin(), start, start + 1);
}

inline void drop_unproductive(file& source) {
  std::vector<size_t> missing(source.productions.size());
  std::vector<symbol_number> left_of(source.productions.size());
  std::vector<std::vector<size_t>> waiting(source.symbols.size());
  std::vector<symbol_number> found;
  for (const symbol_number left : source.rules)
    for (const size_t p : source.symbols[left].productions) {
      left_of[p] = left;
      for (const symbol_number s : source.productions[p].right)
        if (!source.symbols[s].is_token) ++missing[p], waiting[s].push_back(p);
      if (missing[p] == 0) found.push_back(left);
    }
  for (size_t i = 0; i != found.size(); ++i)
    for (const size_t p : std::exchange(waiting[found[i]], {}))
      if (--missing[p] == 0) found.push_back(left_of[p]);
  for (symbol& each : source.symbols)
    std::erase_if(each.productions, [&](size_t p) { return missing[p] != 0; });
}

inline void drop_unreachable(file& source) {
  std::vector<bool> reached(source.symbols.size());
  std::vector<symbol_number> found{source.rules[0]};
  reached[found[0]] = true;
  for (size_t i = 0; i != found.size(); ++i)
    for (const size_t p : source.symbols[found[i]].productions)
      for (const symbol_number s : source.productions[p].right)
        if (!reached[s]) reached[s] = true, found.push_back(s);
  std::erase_if(source.rules, [&](symbol_number s) { return !reached[s]; });
}

// Leaves any fault in the session.
inline file read_reduced_file(session& run) {
  file source = parser(run).read();
  if (!run.failure) resolve_symbols(run, source);
  if (run.failure) return source;
  drop_unproductive(source);
  if (const symbol& start = source.symbols[source.rules[0]]; start.productions.empty())
    refuse(run, start.defined_at, "the start symbol ", printable{to_chars(start.name())},
           " matches no finite input");
  drop_unreachable(source);
  return source;
}

}  // namespace razbor::detail::yacc
