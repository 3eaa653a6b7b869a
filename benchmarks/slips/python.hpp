// The syntax of Python 3, without `match` and parenthesised `with`. As in Python's own older
// grammar, a target is read as an expression, so one token decides every choice.
#pragma once

#include <razbor/razbor.hpp>

namespace python {

namespace rz = razbor;
using rz::lit;

inline constexpr auto name = rz::token("name", "[A-Za-z_][A-Za-z0-9_]*");
inline constexpr auto number = rz::token(
    "number", R"(0[xXoObB][0-9A-Fa-f_]+|(\d[0-9_]*(\.[0-9_]*)?|\.\d[0-9_]*)([eE][+-]?\d+)?[jJ]?)");
inline constexpr auto string = rz::token(
    "string", R"([rRbBuUfF]{0,2}(\"([^"\\\r\n]|{escape})*\"|'([^'\\\r\n]|{escape})*')"
              R"(|\"{3}(\"{0,2}([^"\\]|{escape}))*\"{3}|'{3}('{0,2}([^'\\]|{escape}))*'{3}))");

inline constexpr rz::rule<> file{"file"}, statement{"statement", "statement"}, line{"line"},
    small{"small statement"}, block{"block"}, definition{"definition"}, dotted{"dotted name"},
    imported{"imported name"}, parameter{"parameter"}, tests{"expressions"}, targets{"targets"},
    test{"test", "expression"}, item{"item"}, disjunction{"disjunction"}, negation{"negation"},
    sum{"sum"}, factor{"factor"}, atom{"atom"}, argument{"argument"}, subscript{"subscript"},
    entry{"entry"}, loops{"comprehension"}, values{"values"};

constexpr auto commas(auto each) { return rz::list(each, ",", rz::trailing); }
constexpr auto some(auto each) { return each >> -("," >> commas(each)); }
constexpr auto display(auto each) { return -(each >> -(loops | "," >> commas(each))); }

inline constexpr auto otherwise = -("else" >> block);
inline constexpr auto stars = lit("*") | "**";

// clang-format off
inline constexpr auto grammar = rz::grammar(
    rz::indentation(), rz::skip(R"(#[^\r\n]*)"), rz::skip(R"(\\\r?\n)").joins_lines(),
    rz::define("escape", R"(\\(.|\n))"),

    file       = *statement,
    statement  = line | *("@" >> item >> rz::newline) >> definition
               | "if" >> item >> block >> *("elif" >> item >> block) >> otherwise
               | "while" >> item >> block >> otherwise
               | "for" >> targets >> "in" >> tests >> block >> otherwise
               | "try" >> block >> *("except" >> -(test >> -("as" >> name)) >> block) >> otherwise
                       >> -("finally" >> block)
               | "with" >> (test >> -("as" >> sum)) % "," >> block,
    definition = -lit("async") >> "def" >> name >> "(" >> commas(parameter) >> ")"
                     >> -("->" >> test) >> block
               | "class" >> name >> -("(" >> commas(argument) >> ")") >> block,
    parameter  = (name | "*" >> -name | "**" >> name) >> -(":" >> test) >> -("=" >> test) | "/",
    block      = ":" >> (line | rz::newline >> rz::indent >> +statement >> rz::dedent),
    line       = small % ";" >> rz::newline,
    small      = values >> (*("=" >> values) | ":" >> test >> -("=" >> values)
                            | (lit("+=") | "-=" | "*=" | "/=" | "//=" | "%=" | "&=" | "|=" | "^="
                               | "<<=" | ">>=" | "**=") >> values)
               | "pass" | "break" | "continue" | "return" >> -tests | "del" >> targets
               | "raise" >> -(test >> -("from" >> test)) | "assert" >> test >> -("," >> test)
               | (lit("global") | "nonlocal") >> name % ","
               | "import" >> (dotted >> -("as" >> name)) % ","
               | "from" >> *lit(".") >> -dotted >> "import"
                        >> ("*" | imported % "," | "(" >> some(imported) >> ")"),
    dotted     = name % ".",
    imported   = name >> -("as" >> name),

    values      = tests | "yield" >> -(tests | "from" >> test),
    tests       = some(-lit("*") >> test),
    targets     = some(-lit("*") >> sum),
    item        = -lit("*") >> test >> -(":=" >> test),
    test        = disjunction >> -("if" >> disjunction >> "else" >> test)
                | "lambda" >> commas(-stars >> name >> -("=" >> test)) >> ":" >> test,
    disjunction = negation % (lit("or") | "and"),
    negation    = *lit("not") >> sum % (lit("<") | ">" | "==" | "!=" | "<=" | ">=" | "in"
                                        | lit("not") >> "in" | "is" >> -lit("not")),
    sum         = factor % (lit("+") | "-" | "*" | "/" | "//" | "%" | "**" | "@" | "&" | "|" | "^"
                            | "<<" | ">>"),
    factor      = *(lit("-") | "+" | "~" | "await") >> atom
                      >> *("(" >> commas(argument) >> ")" | "[" >> some(subscript) >> "]" | "." >> name),
    atom        = name | number | +string | "..." | "None" | "True" | "False"
                | "(" >> (display(item) | "yield" >> -tests) >> ")"
                | "[" >> display(item) >> "]"
                | "{" >> display(entry) >> "}",
    argument    = -stars >> test >> -((lit("=") | ":=") >> test | loops),
    subscript   = test >> -(":" >> -test >> -(":" >> -test)) | ":" >> -test >> -(":" >> -test),
    entry       = test >> -(":" >> test) | stars >> sum,
    loops       = +("for" >> targets >> "in" >> disjunction >> *("if" >> disjunction)));
// clang-format on

}  // namespace python
