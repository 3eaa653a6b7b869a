// Each form of an assignment as one line of text.
#pragma once

#include <charconv>
#include <concepts>
#include <iterator>
#include <string>
#include <string_view>
#include <variant>
#include <vector>
#include "postfix.hpp"
#include "target.hpp"
#include "three_address.hpp"
#include "tree.hpp"

namespace translator {

// The shortest text that reads back as `number`.
inline std::string digits_of(const value& number) {
  char digits[32];
  const auto convert = [&](auto held) { return std::to_chars(digits, std::end(digits), held).ptr; };
  return {digits, std::visit(convert, number)};
}

inline std::string text_of(const operand& place) {
  if (const auto* const named = std::get_if<variable>(&place))
    return "id" + std::to_string(named->index + 1);
  if (const auto* const held = std::get_if<temporary>(&place))
    return 't' + std::to_string(held->number);
  if (const auto* const held = std::get_if<machine_register>(&place))
    return 'R' + std::to_string(held->number);
  const value& constant = std::get<value>(place);
  std::string text = digits_of(constant);
  if (type_of(constant) == type::real && text.find_first_of(".e") == std::string::npos)
    text += ".0";
  return text;
}

inline std::string text_of(const step& action) {
  constexpr const char* signs[] = {"", "neg", "inttoreal", "+", "-", "*", "/"};
  return signs[static_cast<std::size_t>(action.what)];
}

inline std::string text_of(store) { return "="; }

inline std::string text_of(const tree& source) {
  std::string text = "(= " + text_of(source.target);
  const node* const closing = nullptr;
  for (std::vector<const node*> pending{closing, &source.nodes.back()}; !pending.empty();) {
    const node* const next = pending.back();
    pending.pop_back();
    if (next == closing) {
      text += ')';
    } else if (next->is_leaf()) {
      text.append(" ").append(text_of(next->leaf));
    } else {
      text.append(" (").append(text_of(next->action));
      pending.push_back(closing);
      if (is_binary(next->action.what)) pending.push_back(&source.nodes[next->right]);
      pending.push_back(&source.nodes[next->left]);
    }
  }
  return text;
}

template <std::same_as<postfix::value_type> Item>
std::string text_of(const Item& item) {
  return std::visit([](const auto& held) { return text_of(held); }, item);
}

inline std::string text_of(const quadruple& line) {
  const std::string start = text_of(line.result) + " = ";
  if (line.action.what == operation::copy) return start + text_of(line.left);
  if (!is_binary(line.action.what))
    return start + text_of(line.action) + "(" + text_of(line.left) + ")";
  return start + text_of(line.left) + " " + text_of(line.action) + " " + text_of(line.right);
}

inline std::string text_of(const instruction& line) {
  constexpr const char* mnemonics[] = {"MOV", "NEG", "CVT", "ADD", "SUB", "MUL", "DIV"};
  return std::string(mnemonics[static_cast<std::size_t>(line.action.what)]) +
         (line.action.result == type::real ? "F " : " ") + text_of(line.destination) +
         (std::holds_alternative<value>(line.source) ? ", #" : ", ") + text_of(line.source);
}

template <class Item>
std::string text_of(const std::vector<Item>& items, std::string_view separator = "; ") {
  std::string text;
  for (const Item& item : items) text.append(text.empty() ? "" : separator).append(text_of(item));
  return text;
}

inline std::string text_of(const postfix& items) { return text_of(items, " "); }

}  // namespace translator
