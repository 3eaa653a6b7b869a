#include "workload.hpp"
#include <initializer_list>

namespace {

// Expands patterns in which `@` is a name, `#` a value, `$` an expression, `?` a condition and `^`
// a query.
class script_writer {
 public:
  std::string write(std::initializer_list<std::string_view> statements) {
    while (text_.size() < 1'000'000) pick(statements, 0), text_ += ";\n";
    return text_;
  }

 private:
  void pick(std::initializer_list<std::string_view> patterns, std::size_t depth) {
    // The first two patterns of each list do not nest.
    const std::size_t choices = random_.below(4) < depth ? 2 : patterns.size();
    for (const char c : patterns.begin()[random_.below(choices)]) expand(c, depth + 1);
  }

  void expand(char c, std::size_t depth) {
    switch (c) {
      case '@':
        text_ += random_.letters(2 + random_.below(5)) + "_" + random_.letters(random_.below(5));
        break;
      case '#':
        text_ += random_.below(2) == 0 ? std::to_string(random_.below(100'000))
                                       : "'" + random_.letters(random_.below(20)) + "'";
        break;
      case '$':
        return pick({"@", "#", "@.@", "@.@", "$ + $", "@ * $", "count(*)", "@($, $)", "($ - $)",
                     "CASE WHEN ? THEN $ ELSE $ END"},
                    depth);
      case '?':
        return pick({"@ = #", "@.@ = @.@", "? AND ?", "(? OR ?)", "$ >= $", "@ IS NOT NULL",
                     "@ LIKE #", "@ IN (#, #, #)", "@ BETWEEN # AND #", "EXISTS (^)"},
                    depth);
      case '^':
        return pick({"SELECT * FROM @", "SELECT @, @ FROM @ WHERE ?",
                     "SELECT $, $ AS @, $\n  FROM @ AS @\n  LEFT JOIN @ ON ?\n  WHERE ?",
                     "SELECT @, $ FROM @\n  WHERE ?\n  GROUP BY @\n  ORDER BY @ DESC LIMIT #"},
                    depth - 1);
      default:
        text_ += c;
    }
  }

  bench::random_numbers random_;
  std::string text_;
};

std::vector<bench::input> generate() {
  const char* const create_table =
      "CREATE TABLE @ (\n  @ INTEGER PRIMARY KEY,\n  @ VARCHAR(40) NOT NULL,\n"
      "  @ TEXT DEFAULT #,\n  @ INTEGER REFERENCES @ (@) ON DELETE CASCADE\n)";
  return {
      {"queries", script_writer().write({"^", "^", "WITH @ AS (^)\n^"})},
      {"changes", script_writer().write({"INSERT INTO @ (@, @, @) VALUES (#, #, #), (#, #, NULL)",
                                         "INSERT INTO @ VALUES (#, #, #, #, #, #)",
                                         "UPDATE @ SET @ = $, @ = # WHERE ?",
                                         "DELETE FROM @ WHERE ?", create_table})}};
}

const bench::add entry{bench::workload{.name = "sql",
                                       .description = "recognise the SQL example's language",
                                       .baseline = "flex -Cf, Bison",
                                       .extensions = {".sql"},
                                       .generate = generate,
                                       .corrupt = [](std::string text) { return text + "\n;)"; }}};

}  // namespace
