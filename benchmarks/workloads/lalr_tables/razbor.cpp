#include <razbor/text/read_yacc.hpp>
#include "workload.hpp"

namespace {

// A parse of no text asks for every table, and the lexer's too.
bench::outcome make_tables(std::string_view text) {
  const auto grammar = razbor::read_yacc(text);
  if (!grammar) return {};
  const auto parsed = grammar.value().match("", razbor::engine_kind::lalr1);
  return {parsed || parsed.error().kind != razbor::error_kind::invalid_grammar};
}

const bench::add entry{bench::contender{
    .name = "razbor lalr1", .parse = make_tables, .note = "also makes a lexer for the names"}};

}  // namespace
