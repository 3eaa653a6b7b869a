// The workbench: explains a grammar at once, with no C++ compile.
#include <razbor/text/to_cpp.hpp>
#include "commands.hpp"
#include "parse.hpp"
#include "port.hpp"

namespace {

using namespace workbench;
using grammar = const rz::any_grammar&;

constexpr std::string_view usage = R"(usage: razbor COMMAND [OPTIONS] FILE [OPERANDS]

FILE is a grammar in razbor's notation, for yacc if it ends in .y, .yy or .ypp, or in ABNF if it
ends in .abnf.
A yacc file may be followed by its flex file, which ends in .l, .ll, .lex, .lpp or .flex.
A file named - is standard input.

  check FILE               the grammar's classes, and each conflict with an example
  sets FILE                nullable, FIRST and FOLLOW
  table FILE               the LL, LR or precedence table of the engine
  parse FILE [INPUT]       the parse tree of a file, of standard input or of --text
  generate FILE            random valid sentences
  transform FILE STEP...   the grammar after each step in turn. These remove what they name:
                           unproductive, unreachable, useless, empty, unit, left-recursion.
                           The others are left-factor and bnf
  cpp FILE [SCANNER]       the grammar as C++; what a port leaves out is listed by line
  dfa FILE                 the lexer's DFA, for Graphviz
  automaton FILE           the LR automaton, for Graphviz
  diagram FILE             railroad diagrams, in SVG
  report FILE              one HTML page with diagrams, sets, tables and conflicts
  ambiguity FILE           a shortest ambiguous sentence, with two trees
  chomsky FILE             the Chomsky type; FILE may also hold unrestricted rules
  pda FILE                 the grammar's pushdown automaton
  simulate FILE SYMBOL...  a run of the pushdown automaton in FILE

The exit status is 1 for bad input, a conflict or an ambiguity, and 2 for bad usage or
an unreadable file.

  --engine NAME    check, table, parse, automaton: descent, ll1, peg, slr1, lalr1, lr1,
                   simple_precedence, weak_precedence or operator_precedence. The default is the
                   first of descent, lalr1 and lr1 that takes the grammar
  --text TEXT      parse: the input itself
  --recover        parse: the tree even of input with errors, as it is mended
  --trace          parse: every step of the parser
  --attributes     parse: the tree with the values of its attributes
  --all            parse: the number of trees, and the first --count; for any context-free grammar
  --dot            parse: trees for Graphviz
  --count N        generate, parse --all: how many (10)
  --seed N         generate: which sentences (0)
  --null           generate: end each sentence with NUL instead of a line end
  --max-length N   generate (40), ambiguity (12): in tokens
  --max-depth N    parse: how deeply the input may nest (1024)
  --max-errors N   parse: how many errors to list (100)
  --max-steps N    ambiguity (20000000), simulate (1000000): when to give up
  --yacc           read FILE as a yacc file, whatever its name
  --abnf           read FILE as ABNF, whatever its name
  --start RULE     for ABNF: take this rule and those that it uses, not all from the first
)";

struct command {
  std::string_view name;
  std::string_view options;  // each with a blank after it
  bool takes_more_operands;
  int (*on_grammar)(const job&, grammar);
  int (*on_text)(const job&) = nullptr;
};

constexpr command commands[] = {
    {"check", "--engine ", false, check},
    {"sets", "", false, [](const job& given, grammar g) { return given.print(rz::sets_text(g)); }},
    {"table", "--engine ", false,
     [](const job& given, grammar g) { return given.print(rz::table_text(g, given.engine(g))); }},
    {"parse",
     "--engine --text --trace --attributes --all --dot --count --max-depth --max-errors --recover ",
     true, parse},
    {"generate", "--count --seed --null --max-length ", false, generate},
    {"transform", "", true, transform},
    {"cpp", "", false, [](const job&, grammar g) { return example::print(rz::to_cpp(g)); }},
    {"dfa", "", false, [](const job& given, grammar g) { return given.print(rz::dfa_dot(g)); }},
    {"automaton", "--engine ", false,
     [](const job& given, grammar g) {
       const rz::engine_kind engine = given.engine(g);
       const bool is_default =
           engine == rz::engine_kind::descent && !given.arguments.has("--engine");
       return given.print(rz::lr_automaton_dot(g, is_default ? rz::engine_kind::lalr1 : engine));
     }},
    {"diagram", "", false,
     [](const job& given, grammar g) { return given.print(rz::railroad_svg(g)); }},
    {"report", "", false,
     [](const job& given, grammar g) {
       const std::string name = given.file().substr(given.file().rfind('/') + 1);
       return given.print(rz::report_html(g, name == "-" ? "Grammar" : name));
     }},
    {"ambiguity", "--max-length --max-steps ", false, ambiguity},
    {"chomsky", "", false, nullptr, chomsky},
    {"pda", "", false, pushdown},
    {"simulate", "--max-steps ", true, nullptr, simulate},
};

// Empty if nothing is wrong.
std::string problem_with(const example::command_line& arguments, const command& chosen) {
  const std::string& name = arguments.operands[0];
  const bool has_scanner = arguments.operands.size() > 2 && names_scanner({arguments, {}});
  if (arguments.operands.size() < 2 ||
      (arguments.operands.size() > (has_scanner ? 3 : 2) && !chosen.takes_more_operands))
    return name + " takes one file";
  if (arguments.has("--abnf") && arguments.has("--yacc")) return "--abnf does not go with --yacc";
  if (arguments.has("--start") && !job{arguments, {}}.is_abnf()) return "--start is for ABNF";
  for (const auto& [option, value] : arguments.options) {
    if (option != "--encoding" && option != "--yacc" && option != "--abnf" && option != "--start" &&
        chosen.options.find(option + " ") == std::string_view::npos)
      return name + " does not take " + option;
    if (option == "--engine" && value == "glr")
      return "glr runs only in C++; parse --all gives every reading of a text";
    if (option == "--engine" && !rz::engine_named(value)) return "unknown engine " + value;
    if ((option == "--count" || option == "--seed" || option.starts_with("--max-")) &&
        !job::to_number(value))
      return option + " needs a whole number";
  }
  return name == "parse" ? problem_with_parse(arguments, has_scanner) : "";
}

}  // namespace

int main(int argc, char** argv) {
  const example::command_line arguments(
      argc, argv, usage,
      {"--trace", "--attributes", "--all", "--dot", "--null", "--recover", "--yacc", "--abnf"},
      {"--engine", "--start", "--text", "--count", "--seed", "--max-length", "--max-steps",
       "--max-depth", "--max-errors"});
  if (arguments.status) return *arguments.status;
  if (arguments.operands.empty()) return arguments.refuse("give a command and a file");
  const command* const chosen = std::ranges::find(commands, arguments.operands[0], &command::name);
  if (chosen == std::end(commands))
    return arguments.refuse("unknown command " + arguments.operands[0]);
  if (const std::string problem = problem_with(arguments, *chosen); !problem.empty())
    return arguments.refuse(problem);

  auto source = arguments.read(arguments.operands[1]);
  if (!source) return example::report(arguments.operands[1], source.error());
  job given{arguments, std::move(source).value()};
  if (names_scanner(given)) {
    auto scanner = arguments.read(arguments.operands[2]);
    if (!scanner) return example::report(arguments.operands[2], scanner.error());
    // To `parse`, a file that cannot be flex's is the input.
    if (chosen->name != "parse" || scanner.value().find("%%") != std::string::npos)
      given.scanner = std::move(scanner).value();
  }
  if (chosen->on_text != nullptr) return chosen->on_text(given);
  if (given.is_yacc() && chosen->name == "cpp") return print_port(given);
  if (given.scanner) {
    const std::optional<rz::yacc_port> ported = port(given, false);
    return ported ? chosen->on_grammar(given,
                                       chosen->name == "parse" ? ported->settled : ported->grammar)
                  : example::bad_input;
  }
  const auto loaded = load(given);
  return loaded ? chosen->on_grammar(given, loaded.value()) : given.fail(loaded.error());
}
