// The tree keeps the parentheses and semicolons of its source, so none has to be worked out here.
#include "print.hpp"
#include <charconv>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <string_view>
#include <vector>

namespace lua {
namespace {

// In the order of their enumerations.
constexpr std::string_view unary_symbols[] = {"-", "not ", "#", "~"};
constexpr std::string_view binary_symbols[] = {
    "or", "and", "<",  ">", "<=", ">=", "~=", "==", "|", "~", "&",
    "<<", ">>",  "..", "+", "-",  "*",  "/",  "//", "%", "^"};
constexpr std::string_view attribute_texts[] = {"", " <const>", " <close>"};

class printer {
 public:
  std::string chunk(const ast::block& body) && {
    lines(body);
    if (!text_.empty()) text_.erase(0, 1).push_back('\n');
    return std::move(text_);
  }

 private:
  template <class... Parts>
  void write(const Parts&... parts) {
    (print(parts), ...);
  }

  template <class Item>
  void join(ast::list<Item> items, std::string_view separator) {
    for (const Item& item : items) write(&item == items.data() ? "" : separator, item);
  }

  template <class Number, class... Format>
  std::string_view digits(Number value, Format... format) {
    return {digits_, std::to_chars(digits_, std::end(digits_), value, format...).ptr};
  }

  void new_line() { text_.append("\n").append(2 * depth_, ' '); }

  void lines(const ast::block& body) {
    for (const ast::statement& each : body.statements) {
      const bool stays_on_line =
          std::holds_alternative<ast::empty_statement>(each) && &each != body.statements.data();
      if (!stays_on_line) new_line();
      write(each);
    }
    if (!body.last) return;
    new_line();
    write(body.last->values.empty() ? "return" : "return ", body.last->values);
  }

  void print(std::string_view text) { text_ += text; }

  template <class Item>
  void print(ast::list<Item> items) {
    join(items, ", ");
  }

  template <class... Forms>
  void print(const std::variant<Forms...>& node) {
    std::visit([this](const auto& form) { this->print(form); }, node);
  }

  template <class Node>
    requires std::is_class_v<Node>
  void print(const Node* node) {
    print(*node);
  }

  // Ends where the word that closes the block goes.
  void print(const ast::block& body) {
    ++depth_;
    lines(body);
    --depth_;
    new_line();
  }

  static const ast::expression* left_of(const ast::expression& node) {
    return std::visit(
        [](const auto& form) -> const ast::expression* {
          if constexpr (requires { form->left; }) return &form->left;
          return nullptr;
        },
        node);
  }

  // Left operands nest without limit, so they are walked by a loop. A node that has one prints only
  // what follows it.
  void print(const ast::expression& node) {
    const std::size_t outer = chain_.size();
    for (const ast::expression* link = &node; link != nullptr; link = left_of(*link))
      chain_.push_back(link);
    for (; chain_.size() != outer; chain_.pop_back())
      std::visit([this](const auto& form) { this->print(form); }, *chain_.back());
  }

  void print(const ast::nil&) { write("nil"); }
  void print(const ast::vararg&) { write("..."); }
  void print(const ast::boolean& node) { write(node.value ? "true" : "false"); }
  void print(const ast::variable& node) { write(node.name); }
  void print(const ast::parenthesised& node) { write("(", node.inner, ")"); }
  void print(const ast::function& node) { write("function"), definition(node); }
  void print(const ast::table& node) { write("{", node.fields, "}"); }

  // A minus sign would be an operator, so a numeral that has wrapped around must do so again.
  void print(const ast::integer& node) {
    if (node.value >= 0) return write(digits(node.value));
    write("0x", digits(static_cast<std::uint64_t>(node.value), 16));
  }

  void print(const ast::real& node) {
    const std::string_view text = std::isinf(node.value) ? "1e999" : digits(node.value);
    write(text, text.find_first_of(".e") == std::string_view::npos ? ".0" : "");
  }

  void print(const ast::string& node) {
    constexpr std::string_view special = "\a\b\f\n\r\t\v\\\"";
    constexpr std::string_view letters = "abfnrtv\\\"";
    text_ += '"';
    for (const char byte : node.bytes) {
      const unsigned code = static_cast<unsigned char>(byte);
      if (const std::size_t found = special.find(byte); found != std::string_view::npos)
        write("\\", letters.substr(found, 1));
      else if (code < 0x20 || code == 0x7F)
        write(code < 0x10 ? "\\x0" : "\\x", digits(code, 16));
      else
        text_ += byte;
    }
    text_ += '"';
  }

  void print(const ast::unary& node) {
    const bool would_open_comment =
        node.operation == ast::unary_operator::negate && text_.ends_with('-');
    write(would_open_comment ? " " : "", unary_symbols[static_cast<std::size_t>(node.operation)],
          node.operand);
  }

  void print(const ast::binary& node) {
    write(" ", binary_symbols[static_cast<std::size_t>(node.operation)], " ", node.right);
  }

  void print(const ast::field& node) {
    if (const auto* const name = std::get_if<ast::name>(&node.key)) write(*name, " = ");
    if (const auto* const key = std::get_if<ast::expression>(&node.key)) write("[", *key, "] = ");
    write(node.value);
  }

  void print(const ast::member& node) { write(".", node.name); }
  void print(const ast::subscript& node) { write("[", node.key, "]"); }

  void print(const ast::call& node) {
    if (node.method) write(":", *node.method);
    write("(", node.arguments, ")");
  }

  void definition(const ast::function& node) {
    write("(", node.parameters.names);
    if (node.parameters.is_variadic) write(node.parameters.names.empty() ? "..." : ", ...");
    write(")", node.body, "end");
  }

  void print(const ast::empty_statement&) { write(";"); }
  void print(const ast::break_statement&) { write("break"); }
  void print(const ast::goto_statement& node) { write("goto ", node.target); }
  void print(const ast::label& node) { write("::", node.name, "::"); }
  void print(const ast::assignment& node) {
    write(node.target, node.more_targets.empty() ? "" : ", ", node.more_targets, " = ",
          node.values);
  }

  void print(const ast::call_statement& node) { write(node.call); }
  void print(const ast::do_statement& node) { write("do", node.body, "end"); }
  void print(const ast::branch& node) { write(node.condition, " then", node.body); }

  void print(const ast::while_statement& node) {
    write("while ", node.condition, " do", node.body, "end");
  }

  void print(const ast::repeat_statement& node) {
    write("repeat", node.body, "until ", node.condition);
  }

  void print(const ast::if_statement& node) {
    write("if ");
    join(node.branches, "elseif ");
    if (node.otherwise) write("else", *node.otherwise);
    write("end");
  }

  void print(const ast::numeric_for& node) {
    write("for ", node.counter, " = ", node.first, ", ", node.last);
    if (node.step) write(", ", *node.step);
    write(" do", node.body, "end");
  }

  void print(const ast::generic_for& node) {
    write("for ", node.names, " in ", node.iterators, " do", node.body, "end");
  }

  void print(const ast::function_statement& node) {
    write("function ");
    join(node.path, ".");
    if (node.method) write(":", *node.method);
    definition(node.definition);
  }

  void print(const ast::local_function& node) {
    write("local function ", node.name);
    definition(node.definition);
  }

  void print(const ast::local_name& node) {
    write(node.name, attribute_texts[static_cast<std::size_t>(node.attribute)]);
  }

  void print(const ast::local_statement& node) {
    write("local ", node.names, node.values.empty() ? "" : " = ", node.values);
  }

  std::string text_;
  std::vector<const ast::expression*> chain_;
  std::size_t depth_ = 0;
  char digits_[32] = {};
};

}  // namespace

std::string to_source(const ast::block& chunk) { return printer().chunk(chunk); }

}  // namespace lua
