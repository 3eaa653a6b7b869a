// The language of examples/lua, left-factored for the top-down engines. One token decides every
// choice but that between `{name = value}` and `{name}`, which takes two.
#pragma once

#include <razbor/razbor.hpp>
#include <string_view>
#include <variant>
#include "../../../examples/lua/literals.hpp"
#include "../../../examples/lua/operators.hpp"
#include "../../../examples/lua/tokens.hpp"
#include "factored_actions.hpp"

namespace lua::factored {

using tokens::name;

inline constexpr rz::rule<ast::block> block{"block"};
inline constexpr rz::rule<ast::statement> statement{"statement", "statement"},
    local{"local declaration"};
inline constexpr rz::rule<ast::expression> expression{"expression", "expression"},
    operand{"operand"}, suffixed{"suffixed expression"}, variable{"variable"},
    parenthesised{"parenthesised expression"}, target{"target or call"}, string{"string"},
    table{"table"};
inline constexpr rz::rule<actions::expressions> expressions{"expressions"},
    arguments{"arguments", "arguments"};
inline constexpr rz::rule<actions::loop_control> loop_control{"loop control"};
inline constexpr rz::rule<ast::function> function{"function body"};
inline constexpr rz::rule<ast::field> field{"field"};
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
    if (const auto next = in.expect(name)) read.others.push_back({*next, {}, attribute()});
  return read;
}

inline constexpr auto attributes =
    rz::hand_written(rz::starts_with("<"), rz::uses(name, ">", ","), read_attributes);

inline constexpr auto assignment_goes_on = rz::lit("=") | ",";
inline constexpr auto suffix_starts =
    rz::lit("(") | "." | ":" | "[" | "{" | tokens::quoted_string | tokens::long_string;

// Greedy, because a `(` on the next line goes on with it.
constexpr auto with_suffixes(auto head, auto after_index, auto after_call) {
  return rz::greedy(rz::operators(
      head, rz::postfix(
                rz::op("." >> name >> after_index, rz::make_in_arena<ast::member>),
                rz::op("[" >> expression >> "]" >> after_index, rz::make_in_arena<ast::subscript>),
                rz::op(-(":" >> name) >> arguments >> after_call, rz::make_in_arena<ast::call>))));
}

inline constexpr auto may_be_assigned = rz::followed_by(assignment_goes_on | suffix_starts);
inline constexpr auto loop_body = "do" >> block >> "end";

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::bytes, tokens::blanks, tokens::line_comment, tokens::long_comment,
    tokens::hex_digit, tokens::numeral_pattern, tokens::escape, tokens::short_escape,

    block = (*statement).in_arena()
         >> -("return" >> -expressions >> -rz::lit(";")).map(rz::make<ast::return_statement>),

    statement = (target >> -((*("," >> target)).in_arena() >> "=" >> expressions)
                                .map(rz::make<actions::assignment_rest>))
                    .map_with(actions::assignment_or_call)
              | "local" >> local
              | ("if" >> ((expression >> "then" >> block).map(rz::make<ast::branch>) % "elseif")
                             .in_arena()
                      >> -("else" >> block) >> "end").in_arena<ast::if_statement>()
              | ("function" >> (name % ".").in_arena() >> -(":" >> name) >> function)
                    .in_arena<ast::function_statement>()
              | ("for" >> name >> loop_control >> loop_body)
                    .map_with(actions::for_statement)
              | ("while" >> expression >> loop_body).in_arena<ast::while_statement>()
              | ("repeat" >> block >> "until" >> expression).in_arena<ast::repeat_statement>()
              | loop_body.in_arena<ast::do_statement>()
              | ("goto" >> name).in_arena<ast::goto_statement>()
              | ("::" >> name >> "::").in_arena<ast::label>()
              | rz::lit("break").to(ast::break_statement{})
              | rz::lit(";").to(ast::empty_statement{}),

    local = ("function" >> name >> function).in_arena<ast::local_function>()
          | (((name.map(rz::make<ast::local_name>) % ",").in_arena() >> -attributes)
                 .map_with(actions::local_names)
             >> -("=" >> expressions)).in_arena<ast::local_statement>(),

    loop_control = ("=" >> expression >> "," >> expression >> -("," >> expression))
                       .map(rz::make<actions::numeric_range>)
                 | (*("," >> name) >> "in" >> expressions).map(rz::make<actions::iteration>),

    // Only its last suffix tells a target from a call. So each part checks the token after it:
    // a statement cannot end with an index, and a call cannot be assigned to.
    target = with_suffixes(variable >> may_be_assigned | parenthesised >> rz::followed_by(suffix_starts),
                           may_be_assigned, rz::not_followed_by(assignment_goes_on)),

    expressions = (expression % ",").in_arena(),
    expression = operator_table(operand),
    operand = suffixed
            | string
            | tokens::numeral.map(literals::number)
            | table
            | "function" >> function.in_arena<ast::function>()
            | rz::lit("nil").to(ast::nil{})
            | rz::lit("true").to(ast::boolean{true})
            | rz::lit("false").to(ast::boolean{false})
            | rz::lit("...").to(ast::vararg{}),
    suffixed = with_suffixes(variable | parenthesised, rz::empty, rz::empty),
    variable = name.in_arena<ast::variable>(),
    parenthesised = ("(" >> expression >> ")").in_arena<ast::parenthesised>(),
    string = (tokens::quoted_string.map_with(literals::quoted_string)
              | tokens::long_string.map_with(literals::long_string)).in_arena<ast::string>(),

    arguments = "(" >> -expressions >> ")" | rz::repeat(1, string | table).in_arena(),

    function = "(" >> rz::list(name | rz::text("...") >> rz::followed_by(")"), ",").in_arena()
                          .map(actions::parameters)
            >> ")" >> block >> "end",

    table = ("{" >> rz::list(field, rz::lit(",") | ";", rz::trailing).in_arena() >> "}")
                .in_arena<ast::table>(),
    field = key >> expression,
    key = "[" >> expression >> "]" >> "=" || name >> "=" || rz::empty,

    // Last, so that it loses a tie with `numeral`.
    rz::reserve(tokens::malformed_numeral));
// clang-format on

}  // namespace lua::factored
