#pragma once

#include <string>
#include "../json/grammar.hpp"
#include "workload.hpp"

namespace late_error {

template <class Engine>
struct contenders {
  static bench::outcome valid(std::string_view text) {
    return {razbor::match<json::grammar, Engine>(text).has_value()};
  }

  // The error names the bracket that is left open.
  static bench::outcome cut(std::string_view text) {
    text = text.substr(0, text.find_last_of("]}"));
    const razbor::result<void> parsed = razbor::match<json::grammar, Engine>(text);
    return {!parsed && parsed.error().incomplete() && parsed.error().opened_at};
  }

  // Takes in the first byte of the padding.
  static bench::outcome stray(std::string_view text) {
    const razbor::result<void> parsed =
        razbor::match<json::grammar, Engine>({text.data(), text.size() + 1});
    return {!parsed && parsed.error().offset == text.size()};
  }

  explicit contenders(const std::string& engine) {
    [[maybe_unused]] const bench::add all[] = {
        bench::add{bench::contender{.name = engine + ", valid", .parse = valid}},
        bench::add{bench::contender{.name = engine + ", cut short", .parse = cut}},
        bench::add{bench::contender{.name = engine + ", stray byte", .parse = stray}}};
  }
};

}  // namespace late_error
