// Works out what the C action of a flex rule does: which token it returns, and how it changes the
// start condition. Whatever else it finds is a doubt, which the user gets to see.
#pragma once

#include <razbor/text/flex/flex_file.hpp>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace razbor::detail::flex {

enum class outcome : unsigned char {
  skips,
  gives_symbol,
  gives_first_byte,
  is_error,  // a token that the grammar does not have, or a report
  ends_input,
  unknown,
};

struct action_meaning {
  outcome does = outcome::skips;
  yacc::symbol_number symbol = unlimited;
  mode_change change = mode_change::none;
  size_t target_mode = 0;
  std::vector<std::string> doubts;  // each may change the language
  bool has_other_code = false;
};

// A character literal is one byte here, and no code point.
inline std::string byte_of_character(const std::string& value) {
  if (value.size() == 1) return value;
  return {static_cast<char>(decode_utf8(value.data(), value.data() + value.size()).code)};
}

class action_reader {
 public:
  action_reader(const file& scanner, const yacc::file& parser)
      : scanner_(scanner), parser_(parser) {
    for (yacc::symbol_number s = 0; s != parser.symbols.size(); ++s)
      if (const yacc::symbol& each = parser.symbols[s];
          each.is_token && each.is_named() && each.name() != error_name)
        names_.emplace(each.name(), s);
      else if (each.first_mention.kind == yacc::lexeme_kind::character)
        characters_.emplace(byte_of_character(each.name())[0], s);
  }

  yacc::symbol_number symbol_of_byte(char c) const {
    const auto found = characters_.find(c);
    return found != characters_.end() ? found->second : unlimited;
  }

  action_meaning read(std::string_view code) const {
    const word_list words = words_of(code);
    action_meaning made;
    std::vector<result_value> results;
    bool surely_returns = false;
    size_t changes = 0;
    for (const statement& each : statements_of(words)) {
      if (each.words[0] == "return") {
        results.push_back(read_result(each.words));
        surely_returns = surely_returns || !each.is_conditional;
      } else if (read_change(each.words, made)) {
        if (each.is_conditional || ++changes == 2)
          doubt(made,
                "its last change of the start condition is taken as its only one, and as certain");
      } else if (each.words[0] != "continue" && each.words[0] != "break") {
        made.has_other_code = true;
      }
    }
    if (results.empty())
      read_hidden_result(words, results, made);
    else if (!surely_returns && results.size() == 1)
      doubt(made, "it is taken to return always");
    settle(results, made);
    find_obstacles(words, made);
    return made;
  }

 private:
  struct statement {
    word_list words;
    bool is_conditional;
  };

  struct result_value {
    outcome does;
    yacc::symbol_number symbol;
    bool is_exact;
  };

  static void doubt(action_meaning& made, const std::string& text) {
    if (std::ranges::find(made.doubts, text) == made.doubts.end()) made.doubts.push_back(text);
  }

  static bool is_control(std::string_view name) {
    return name == "if" || name == "while" || name == "for" || name == "switch" || name == "else" ||
           name == "case" || name == "default" || name == "catch";
  }

  // The head of a control statement counts as a statement too.
  static std::vector<statement> statements_of(const word_list& words) {
    std::vector<statement> found;
    std::vector<bool> blocks{false};  // whether each is conditional
    bool is_governed = false;
    for (size_t i = 0; i != words.size();) {
      const std::string_view first = words[i++];
      if (first == "{") blocks.push_back(is_governed || blocks.back());
      if (first == "}" && blocks.size() != 1) blocks.pop_back();
      if (first != "{" && first != "}" && first != ";" && first != "do") {
        found.push_back({{first}, is_governed || blocks.back()});
        const std::string_view last = !is_control(first)                      ? ";"
                                      : first == "case" || first == "default" ? ":"
                                                                              : ")";
        for (size_t depth = 0; first != "else" && i != words.size() &&
                               (depth != 0 || (words[i] != "{" && words[i] != "}"));) {
          const std::string_view next = words[i++];
          depth = next == "(" ? depth + 1 : next == ")" && depth != 0 ? depth - 1 : depth;
          if (depth == 0 && next == last) break;
          found.back().words.push_back(next);
        }
      }
      is_governed = is_control(first);
    }
    return found;
  }

  bool read_change(const word_list& words, action_meaning& made) const {
    if (words[0] == "yy_pop_state")
      return made.change = mode_change::pop, made.target_mode = 0, true;
    if (words[0] != "BEGIN" && words[0] != "yy_push_state") return false;
    const size_t at = words.size() > 2 && words[1] == "(" ? 2 : 1;
    const auto target =
        at < words.size() ? scanner_.mode_numbers.find(words[at]) : scanner_.mode_numbers.end();
    if (target == scanner_.mode_numbers.end() ||
        (at + 1 != words.size() && words[at + 1] != ")" && words[at + 1] != ","))
      return doubt(made, "the start condition that it enters is computed, and is left out"), true;
    made.change = words[0] == "BEGIN" ? mode_change::begin : mode_change::push;
    made.target_mode = target->second;
    return true;
  }

  std::optional<result_value> named_result(std::string_view name) const {
    if (name.starts_with('\'')) {
      const options limits;
      session literal(name, limits);
      const yacc::lexeme read = yacc::scanner(literal).next();
      if (literal.failure) return std::nullopt;
      const yacc::symbol_number s = symbol_of_byte(byte_of_character(read.value)[0]);
      return result_value{s != unlimited ? outcome::gives_symbol : outcome::is_error, s, true};
    }
    if (name.starts_with("make_") && !names_.contains(name)) name.remove_prefix(5);
    if (name.starts_with(parser_.token_prefix) && !names_.contains(name))
      name.remove_prefix(parser_.token_prefix.size());
    const auto known = names_.find(name);
    if (name == "YYEOF" || (known != names_.end() && parser_.symbols[known->second].is_end))
      return result_value{outcome::ends_input, unlimited, true};
    if (known != names_.end()) return result_value{outcome::gives_symbol, known->second, true};
    if (name == "YYerror" || name == "YYUNDEF")
      return result_value{outcome::is_error, unlimited, true};
    return std::nullopt;
  }

  // What is left of an expression without parentheses, casts and namespaces.
  static word_list bare(const word_list& words) {
    word_list kept;
    for (size_t i = 1; i != words.size(); ++i) {
      const std::string_view next = words[i];
      if (i + 2 < words.size() && words[i + 1] == ":" && words[i + 2] == ":")
        i += 2;
      else if (next != "(" && next != ")" && next != "int" && next != "char" &&
               next != "unsigned" && next != "static_cast" && next != "<" && next != ">")
        kept.push_back(next);
    }
    return kept;
  }

  result_value read_result(const word_list& returned, bool follows_calls = true) const {
    const word_list words = bare(returned);
    if (words.empty() || words == word_list{"0"} || words == word_list{"YY_NULL"} ||
        words == word_list{"EOF"})
      return {outcome::ends_input, unlimited, true};
    if (const auto named = named_result(words[0]);
        named && (words.size() == 1 || words[0].starts_with("make_")))
      return *named;
    const word_list indexed{"yytext", "[", "0", "]"};
    const word_list followed{"*", "yytext"};
    for (size_t i = words.size(); i-- != 0;)
      if (const auto named = words[i].starts_with('\'') && !has_word(words, "?")
                                 ? std::nullopt
                                 : named_result(words[i]))
        return {named->does, named->symbol, false};
    if (!std::ranges::search(words, indexed).empty() ||
        !std::ranges::search(words, followed).empty())
      return {outcome::gives_first_byte, unlimited, words == indexed || words == followed};
    result_value found{outcome::unknown, unlimited, false};
    if (const auto called = scanner_.helpers.find(words[0]);
        follows_calls && called != scanner_.helpers.end())
      for (const statement& each : statements_of(called->second.body))
        if (each.words[0] == "return")
          if (const result_value inner = read_result(each.words, false);
              inner.does == outcome::gives_symbol)
            found = {inner.does, inner.symbol, false};
    return found;
  }

  // For an action that does not say `return`.
  void read_hidden_result(const word_list& words, std::vector<result_value>& results,
                          action_meaning& made) const {
    for (const std::string_view name : words)
      if (const auto used = scanner_.helpers.find(name); used != scanner_.helpers.end() &&
                                                         used->second.is_macro &&
                                                         has_word(used->second.body, "return")) {
        word_list returned{"return"};
        returned.insert(returned.end(), used->second.body.begin(), used->second.body.end());
        returned.insert(returned.end(), words.begin(), words.end());
        results.push_back(read_result(returned));
        results.back().is_exact = false;
        return;
      }
    if (has_word(words, "yyterminate"))
      return results.push_back({outcome::ends_input, unlimited, true});
    for (const statement& each : statements_of(words))
      if (const std::string_view first = each.words[0];
          !each.is_conditional && (first == "throw" || first == "exit" || first == "abort" ||
                                   first == "YY_FATAL_ERROR" || first.ends_with("yyerror"))) {
        doubt(made, "it reports an error, so its text is taken as a token that no rule takes");
        return results.push_back({outcome::is_error, unlimited, true});
      }
  }

  // Of several results the last token is the usual one: the others are keywords or errors.
  void settle(const std::vector<result_value>& results, action_meaning& made) const {
    bool is_exact = true;
    for (const result_value& each : results) {
      is_exact = is_exact && each.is_exact && each.does == results[0].does &&
                 each.symbol == results[0].symbol;
      if (made.does != outcome::gives_symbol || each.does == outcome::gives_symbol)
        made.does = each.does, made.symbol = each.symbol;
    }
    if (made.does == outcome::unknown)
      doubt(made, "the token that it returns is computed, and is taken as one that no rule takes");
    else if (!is_exact)
      doubt(made, "the token that it returns is computed, and is taken as " +
                      (made.does == outcome::gives_symbol ? parser_.symbols[made.symbol].name()
                       : made.does == outcome::gives_first_byte ? "its character"
                                                                : "an error"));
  }

  void find_obstacles(const word_list& words, action_meaning& made) const {
    constexpr std::string_view of_input[] = {"REJECT",
                                             "yyless",
                                             "yymore",
                                             "unput",
                                             "yyunput",
                                             "input",
                                             "yyinput",
                                             "yyrestart",
                                             "yy_switch_to_buffer",
                                             "yypush_buffer_state",
                                             "yypop_buffer_state"};
    constexpr std::string_view of_modes[] = {"BEGIN", "yy_push_state", "yy_pop_state"};
    for (const std::string_view name : std::set<std::string_view>(words.begin(), words.end())) {
      if (std::ranges::find(of_input, name) != std::end(of_input))
        doubt(made, std::string(name) + " is left out");
      const auto used = scanner_.helpers.find(name);
      if (used == scanner_.helpers.end()) continue;
      const auto is_in_body = [&](std::string_view each) {
        return has_word(used->second.body, each);
      };
      if (std::ranges::any_of(of_input, is_in_body))
        doubt(made, std::string(name) + " moves in the input, which is left out");
      if (std::ranges::any_of(of_modes, is_in_body))
        doubt(made, std::string(name) + " changes the start condition, which is left out");
    }
  }

  const file& scanner_;
  const yacc::file& parser_;
  std::map<std::string_view, yacc::symbol_number> names_;
  std::map<char, yacc::symbol_number> characters_;
};

}  // namespace razbor::detail::flex
