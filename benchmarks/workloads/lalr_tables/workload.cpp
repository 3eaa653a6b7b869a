// Each contender reads a yacc file and makes its packed LALR(1) tables.
#include "workload.hpp"
#include <set>
#include <string>

namespace {

constexpr std::size_t production_count = 3000;
constexpr std::size_t keyword_count = 400;
constexpr std::size_t operator_levels = 15;
constexpr std::size_t alternatives_per_clause = 5;

std::string numbered(const char* stem, std::size_t number) { return stem + std::to_string(number); }

// Shaped like SQL: many statements and clauses that start with keywords, over one ladder of
// expressions. A closing token keeps it free of conflicts.
std::string language() {
  bench::random_numbers random;
  std::string text = "%token NAME NUMBER";
  for (std::size_t i = 0; i != keyword_count; ++i) text += numbered(" K", i);
  for (std::size_t i = 0; i != operator_levels; ++i) text += numbered(" OP", i);
  text += "\n%%\nprogram: %empty | program statement ';';\n";
  text += "list: e0 | list ',' e0;\n";
  for (std::size_t i = 0; i != operator_levels; ++i)
    text += numbered("e", i) + numbered(": e", i) + numbered(" OP", i) + numbered(" e", i + 1) +
            numbered(" | e", i + 1) + ";\n";
  text += numbered("e", operator_levels) + ": NAME | NUMBER | NAME '(' list ')' | '(' e0 ')';\n";

  const std::size_t left = production_count - 8 - 2 * operator_levels;
  const std::size_t clauses = left / (alternatives_per_clause + 1);
  text += "statement: K0 c0";
  for (std::size_t i = 1; i != left - clauses * alternatives_per_clause; ++i)
    text += numbered("\n  | K", i % keyword_count) + numbered(" K", i / keyword_count) + " ':'" +
            numbered(" c", i % clauses);
  for (std::size_t clause = 0; clause != clauses; ++clause) {
    std::set<std::size_t> openings;
    while (openings.size() != alternatives_per_clause)
      openings.insert(2 + random.below(keyword_count - 2));
    const char* before = ":";
    text += numbered(";\nc", clause);
    for (const std::size_t opening : openings) {
      text += before + numbered(" K", opening);
      before = "\n  |";
      for (std::size_t parts = 1 + random.below(3); parts != 0; --parts) {
        const std::size_t kind = random.below(4);
        text += kind == 0                                   ? " e0"
                : kind == 1                                 ? " '[' list ']'"
                : kind == 2 || opening == *openings.begin() ? " NAME"
                                                            : numbered(" c", random.below(clauses));
        text += numbered(" K", random.below(keyword_count));
      }
    }
  }
  return text + ";\n";
}

const bench::add entry{bench::workload{
    .name = "lalr_tables",
    .description = "LALR(1) tables for a yacc grammar of 3,000 productions",
    .baseline = "Bison",
    .extensions = {".y"},
    .generate = [] { return std::vector<bench::input>{{"3,000 productions", language()}}; },
    // This makes it ambiguous.
    .corrupt = [](std::string text) { return text.append("program: program program;\n"); },
    .scales = false}};

}  // namespace
