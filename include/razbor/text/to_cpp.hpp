// Writes a grammar as razbor C++.
#pragma once

#include <razbor/text/any_grammar.hpp>
#include <razbor/text/cpp_text.hpp>
#include <razbor/text/unique_names.hpp>
#include <razbor/text/written_form.hpp>
#include <algorithm>
#include <string>
#include <vector>

namespace razbor {

namespace detail {

// What the port of a yacc file adds to the source.
struct cpp_remarks {
  std::string heading;
  std::string engine;
  std::vector<std::string> of_production;  // from 1
  std::vector<std::string> of_token;
};

class cpp_writer {
 public:
  explicit cpp_writer(const model& grammar, cpp_remarks remarks = {})
      : grammar_(grammar),
        lexical_(grammar.lexical),
        syntax_(grammar.syntax),
        remarks_(std::move(remarks)) {}

  std::string write(std::string_view space) {
    declare_modes();
    declare_tokens();
    for (rule_index r = 0; r != syntax_.rules.size; ++r) {
      const chars name = syntax_.rules[r].name;
      const chars label = syntax_.rules[r].label;
      rules_.push_back(is_inner_rule(syntax_, r) ? "" : identifier(name, "rule"));
      if (!rules_.back().empty())
        declarations_ += "inline constexpr rz::rule<> " + rules_.back() + "{" + cpp_view(name) +
                         (label.size != 0 ? ", " + cpp_view(label) : "") + "};\n";
    }
    add_settings();
    add_precedence();
    for (rule_index r = 0; r != syntax_.rules.size; ++r)
      if (!is_inner_rule(syntax_, r)) add_rule(r);
    if (!remarks_.engine.empty()) return ported_header(space);
    const bool recovers = std::any_of(syntax_.nodes.begin(), syntax_.nodes.end(),
                                      [](const node& at) { return at.has(flag::resumes_reports); });
    return includes(recovers) + definitions(space, "");
  }

 private:
  // Compilers limit how deeply an expression nests, so a long choice is written in groups.
  static constexpr size_t group_size = 32;

  std::string includes(bool recovers) const {
    return std::string("#include <razbor/razbor.hpp>\n") +
           (recovers ? "#include <razbor/recovery.hpp>\n" : "") +
           (has_only_flex_patterns::compute(lexical_) ? "" : "#include <razbor/regex.hpp>\n");
  }

  std::string definitions(std::string_view space, const std::string& engines) const {
    return "\nnamespace " + std::string(space) + " {\n\nnamespace rz = ::razbor;\n\n" + engines +
           declarations_ + "\ninline constexpr auto grammar = rz::grammar(" + parts_ + ");" +
           last_remark_ + "\n\n}  // namespace " + std::string(space) + "\n";
  }

  std::string ported_header(std::string_view space) const {
    const bool is_glr = remarks_.engine == "glr";
    const bool recovers = lexical_.error_symbol != 0;
    return (remarks_.heading.empty() ? "" : cpp_comment(remarks_.heading, "\n") + "\n") +
           (is_glr ? "#include <razbor/glr.hpp>\n" : "") + includes(recovers) +
           definitions(
               space,
               "using engine = rz::" + remarks_.engine + ";\n" +
                   (recovers && !is_glr
                        ? "using recovering_engine = rz::recovering<engine, rz::error_rules>;\n\n"
                        : "\n"));
  }

  // C++'s own order.
  enum binding { ordered, choice, sequence, listed, prefixed, primary };

  struct written {
    std::string text;
    binding holds;
    bool is_string = false;

    std::string within(binding needed) const { return holds < needed ? "(" + text + ")" : text; }
    written as_expression() const {
      return is_string ? written{"rz::lit(" + text + ")", primary} : *this;
    }
  };

  // The suffix keeps it from being a keyword or a macro.
  std::string identifier(chars name, const char* suffix) {
    std::string made;
    for (const char c : name)
      if (is_name_character(c) && c != '_')
        made += made.empty() && c <= '9' ? std::string{'n', c} : std::string{c};
      else if (!made.empty() && made.back() != '_')
        made += '_';
    return names_.claim(made + (made.empty() ? "some_" : made.back() == '_' ? "" : "_") + suffix);
  }

  void add_part(const std::string& part, const std::string& remark = {}) {
    parts_ += (parts_.empty() ? "" : "," + last_remark_) + "\n    " + part;
    last_remark_ = remark;
  }

  static std::string remark_at(const std::vector<std::string>& remarks, size_t i) {
    const std::string text = i < remarks.size() ? cpp_comment(remarks[i], "\n            ") : "";
    return text.empty() ? text : (text.find('\n') == text.npos ? "  " : "\n            ") + text;
  }

  void declare_modes() {
    modes_.emplace_back("rz::initial_mode");
    for (size_t m = 1; m != lexical_.modes.size; ++m) {
      modes_.push_back(identifier(lexical_.modes[m], "mode"));
      declarations_ += "inline constexpr auto " + modes_.back() +
                       " = rz::" + (has_bit(&lexical_.inclusive_modes, m) ? "in" : "ex") +
                       "clusive_mode(" + cpp_view(lexical_.modes[m]) + ");\n";
    }
  }

  static std::string pattern_source(const pattern_text& written) {
    const std::string text = cpp_pattern(written.text);
    if (written.dialect == pattern_dialect::abnf)
      return "rz::abnf(" + text + ", " + cpp_view(written.rule) + ")";
    return written.dialect == pattern_dialect::regex ? "rz::regex(" + text + ")" : text;
  }

  std::string token_source(const token_definition& token) {
    if (token.is_literal())
      return (token.form == token_form::literal ? "rz::lit(" : "rz::nocase(") +
             cpp_string(token.name) + ")";
    std::string arguments = pattern_source(written_pattern_of(token));
    if (token.form == token_form::function) {
      const std::string function = identifier(token.name, "length");
      declarations_ += "std::size_t " + function + "(std::string_view rest);\n";
      arguments += ", " + function;
    }
    if (token.skipped && token.name.size == 0) return arguments;
    return "rz::token(" + cpp_view(token.name) +
           (token.form == token_form::external ? "" : ", " + arguments) + ")";
  }

  std::string token_expression(const token_definition& token) {
    if (token.form == token_form::marker)
      return "rz::" + std::string(to_string_view(token.name)) +
             (to_string_view(token.name) == error_name ? "_token" : "");
    std::string text = token_source(token);
    if (token.contextual)
      text = (token.skipped && token.name.size == 0 ? "rz::token(\"\", " + text + ")" : text) +
             ".contextual()";
    if (token.skipped)
      text = "rz::skip(" + text + ")" + (token.joins_lines ? ".joins_lines()" : "");
    if (token.modes == ~word{0}) {
      text += ".in(rz::every_mode)";
    } else {
      for (word bits = token.modes; bits != 0; bits &= bits - 1)
        text += (bits == token.modes ? ".in(" : ", ") + modes_[lowest_bit(bits)];
      if (token.modes != 0) text += ")";
    }
    if (token.change == mode_change::none) return text;
    if (token.change == mode_change::pop) return text + ".pop()";
    return text + (token.change == mode_change::push ? ".push(" : ".begin(") +
           modes_[token.target_mode] + ")";
  }

  void declare_tokens() {
    tokens_.resize(first_user_token, {"rz::at_end", primary});
    for (token_index t = first_user_token; t != lexical_.tokens.size; ++t) {
      const token_definition& token = lexical_.tokens[t];
      if (token.form == token_form::literal && is_plain_literal(token)) {
        tokens_.push_back({cpp_string(token.name), primary, true});
        continue;
      }
      tokens_.push_back({token_expression(token), primary});
      if (token.skipped || token.form == token_form::marker || is_plain_literal(token)) continue;
      const std::string name = identifier(token.name, "token");
      declarations_ += "inline constexpr auto " + name + " = " + tokens_.back().text + ";\n";
      tokens_.back().text = name;
    }
  }

  void add_settings() {
    if (lexical_.raw_bytes) add_part("rz::bytes");
    if (lexical_.is_directed) add_part("rz::directed");
    if (lexical_.expected.is_declared)
      add_part("rz::expect(" + expected_counts(lexical_.expected, ", ") + ")");
    if (lexical_.indentation.enabled)
      add_part("rz::indentation(" + cpp_view(lexical_.indentation.brackets) + ")");
    for (const named_pattern& each : lexical_.definitions)
      add_part("rz::define(" + cpp_view(each.name) + ", " +
               pattern_source(written_pattern_of(each)) + ")");
    for (const chars name : lexical_.allowed) add_part("rz::allow(" + cpp_view(name) + ")");
    const token_index end =
        !remarks_.of_token.empty()
            ? lexical_.tokens.size
            : end_of_declared_tokens(grammar_,
                                     [](const token_definition& token) { return token.skipped; });
    for (token_index t = first_user_token; t != end; ++t)
      if (remarks_.of_token.empty() || t != lexical_.error_symbol)
        add_part(lexical_.tokens[t].skipped
                     ? tokens_[t].text
                     : (lexical_.is_directed && !lexical_.tokens[t].reserved ? "rz::mention("
                                                                             : "rz::reserve(") +
                           tokens_[t].text + ")",
                 remark_at(remarks_.of_token, t));
  }

  void add_precedence() {
    const buffer<bool> overrides = overriding_levels(grammar_);
    // A string that is no token names a level.
    unique_names literals;
    for (const token_label& label : lexical_.labels)
      literals.claim(std::string(to_string_view(label.name)));
    std::string text;
    levels_.emplace_back("\"\"");
    for (const fixity kind : lexical_.precedence.levels) {
      const size_t level = levels_.size();
      std::string list;
      levels_.push_back("\"" + literals.claim("level " + std::to_string(level)) + "\"");
      for (const token_index t : tokens_of_level(lexical_, level)) {
        if (lexical_.tokens[t].skipped) continue;
        if (list.empty()) levels_.back() = tokens_[t].text;
        list += (list.empty() ? "" : ", ") + tokens_[t].text;
      }
      if (list.empty() && !overrides[level]) continue;
      text += (text.empty() ? "\n        rz::" : ",\n        rz::") +
              std::string(fixity_name(kind)) + "(" + (list.empty() ? levels_.back() : list) + ")";
    }
    if (!text.empty()) add_part("rz::precedence(" + text + ")");
  }

  // One alternative to a line, if any has a remark or there are many.
  bool add_remarked_rule(rule_index r) {
    if (remarks_.of_production.empty()) return false;
    std::vector<node_index> alternatives;
    for_each_production(syntax_, syntax_.rules[r].root,
                        [&](node_index n) { alternatives.push_back(n); });
    std::string body;
    std::string remark;
    bool has_remarks = alternatives.size() > group_size;
    for (size_t i = 0; i != alternatives.size(); ++i) {
      const written each = expression(alternatives[i]);
      const bool is_grouped = i >= group_size;
      body +=
          (i == 0 ? "" : remark + "\n        | ") +
          (i % group_size != 0 ? each.text : (is_grouped ? "(" : "") + each.as_expression().text);
      if (is_grouped && ((i + 1) % group_size == 0 || i + 1 == alternatives.size())) body += ")";
      remark = remark_at(remarks_.of_production, syntax_.nodes[alternatives[i]].production);
      has_remarks = has_remarks || !remark.empty();
    }
    if (has_remarks) add_part(rules_[r] + " = " + body, remark);
    return has_remarks;
  }

  void add_rule(rule_index r) {
    const rule_definition& rule = syntax_.rules[r];
    const node& root = syntax_at(syntax_, rule.root);
    if (add_remarked_rule(r)) return;
    std::string body = written_table(rule, "\n        ").text;
    if (calls_inner_rule(syntax_, root))
      body = "rz::empty >> " + body;  // or the table would be the rule itself
    else if (rules_[r].size() + body.size() > 90 && first_operator(syntax_, rule.root) == 0 &&
             root.kind == node_kind::choice && !root.has(flag::optional))
      body = written_choice(rule.root, "\n        ").text;
    add_part(rules_[r] + " = " + body);
  }

  written joined(const buffer<node_index>& parts, const std::string& between, binding holds) {
    if (parts.size == 0) return {"rz::empty", primary};
    written first = expression(parts[0]);
    if (parts.size == 1) return first;
    const auto tighter = static_cast<binding>(holds + 1);
    std::string text;
    for (size_t i = 1; i != parts.size; ++i) {
      const written next = expression(parts[i]);
      if (i == 1) text = (next.is_string ? first.as_expression() : first).within(tighter);
      text += between + next.within(tighter);
    }
    return {text, holds};
  }

  written written_choice(node_index n, const std::string& space) {
    const unsigned flags = syntax_at(syntax_, n).flags & flag::ordered;
    buffer<node_index> parts;
    list_chain(syntax_, n, node_kind::choice, flags, parts);
    return joined(parts, space + (flags != 0 ? "|| " : "| "), flags != 0 ? ordered : choice);
  }

  // Or the body of a rule that is no table.
  written written_table(const rule_definition& rule, const std::string& space) {
    const node_index first = first_operator(syntax_, rule.root);
    if (first == 0) return expression(rule.root);
    buffer<node_index> atoms;
    for (node_index c = syntax_.nodes[rule.root].child; c != first; c = syntax_.nodes[c].next)
      list_chain(syntax_, c, node_kind::choice, 0, atoms);
    std::string text = "rz::operators(" + joined(atoms, " | ", choice).text;
    size_t level = 0;
    for (node_index c = first; c != 0; level = syntax_.nodes[c].level, c = syntax_.nodes[c].next) {
      const operator_outline each = outline_operator(syntax_, c);
      text += syntax_.nodes[c].level == level
                  ? ", "
                  : (level != 0 ? ")," : ",") + space +
                        "rz::" + std::string(fixity_name(each.kind)) + "(";
      text += "rz::op(" + joined(each.symbols, " >> ", sequence).text + ")";
    }
    return greedy_if(rule.greedy, {text + "))", primary});
  }

  static written greedy_if(bool is_greedy, const written& inner) {
    return is_greedy ? written{"rz::greedy(" + inner.text + ")", primary} : inner;
  }

  written prefixed_by(const char* sign, node_index n) {
    return {sign + expression(n).as_expression().within(primary), prefixed};
  }

  written written_repeat(node_index n) {
    const repeat_outline counts = outline_repeat(syntax_, n);
    if (counts.item == 0) return {"rz::empty", primary};
    return {"rz::repeat(" + repeat_counts(counts, ", ") + ", " + expression(counts.item).text + ")",
            primary};
  }

  written written_list(node_index n) {
    const node_index item = syntax_.nodes[loop_of_list(syntax_, n)].child;
    const std::string first = expression(item).text;
    return {
        "rz::list(" + first + ", " + expression(syntax_.nodes[item].next).text + ", rz::trailing)",
        primary};
  }

  written written_by_hand(const node& at) {
    std::string lists[2];
    size_t count = 0;
    for (node_index c = at.child; c != 0; c = syntax_.nodes[c].next) {
      std::string& list = lists[count++ < at.symbol ? 0 : 1];
      list += (list.empty() ? "" : ", ") + expression(c).text;
    }
    std::string& function = functions_[&at];
    if (function.empty()) {
      function = identifier(to_chars("hand_written"), "function");
      declarations_ += "void " + function + "(rz::cursor& at);\n";
    }
    return {"rz::hand_written(rz::starts_with(" + lists[0] + "), rz::uses(" + lists[1] + "), " +
                function + ")",
            primary};
  }

  written expression(node_index n) {
    const node& at = syntax_at(syntax_, n);
    buffer<node_index> parts;
    switch (at.kind) {
      case node_kind::token:
        return tokens_[at.symbol];
      case node_kind::call:
        if (calls_inner_rule(syntax_, at)) return written_table(syntax_.rules[at.symbol], " ");
        return {rules_[at.symbol], primary};
      case node_kind::sequence:
        if (is_unrolled_repeat(at))
          return greedy_if(at.has(flag::greedy), written_repeat(syntax_.syntax_of(n)));
        if (at.has(flag::preferred))
          return {"rz::prefer(" + expression(at.child).text + ")", primary};
        for (node_index c = at.child; c != 0; c = syntax_.nodes[c].next)
          list_chain(syntax_, c, node_kind::sequence, 0, parts);
        if (!at.has(flag::overrides)) return joined(parts, " >> ", sequence);
        return {
            "rz::prec(" + joined(parts, " >> ", sequence).text + ", " + levels_[at.symbol] + ")",
            primary};
      case node_kind::choice:
        if (!at.has(flag::optional)) return written_choice(n, " ");
        if (is_trailing_list(at))
          return greedy_if(at.has(flag::greedy), written_list(syntax_.syntax_of(n)));
        return greedy_if(at.has(flag::greedy), prefixed_by("-", at.child));
      case node_kind::loop:
        for (node_index c = at.child; c != 0; c = syntax_.nodes[c].next) parts.push(c);
        return greedy_if(at.has(flag::greedy),
                         parts.size == 2
                             ? joined(parts, " % ", listed)
                             : prefixed_by(at.has(flag::at_least_once) ? "+" : "*", at.child));
      case node_kind::lookahead:
        return {(at.has(flag::negated) ? "rz::not_followed_by(" : "rz::followed_by(") +
                    expression(at.child).text + ")",
                primary};
      case node_kind::hand_written:
        return written_by_hand(at);
      default:
        return {at.has(flag::resumes_reports) ? "rz::resume_reports" : "rz::empty", primary};
    }
  }

  const model& grammar_;
  const lexicon& lexical_;
  const rule_set& syntax_;
  cpp_remarks remarks_;
  unique_names names_;
  std::vector<std::string> modes_, rules_, levels_;
  std::vector<written> tokens_;
  std::unordered_map<const node*, std::string> functions_;
  std::string declarations_;
  std::string parts_;
  std::string last_remark_;  // waits for the comma after its part
};

}  // namespace detail

/// C++ source that defines the grammar, with no actions, as `grammar` in the namespace `space`.
/// The functions of function tokens and hand-written rules are declared, for you to define.
inline std::string to_cpp(const any_grammar& grammar, std::string_view space = "language") {
  const detail::model& source = detail::grammar_access::model_of(grammar);
  if (source.fault.size != 0) return "#error " + detail::cpp_string(source.fault) + "\n";
  return detail::cpp_writer(source).write(space);
}

}  // namespace razbor
