// Writes a grammar in the notation of docs/notation.md.
#pragma once

#include <razbor/text/any_grammar.hpp>
#include <razbor/text/unique_names.hpp>
#include <razbor/text/written_form.hpp>
#include <algorithm>
#include <string>
#include <vector>

namespace razbor {

namespace detail {

inline std::string enclosed(char opening, chars text, char closing) {
  message out;
  out.text.push(opening);
  for (const char* p = text.begin(); p != text.end();) {
    const size_t length = std::max<size_t>(decode_utf8(p, text.end()).length, 1);
    if (*p == closing || *p == '\\') out << "\\";
    out << printable{{p, length}};
    p += length;
  }
  out.text.push(closing);
  return {out.text.data, out.text.size};
}

inline std::string written_name(std::string_view name) {
  const std::string_view stem = name.substr(0, name.find_last_not_of('\'') + 1);
  const bool is_bare = !stem.empty() && (stem[0] < '0' || stem[0] > '9') &&
                       std::all_of(stem.begin(), stem.end(), is_name_character);
  return is_bare ? std::string(name) : enclosed('<', to_chars(name), '>');
}
inline std::string written_name(chars name) { return written_name(to_string_view(name)); }

inline std::string written_pattern(const pattern_text& written) {
  const chars pattern = written.text;
  if (written.dialect == pattern_dialect::abnf)
    return "%abnf " + enclosed('"', pattern, '"') + " " + enclosed('"', written.rule, '"');
  const bool is_regex = written.dialect == pattern_dialect::regex;
  message shown;
  shown << printable{pattern, unlimited};
  size_t i = 0;
  while (i < pattern.size && pattern[i] != '/') i += pattern[i] == '\\' ? 2U : 1U;
  if (i == pattern.size && i != 0 && same_text(shown.text.items(), pattern))
    return (is_regex ? "%regex /" : "/") + std::string(to_string_view(pattern)) + "/";
  return (is_regex ? "%regex " : "%pattern ") + enclosed('"', pattern, '"');
}

class notation_writer {
 public:
  explicit notation_writer(const grammar_analyses& source)
      : grammar_(source.written()),
        lexical_(grammar_.lexical),
        syntax_(grammar_.syntax),
        equations_(source.equations()) {}

  std::string write() {
    name_tokens();
    write_settings();
    write_tokens();
    write_levels();
    if (!out_.empty()) out_ += "\n";
    for (rule_index r = 0; r != syntax_.rules.size; ++r)
      if (!is_inner_rule(syntax_, r)) write_rule(r);
    return out_;
  }

 private:
  // How tightly an expression holds together.
  enum binding { ordered, choice, overridden, sequence, prefixed, listed, factor, primary };

  struct written {
    std::string text;
    binding holds;

    std::string within(binding needed) const { return holds < needed ? "(" + text + ")" : text; }
  };

  static bool needs_declaration(const token_definition& token) {
    return token.form != token_form::marker && !is_plain_literal(token);
  }

  static std::string written_literal(const token_definition& token) {
    return (token.form == token_form::literal ? "" : "%nocase ") + enclosed('"', token.name, '"');
  }

  void name_tokens() {
    for (rule_index r = 0; r != syntax_.rules.size; ++r)
      if (!is_inner_rule(syntax_, r))
        names_.claim(std::string(to_string_view(syntax_.rules[r].name)));
    for (token_index t = 0; t != lexical_.tokens.size; ++t) {
      const token_definition& token = lexical_.tokens[t];
      const std::string name(to_string_view(token.name));
      if (!needs_declaration(token))
        tokens_.push_back(token.is_literal() ? written_literal(token)
                          : t == end_token   ? "%at_end"
                                             : "%" + name);
      else if (token.skipped && (name.empty() || token.is_literal()) &&
               lexical_.precedence.level_of(t) == 0)
        tokens_.emplace_back();
      else
        tokens_.push_back(written_name(names_.claim(token.is_literal() ? "literal" : name)));
    }
  }

  void write_settings() {
    if (lexical_.raw_bytes) out_ += "%bytes;\n";
    if (lexical_.is_directed) out_ += "%directed;\n";
    if (const expected_conflicts expected = lexical_.expected; expected.is_declared)
      out_ += "%expect " + expected_counts(expected, " ") + ";\n";
    if (lexical_.indentation.enabled)
      out_ += "%indentation " + enclosed('"', lexical_.indentation.brackets, '"') + ";\n";
    for (size_t m = 1; m != lexical_.modes.size; ++m)
      out_ += (has_bit(&lexical_.inclusive_modes, m) ? "%inclusive " : "%exclusive ") +
              written_name(lexical_.modes[m]) + ";\n";
    for (const named_pattern& each : lexical_.definitions)
      out_ += "%define " + written_name(each.name) + " = " +
              written_pattern(written_pattern_of(each)) + ";\n";
    for (const chars name : lexical_.allowed) out_ += "%allow " + enclosed('"', name, '"') + ";\n";
  }

  std::string written_modifiers(token_index t) const {
    const token_declaration declared = declaration_of(lexical_, t);
    const token_definition& token = declared.definition;
    std::string text;
    if (!token.is_literal() && !tokens_[t].empty() && tokens_[t] != written_name(token.name))
      text += " %as(" + written_name(token.name) + ")";
    for (size_t i = 0; i != declared.mode_count; ++i)
      text += (i == 0 ? " %in(" : ", ") + written_name(declared.modes[i].name);
    if (declared.mode_count != 0) text += ")";
    if (token.change == mode_change::pop)
      text += " %pop";
    else if (token.change != mode_change::none)
      text += (token.change == mode_change::push ? " %push(" : " %begin(") +
              written_name(declared.target.name) + ")";
    return text + (token.contextual ? " %contextual" : "") +
           (token.joins_lines ? " %joins_lines" : "");
  }

  void write_tokens() {
    std::string list;  // of tokens that have nothing but a name or a text
    const auto end_list = [&] {
      if (!list.empty()) out_ += "%token" + list + ";\n";
      list.clear();
    };
    const token_index end = end_of_declared_tokens(grammar_, needs_declaration);
    for (token_index t = first_user_token; t != end; ++t) {
      const token_definition& token = lexical_.tokens[t];
      const std::string modifiers = needs_declaration(token) ? written_modifiers(t) : "";
      if (!needs_declaration(token) ||
          (token.form == token_form::external && !token.skipped && modifiers.empty())) {
        if (list.size() + tokens_[t].size() > line_width - 8) end_list();
        list += " " + tokens_[t];
        continue;
      }
      end_list();
      out_ += token.skipped ? "%skip " : "%token ";
      if (!tokens_[t].empty()) out_ += tokens_[t] + " = ";
      if (token.form == token_form::function) out_ += "%function ";
      out_ += token.is_literal()                   ? written_literal(token)
              : token.form == token_form::external ? "%external"
                                                   : written_pattern(written_pattern_of(token));
      out_ += modifiers + ";\n";
    }
    end_list();
    for (token_index t = first_user_token; lexical_.is_directed && t != lexical_.tokens.size; ++t)
      if (lexical_.tokens[t].reserved) out_ += "%reserve " + tokens_[t] + ";\n";
  }

  void write_levels() {
    const buffer<bool> overrides = overriding_levels(grammar_);
    levels_.emplace_back("\"\"");
    for (const fixity kind : lexical_.precedence.levels) {
      const size_t level = levels_.size();
      const buffer<token_index> tokens = tokens_of_level(lexical_, level);
      out_.append("%").append(kind == fixity::prefix ? "precedence" : fixity_name(kind));
      for (const token_index t : tokens) out_ += " " + tokens_[t];
      levels_.push_back(tokens.size != 0 ? tokens_[tokens[0]]
                                         : names_.claim("level" + std::to_string(level)));
      out_ += (tokens.size == 0 && overrides[level] ? " " + levels_.back() : "") + ";\n";
    }
  }

  void write_rule(rule_index r) {
    const rule_definition& rule = syntax_.rules[r];
    const std::string name = written_name(rule.name);
    const std::string head =
        name + " = " +
        (rule.label.size != 0 ? "%label " + enclosed('"', rule.label, '"') + " " : "");
    if (first_operator(syntax_, rule.root) != 0) {
      out_ += head + written_table(rule, "\n    ").text + ";\n";
      return;
    }
    rule_ = r;
    const size_t equations_before = next_equation_;
    const node& root = syntax_at(syntax_, rule.root);
    const bool is_choice = root.kind == node_kind::choice && !root.has(flag::optional);
    std::string body = expression(rule.root).text;
    if (is_choice &&
        (head.size() + body.size() >= line_width || next_equation_ != equations_before)) {
      next_equation_ = equations_before;
      body =
          written_choice(rule.root, "\n" + std::string(std::min<size_t>(name.size() + 1, 24), ' '))
              .text;
    }
    // Without parentheses the table would be the rule itself.
    out_ += head + (calls_inner_rule(syntax_, root) ? "(" + body + ")" : body) + ";\n";
  }

  std::string joined(const buffer<node_index>& parts, const std::string& between, binding needed) {
    std::string text;
    for (const node_index n : parts)
      text += (text.empty() ? "" : between) + expression(n).within(needed);
    return text;
  }

  written written_choice(node_index n, const std::string& space) {
    const unsigned flags = syntax_at(syntax_, n).flags & flag::ordered;
    buffer<node_index> parts;
    list_chain(syntax_, n, node_kind::choice, flags, parts);
    if (parts.size == 0) return {"%empty", primary};
    return {joined(parts, space + (flags != 0 ? "|| " : "| "), flags != 0 ? choice : overridden),
            flags != 0 ? ordered : choice};
  }

  written written_table(const rule_definition& rule, const std::string& space) {
    const node_index first = first_operator(syntax_, rule.root);
    if (first == 0) return expression(rule.root);
    buffer<node_index> atoms;
    for (node_index c = syntax_.nodes[rule.root].child; c != first; c = syntax_.nodes[c].next)
      list_chain(syntax_, c, node_kind::choice, 0, atoms);
    std::string text = "%operators(" + joined(atoms, " | ", overridden);
    size_t level = 0;
    for (node_index c = first; c != 0; level = syntax_.nodes[c].level, c = syntax_.nodes[c].next) {
      const operator_outline each = outline_operator(syntax_, c);
      text += syntax_.nodes[c].level == level
                  ? " | "
                  : space + "%" + std::string(fixity_name(each.kind)) + " ";
      text += joined(each.symbols, " ", prefixed);
    }
    return greedy_if(rule.greedy, {text + ")", primary});
  }

  static written greedy_if(bool is_greedy, const written& inner) {
    return is_greedy ? written{"%greedy " + inner.text, prefixed} : inner;
  }

  written expression(node_index n) {
    written made = bare_expression(syntax_.syntax_of(n));
    const size_t production = syntax_.nodes[n].production;
    if (next_equation_ == equations_.size || equations_[next_equation_].production != production)
      return made;
    return {made.text + written_equations(n), overridden};
  }

  written bare_expression(node_index n) {
    const node& at = syntax_.nodes[n];
    buffer<node_index> parts;
    switch (at.kind) {
      case node_kind::token:
        return {tokens_[at.symbol], primary};
      case node_kind::call:
        if (calls_inner_rule(syntax_, at)) return written_table(syntax_.rules[at.symbol], " ");
        return {written_name(syntax_.rules[at.symbol].name), primary};
      case node_kind::sequence:
        if (is_unrolled_repeat(at)) return greedy_if(at.has(flag::greedy), written_repeat(n));
        if (at.has(flag::preferred))
          return {"%prefer " + expression(at.child).within(overridden), overridden};
        for (node_index c = at.child; c != 0; c = syntax_.nodes[c].next)
          list_chain(syntax_, c, node_kind::sequence, 0, parts);
        if (at.has(flag::overrides))
          return {joined(parts, " ", prefixed) + " %prec " + levels_[at.symbol], overridden};
        return {joined(parts, " ", prefixed), sequence};
      case node_kind::choice:
        if (!at.has(flag::optional)) return written_choice(n, " ");
        if (is_trailing_list(at)) return greedy_if(at.has(flag::greedy), written_list(n));
        return greedy_if(at.has(flag::greedy), {"[" + expression(at.child).text + "]", factor});
      case node_kind::loop:
        return greedy_if(at.has(flag::greedy), written_loop(at));
      case node_kind::lookahead:
        return {(at.has(flag::negated) ? "!" : "&") + expression(at.child).within(listed),
                prefixed};
      case node_kind::hand_written: {
        std::string text = "%hand_written(";
        size_t count = 0;
        for (node_index c = at.child; c != 0; c = syntax_.nodes[c].next, ++count)
          text +=
              (count != 0 ? " " : "") + expression(c).text + (count + 1 == at.symbol ? ";" : "");
        return {text + ")", primary};
      }
      default:
        return {at.has(flag::resumes_reports) ? "%resume_reports" : "%empty", primary};
    }
  }

  written written_repeat(node_index n) {
    const repeat_outline counts = outline_repeat(syntax_, n);
    if (counts.item == 0) return {"%empty", primary};
    return {repeat_counts(counts, "..") + " * " + expression(counts.item).within(factor), factor};
  }

  written written_list(node_index n) {
    const node_index item = syntax_.nodes[loop_of_list(syntax_, n)].child;
    const std::string first = expression(item).text;
    return {"%trailing_list(" + first + "; " + expression(syntax_.nodes[item].next).text + ")",
            primary};
  }

  written written_loop(const node& loop) {
    const written body = expression(loop.child);
    if (const node_index separator = syntax_.nodes[loop.child].next)
      return {body.within(factor) + " % " + expression(separator).within(factor), listed};
    if (!loop.has(flag::at_least_once)) return {"{" + body.text + "}", factor};
    return {body.holds == primary ? body.text + "+" : "{" + body.text + "}+", factor};
  }

  std::string written_reference(const equation_step& step, const buffer<node_index>& right) const {
    const std::string attribute = written_name(step.text);
    const std::string left = written_name(syntax_.rules[rule_].name);
    const auto name_at = [&](size_t i) {
      const node& at = syntax_.nodes[right[i]];
      return at.kind == node_kind::token ? tokens_[at.symbol]
                                         : written_name(syntax_.rules[at.symbol].name);
    };
    const std::string name = step.position != 0 ? name_at(step.position - 1) : attribute;
    size_t count = 0;
    size_t nth = 0;
    for (size_t i = 0; i != right.size; ++i)
      if (name_at(i) == name) ++count, nth = i < step.position ? count : nth;
    if (step.position == 0) return count != 0 ? left + "." + attribute : attribute;
    return name + (count > 1 || name == left ? "[" + std::to_string(nth) + "]" : "") +
           (step.operation == equation_operation::token ? "" : "." + attribute);
  }

  std::string written_equations(node_index n) {
    using enum equation_operation;
    // How tightly a value holds together.
    enum strength { sum, product, signed_value, value };
    struct written_value {
      std::string text;
      strength holds;
    };
    std::vector<written_value> stack;
    const auto pop = [&stack](strength needed) {
      written_value top = std::move(stack.back());
      stack.pop_back();
      return top.holds < needed ? "(" + top.text + ")" : std::move(top.text);
    };
    const auto combine = [&](strength left, const char* sign, strength right, strength holds) {
      const std::string second = pop(right);
      stack.push_back({pop(left) + sign + second, holds});
    };
    buffer<node_index> right;
    list_plain_symbols(syntax_.nodes.data, n, right);
    std::string text = " {: ";
    for (; next_equation_ != equations_.size &&
           equations_[next_equation_].production == syntax_.nodes[n].production;
         ++next_equation_) {
      const equation_step& step = equations_[next_equation_];
      if (step.operation == target)
        text += (stack.empty() ? "" : pop(sum) + "; ") + written_reference(step, right) + " = ";
      else if (step.operation == attribute || step.operation == token)
        stack.push_back({written_reference(step, right), value});
      else if (step.operation == number)
        stack.push_back({std::string(to_string_view(step.text)), value});
      else if (step.operation == add || step.operation == subtract)
        combine(sum, step.operation == add ? " + " : " - ", product, sum);
      else if (step.operation == multiply || step.operation == divide)
        combine(product, step.operation == multiply ? " * " : " / ", signed_value, product);
      else if (step.operation == power)
        combine(value, "^", signed_value, signed_value);
      else
        stack.push_back({"-" + pop(signed_value), signed_value});
    }
    return text + pop(sum) + " :}";
  }

  static constexpr size_t line_width = 100;

  const model& grammar_;
  const lexicon& lexical_;
  const rule_set& syntax_;
  view<equation_step> equations_;
  size_t next_equation_ = 0;
  rule_index rule_ = 0;
  unique_names names_;
  std::vector<std::string> tokens_;  // as rules write them
  std::vector<std::string> levels_;  // as %prec writes them
  std::string out_;
};

}  // namespace detail

/// The grammar in the notation that `read_grammar` reads. Of a C++ grammar whose rules or tokens
/// could not be put together, it gives only a comment with the mistake.
inline std::string to_text(const any_grammar& grammar) {
  const detail::grammar_analyses& source = detail::grammar_access::analyses(grammar);
  if (source.written().fault.size == 0) return detail::notation_writer(source).write();
  std::string fault(detail::to_string_view(source.written().fault));
  for (std::size_t at; (at = fault.find("*)")) != std::string::npos;) fault.insert(at + 1, " ");
  return "(* " + fault + " *)\n";
}

}  // namespace razbor
