// The syntax of docs/notation.md as a razbor grammar.
#pragma once

#include <razbor/bottom_up/lr_engines.hpp>

namespace razbor::detail::notation {

// The rules that make a node, in the order of their definitions in `syntax`.
// clang-format off
enum class form : unsigned char {
  file, definition, line_definition, token_list, token_declaration, skip_declaration,
  pattern_definition, modes, bytes, directed, reservation, indentation, allowance, expectation,
  precedence,
  // These six have a value.
  head, line_head, name, word, string, pattern,
  quoted_pattern, regex, abnf, nocase, function, external, marker, modifier, fixity, label, resume_reports,
  ordered_choice, choice, annotated, overridden, sequence, nothing, lookahead, greedy, preferred,
  separated, optional, repetition, one_or_more, repeat, count, trailing_list, group, operators, level, hand_written, symbols, line_alternative,
  equation, reference, index, number, add, subtract, multiply, divide, negate, power,
};
// clang-format on

namespace lexeme {

inline constexpr mode in_line = exclusive_mode("line");
inline constexpr auto in_counts = exclusive_mode("counts");
inline constexpr mode in_equations = exclusive_mode("equations");

constexpr auto also_in(const mode& other, text_argument text) {
  return lit(text).in(initial_mode, other);
}
constexpr auto in_equation(text_argument text) { return lit(text).in(in_equations); }

// A name and its `=` are one token, so that a rule needs no terminator.
inline constexpr auto head = token("rule head", R"({name}[ \t\r\n]*(::)?=)");
inline constexpr auto line_head =
    token("rule head with ->", R"({name}[ \t]*(->|\u{2192}))").push(in_line);
inline constexpr auto name = token("name", "{name}").in(initial_mode, in_equations);
inline constexpr auto string = token("string", R"(\"([^"\\\r\n]|\\.)*\"|'([^'\\\r\n]|\\.)*')");
inline constexpr auto pattern = token("pattern", R"(\/([^/\\\r\n]|\\.)+\/)");
inline constexpr auto word = token("word", R"([^ \t\r\n]+|\<[\p{L}_][^<>\\\r\n]*>)").in(in_line);
inline constexpr auto next_line = token("continued line", R"([\r\n][ \t\r\n]*\|)").in(in_line);
inline constexpr auto line_end = token("line end", R"([\r\n])").in(in_line).pop();
inline constexpr auto number =
    token("number", R"([0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?)").in(in_equations, in_counts);
// With its `*`, so that a bare digit is still taken for a terminal that lacks its quotes.
inline constexpr auto count = token("count", R"([0-9]+(\.\.[0-9]+)?[ \t\r\n]*\*)");
inline constexpr auto bar = also_in(in_line, "|");
inline constexpr auto epsilon =
    also_in(in_line, "\xCE\xB5") | also_in(in_line, "\xCF\xB5") | also_in(in_line, "%empty");
inline constexpr auto open_equations = also_in(in_line, "{:").push(in_equations);
inline constexpr auto close_equations = in_equation(":}").pop();
inline constexpr auto open = also_in(in_equations, "("), close = also_in(in_equations, ")"),
                      open_bracket = also_in(in_equations, "["),
                      close_bracket = also_in(in_equations, "]"),
                      semicolon = also_in(in_equations, ";"), dot = also_in(in_equations, "."),
                      plus = also_in(in_equations, "+"), star = also_in(in_equations, "*"),
                      minus = in_equation("-");

}  // namespace lexeme

namespace rules {

inline constexpr rule<> file{"file"}, definition{"definition"}, line_definition{"line definition"},
    token_list{"token list"}, token_declaration{"token"}, skip_declaration{"skip"},
    pattern_definition{"define"}, modes{"modes"}, bytes{"bytes"}, directed{"directed"},
    reservation{"reserve"}, indentation{"indentation"}, allowance{"allow"}, expectation{"expect"},
    precedence{"precedence"}, head{"head"}, line_head{"line head"}, name{"name"}, word{"word"},
    string{"string"}, pattern{"pattern"}, quoted_pattern{"quoted pattern"}, regex{"regex"},
    abnf{"abnf"}, nocase{"nocase"}, function{"function"}, external{"external"}, marker{"marker"},
    modifier{"modifier"}, fixity{"fixity"}, label{"label"}, resume_reports{"resume reports"},
    ordered_choice{"ordered choice"}, choice{"choice"}, annotated{"annotated"},
    overridden{"overridden"}, sequence{"sequence"}, nothing{"nothing"}, lookahead{"lookahead"},
    greedy{"greedy"}, preferred{"preferred"}, separated{"separated"}, optional{"optional"},
    repetition{"repetition"}, one_or_more{"one or more"}, repeat{"repeat"}, count{"count"},
    trailing_list{"trailing list"}, group{"group"}, operators{"operators"}, level{"level"},
    hand_written{"hand written"}, symbols{"symbols"}, line_alternative{"line alternative"},
    equation{"equation"}, reference{"reference"}, index{"index"}, number{"number"}, add{"add"},
    subtract{"subtract"}, multiply{"multiply"}, divide{"divide"}, negate{"negate"}, power{"power"};

inline constexpr rule<> statement{"statement"}, directive{"directive"}, source{"source"},
    any_pattern{"any pattern"}, symbol{"symbol"}, expression{"expression"}, unordered{"unordered"},
    alternative{"alternative"}, ranked{"ranked"}, terms{"terms"}, term{"term"}, listed{"listed"},
    factor{"factor"}, primary{"primary"}, equations{"equations"}, sum{"sum"}, product{"product"},
    signed_value{"signed value"}, value{"value"};

// clang-format off
inline constexpr auto syntax = grammar(
    file = *statement >> -line_definition,
    definition = head >> -label >> expression >> -(lexeme::semicolon | lexeme::dot),
    line_definition = line_head >> line_alternative % (lexeme::bar | lexeme::next_line),
    token_list = "%token" >> +symbol,
    token_declaration = "%token" >> head >> source >> *modifier,
    skip_declaration = "%skip" >> -head >> source >> *modifier,
    pattern_definition = "%define" >> head >> any_pattern,
    modes = (lit("%inclusive") | "%exclusive") >> +name,
    bytes = "%bytes",
    directed = "%directed",
    reservation = "%reserve" >> +symbol,
    indentation = "%indentation" >> -string,
    allowance = "%allow" >> +(name | string | pattern),
    expectation = lit("%expect").push(lexeme::in_counts) >> index >> -index
                >> lit(";").in(lexeme::in_counts).pop(),
    precedence = fixity >> *symbol,
    head = lexeme::head,
    line_head = lexeme::line_head,
    name = lexeme::name,
    word = lexeme::word,
    string = lexeme::string,
    pattern = lexeme::pattern,
    quoted_pattern = "%pattern" >> string,
    regex = "%regex" >> (pattern | string),
    abnf = "%abnf" >> string >> string,
    nocase = "%nocase" >> string,
    function = "%function" >> any_pattern,
    external = "%external",
    marker = lit("%error") | "%newline" | "%indent" | "%dedent" | "%at_end",
    modifier = "%in" >> lexeme::open >> name % "," >> lexeme::close
             | (lit("%begin") | "%push" | "%as") >> lexeme::open >> name >> lexeme::close
             | "%pop" | "%contextual" | "%joins_lines",
    fixity = lit("%left") | "%right" | "%nonassoc" | "%precedence" | "%prefix" | "%postfix",
    label = "%label" >> string,
    resume_reports = "%resume_reports",
    ordered_choice = unordered >> +("||" >> unordered),
    choice = alternative >> +(lexeme::bar >> alternative),
    annotated = ranked >> equations,
    overridden = terms >> "%prec" >> symbol,
    sequence = term >> +(-lit(",") >> term),
    nothing = empty,
    lookahead = (lit("&") | "!") >> listed,
    greedy = "%greedy" >> listed,
    preferred = "%prefer" >> ranked,
    separated = factor >> "%" >> factor,
    optional = lexeme::open_bracket >> expression >> lexeme::close_bracket | primary >> "?",
    repetition = "{" >> expression >> "}" | primary >> lexeme::star,
    one_or_more = ("{" >> expression >> "}" | primary) >> lexeme::plus,
    repeat = count >> factor,
    count = lexeme::count,
    trailing_list = "%trailing_list" >> lexeme::open >> expression >> lexeme::semicolon
                 >> expression >> lexeme::close,
    group = lexeme::open >> expression >> lexeme::close,
    operators = "%operators" >> lexeme::open >> expression >> +level >> lexeme::close,
    level = fixity >> (term | sequence) % lexeme::bar,
    hand_written = "%hand_written" >> lexeme::open >> symbols >> lexeme::semicolon
                >> symbols >> lexeme::close,
    symbols = *symbol,
    line_alternative = (lexeme::epsilon | *word) >> -equations,
    equation = reference >> lexeme::in_equation("=") >> sum,
    reference = name >> -(lexeme::open_bracket >> index >> lexeme::close_bracket)
             >> -(lexeme::dot >> name),
    index = lexeme::number,
    number = lexeme::number,
    add = sum >> lexeme::plus >> product,
    subtract = sum >> lexeme::minus >> product,
    multiply = product >> lexeme::star >> signed_value,
    divide = product >> lexeme::in_equation("/") >> signed_value,
    negate = lexeme::minus >> signed_value,
    power = value >> lexeme::in_equation("^") >> signed_value,

    statement = definition | line_definition >> lexeme::line_end | directive >> lexeme::semicolon
              | expectation,
    directive = token_list | token_declaration | skip_declaration | pattern_definition | modes
              | bytes | directed | reservation | indentation | allowance | precedence,
    source = any_pattern | string | nocase | function | external,
    any_pattern = pattern | quoted_pattern | regex | abnf,
    symbol = name | string | nocase | marker,
    expression = unordered | ordered_choice,
    unordered = alternative | choice,
    alternative = ranked | annotated,
    ranked = terms | overridden | preferred,
    terms = term | sequence | nothing,
    term = listed | lookahead | greedy,
    listed = factor | separated,
    factor = primary | optional | repetition | one_or_more | repeat,
    primary = symbol | group | operators | trailing_list | hand_written | resume_reports
            | lexeme::epsilon >> nothing,
    equations = lexeme::open_equations >> *(equation >> lexeme::semicolon) >> -equation
             >> lexeme::close_equations,
    sum = product | add | subtract,
    product = signed_value | multiply | divide,
    signed_value = value | negate | power,
    value = number | reference | lexeme::open >> sum >> lexeme::close,

    define("name", R"([\p{L}_][\p{L}0-9_]*'*|\<([^>\\\r\n]|\\.)*>)"),
    skip(R"([ \t\r\n]+)").in(initial_mode, lexeme::in_equations, lexeme::in_counts),
    skip(R"([ \t]+)").in(lexeme::in_line),
    skip(R"(\(\*([^*]|\*+[^*)])*\*+\))").in(every_mode),
    reserve(token("unknown keyword", "%[a-z_]+")));
// clang-format on

}  // namespace rules

}  // namespace razbor::detail::notation
