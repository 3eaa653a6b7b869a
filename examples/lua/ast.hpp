// The syntax tree of a Lua chunk. Its nodes are in a razbor::arena, and names and most strings are
// views into the source.
//
// Members are in the order of the source, so that the values of a rule initialise its node. Only a
// chain of suffixes or left-associative operators makes the tree deeper than the parser's limit on
// nesting.
#pragma once

#include <razbor/razbor.hpp>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <variant>

namespace lua::ast {

using name = std::string_view;

template <class Item>
using list = std::span<const Item>;

struct nil {};
struct vararg {};
struct boolean {
  bool value;
};
struct integer {
  std::int64_t value;
};
struct real {
  double value;
};
struct string {
  std::string_view bytes;
};
struct variable {
  ast::name name;
};
struct function;
struct table;
struct unary;
struct binary;
struct parenthesised;
struct member;
struct subscript;
struct call;

using expression = std::variant<nil, vararg, boolean, integer, real, const string*, const variable*,
                                const function*, const table*, const unary*, const binary*,
                                const parenthesised*, const member*, const subscript*, const call*>;

struct empty_statement {};
struct break_statement {};
struct goto_statement;
struct label;
struct assignment;
struct call_statement;
struct do_statement;
struct while_statement;
struct repeat_statement;
struct if_statement;
struct numeric_for;
struct generic_for;
struct function_statement;
struct local_function;
struct local_statement;

using statement =
    std::variant<empty_statement, break_statement, const goto_statement*, const label*,
                 const assignment*, const call_statement*, const do_statement*,
                 const while_statement*, const repeat_statement*, const if_statement*,
                 const numeric_for*, const generic_for*, const function_statement*,
                 const local_function*, const local_statement*>;

struct return_statement {
  list<expression> values;
};

struct block {
  list<statement> statements;
  std::optional<return_statement> last;
};

struct parameter_list {
  list<name> names;
  bool is_variadic = false;
};

struct function {
  parameter_list parameters;
  block body;
};

// Nothing for `value`, a name for `name = value`, an expression for `[key] = value`.
using field_key = std::variant<std::monostate, name, expression>;

struct field {
  field_key key;
  expression value;
};

struct table {
  list<field> fields;
};

enum class unary_operator : unsigned char { negate, logical_not, length, bitwise_not };

struct unary {
  unary_operator operation;
  expression operand;
};

enum class binary_operator : unsigned char {
  logical_or,
  logical_and,
  less,
  greater,
  less_or_equal,
  greater_or_equal,
  not_equal,
  equal,
  bitwise_or,
  bitwise_xor,
  bitwise_and,
  shift_left,
  shift_right,
  concatenate,
  add,
  subtract,
  multiply,
  divide,
  floor_divide,
  modulo,
  power,
};

struct binary {
  expression left;
  binary_operator operation;
  expression right;
};

// Kept, because parentheses cut a call or `...` down to one value.
struct parenthesised {
  expression inner;
};

struct member {
  expression left;
  ast::name name;
};

struct subscript {
  expression left;
  expression key;
};

struct call {
  expression left;
  std::optional<name> method;
  list<expression> arguments;
};

struct goto_statement {
  name target;
};

struct label {
  ast::name name;
};

struct assignment {
  expression target;
  list<expression> more_targets;
  list<expression> values;
};

struct call_statement {
  expression call;
};

struct do_statement {
  block body;
};

struct while_statement {
  expression condition;
  block body;
};

struct repeat_statement {
  block body;
  expression condition;
};

struct branch {
  expression condition;
  block body;
};

struct if_statement {
  list<branch> branches;
  std::optional<block> otherwise;
};

struct numeric_for {
  name counter;
  expression first;
  expression last;
  std::optional<expression> step;
  block body;
};

struct generic_for {
  list<name> names;
  list<expression> iterators;
  block body;
};

struct function_statement {
  list<name> path;
  std::optional<name> method;
  function definition;
};

struct local_function {
  ast::name name;
  function definition;
};

enum class attribute : unsigned char { none, constant, to_be_closed };

struct local_name {
  ast::name name;
  razbor::span attribute_place = {};
  ast::attribute attribute = attribute::none;
};

struct local_statement {
  list<local_name> names;
  list<expression> values;
};

}  // namespace lua::ast
