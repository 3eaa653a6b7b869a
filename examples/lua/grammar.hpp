// The syntax of Lua 5.4, in the rules of its manual. Alternatives start alike, and `var`,
// `prefixexp` and `functioncall` recurse to the left through each other, so it runs on `lalr1`.
#pragma once

#include <razbor/razbor.hpp>
#include <variant>
#include "ast.hpp"
#include "attributes.hpp"
#include "literals.hpp"
#include "operators.hpp"
#include "tokens.hpp"

namespace lua {

namespace rules {

using tokens::name;

inline constexpr rz::rule<ast::block> block{"block"};
inline constexpr rz::rule<ast::statement> stat{"stat", "statement"};
inline constexpr rz::rule<ast::return_statement> retstat{"retstat"};
inline constexpr rz::rule<ast::list<ast::local_name>> attnamelist{"attnamelist"};
inline constexpr rz::rule<ast::attribute> attrib{"attrib"};
inline constexpr rz::rule<ast::expression> exp{"exp", "expression"}, prefixexp{"prefixexp"},
    var{"var"}, functioncall{"functioncall"}, tableconstructor{"tableconstructor"},
    literal_string{"LiteralString"};
inline constexpr rz::rule<ast::list<ast::expression>> explist{"explist"}, args{"args", "arguments"};
inline constexpr rz::rule<ast::function> funcbody{"funcbody"};
inline constexpr rz::rule<ast::parameter_list> parlist{"parlist"};
inline constexpr rz::rule<ast::field> field{"field"};

// As a rule it would have to end at a comma, before the parser has seen whether `...` follows.
inline constexpr auto namelist = (name % ",").in_arena();
inline constexpr auto varlist = var >> (*("," >> var)).in_arena();
inline constexpr auto funcname = (name % ".").in_arena() >> -(":" >> name);
inline constexpr auto fieldsep = rz::lit(",") | ";";
inline constexpr auto fieldlist = rz::list(field, fieldsep, rz::trailing).in_arena();

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::bytes, tokens::blanks, tokens::line_comment, tokens::long_comment,
    tokens::hex_digit, tokens::numeral_pattern, tokens::escape, tokens::short_escape,

    // A `(` could go on with an expression or a call, or start the next statement. Lua goes on, and
    // so does the parser: it shifts, and it takes `prefixexp` because that stands before `stat`.
    rz::expect(1, 1),

    block = (*stat).in_arena() >> -retstat,

    prefixexp = var | functioncall | ("(" >> exp >> ")").in_arena<ast::parenthesised>(),
    var = name.in_arena<ast::variable>()
        | (prefixexp >> "[" >> exp >> "]").in_arena<ast::subscript>()
        | (prefixexp >> "." >> name).in_arena<ast::member>(),
    functioncall = (prefixexp >> -(":" >> name) >> args).in_arena<ast::call>(),
    args = "(" >> -explist >> ")" | rz::repeat(1, tableconstructor | literal_string).in_arena(),

    stat = rz::lit(";").to(ast::empty_statement{})
         | (varlist >> "=" >> explist).in_arena<ast::assignment>()
         | functioncall.in_arena<ast::call_statement>()
         | ("::" >> name >> "::").in_arena<ast::label>()
         | rz::lit("break").to(ast::break_statement{})
         | ("goto" >> name).in_arena<ast::goto_statement>()
         | ("do" >> block >> "end").in_arena<ast::do_statement>()
         | ("while" >> exp >> "do" >> block >> "end").in_arena<ast::while_statement>()
         | ("repeat" >> block >> "until" >> exp).in_arena<ast::repeat_statement>()
         | ("if" >> ((exp >> "then" >> block).map(rz::make<ast::branch>) % "elseif").in_arena()
                 >> -("else" >> block) >> "end").in_arena<ast::if_statement>()
         | ("for" >> name >> "=" >> exp >> "," >> exp >> -("," >> exp) >> "do" >> block >> "end")
               .in_arena<ast::numeric_for>()
         | ("for" >> namelist >> "in" >> explist >> "do" >> block >> "end")
               .in_arena<ast::generic_for>()
         | ("function" >> funcname >> funcbody).in_arena<ast::function_statement>()
         | (rz::lit("local") >> "function" >> name >> funcbody).in_arena<ast::local_function>()
         | ("local" >> attnamelist >> -("=" >> explist)).in_arena<ast::local_statement>(),
    retstat = "return" >> -explist >> -rz::lit(";"),

    attnamelist = ((name >> rz::located(attrib)).map(rz::make<ast::local_name>) % ",")
                      .in_arena().map_with(attributes::with_one_close),
    attrib = ("<" >> rz::located(name) >> ">").map_with(attributes::named) | rz::empty,

    explist = (exp % ",").in_arena(),
    exp = operator_table(rz::lit("nil").to(ast::nil{})
                         | rz::lit("false").to(ast::boolean{false})
                         | rz::lit("true").to(ast::boolean{true})
                         | tokens::numeral.map(literals::number)
                         | literal_string
                         | rz::lit("...").to(ast::vararg{})
                         | "function" >> funcbody.in_arena<ast::function>()
                         | prefixexp
                         | tableconstructor),
    literal_string = (tokens::quoted_string.map_with(literals::quoted_string)
                      | tokens::long_string.map_with(literals::long_string)).in_arena<ast::string>(),

    funcbody = "(" >> (parlist | rz::empty.map(rz::make<ast::parameter_list>)) >> ")" >> block >> "end",
    parlist = namelist >> rz::present(rz::lit(",") >> "...")
            | rz::lit("...").to(ast::parameter_list{{}, true}),

    tableconstructor = ("{" >> fieldlist >> "}").in_arena<ast::table>(),
    field = "[" >> exp >> "]" >> "=" >> exp
          | name >> "=" >> exp
          | rz::empty.to(std::monostate{}) >> exp,

    // Last, so that it loses a tie with `numeral`.
    rz::reserve(tokens::malformed_numeral));
// clang-format on

}  // namespace rules

using rules::grammar;

}  // namespace lua
