// Railroad diagrams in SVG.
#pragma once

#include <razbor/report/sheet.hpp>
#include <limits>

namespace razbor {

namespace detail {

inline constexpr std::string_view railroad_style =
    ".railroad path{fill:none;stroke:#44505e;stroke-width:1.5}"
    ".railroad rect{stroke:#44505e;stroke-width:1.2}"
    ".railroad text{font:13px monospace;fill:#16202b;text-anchor:middle;white-space:pre}"
    ".railroad .literal rect{fill:#e2f4df}.railroad .token rect{fill:#fff1cc}"
    ".railroad .rule rect{fill:#e1ecfb}.railroad a:hover rect{fill:#c3d9f8}"
    ".railroad .frame{fill:none;stroke:#8b97a5;stroke-dasharray:4 3}"
    ".railroad .note{font:11px sans-serif;fill:#5a6673;text-anchor:start}"
    ".railroad .name{font:bold 15px monospace;text-anchor:start}";

// A piece of track that enters at (0, 0) and leaves at (width, 0).
struct track {
  long width = 0;
  long above = 0;
  long below = 0;
  std::string svg;

  template <class... Pieces>
  void write(const Pieces&... pieces) {
    (add(pieces), ...);
  }
  template <class... Pieces>
  void path(long x, long y, const Pieces&... pieces) {
    write("<path d=\"M", x, " ", y, pieces..., "\"/>");
  }
  void place(const track& part, long x, long y) {
    if (!part.svg.empty()) write("<g transform=\"translate(", x, " ", y, ")\">", part.svg, "</g>");
    above = (std::max)(above, part.above - y);
    below = (std::max)(below, part.below + y);
  }

 private:
  void add(std::string_view text) { svg += text; }
  void add(long number) { svg += std::to_string(number); }
};

class railroad_drawer {
 public:
  explicit railroad_drawer(const model& grammar)
      : grammar_(grammar), nodes_(grammar.syntax.nodes) {}

  // With the marks at both ends.
  track rule(rule_index r) const {
    const track body = draw(grammar_.syntax.rules[r].root, line_width);
    track made{body.width + 40, 8, 8, {}};
    made.path(0, -7, "v14m5 0v-14m0 7h15");
    made.place(body, 20, 0);
    made.path(body.width + 20, 0, "h15m0-7v14m5 0v-14");
    return made;
  }

 private:
  static constexpr long line_width = 900;
  static constexpr long gap = 10;
  // Quarter circles of radius 10, named by the directions before and after.
  static constexpr std::string_view east_south = "a10 10 0 0 1 10 10";
  static constexpr std::string_view south_east = "a10 10 0 0 0 10 10";
  static constexpr std::string_view east_north = "a10 10 0 0 0 10-10";
  static constexpr std::string_view north_east = "a10 10 0 0 1 10-10";
  static constexpr std::string_view south_west = "a10 10 0 0 1-10 10";
  static constexpr std::string_view west_north = "a10 10 0 0 1-10-10";
  static constexpr std::string_view west_south = "a10 10 0 0 0-10 10";

  track draw(node_index n, long room, bool backwards = false) const {
    const node& at = nodes_[grammar_.syntax.syntax_of(n)];
    if (grammar_.spellings.size == nodes_.size && grammar_.spellings[n].size != 0)
      return box(shown(grammar_.spellings[n]), "literal", 12);
    if (at.kind == node_kind::token) {
      const token_label& label = grammar_.lexical.labels[at.symbol];
      return box(shown(label.name), label.is_literal ? "literal" : "token", 12);
    }
    if (at.kind == node_kind::hand_written) return box("hand-written", "token", 0);
    if (at.kind == node_kind::call) {
      track made = box(shown(grammar_.syntax.rules[at.symbol].name), "rule", 2);
      made.svg = "<a href=\"#rule-" + std::to_string(at.symbol) + "\">" + made.svg + "</a>";
      return made;
    }
    std::vector<track> parts;
    for (node_index c = at.child; c != 0; c = nodes_[c].next)
      parts.push_back(
          draw(c, room - 40, backwards != (at.kind == node_kind::loop && c != at.child)));
    if (parts.empty()) return {};
    if (at.kind == node_kind::lookahead)
      return framed(parts[0], at.has(flag::negated) ? "not followed by" : "followed by");
    if (at.kind == node_kind::sequence) {
      if (backwards) std::reverse(parts.begin(), parts.end());
      return sequence(parts,
                      backwards ? (std::numeric_limits<long>::max)() : (std::max)(room, 300L));
    }
    track made = at.kind == node_kind::loop ? loop(parts[0], parts.size() > 1 ? parts[1] : track{})
                 : at.has(flag::optional) ? optional(parts[0])
                                            : choice(parts);
    if (at.kind == node_kind::loop && !at.has(flag::at_least_once)) made = optional(made);
    if (at.has(flag::greedy | flag::ordered))
      return framed(made, at.has(flag::greedy) ? "greedy" : "first that matches");
    return made;
  }

  static track box(const std::string& text, std::string_view style, long radius) {
    track made{8 * static_cast<long>(width_of(text)) + 20, 12, 12, {}};
    made.write("<g class=\"", style, "\"><rect y=\"-12\" width=\"", made.width,
               "\" height=\"24\" rx=\"", radius, "\"/><text x=\"", made.width / 2, "\" y=\"4\">",
               markup_text(text), "</text></g>");
    return made;
  }

  // Rows that are too long are broken, and the track comes back up to leave at its own height.
  static track sequence(const std::vector<track>& parts, long room) {
    std::vector<track> rows(1);
    for (const track& part : parts) {
      if (rows.back().width != 0 && rows.back().width + part.width > room) rows.emplace_back();
      track& row = rows.back();
      if (row.width != 0) row.path(row.width, 0, "h", gap), row.width += gap;
      row.place(part, row.width, 0);
      row.width += part.width;
    }
    if (rows.size() == 1) return rows[0];
    track made{widest(rows) + 50, 0, 0, {}};
    made.path(0, 0, "h20");
    long y = 0;
    for (size_t i = 0; i + 1 != rows.size(); ++i) {
      made.place(rows[i], 20, y);
      const long down = (std::max)(rows[i].below + gap, 20L);
      const long further = (std::max)(rows[i + 1].above + gap, 20L);
      made.path(20 + rows[i].width, y, east_south, "v", down - 20, south_west, "H20", west_south,
                "v", further - 20, south_east);
      y += down + further;
    }
    made.place(rows.back(), 20, y);
    made.path(20 + rows.back().width, y, "H", made.width - 20, east_north, "V10", north_east);
    return made;
  }

  static long widest(const std::vector<track>& parts) {
    return std::ranges::max_element(parts, {}, &track::width)->width;
  }

  static track choice(const std::vector<track>& parts) {
    track made{widest(parts) + 40, 0, 0, {}};
    made.path(0, 0, "h20m", parts[0].width, " 0H", made.width);
    made.place(parts[0], 20, 0);
    for (size_t i = 1; i != parts.size(); ++i) {
      const long y = (std::max)(made.below + gap + parts[i].above, 20L);
      made.path(0, 0, east_south, "V", y - 10, south_east, "m", parts[i].width, " 0H",
                made.width - 20, east_north, "V10", north_east);
      made.place(parts[i], 20, y);
    }
    return made;
  }

  static track optional(const track& part) {
    track made{part.width + 40, (std::max)(part.above + gap, 20L), 0, {}};
    made.path(0, 0, "h20m", part.width, " 0h20M0 0", east_north, "V", 10 - made.above, north_east,
              "h", part.width, east_south, "V-10", south_east);
    made.place(part, 20, 0);
    return made;
  }

  static track loop(const track& body, const track& separator) {
    track made{(std::max)({body.width, separator.width + 24, 24L}) + 20, 0, 0, {}};
    const long y = (std::max)(body.below + gap + separator.above, 20L);
    const long body_x = (made.width - body.width) / 2;
    const long separator_x = (made.width - separator.width) / 2;
    made.path(0, 0, "h", body_x, "m", body.width, " 0H", made.width, "m-10 0", east_south, "V",
              y - 10, south_west, "H", separator_x + separator.width, "M", separator_x, " ", y,
              "H10", west_north, "V10", north_east);
    made.path(separator_x + (separator.width != 0 ? -4 : 2), y - 4, "l-5 4 5 4");
    made.place(body, body_x, 0);
    made.place(separator, separator_x, y);
    made.below = (std::max)(made.below, y + 4);
    return made;
  }

  static track framed(const track& part, std::string_view note) {
    track made{(std::max)(part.width, 6 * static_cast<long>(note.size())) + 20,
               part.above + 22,
               part.below + 7,
               {}};
    made.write("<rect class=\"frame\" x=\"2\" y=\"", -part.above - 7, "\" width=\"", made.width - 4,
               "\" height=\"", part.above + part.below + 14,
               "\" rx=\"4\"/><text class=\"note\" x=\"3\" y=\"", -part.above - 11, "\">", note,
               "</text>");
    made.path(0, 0, "h10m", part.width, " 0H", made.width);
    made.place(part, 10, 0);
    return made;
  }

  const model& grammar_;
  view<node> nodes_;
};

// The rules `first` to `last`, not including it, one below the other.
inline std::string railroad_picture(const model& grammar, rule_index first, rule_index last,
                                    std::string_view preamble) {
  constexpr long margin = 12;
  const railroad_drawer drawer(grammar);
  track all;
  for (rule_index r = first; r != last; ++r) {
    const std::string name = shown(grammar.syntax.rules[r].name);
    const track drawn = drawer.rule(r);
    const long top = all.below + (r == first ? 0 : margin);
    all.write("\n<text class=\"name\" id=\"rule-", std::to_string(r), "\" x=\"", margin, "\" y=\"",
              top + 22, "\">", markup_text(name), "</text>");
    all.place(drawn, margin, top + 34 + drawn.above);
    all.width = (std::max)({all.width, drawn.width, 10 * static_cast<long>(width_of(name))});
  }
  const long width = all.width + 2 * margin;
  const long height = all.below + margin;
  track picture;
  picture.write("<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"railroad\" width=\"", width,
                "\" height=\"", height, "\" viewBox=\"0 0 ", width, " ", height, "\">", preamble,
                all.svg, "\n</svg>\n");
  return picture.svg;
}

}  // namespace detail

/// One picture with a diagram of each rule. Tokens are round, and the box of a rule links to it.
inline result<std::string> railroad_svg(const any_grammar& grammar) {
  const detail::model& written = detail::grammar_access::model_of(grammar);
  if (written.fault.size != 0) return detail::refused<std::string>(written.fault);
  const std::string preamble =
      "<style>" + std::string(detail::railroad_style) +
      R"(</style><rect width="100%" height="100%" style="fill:white;stroke:none"/>)";
  return {std::in_place, detail::railroad_picture(written, 0, written.syntax.rules.size, preamble)};
}

}  // namespace razbor
