#include "tagged_json.hpp"
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <iterator>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace toml {
namespace {

std::string padded(unsigned number, std::size_t width = 2) {
  const std::string digits = std::to_string(number);
  return std::string(width - digits.size(), '0') + digits;
}

// The shortest text that reads back as the same double.
std::string spell(double real) {
  if (std::isnan(real)) return "nan";
  char buffer[32];
  return {buffer, std::to_chars(buffer, std::end(buffer), real).ptr};
}

std::string spell(local_date date) {
  return padded(date.year, 4) + '-' + padded(date.month) + '-' + padded(date.day);
}

std::string spell(local_time time) {
  std::string text = padded(time.hour) + ':' + padded(time.minute) + ':' + padded(time.second);
  if (time.nanosecond == 0) return text;
  text += '.' + padded(time.nanosecond, 9);
  return text.erase(text.find_last_not_of('0') + 1);
}

std::string spell(local_date_time both) { return spell(both.date) + 'T' + spell(both.time); }

std::string spell(offset_date_time moment) {
  if (moment.minutes_east == 0) return spell(moment.local) + 'Z';
  const auto minutes = static_cast<unsigned>(std::abs(moment.minutes_east));
  return spell(moment.local) + (moment.minutes_east < 0 ? '-' : '+') + padded(minutes / 60) + ':' +
         padded(minutes % 60);
}

// Keeps a stack of its own, as a dotted key nests tables to any depth.
class printer {
 public:
  std::string print(const table& root) && {
    (*this)(&root);
    while (!open_.empty()) advance();
    return std::move(out_);
  }

  void operator()(bool truth) { tagged("bool", truth ? "true" : "false"); }
  void operator()(std::int64_t integer) { tagged("integer", std::to_string(integer)); }
  void operator()(double real) { tagged("float", spell(real)); }
  void operator()(std::string_view text) { tagged("string", text); }
  void operator()(offset_date_time moment) { tagged("datetime", spell(moment)); }
  void operator()(local_date_time both) { tagged("datetime-local", spell(both)); }
  void operator()(local_date date) { tagged("date-local", spell(date)); }
  void operator()(local_time time) { tagged("time-local", spell(time)); }

  void operator()(const array* list) {
    out_ += '[';
    open_.push_back({.list = list, .size = list->items.size()});
  }

  void operator()(const table* pairs) {
    out_ += '{';
    open_.push_back({.pairs = pairs, .size = pairs->entries().size()});
  }

 private:
  struct container {
    const array* list = nullptr;
    const table* pairs = nullptr;
    std::size_t size = 0;
    std::size_t printed = 0;
  };

  // Prints the next member of the innermost container, or closes it.
  void advance() {
    container& inner = open_.back();
    if (inner.printed == inner.size) {
      out_ += inner.list != nullptr ? ']' : '}';
      open_.pop_back();
      return;
    }
    const std::size_t next = inner.printed++;
    if (next != 0) out_ += ',';
    if (inner.list != nullptr) return std::visit(*this, inner.list->items[next]);
    const entry& pair = inner.pairs->entries()[next];
    quoted(pair.key);
    out_ += ':';
    std::visit(*this, pair.content);
  }

  void tagged(std::string_view type, std::string_view text) {
    out_.append(R"({"type":")").append(type).append(R"(","value":)");
    quoted(text);
    out_ += '}';
  }

  void quoted(std::string_view text) {
    constexpr std::string_view characters = "\"\\\b\f\n\r\t", letters = "\"\\bfnrt";
    constexpr std::string_view digits = "0123456789abcdef";
    out_ += '"';
    for (const char character : text) {
      const auto byte = static_cast<unsigned char>(character);
      if (byte >= 0x20 && byte != 0x7F && byte != '"' && byte != '\\')
        out_ += character;
      else if (const std::size_t found = characters.find(character); found != characters.npos)
        out_ += {'\\', letters[found]};
      else
        out_ += {'\\', 'u', '0', '0', digits[byte / 16U], digits[byte % 16U]};
    }
    out_ += '"';
  }

  std::string out_;
  std::vector<container> open_;
};

}  // namespace

std::string to_tagged_json(const table& root) { return printer().print(root); }

}  // namespace toml
