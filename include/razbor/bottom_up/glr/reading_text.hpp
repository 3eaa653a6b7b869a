// The error for a symbol that has two readings, which shows both in the user's rules.
#pragma once

#include <razbor/bottom_up/glr/stack_graph.hpp>
#include <razbor/support/session.hpp>

namespace razbor::detail {

// The mark of an `Entry` is its span.
template <class Entry>
class reading_writer {
 public:
  // `plain` is the stack on which `graph` stands.
  constexpr reading_writer(session& run, const glr_tables& tables, const stack_graph<Entry>& graph,
                           view<Entry> plain)
      : run_(run), tables_(tables), graph_(graph), plain_(plain) {}

  constexpr error explain(size_t edge) {
    const stack_edge& at = graph_.edges[edge];
    const size_t numbers[] = {alternative_of(at.reading),
                              alternative_of(at.rival != 0 ? at.rival : at.reading)};
    message readings[2];
    span where = write_both(edge, readings);
    // The two may differ only in where the groups and repetitions of one alternative end.
    if (same_text(readings[0].text.items(), readings[1].text.items()))
      shows_helpers_ = true, where = write_both(edge, readings);
    const size_t first = numbers[1] < numbers[0] ? 1 : 0;
    message out;
    out << "ambiguous: rule " << printable{nonterminal_of(edge).rule_name} << " can read this as "
        << readings[first].text.items() << " or as " << readings[1 - first].text.items();
    if (numbers[0] != numbers[1] && same_text(readings[0].text.items(), readings[1].text.items()))
      out << ", by productions " << numbers[first] << " and " << numbers[1 - first];
    return run_.make_error(error_kind::ambiguous, where, to_string_view(out.text.items()));
  }

 private:
  static constexpr size_t depth_limit = 3;
  static constexpr size_t part_limit = 10;
  static constexpr size_t text_limit = 48;

  constexpr size_t alternative_of(size_t step) const {
    return tables_.forks.productions[graph_.steps[step].production].number;
  }
  constexpr bool is_token(size_t edge) const {
    return graph_.symbol_of(edge) < tables_.plain.labels.size;
  }
  constexpr const glr_nonterminal& nonterminal_of(size_t edge) const {
    return tables_.forks.nonterminals[graph_.symbol_of(edge) - tables_.plain.labels.size];
  }
  constexpr bool is_helper(size_t edge) const {
    return !is_token(edge) && nonterminal_of(edge).role != nonterminal_role::rule;
  }

  // The input is in pieces: the entries of the plain stack, and then the tokens of the graph.
  constexpr size_t pieces_before(size_t vertex) const {
    const stack_vertex& at = graph_.vertices[vertex];
    return at.plain_size != 0 ? at.plain_size : plain_.size + at.next_token;
  }
  constexpr size_t start_of(size_t edge) const { return pieces_before(graph_.edges[edge].lower); }
  constexpr size_t end_of(size_t edge) const { return pieces_before(graph_.edges[edge].upper); }

  // From the first of its tokens that has any text to the last.
  constexpr span span_of(size_t edge) const {
    const auto piece = [this](size_t i) {
      if (i < plain_.size) return plain_[i].mark;
      const raw_token& token = graph_.tokens[i - plain_.size];
      return span{run_.offset_of(token.begin), run_.offset_of(token.end)};
    };
    size_t first = start_of(edge);
    size_t end = end_of(edge);
    while (first != end && piece(first).size() == 0) ++first;
    while (first != end && piece(end - 1).size() == 0) --end;
    if (first != end) return {piece(first).begin, piece(end - 1).end};
    const size_t next =
        end < plain_.size + graph_.tokens.size ? piece(end).begin : piece(end - 1).end;
    return {next, next};
  }

  // Groups and repetitions give way to their own parts, unless they are shown.
  constexpr buffer<size_t> parts_of(size_t edge, bool second) const {
    buffer<size_t> pending;
    buffer<size_t> parts;
    const auto add = [&pending](size_t part) { pending.push(part); };
    for (graph_.for_each_part(edge, second, add); pending.size != 0;)
      if (const size_t last = pending.pop();
          is_helper(last) && graph_.edges[last].kind == edge_kind::reduced && !shows_helpers_)
        graph_.for_each_part(last, false, add);
      else
        parts.push(last);
    while (parts.size != 0) pending.push(parts.pop());
    return pending;
  }

  // Gives the span of what it has shown, which leaves out the agreed start of a repetition.
  constexpr span write_both(size_t edge, message (&readings)[2]) const {
    const buffer<size_t> parts[] = {parts_of(edge, false), parts_of(edge, true)};
    size_t agreed = 0;
    while (agreed + 1 < parts[0].size && agreed + 1 < parts[1].size &&
           graph_.symbol_of(parts[0][agreed]) == graph_.symbol_of(parts[1][agreed]) &&
           span_of(parts[0][agreed]) == span_of(parts[1][agreed]))
      ++agreed;
    span where = span_of(edge);
    const bool is_list = nonterminal_of(edge).role == nonterminal_role::list;
    for (size_t i = parts[0].size; is_list && i-- != agreed;)
      if (span_of(parts[0][i]).size() != 0) where.begin = span_of(parts[0][i]).begin;
    const size_t skipped = is_list || agreed > part_limit / 2 ? agreed : 0;
    for (size_t i = 0; i != 2; ++i) {
      readings[i].text.size = 0;
      readings[i] << "[" << printable{nonterminal_of(edge).rule_name} << ":"
                  << (skipped != 0 || is_helper(edge) ? " ..." : "");
      write_parts(readings[i], {parts[i].data + skipped, parts[i].size - skipped}, 1);
      readings[i] << "]";
    }
    return where;
  }

  constexpr void write_parts(message& out, view<size_t> parts, size_t depth) const {
    for (size_t i = 0; i != parts.size && i != part_limit; ++i) write(out, parts[i], depth);
    if (parts.size > part_limit) out << " ...";
  }

  // The readings differ in their own parts, at depth 1. What is deeper only helps to see that.
  constexpr void write(message& out, size_t edge, size_t depth) const {
    const span where = span_of(edge);
    if (is_token(edge) && where.size() == 0) {
      out << " " << tables_.plain.labels[graph_.symbol_of(edge)];
    } else if (is_helper(edge) && shows_helpers_ && depth == 1) {
      message inner;
      write_text(inner, where);
      out << " [" << to_string_view(inner.text.items()).substr(inner.text.size != 0 ? 1 : 0) << "]";
    } else if (is_token(edge) || is_helper(edge) ||
               (depth > 1 && end_of(edge) - start_of(edge) == 1)) {
      write_text(out, where);
    } else {
      out << " [" << printable{nonterminal_of(edge).rule_name} << ":";
      if (graph_.edges[edge].kind == edge_kind::reduced && depth < depth_limit &&
          where.size() <= text_limit)
        write_parts(out, parts_of(edge, false).items(), depth + 1);
      else
        write_text(out, where);
      out << "]";
    }
  }

  // Long text keeps its two ends, which tell where the part lies.
  constexpr void write_text(message& out, span where) const {
    const std::string_view text = run_.text_of(where);
    if (text.empty()) return;
    if (text.size() <= text_limit) return void(out << " " << printable{to_chars(text)});
    size_t tail = text.size() - text_limit / 4;
    while (tail != text.size() && is_continuation(text.data() + tail)) ++tail;
    out << " " << printable{to_chars(text.substr(0, tail)), text_limit / 4}
        << printable{to_chars(text.substr(tail))};
  }

  session& run_;
  const glr_tables& tables_;
  const stack_graph<Entry>& graph_;
  view<Entry> plain_;
  bool shows_helpers_ = false;
};

}  // namespace razbor::detail
