// The syntax tree of a Lua chunk. Names are views into the source.
//
// Members are in the order of the source, so that the values of a rule initialise its node. Only a
// chain of left-associative operators makes the tree deeper than the parser's limit on nesting.
#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace lua::ast {

using name = std::string_view;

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
  std::string bytes;
};
struct variable {
  ast::name name;
};
struct function;
struct table;
struct unary;
struct binary;
struct parenthesised;
struct suffixed;

using expression_form = std::variant<nil, vararg, boolean, integer, real, string, variable,
                                     function, table, unary, binary, parenthesised, suffixed>;

template <class Form, class Variant>
inline constexpr bool is_alternative = false;
template <class Form, class... Forms>
inline constexpr bool is_alternative<Form, std::variant<Forms...>> =
    (std::same_as<Form, Forms> || ...);

class expression {
 public:
  template <class Form>
    requires is_alternative<Form, expression_form>
  expression(Form form);  // NOLINT(google-explicit-constructor): each form is an expression
  expression(expression&&) noexcept;
  expression& operator=(expression&&) noexcept;
  ~expression();

  const expression_form& form() const;
  expression_form& form();

 private:
  struct node;
  std::unique_ptr<node> node_;
};

struct statement;

struct return_statement {
  std::vector<expression> values;
};

struct block {
  std::vector<statement> statements;
  std::optional<return_statement> last;
};

struct parameter_list {
  std::vector<name> names;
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
  std::vector<field> fields;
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
  ast::name name;
};

struct subscript {
  expression key;
};

struct call {
  std::optional<name> method;
  std::vector<expression> arguments;
};

using suffix = std::variant<member, subscript, call>;

// `head.a[b](c)`, with at least one suffix.
struct suffixed {
  expression head;
  std::vector<suffix> suffixes;
};

struct empty_statement {};
struct break_statement {};

struct goto_statement {
  name target;
};

struct label {
  ast::name name;
};

struct assignment {
  std::vector<expression> targets;
  std::vector<expression> values;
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
  std::vector<branch> branches;
  std::optional<block> otherwise;
};

struct numeric_range {
  expression first;
  expression last;
  std::optional<expression> step;
};

struct numeric_for {
  name counter;
  numeric_range range;
  block body;
};

struct generic_for {
  std::vector<name> names;
  std::vector<expression> iterators;
  block body;
};

struct function_statement {
  std::vector<name> path;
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
  ast::attribute attribute = attribute::none;
};

struct local_statement {
  std::vector<local_name> names;
  std::vector<expression> values;
};

struct statement {
  std::variant<empty_statement, break_statement, goto_statement, label, assignment, call_statement,
               do_statement, while_statement, repeat_statement, if_statement, numeric_for,
               generic_for, function_statement, local_function, local_statement>
      form;
};

struct expression::node {
  expression_form form;
};

template <class Form>
  requires is_alternative<Form, expression_form>
expression::expression(Form form) : node_(new node{std::move(form)}) {}

inline expression::expression(expression&&) noexcept = default;
inline expression& expression::operator=(expression&&) noexcept = default;

// A loop, or the left operands of a long sum would overflow the stack.
inline expression::~expression() {
  while (node_ && std::holds_alternative<binary>(node_->form))
    node_ = std::move(std::get<binary>(node_->form).left.node_);
}

inline const expression_form& expression::form() const { return node_->form; }
inline expression_form& expression::form() { return node_->form; }

}  // namespace lua::ast
