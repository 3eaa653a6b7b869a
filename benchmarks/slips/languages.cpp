#include "languages.hpp"
#include "../../examples/lua/grammar.hpp"
#include "../../examples/toml/grammar.hpp"
#include "python.hpp"

std::vector<slips::language> slips::languages() {
  using razbor::any_grammar;
  using enum razbor::engine_kind;
  return {{"Lua", ".lua", any_grammar::of<lua::grammar>(), {lalr1}, false},
          {"TOML", ".toml", any_grammar::of<toml::syntax::grammar>(), {descent, lalr1}, false},
          {"Python", ".py", any_grammar::of<python::grammar>(), {descent, lalr1}, true}};
}
