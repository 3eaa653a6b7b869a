// Respells a flex file's patterns where razbor would read them otherwise, and compares them.
#pragma once

#include <razbor/regex/pattern_reader.hpp>
#include <razbor/regex/subset.hpp>
#include <razbor/text/flex/flex_file.hpp>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace razbor::detail::flex {

struct respelled_pattern {
  bool at_line_start = false;
  std::string head;
  std::string tail;  // the trailing context

  bool is_plain() const { return !at_line_start && tail.empty(); }

  std::string text(bool ignores_case) const {
    const auto part = [&](const std::string& inner) {
      return ignores_case ? "(?i:" + inner + ")" : inner;
    };
    return (at_line_start ? "^" : "") + part(head) + (tail.empty() ? "" : "/" + part(tail));
  }
};

// To flex `\d` is `d`, and `$` is exactly `/\n`.
inline respelled_pattern respell(std::string_view text, bool is_definition = false) {
  respelled_pattern made;
  made.at_line_start = !is_definition && text.starts_with('^');
  std::string* out = &made.head;
  char closing = 0;
  size_t class_start = 0;
  size_t depth = 0;
  for (size_t i = made.at_line_start ? 1 : 0; i != text.size(); ++i) {
    const char c = text[i];
    if (c == '\\' && i + 1 != text.size()) {
      if (std::string_view("dDwWsSpPu").find(text[++i]) == text.npos) *out += c;
      *out += text[i];
    } else if (closing == ']' && text.substr(i, 2) == "[:" &&
               text.substr(i, 12).find(":]") != text.npos) {
      const size_t length = text.substr(i).find(":]") + 2;
      *out += text.substr(i, length), i += length - 1;
    } else if (closing != 0) {
      if (c == closing && i != class_start) closing = 0;
      *out += c;
    } else if (!is_definition && depth == 0 &&
               (c == '/' ? out == &made.head : c == '$' && i + 1 == text.size())) {
      out = &made.tail;
      if (c == '$') *out += "\\n";
    } else {
      depth = c == '(' ? depth + 1 : c == ')' && depth != 0 ? depth - 1 : depth;
      if (c == '"' || c == '[') closing = c == '"' ? '"' : ']';
      if (c == '[') class_start = i + (text.substr(i + 1, 1) == "^" ? 2 : 1);
      *out += c;
    }
  }
  return made;
}

// Flex puts no parentheses round a definition that has an anchor.
inline std::string with_anchors_written_out(std::string_view text, const file& source) {
  std::string made(text);
  for (const auto& [name, pattern] : source.definitions) {
    if (!pattern.starts_with('^') && !pattern.ends_with('$')) continue;
    const std::string use = "{" + std::string(name) + "}";
    if (pattern.starts_with('^') && made.starts_with(use))
      made.replace(0, use.size(), pattern);
    else if (pattern.ends_with('$') && made.ends_with(use))
      made.replace(made.size() - use.size(), use.size(), pattern);
  }
  return made;
}

// The patterns of all rules, over bytes.
class pattern_set {
 public:
  explicit pattern_set(view<named_pattern> definitions) : definitions_(definitions) {}

  struct reading {
    position_index entry;
    bool matches_empty;
    std::string fault;
  };

  reading read(const std::string& pattern) {
    pattern_reader reader(nfa_, definitions_, true);
    const compiled_pattern made = reader.read_pattern(to_chars(pattern), true);
    entries_.insert(made.entry);
    message cause;
    if (reader.fault.found) cause << reader.fault.cause;
    return {made.entry, made.matches_empty, std::string(to_string_view(cause.text.items()))};
  }

  position_index read_literal(const std::string& text, bool ignores_case) {
    return *entries_
                .insert(pattern_reader(nfa_, definitions_, true)
                            .read_literal(to_chars(text), ignores_case)
                            .entry)
                .first;
  }

  bool is_too_large() const { return nfa_.too_large(); }

  // The one text that it matches, in small letters if it ignores case.
  std::optional<std::string> only_text(position_index p, bool ignores_case) const {
    std::string text;
    while (nfa_.positions[p].edges != 0) {
      const nfa::edge& only = nfa_.edges[nfa_.positions[p].edges];
      if (only.next != 0 || nfa_.positions[p].accepts || only.target == p || text.size() == 256)
        return std::nullopt;
      p = only.target;
      const std::string bytes = text_of(bytes_at(p));
      const bool is_letter =
          bytes.size() == 2 && bytes[0] >= 'A' && bytes[0] <= 'Z' && bytes[1] == (bytes[0] | 0x20);
      if (bytes.size() != 1 && !(ignores_case && is_letter)) return std::nullopt;
      text += bytes.back();
    }
    return text.empty() ? std::nullopt : std::optional(text);
  }

  // Its texts, if each is one byte.
  std::optional<std::string> single_bytes(position_index entry) const {
    byte_set all{};
    for (size_t e = nfa_.positions[entry].edges; e != 0; e = nfa_.edges[e].next) {
      if (nfa_.positions[nfa_.edges[e].target].edges != 0) return std::nullopt;
      all = all | bytes_at(nfa_.edges[e].target);
    }
    return text_of(all);
  }

  // Whether some text matches both. It says so too if finding out takes long.
  bool overlap(position_index first, position_index second) const {
    std::set<std::pair<position_index, position_index>> seen;
    std::vector<std::pair<position_index, position_index>> pending{{first, second}};
    for (size_t steps = 0; !pending.empty();) {
      const auto [p, q] = pending.back();
      pending.pop_back();
      if (nfa_.positions[p].accepts && nfa_.positions[q].accepts) return true;
      for (size_t e = nfa_.positions[p].edges; e != 0; e = nfa_.edges[e].next)
        for (size_t f = nfa_.positions[q].edges; f != 0; f = nfa_.edges[f].next)
          if (++steps == overlap_work)
            return true;
          else if (const std::pair next{nfa_.edges[e].target, nfa_.edges[f].target};
                   (bytes_at(next.first) & bytes_at(next.second)).any() && seen.insert(next).second)
            pending.push_back(next);
    }
    return false;
  }

  // Whether some text is matched by each of `entries` and by none before it, from any of `starts`,
  // which list places in `entries`. All do if the automaton is too large to tell.
  std::vector<bool> winners(const std::vector<position_index>& entries,
                            const std::vector<std::vector<size_t>>& starts) {
    std::vector<size_t> ranks(entries.size() + 1);
    for (size_t i = 0; i != entries.size(); ++i) {
      ranks[i + 1] = i;
      // A pattern's positions are those up to its entry.
      for (position_index p = entries[i]; p != 0 && (p == entries[i] || !is_entry(p)); --p)
        nfa_.positions[p].label = i + 1;
    }
    const alphabet classes(nfa_, true);
    subset_builder subsets(nfa_, classes, {ranks.data(), ranks.size()});
    for (const std::vector<size_t>& start : starts) {
      std::vector<position_index> members;
      members.reserve(start.size());
      for (const size_t i : start) members.push_back(entries[i]);
      subsets.add_start({members.data(), members.size()});
    }
    std::vector<bool> wins(entries.size(), !subsets.run());
    for (state_index s = 1; s != subsets.state_count(); ++s)
      if (subsets.label(s) != 0) wins[subsets.label(s) - 1] = true;
    return wins;
  }

 private:
  static constexpr size_t overlap_work = 20000;

  bool is_entry(position_index p) const { return entries_.contains(p); }

  byte_set bytes_at(position_index p) const {
    const nfa::stored_set& set = nfa_.sets[nfa_.positions[p].set];
    byte_set bytes{{set.low, set.high, 0, 0}};
    for (const code_range& range :
         view<code_range>{nfa_.ranges.data + set.first_range, set.range_count})
      for (char32_t code = range.first; code <= range.last && code < 256; ++code) bytes.add(code);
    return bytes;
  }

  static std::string text_of(const byte_set& bytes) {
    std::string text;
    for (size_t b = next_bit(bytes.words, 4, 0); b != unlimited;
         b = next_bit(bytes.words, 4, b + 1))
      text += static_cast<char>(b);
    return text;
  }

  view<named_pattern> definitions_;
  nfa nfa_;
  std::set<position_index> entries_;
};

}  // namespace razbor::detail::flex
