// The language of examples/lua, left-factored for the top-down engines. One token decides every
// choice but that between `{name = value}` and `{name}`, which takes two.
#pragma once

#include <razbor/razbor.hpp>
#include <optional>
#include <string_view>
#include "../../../examples/lua/literals.hpp"
#include "../../../examples/lua/operators.hpp"
#include "../../../examples/lua/tokens.hpp"
#include "factored_actions.hpp"

namespace lua::factored {

using actions::make;
using tokens::name;

inline constexpr rz::rule<ast::block> block{"block"};
inline constexpr rz::rule<ast::statement> statement{"statement", "statement"},
    local{"local declaration"};
inline constexpr rz::rule<actions::loop_control> loop_control{"loop control"};
inline constexpr rz::rule<actions::statement_rest> after_name{"assignment or call"},
    after_suffixes{"suffixes of a statement"};
inline constexpr rz::rule<ast::assignment> assignment{"assignment"};
inline constexpr rz::rule<ast::expression> expression{"expression", "expression"},
    operand{"operand"}, variable{"variable"}, parenthesised{"parenthesised expression"},
    target{"target"}, string{"string"}, table{"table"};
inline constexpr rz::rule<actions::expressions> expressions{"expressions"},
    arguments{"arguments", "arguments"};
inline constexpr rz::rule<ast::suffix> index{"index"}, call{"call"},
    statement_suffix{"suffix of a statement"};
inline constexpr rz::rule<ast::function> function{"function body"};
inline constexpr rz::rule<std::optional<ast::field>> field{"field"};
inline constexpr rz::rule<ast::field_key> key{"key"};

// `const` and `close` are ordinary names everywhere else, so they cannot be tokens.
inline actions::attributed_names read_attributes(rz::cursor& in) {
  bool closes = false;
  const auto attribute = [&] {
    if (!in.accept("<")) return ast::attribute::none;
    const bool is_close = in.peek() == "close";
    if (in.peek(name) && !is_close && in.peek() != "const")
      in.fail("unknown attribute; write <const> or <close>");
    if (is_close && closes) in.fail("a list of locals may have only one <close>");
    closes = closes || is_close;
    in.expect(name);
    in.expect(">");
    return is_close ? ast::attribute::to_be_closed : ast::attribute::constant;
  };
  actions::attributed_names read{attribute(), {}};
  while (in.accept(","))
    if (const auto next = in.expect(name)) read.others.push_back({*next, attribute()});
  return read;
}

inline constexpr auto attributes =
    rz::hand_written(rz::starts_with("<"), rz::uses(name, ">", ","), read_attributes);

inline constexpr auto assignment_goes_on = rz::lit("=") | ",";
inline constexpr auto suffix_starts =
    rz::lit("(") | "." | ":" | "[" | "{" | tokens::quoted_string | tokens::long_string;

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::bytes, tokens::blanks, tokens::line_comment, tokens::long_comment,
    tokens::hex_digit, tokens::numeral_pattern, tokens::escape, tokens::short_escape,

    block = *statement
         >> -("return" >> (-expressions).map(actions::or_none) >> -rz::lit(";"))
                 .map(make<ast::return_statement>{}),

    statement = (variable >> after_name | parenthesised >> after_suffixes)
                    .map(actions::assignment_or_call)
              | "local" >> local
              | ("if" >> (expression >> "then" >> block).map(make<ast::branch>{}) % "elseif"
                      >> -("else" >> block) >> "end").map(make<ast::if_statement>{})
              | ("function" >> name % "." >> -(":" >> name) >> function)
                    .map(make<ast::function_statement>{})
              | ("for" >> name >> loop_control >> "do" >> block >> "end")
                    .map(actions::for_statement)
              | ("while" >> expression >> "do" >> block >> "end").map(make<ast::while_statement>{})
              | ("repeat" >> block >> "until" >> expression).map(make<ast::repeat_statement>{})
              | ("do" >> block >> "end").map(make<ast::do_statement>{})
              | ("goto" >> name).map(make<ast::goto_statement>{})
              | ("::" >> name >> "::").map(make<ast::label>{})
              | rz::lit("break").map(make<ast::break_statement>{})
              | rz::lit(";").map(make<ast::empty_statement>{}),

    local = ("function" >> name >> function).map(make<ast::local_function>{})
          | (name.map(make<ast::local_name>{}) % "," >> -attributes >> -("=" >> expressions))
                .map(actions::local_statement),

    loop_control = ("=" >> expression >> "," >> expression >> -("," >> expression))
                       .map(make<ast::numeric_range>{})
                 | (*("," >> name) >> "in" >> expressions).map(make<actions::iteration>{}),

    // Only its last suffix tells a target from a call. So each suffix checks the token after it:
    // a statement cannot end with an index, and a call cannot be assigned to.
    after_name = assignment.map(actions::without_suffixes) | after_suffixes,
    after_suffixes = rz::greedy(+statement_suffix) >> -assignment,
    statement_suffix = index >> rz::followed_by(assignment_goes_on | suffix_starts)
                     | call >> rz::not_followed_by(assignment_goes_on),
    assignment = *("," >> target) >> "=" >> expressions,
    target = (variable >> *statement_suffix | parenthesised >> +statement_suffix)
                 .map(actions::with_suffixes),

    expressions = expression % ",",
    expression = operator_table(operand),
    // Greedy, because a `(` on the next line continues the expression.
    operand = ((variable | parenthesised) >> rz::greedy(*(index | call)))
                  .map(actions::with_suffixes)
            | string
            | tokens::numeral.map(literals::number)
            | table
            | "function" >> function
            | rz::lit("nil").map(make<ast::nil>{})
            | rz::lit("true").map(actions::boolean<true>)
            | rz::lit("false").map(actions::boolean<false>)
            | rz::lit("...").map(make<ast::vararg>{}),
    variable = name.map(make<ast::variable>{}),
    parenthesised = ("(" >> expression >> ")").map(make<ast::parenthesised>{}),
    string = tokens::quoted_string.map(literals::quoted_string)
           | tokens::long_string.map(literals::long_string),

    index = ("." >> name).map(make<ast::member>{})
          | ("[" >> expression >> "]").map(make<ast::subscript>{}),
    call = (-(":" >> name) >> arguments).map(make<ast::call>{}),
    arguments = "(" >> (-expressions).map(actions::or_none) >> ")"
              | (string | table).map(actions::only),

    function = "(" >> (-((name | rz::text("...") >> rz::followed_by(")")) % ","))
                          .map(actions::parameters)
            >> ")" >> block >> "end",

    table = "{" >> (field % (rz::lit(",") | ";")).fold(make<ast::table>{}, actions::add_field)
         >> "}",
    field = (key >> expression).map(make<ast::field>{}) | rz::followed_by("}"),
    key = "[" >> expression >> "]" >> "=" || name >> "=" || rz::empty,

    // Last, so that it loses a tie with `numeral`.
    rz::reserve(tokens::malformed_numeral));
// clang-format on

}  // namespace lua::factored
