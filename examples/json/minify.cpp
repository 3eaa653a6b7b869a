// From a document back to text.
#include <razbor/unquote.hpp>
#include <charconv>
#include <concepts>
#include <cstdint>
#include <iterator>
#include <string>
#include <string_view>
#include <variant>
#include "value.hpp"

namespace json {
namespace {

struct printer {
  std::string out;

  void operator()(const value& any) { std::visit(*this, any.data); }
  void operator()(std::nullptr_t) { out += "null"; }
  void operator()(bool truth) { out += truth ? "true" : "false"; }
  void operator()(std::integral auto integer) { out += std::to_string(integer); }
  void operator()(const verbatim_number& number) { out += number.text; }
  void operator()(const array& items) { list('[', items, ']'); }
  void operator()(const object& members) { list('{', members, '}'); }

  void operator()(const member& pair) {
    (*this)(pair.key);
    out += ':';
    (*this)(pair.content);
  }

  // The shortest text that reads back as the same double, and not as an integer.
  void operator()(double real) {
    char buffer[32];
    const std::string_view digits(buffer, std::to_chars(buffer, std::end(buffer), real).ptr);
    out += digits;
    if (digits.find_first_of(".e") == std::string_view::npos) out += ".0";
  }

  void operator()(const std::string& text) {
    const auto byte = [&](std::size_t i) -> unsigned {
      return static_cast<unsigned char>(text[i]);
    };
    out += '"';
    for (std::size_t i = 0; i != text.size(); ++i) {
      if (byte(i) == 0xED && byte(i + 1) >= 0xA0) {  // a lone surrogate
        escape(0xD000 | (byte(i + 1) & 0x3F) << 6 | (byte(i + 2) & 0x3F));
        i += 2;
      } else if (byte(i) >= 0x20 && text[i] != '"' && text[i] != '\\') {
        out += text[i];
      } else if (const auto found = razbor::json_escapes.meanings.find(text[i]);
                 found != std::string::npos) {
        out += {'\\', razbor::json_escapes.letters[found]};
      } else {
        escape(byte(i));
      }
    }
    out += '"';
  }

  void escape(unsigned unit) {
    out += "\\u";
    for (int shift = 12; shift >= 0; shift -= 4) out += "0123456789abcdef"[unit >> shift & 0xF];
  }

  void list(char open, const auto& items, char close) {
    out += open;
    for (const auto& item : items) {
      if (&item != items.data()) out += ',';
      (*this)(item);
    }
    out += close;
  }
};

}  // namespace

std::string minify(const value& document) {
  printer print;
  print(document);
  return std::move(print.out);
}

}  // namespace json
