// A subset of SQLite's SQL, as an LALR(1) grammar.
#pragma once

#include <razbor/razbor.hpp>
#include <optional>
#include <string_view>
#include <vector>
#include "tables.hpp"

namespace sql {

namespace rz = razbor;

constexpr auto word(const char* keyword) { return rz::nocase(keyword); }

constexpr auto words(const char* first, auto... rest) { return (word(first) >> ... >> word(rest)); }

constexpr auto parenthesised(const auto& inner) { return "(" >> inner >> ")"; }

inline constexpr auto identifier =
    rz::token("name", R"({letter}({letter}|[0-9$])*|\"([^"]|\"\")*\"|`([^`]|``)*`|\[[^\]]*\])");
inline constexpr auto number = rz::token("number", "{number}");
inline constexpr auto string = rz::token("string", "'([^']|'')*'");
inline constexpr auto blob = rz::token("blob", "[xX]'([0-9A-Fa-f][0-9A-Fa-f])*'");
inline constexpr auto parameter = rz::token("parameter", R"(\?[0-9]*|[:@$]({letter}|[0-9])+)");

inline constexpr rz::rule<std::vector<std::optional<statement>>> script{"script"};
inline constexpr rz::rule<statement> command{"command"}, insert{"insert"}, update{"update"},
    deletion{"deletion"}, create_table{"create_table"};
inline constexpr rz::rule<named_query> definition{"definition"};
inline constexpr rz::rule<table_name> table{"table"}, plain_table{"plain_table"}, target{"target"};
inline constexpr rz::rule<std::string_view> any_name{"any_name"};
inline constexpr rz::rule<reads> query{"query"}, ordered_query{"ordered_query"},
    compound{"compound"}, select{"select"}, values{"values"}, result_column{"result_column"},
    from{"from"}, joined{"joined"}, source{"source"}, join_condition{"join_condition"},
    where{"where"}, group_by{"group_by"}, order_by{"order_by"}, ordering{"ordering"},
    limit{"limit"}, rows{"rows"}, assignment{"assignment"}, returning{"returning"},
    table_body{"table_body"}, column{"column"}, column_constraint{"column_constraint"},
    table_constraint{"table_constraint"}, references{"references"},
    expression{"expression", "expression"}, expressions{"expressions"}, predicate{"predicate"},
    operand{"operand"}, collated{"collated"}, primary{"primary"}, arguments{"arguments"},
    case_expression{"case_expression"}, when{"when"};
inline constexpr rz::rule<> name{"name", "name"}, names{"names"}, alias{"alias"},
    quantifier{"quantifier"}, set_operator{"set_operator"}, join{"join"}, join_kind{"join_kind"},
    direction{"direction"}, nulls{"nulls"}, resolution{"resolution"}, on_conflict{"on_conflict"},
    type{"type"}, signed_number{"signed_number"}, constraint_name{"constraint_name"},
    key_column{"key_column"}, key_event{"key_event"}, key_action{"key_action"},
    comparison{"comparison"}, pattern_match{"pattern_match"}, column_name{"column_name"},
    literal{"literal"};

inline constexpr auto grammar = rz::grammar(
    rz::define("letter", R"([A-Za-z_\u{80}-\u{10FFFF}])"),
    rz::define("number", R"(([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?|0[xX][0-9A-Fa-f]+)"),
    rz::skip(R"([ \t\n\f\r]+)"), rz::skip(R"(--[^\r\n]*)"),
    rz::skip(R"(\/\*([^*]|\*+[^*/])*\*+\/)"),

    // clang-format off
    script  = -command % ";",
    command = query.map(only_reads) | insert | update | deletion | create_table,

    // Queries
    query         = (word("WITH") >> -word("RECURSIVE") >> definition % "," >> ordered_query)
                        .map(hide_named_queries)
                  | ordered_query,
    definition    = plain_table >> -names >> word("AS") >> parenthesised(query),
    ordered_query = select >> order_by >> limit
                  | compound >> set_operator >> select >> order_by >> limit
                  | values
                  | compound >> set_operator >> values,
    compound      = select | values
                  | compound >> set_operator >> select
                  | compound >> set_operator >> values,
    set_operator  = word("UNION") | words("UNION", "ALL") | word("INTERSECT") | word("EXCEPT"),
    select        = word("SELECT") >> quantifier >> result_column % "," >> from >> where >> group_by,
    values        = word("VALUES") >> parenthesised(expressions) % ",",
    quantifier    = word("DISTINCT") | word("ALL") | rz::empty,
    result_column = "*" | name >> "." >> "*" | expression >> alias,
    alias         = word("AS") >> name | identifier | rz::empty,
    from          = word("FROM") >> joined | rz::empty,
    joined        = source | joined >> join >> source >> join_condition,
    source        = table >> alias | parenthesised(query) >> alias | parenthesised(joined) >> alias,
    join          = "," | join_kind >> word("JOIN") | word("NATURAL") >> join_kind >> word("JOIN"),
    join_kind     = word("INNER") | word("CROSS") | word("LEFT") >> -word("OUTER")
                  | word("RIGHT") >> -word("OUTER") | word("FULL") >> -word("OUTER") | rz::empty,
    join_condition = word("ON") >> expression | word("USING") >> names | rz::empty,
    where         = word("WHERE") >> expression | rz::empty,
    group_by      = words("GROUP", "BY") >> expressions >> -(word("HAVING") >> expression)
                  | word("HAVING") >> expression
                  | rz::empty,
    order_by      = words("ORDER", "BY") >> ordering % "," | rz::empty,
    ordering      = expression >> direction >> nulls,
    direction     = word("ASC") | word("DESC") | rz::empty,
    nulls         = words("NULLS", "FIRST") | words("NULLS", "LAST") | rz::empty,
    limit         = word("LIMIT") >> expression >> -((word("OFFSET") | ",") >> expression)
                  | rz::empty,

    // Changes
    insert     = (word("INSERT") >> -(word("OR") >> resolution) >> word("INTO") >> table >> -names
                      >> rows >> returning).map(changes{"INSERT"})
               | (words("REPLACE", "INTO") >> table >> -names >> rows >> returning)
                     .map(changes{"REPLACE"}),
    rows       = query | words("DEFAULT", "VALUES"),
    update     = (word("UPDATE") >> -(word("OR") >> resolution) >> target >> word("SET")
                      >> assignment % "," >> from >> where >> returning).map(changes{"UPDATE"}),
    assignment = name >> "=" >> expression | names >> "=" >> expression,
    deletion   = (words("DELETE", "FROM") >> target >> where >> returning).map(changes{"DELETE"}),
    target     = table >> -(word("AS") >> name),
    returning  = word("RETURNING") >> result_column % "," | rz::empty,
    resolution = word("ROLLBACK") | word("ABORT") | word("FAIL") | word("IGNORE") | word("REPLACE"),

    // Tables
    create_table      = (word("CREATE") >> -(word("TEMP") | word("TEMPORARY")) >> word("TABLE")
                             >> -words("IF", "NOT", "EXISTS") >> table >> table_body)
                            .map(changes{"CREATE"}),
    // One token cannot tell a comma between columns from the one before the first constraint. An LR
    // parser need not know yet.
    table_body        = parenthesised(column % "," >> *("," >> constraint_name >> table_constraint))
                            >> -(word("WITHOUT") >> name)
                      | word("AS") >> query,
    column            = name >> -type >> *(constraint_name >> column_constraint),
    type              = +identifier
                      | +identifier >> parenthesised(signed_number)
                      | +identifier >> parenthesised(signed_number >> "," >> signed_number),
    signed_number     = number | "+" >> number | "-" >> number,
    constraint_name   = word("CONSTRAINT") >> name | rz::empty,
    column_constraint = words("PRIMARY", "KEY") >> direction >> on_conflict >> -word("AUTOINCREMENT")
                      | words("NOT", "NULL") >> on_conflict
                      | word("NULL")
                      | word("UNIQUE") >> on_conflict
                      | word("CHECK") >> parenthesised(expression)
                      | word("DEFAULT") >> -(rz::lit("+") | "-") >> literal
                      | word("DEFAULT") >> (name | parenthesised(expression))
                      | word("COLLATE") >> name
                      | references,
    table_constraint  = words("PRIMARY", "KEY") >> parenthesised(key_column % ",") >> on_conflict
                      | word("UNIQUE") >> parenthesised(key_column % ",") >> on_conflict
                      | word("CHECK") >> parenthesised(expression)
                      | words("FOREIGN", "KEY") >> names >> references,
    key_column        = name >> -(word("COLLATE") >> name) >> direction,
    on_conflict       = words("ON", "CONFLICT") >> resolution | rz::empty,
    references        = word("REFERENCES") >> plain_table >> -names >> *(key_event >> key_action),
    key_event         = words("ON", "DELETE") | words("ON", "UPDATE"),
    key_action        = words("SET", "NULL") | words("SET", "DEFAULT") | word("CASCADE")
                      | word("RESTRICT") | words("NO", "ACTION"),

    // Expressions. The bounds of BETWEEN are operands, so its AND is not taken for the operator.
    expression  = rz::operators(predicate,
                                rz::left(rz::op(word("OR"))),
                                rz::left(rz::op(word("AND"))),
                                rz::prefix(rz::op(word("NOT")))),
    expressions = expression % ",",
    predicate   = operand
                | predicate >> comparison >> operand
                | predicate >> pattern_match >> operand >> -(word("ESCAPE") >> operand)
                | predicate >> -word("NOT") >> word("BETWEEN") >> operand >> word("AND") >> operand
                | predicate >> -word("NOT") >> word("IN") >> parenthesised(-expressions)
                | predicate >> -word("NOT") >> word("IN") >> parenthesised(query),
    comparison  = rz::lit("=") | "==" | "<>" | "!=" | "<" | "<=" | ">" | ">="
                | word("IS") >> -word("NOT") >> -words("DISTINCT", "FROM"),
    pattern_match = -word("NOT") >> (word("LIKE") | word("GLOB")),
    operand     = rz::operators(collated,
                                rz::left(rz::op(rz::lit("&") | "|" | "<<" | ">>")),
                                rz::left(rz::op(rz::lit("+") | "-")),
                                rz::left(rz::op(rz::lit("*") | "/" | "%")),
                                rz::left(rz::op("||")),
                                rz::prefix(rz::op(rz::lit("-") | "+" | "~"))),
    collated    = primary | collated >> word("COLLATE") >> name,
    primary     = literal
                | column_name
                | name >> parenthesised(arguments)
                | parenthesised(expressions)
                | parenthesised(query)
                | word("EXISTS") >> parenthesised(query)
                | word("CAST") >> parenthesised(expression >> word("AS") >> type)
                | case_expression,
    arguments   = "*" | quantifier >> expressions | rz::empty,
    case_expression = word("CASE") >> -expression >> +when >> -(word("ELSE") >> expression)
                          >> word("END"),
    when        = word("WHEN") >> expression >> word("THEN") >> expression,
    column_name = name | name >> "." >> name | name >> "." >> name >> "." >> name | parameter,
    literal     = number | string | blob | word("NULL"),

    // Names. The keywords that people like to give to columns and functions are not reserved.
    table       = plain_table | (plain_table >> "." >> plain_table).map(in_schema),
    plain_table = any_name.map(to_table_name),
    names       = parenthesised(name % ","),
    name        = any_name,
    any_name    = identifier | rz::text(word("KEY")) | rz::text(word("ACTION"))
                | rz::text(word("FIRST")) | rz::text(word("LAST")) | rz::text(word("REPLACE"))
                | rz::text(word("TEMP")),
    // clang-format on

    // Keeps `1st` from being read as a number and its alias. On a tie, `number` wins.
    rz::reserve(rz::token("malformed number", "{number}{letter}({letter}|[0-9])*")));

}  // namespace sql
