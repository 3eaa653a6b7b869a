// All the reports on one HTML page, which has no script and loads nothing.
#pragma once

#include <razbor/report/classes.hpp>
#include <razbor/report/railroad.hpp>

namespace razbor {

namespace detail {

inline constexpr std::string_view page_style = R"(
body{font:15px/1.5 system-ui,sans-serif;color:#16202b;background:#fff;max-width:1080px;
margin:0 auto;padding:16px 24px 48px}
h1{margin:8px 0 0;overflow-wrap:anywhere}
h2{margin:32px 0 12px;padding-bottom:4px;border-bottom:1px solid #d5dbe2}
nav a{margin-right:16px;color:#1c5cb0}
.quiet{color:#5a6673;font-weight:normal}
.scroll{overflow:auto;max-height:85vh;margin:8px 0}
.diagram{overflow-x:auto}.diagram svg{display:block}
.pair{display:flex;flex-wrap:wrap;gap:0 24px;align-items:flex-start}
table{border-collapse:separate;border-spacing:0;font:13px/1.4 monospace}
th,td{border:solid #d5dbe2;border-width:0 1px 1px 0;padding:3px 8px;text-align:left;
vertical-align:top;white-space:pre-wrap}
th{background:#f1f4f8;position:sticky;left:0;white-space:pre}
tr:first-child th{top:0;border-top-width:1px;z-index:1}
th:first-child{border-left-width:1px}tr:first-child th:first-child{z-index:2}
.grid td,.grid th{text-align:center;white-space:pre}
.clash{background:#fde0dd;color:#a31508;font-weight:bold}
details{margin:8px 0}summary{cursor:pointer;font-weight:600}
li{margin:6px 0;font:13px/1.5 monospace;overflow-wrap:anywhere}
)";

// A browser is slow to lay out more than this.
inline constexpr size_t page_cell_limit = 200'000;

inline std::string folded(const std::string& title, const std::string& note, bool is_open,
                          const std::string& body) {
  return std::string(is_open ? "<details open>" : "<details>") + "<summary>" + title +
         " <span class=\"quiet\">" + note + "</span></summary>\n" + body + "</details>\n";
}

inline std::string conflicts_html(const any_grammar& grammar, engine_kind engine, bool is_open) {
  const std::string name(engine_name(engine));
  const std::vector<std::string> conflicts = conflicts_of(grammar, engine);
  if (conflicts.empty()) return "<p><b>" + name + "</b> takes the grammar.</p>\n";
  std::string list = "<ol>\n";
  for (const std::string& each : conflicts) list += "<li>" + markup_text(each) + "</li>\n";
  const char* const more = conflicts.size() == listed_conflict_limit ? " or more" : "";
  return folded(name, "does not take the grammar: " + counted(conflicts.size(), "problem") + more,
                is_open, list + "</ol>\n");
}

inline std::string warnings_html(const any_grammar& grammar, engine_kind engine) {
  const std::vector<std::string> warnings = warnings_of(grammar, engine);
  if (warnings.empty()) return {};
  std::string list = "<ol>\n";
  for (const std::string& each : warnings) list += "<li>" + markup_text(each) + "</li>\n";
  return folded("Warnings", counted(warnings.size(), "warning"), true, list + "</ol>\n");
}

inline std::string table_html(const grammar_analyses& analysed, engine_kind engine,
                              const char* title, bool is_open) {
  const result<parse_table> table = parse_table_of(analysed, engine);
  const std::string note = is_lr(engine) ? lr_summary(analysed, lr_method_of(engine)) : "";
  if (!table)
    return folded(title, "none", false, "<p>" + markup_text(table.error().message()) + "</p>");
  const sheet& cells = table.value().cells;
  if (cells.rows.size() * cells.rows[0].size() > page_cell_limit)
    return folded(title, note, false, "<p>The table is too large for this page.</p>");
  return folded(title, note, is_open,
                "<div class=\"pair\">" + cells.as_html("grid") +
                    table.value().productions.as_html("list") + "</div>");
}

inline sheet tokens_sheet(const lexicon& lexical) {
  sheet made{{{{"token"}, {"pattern"}}}};
  for (const token_definition& token : lexical.tokens) {
    if (token.form != token_form::pattern || token.implied) continue;
    std::string name = shown(token.name);
    if (token.skipped) add_item(name, "(skipped)");
    message pattern;
    if (token.dialect == pattern_dialect::regex) pattern << "regex ";
    if (token.dialect == pattern_dialect::abnf)
      pattern << "rule " << printable{token.rule} << " of the ABNF ";
    made.rows.push_back({{name}, {to_string(pattern << printable{token.pattern, unlimited})}});
  }
  return made;
}

}  // namespace detail

/// A page with the classes, conflicts, diagrams, sets and tables of the grammar.
inline result<std::string> report_html(const any_grammar& grammar,
                                       std::string_view title = "Grammar") {
  using namespace detail;
  using enum engine_kind;
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  const model& written = analysed.written();
  if (written.fault.size != 0) return refused<std::string>(written.fault);
  const engine_kind best = suggested_engine(grammar);
  const std::string name = markup_text(shown(to_chars(title)));
  std::string out =
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>";
  out.append(name).append("</title>\n<style>").append(page_style).append(railroad_style);
  out += "</style>\n</head>\n<body>\n<h1>" + name + "</h1>\n<p class=\"quiet\">" +
         counted(written.syntax.rules.size, "rule") + ", " +
         counted(analysed.names().productions.size - 1, "production") + "</p>\n<nav>";
  for (const std::string section : {"Classes", "Conflicts", "Diagrams", "Sets", "Tables"})
    out += "<a href=\"#" + section + "\">" + section + "</a>";
  out += "</nav>\n";
  const auto begin = [&out](const std::string& section) {
    out += "<h2 id=\"" + section + "\">" + section + "</h2>\n";
  };

  begin("Classes");
  out += classes_sheet(analysed).as_html("list");
  begin("Conflicts");
  for (const engine_kind engine : {descent, slr1, lalr1, lr1, weak_precedence, operator_precedence})
    if (engine != lr1 || best == lr1) out += conflicts_html(grammar, engine, engine == best);
  out += warnings_html(grammar, best);
  begin("Diagrams");
  for (rule_index r = 0; r != written.syntax.rules.size; ++r)
    out += "<div class=\"diagram\">" + railroad_picture(written, r, r + 1, "") + "</div>\n";
  if (const sheet tokens = tokens_sheet(written.lexical); tokens.rows.size() > 1)
    out += tokens.as_html("list");
  begin("Sets");
  out += sets_sheet(analysed).as_html("list");
  begin("Tables");
  out += table_html(analysed, ll1, "LL(1)", best == descent);
  out += table_html(analysed, lalr1, "LALR(1)", best != lr1);
  if (best == lr1) out += table_html(analysed, lr1, "LR(1)", true);
  out += table_html(analysed, weak_precedence, "Simple and weak precedence", false);
  out += table_html(analysed, operator_precedence, "Operator precedence", false);
  return {std::in_place, out + "</body>\n</html>\n"};
}

}  // namespace razbor
