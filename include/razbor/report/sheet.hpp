// Tables of text, laid out for a terminal or as HTML, and the names that go into them.
#pragma once

#include <razbor/questions/refusal.hpp>
#include <razbor/report/errors.hpp>
#include <razbor/tree/print.hpp>
#include <algorithm>
#include <string>
#include <vector>

namespace razbor::detail {

inline std::string to_string(const message& out) { return {out.text.begin(), out.text.end()}; }

// Every name in a report has been through this or `literal_text`, and so has no control character.
inline std::string shown(chars name) {
  message out;
  return to_string(out << printable{name, 80});
}

inline std::string literal_text(chars text) {
  message out;
  write_string(out, to_string_view(text).substr(0, 240));
  return to_string(text.size > 240 ? out << "..." : out);
}

inline std::string token_text(const lexicon& lexical, token_index t) {
  const token_label& label = lexical.labels[t];
  return t == end_token ? "$" : label.is_literal ? literal_text(label.name) : shown(label.name);
}

// In the cells of a terminal.
inline size_t width_of(std::string_view text) {
  size_t width = 0;
  for (const char *p = text.data(), *const end = p + text.size(); p != end;) {
    const auto [code, length] = decode_utf8(p, end);
    if (code < 0x80 || !in_ranges(zero_width_characters, code))
      width += code >= 0x80 && in_ranges(wide_characters, code) ? 2U : 1U;
    p += length != 0 ? length : 1;
  }
  return width;
}

// For the text and the attributes of HTML and SVG.
inline std::string markup_text(std::string_view text) {
  constexpr std::string_view spellings[][2] = {{"&", "&amp;"},
                                               {"<", "&lt;"},
                                               {">", "&gt;"},
                                               {"\"", "&quot;"},
                                               {"'", "&#39;"},
                                               {"\xEF\xBF\xBE", "\\u{FFFE}"},
                                               {"\xEF\xBF\xBF", "\\u{FFFF}"}};
  std::string out;
  while (!text.empty()) {
    std::string_view read = text.substr(0, 1);
    std::string_view written = read;
    for (const auto& spelling : spellings)
      if (text[0] == spelling[0][0] && text.starts_with(spelling[0]))
        read = spelling[0], written = spelling[1];
    out += written;
    text.remove_prefix(read.size());
  }
  return out;
}

inline void add_item(std::string& list, std::string_view item, std::string_view between = " ") {
  list.append(list.empty() ? "" : between).append(item);
}

inline std::string counted(size_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

inline constexpr size_t sheet_cell_limit = 4'000'000;

// The first row and the first column are headings.
struct sheet {
  struct cell {
    std::string text;
    bool clashes = false;
  };
  std::vector<std::vector<cell>> rows;

  std::string as_text() const {
    // One very long cell must not push a whole column aside.
    constexpr size_t widest = 72;
    std::vector<size_t> widths;
    for (const std::vector<cell>& row : rows) {
      widths.resize((std::max)(widths.size(), row.size()));
      for (size_t i = 0; i != row.size(); ++i)
        widths[i] = (std::max)(widths[i], (std::min)(widest, width_of(row[i].text)));
    }
    std::string out;
    for (const std::vector<cell>& row : rows) {
      for (size_t i = 0, blanks = 0; i != row.size(); ++i) {
        if (!row[i].text.empty()) out.append(blanks, ' ').append(row[i].text), blanks = 0;
        blanks += 2 + widths[i] - (std::min)(widths[i], width_of(row[i].text));
      }
      out += '\n';
    }
    return out;
  }

  std::string as_html(std::string_view style) const {
    std::string out = "<div class=\"scroll\"><table class=\"" + std::string(style) + "\">\n";
    for (const std::vector<cell>& row : rows) {
      out += "<tr>";
      for (const cell& each : row) {
        const bool heads = &row == &rows[0] || &each == &row[0];
        out += heads ? "<th>" : each.clashes ? "<td class=\"clash\">" : "<td>";
        out.append(markup_text(each.text)).append(heads ? "</th>" : "</td>");
      }
      out += "</tr>\n";
    }
    return out + "</table></div>\n";
  }
};

// The symbols and productions of a grammar's `productions`, as text. A group or list in rule `r` is
// named `r.1`, `r.2` and so on.
class symbol_names {
 public:
  explicit symbol_names(const grammar_analyses& analysed) : grammar_(analysed.productions()) {
    const model& written = analysed.written();
    std::vector<bool> is_used(grammar_.token_count);
    for (const symbol_index s : grammar_.symbols)
      if (s < is_used.size()) is_used[s] = true;
    for (token_index t = 0; t != is_used.size(); ++t) {
      names_.push_back(token_text(written.lexical, t));
      if (is_used[t]) tokens.push_back(t);
    }
    tokens.push_back(end_token);
    arena memory;
    const name_source rules(written, memory);
    std::vector<size_t> helpers(written.syntax.rules.size);
    for (const bnf_nonterminal& each : grammar_.nonterminals) {
      names_.push_back(shown(rules.of_rule(each.rule)));
      if (each.role != nonterminal_role::rule)
        names_.back().append(".").append(std::to_string(++helpers[each.rule]));
    }
    names_[grammar_.token_count] = "$start";
  }

  std::vector<token_index> tokens;  // those that productions use, then the end of the input

  const std::string& operator[](symbol_index s) const { return names_[s]; }

  // With a dot before the item `dot`.
  std::string production(production_index p, item_index dot = unlimited) const {
    const bnf_production& shape = grammar_.productions[p];
    std::string text = names_[grammar_.token_count + shape.left] + " =";
    for (item_index item = shape.first_item, end = item + shape.length; item <= end; ++item) {
      if (item == dot) text += " •";
      if (item != end) add_item(text, names_[grammar_.symbols[item]]);
    }
    return shape.length == 0 && dot == unlimited ? text + " ε" : text;
  }

  sheet productions() const {
    sheet made{{{{"no."}, {"production"}}}};
    for (production_index p = 1; p != grammar_.productions.size; ++p)
      made.rows.push_back({{std::to_string(p)}, {production(p)}});
    return made;
  }

 private:
  const bnf& grammar_;
  std::vector<std::string> names_;
};

}  // namespace razbor::detail
