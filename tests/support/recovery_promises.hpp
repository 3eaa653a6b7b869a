// What recovery promises of any input at all.
#pragma once

#include <razbor/recovery.hpp>
#include <support/outcome.hpp>
#include <algorithm>
#include <string>
#include <string_view>

namespace testing {

// A line "LINE:COLUMN: message" for each error.
inline std::string reports(razbor::error_list errors) {
  std::string text;
  for (const razbor::error& each : errors)
    text += (text.empty() ? "" : "\n") + show(each.line) + ':' + show(each.column) + ": " +
            each.message();
  return text;
}

struct leaves {
  explicit leaves(const razbor::tree& parsed) { parsed.root().walk(*this); }

  static void enter(razbor::tree_node) {}
  static void leave(razbor::tree_node) {}
  void skipped(razbor::tree_node node) { spelling += node.text(); }
  void token(razbor::tree_node node) {
    spelling += node.text();
    const std::string_view made_up = node.is_literal()         ? node.name()
                                     : node.name() == "number" ? "0"
                                     : node.name() == "string" ? "\"\""
                                                               : "a";
    // A string may have lost a quote.
    (mended += node.text().empty() || node.name() == "string" ? made_up : node.text()) += ' ';
  }

  std::string spelling;
  std::string mended;  // the tokens with a blank after each, those that recovery made up included
};

struct recovering_parser {
  razbor::result<void> (*plain)(std::string_view, const razbor::options&);
  razbor::result<razbor::tree> (*recover)(std::string_view, const razbor::options&);
  bool is_free_form;  // blanks between tokens mean nothing

  // Empty if it keeps them all.
  std::string broken_promise(std::string_view text, const razbor::options& limits = {}) const {
    const razbor::result<razbor::tree> parsed = recover(text, limits);
    const razbor::error_list errors = parsed.errors();
    if (static_cast<bool>(plain(text, limits)) != errors.empty()) return "the verdict differs";
    if (errors.size() > limits.max_errors) return "too many errors";
    if (!std::ranges::is_sorted(errors, {}, &razbor::error::offset)) return "errors out of order";
    for (const razbor::error& each : errors) {
      if (each.offset > text.size() || each.length > text.size() - each.offset)
        return "an error lies outside the input";
      const razbor::location place = razbor::locate(text, each.offset);
      if (place.line != each.line || place.column != each.column) return "a wrong line or column";
      if (std::ranges::any_of(razbor::render(each, text, "file"),
                              [](char c) { return c != '\n' && c >= 0 && c < ' '; }))
        return "a control character is printed";
    }
    if (!parsed.has_value()) {
      const bool at_limit =
          errors[errors.size() - 1].message().find("max_errors") != std::string::npos ||
          std::ranges::count(errors, razbor::error_kind::too_deep, &razbor::error::kind) != 0;
      return at_limit ? "" : "no tree, after\n" + reports(errors);
    }
    const leaves found(parsed.value());
    if (found.spelling != text) return "the leaves spell " + found.spelling;
    if (is_free_form && !plain(found.mended, limits)) return "not valid: " + found.mended;
    return "";
  }
};

template <const auto& Grammar, class Engine, class Strategy = razbor::repair>
constexpr recovering_parser recovering_parser_for(bool is_free_form = true) {
  return {razbor::match<Grammar, Engine>,
          razbor::parse_tree<Grammar, razbor::recovering<Engine, Strategy>>, is_free_form};
}

}  // namespace testing
