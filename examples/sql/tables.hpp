// The values of the SQL grammar: which tables a piece of SQL reads, and which one it changes.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sql {

// Without quotes and in lower case, since SQL ignores both.
struct table_name {
  std::string text;
};

// A rule's values brace-initialise its type. This type unites any number of them, so most rules
// need no action.
class reads {
 public:
  template <class... Parts>
  explicit reads(Parts... parts) {
    (add(std::move(parts)), ...);
  }

  std::set<std::string> tables;

 private:
  void add(table_name name) { tables.insert(std::move(name.text)); }
  void add(reads part) {
    if (tables.size() < part.tables.size()) tables.swap(part.tables);
    tables.merge(part.tables);
  }
  template <class Part>
  void add(std::optional<Part> part) {
    if (part) add(std::move(*part));
  }
  template <class Part>
  void add(std::vector<Part> parts) {
    for (Part& part : parts) add(std::move(part));
  }
};

// One `name AS (query)` of a WITH clause.
struct named_query {
  table_name name;
  reads query;
};

struct statement {
  std::string_view verb;
  table_name target;  // empty for a query
  reads sources;
};

inline table_name to_table_name(std::string_view identifier) {
  if (identifier.empty()) return {};  // a keyword that recovery has made up
  const char quote = identifier.front();
  const bool is_quoted = quote == '"' || quote == '`' || quote == '[';
  if (is_quoted) identifier = identifier.substr(1, identifier.size() - 2);
  table_name name;
  for (std::size_t i = 0; i != identifier.size(); ++i) {
    const char c = identifier[i];
    name.text += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    if (is_quoted && c == quote && quote != '[') ++i;  // it is doubled
  }
  return name;
}

inline table_name in_schema(const table_name& schema, const table_name& table) {
  return {schema.text + '.' + table.text};
}

// The names that a WITH clause defines are not tables.
inline reads hide_named_queries(std::vector<named_query> definitions, reads body) {
  for (named_query& each : definitions) body = reads(std::move(body), std::move(each.query));
  for (const named_query& each : definitions) body.tables.erase(each.name.text);
  return body;
}

// The action of a statement that changes a table.
struct changes {
  std::string_view verb;

  template <class... Parts>
  statement operator()(table_name target, Parts... sources) const {
    return {verb, std::move(target), reads(std::move(sources)...)};
  }
};

inline statement only_reads(reads sources) { return {"SELECT", {}, std::move(sources)}; }

}  // namespace sql
