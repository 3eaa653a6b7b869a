// The syntax of Lua 5.4, in the rules of its manual. Alternatives start alike, and `var`,
// `prefixexp` and `functioncall` recurse to the left through each other, so it runs on `lalr1`.
#pragma once

#include <razbor/razbor.hpp>
#include <vector>
#include "actions.hpp"
#include "ast.hpp"
#include "literals.hpp"
#include "operators.hpp"
#include "tokens.hpp"

namespace lua {

namespace rules {

using actions::add;
using actions::make;
using tokens::name;

inline constexpr rz::rule<ast::block> block{"block"};
inline constexpr rz::rule<ast::statement> stat{"stat", "statement"};
inline constexpr rz::rule<ast::return_statement> retstat{"retstat"};
inline constexpr rz::rule<std::vector<ast::local_name>> attnamelist{"attnamelist"};
inline constexpr rz::rule<ast::attribute> attrib{"attrib"};
inline constexpr rz::rule<ast::expression> exp{"exp", "expression"}, prefixexp{"prefixexp"},
    var{"var"}, functioncall{"functioncall"}, tableconstructor{"tableconstructor"},
    literal_string{"LiteralString"};
inline constexpr rz::rule<actions::expressions> varlist{"varlist"}, explist{"explist"},
    args{"args", "arguments"};
inline constexpr rz::rule<ast::function> funcbody{"funcbody"};
inline constexpr rz::rule<ast::parameter_list> parlist{"parlist"};
inline constexpr rz::rule<std::vector<ast::field>> fieldlist{"fieldlist"};
inline constexpr rz::rule<ast::field> field{"field"};

// As a rule it would have to end at a comma, before the parser has seen whether `...` follows.
inline constexpr auto namelist = name % ",";
inline constexpr auto fieldsep = rz::lit(",") | ";";
inline constexpr auto funcname = name % "." >> -(":" >> name);

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::bytes, tokens::blanks, tokens::line_comment, tokens::long_comment,
    tokens::hex_digit, tokens::numeral_pattern, tokens::escape, tokens::short_escape,

    // A `(` could go on with an expression or a call, or start the next statement. Lua goes on, and
    // so does the parser: it shifts, and it takes `prefixexp` because that stands before `stat`.
    rz::expect(1, 1),

    block = *stat >> -retstat,

    prefixexp = var | functioncall | ("(" >> exp >> ")").map(make<ast::parenthesised>{}),
    var = name.map(make<ast::variable>{})
        | (prefixexp >> "[" >> exp >> "]").map(add<ast::subscript>{})
        | (prefixexp >> "." >> name).map(add<ast::member>{}),
    functioncall = (prefixexp >> -(":" >> name) >> args).map(add<ast::call>{}),
    args = "(" >> (-explist).map(actions::or_none) >> ")"
         | (tableconstructor | literal_string).map(actions::only),

    stat = rz::lit(";").map(make<ast::empty_statement>{})
         | (varlist >> "=" >> explist).map(make<ast::assignment>{})
         | functioncall.map(make<ast::call_statement>{})
         | ("::" >> name >> "::").map(make<ast::label>{})
         | rz::lit("break").map(make<ast::break_statement>{})
         | ("goto" >> name).map(make<ast::goto_statement>{})
         | ("do" >> block >> "end").map(make<ast::do_statement>{})
         | ("while" >> exp >> "do" >> block >> "end").map(make<ast::while_statement>{})
         | ("repeat" >> block >> "until" >> exp).map(make<ast::repeat_statement>{})
         | ("if" >> (exp >> "then" >> block).map(make<ast::branch>{}) % "elseif"
                 >> -("else" >> block) >> "end").map(make<ast::if_statement>{})
         | ("for" >> name >> "="
                  >> (exp >> "," >> exp >> -("," >> exp)).map(make<ast::numeric_range>{})
                  >> "do" >> block >> "end").map(make<ast::numeric_for>{})
         | ("for" >> namelist >> "in" >> explist >> "do" >> block >> "end")
               .map(make<ast::generic_for>{})
         | ("function" >> funcname >> funcbody).map(make<ast::function_statement>{})
         | (rz::lit("local") >> "function" >> name >> funcbody).map(make<ast::local_function>{})
         | ("local" >> attnamelist >> (-("=" >> explist)).map(actions::or_none))
               .map(make<ast::local_statement>{}),
    retstat = "return" >> (-explist).map(actions::or_none) >> -rz::lit(";"),

    attnamelist = ((name >> rz::located(attrib)) % ",").map_with(actions::local_names),
    attrib = ("<" >> rz::located(name) >> ">").map_with(actions::attribute) | rz::empty,

    varlist = var % ",",
    explist = exp % ",",
    exp = operator_table(rz::lit("nil").map(make<ast::nil>{})
                         | rz::lit("false").map(actions::boolean<false>)
                         | rz::lit("true").map(actions::boolean<true>)
                         | tokens::numeral.map(literals::number)
                         | literal_string
                         | rz::lit("...").map(make<ast::vararg>{})
                         | "function" >> funcbody
                         | prefixexp
                         | tableconstructor),
    literal_string = tokens::quoted_string.map(literals::quoted_string)
                   | tokens::long_string.map(literals::long_string),

    funcbody = ("(" >> -parlist >> ")" >> block >> "end").map(actions::function),
    parlist = (namelist >> -("," >> rz::text("..."))).map(actions::named_parameters)
            | rz::lit("...").map(actions::only_varargs),

    tableconstructor = ("{" >> -fieldlist >> "}").map(actions::table),
    fieldlist = field % fieldsep >> -fieldsep,
    field = "[" >> exp >> "]" >> "=" >> exp
          | name >> "=" >> exp
          | exp.map(actions::positional_field),

    // Last, so that it loses a tie with `numeral`.
    rz::reserve(tokens::malformed_numeral));
// clang-format on

}  // namespace rules

using rules::grammar;

}  // namespace lua
