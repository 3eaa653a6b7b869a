// Builds a tree from tokens and reductions in postorder, which is how every engine finds them.
#pragma once

#include <razbor/lexer/gap_reader.hpp>
#include <razbor/lexer/stages.hpp>
#include <razbor/lexer/steered_reader.hpp>
#include <razbor/lexer/token_reader.hpp>
#include <razbor/support/temporary_text.hpp>
#include <razbor/tree/tree.hpp>

namespace razbor::detail {

struct tree_names_stage : stage<tree_names, model_stage, lexicon_stage> {
  static constexpr tree_names compute(const model& grammar, const lexicon& lexical, arena& memory) {
    buffer<chars> productions(1);
    for (const rule_definition& rule : grammar.syntax.rules)
      for_each_production(grammar.syntax, rule.root,
                          [&](node_index) { productions.push(rule.name); });
    return {memory.keep(productions), lexical.labels};
  }
};

class tree_builder {
 public:
  constexpr tree_builder(std::string_view input, const tree_names& names)
      : input_(input), names_(names) {}

  static constexpr void keep_grammar(const tree& made, const keep_alive& owner) {
    made.storage().grammar = owner;
  }
  static constexpr void keep_text(const tree& made, const keep_alive& owner) {
    made.storage().text = owner;
  }

  // For a sentence that is not the whole input.
  constexpr void end_at(const char* end) { input_ = input_.substr(0, offset_of(end)); }

  constexpr size_t mark() const { return postorder_.size; }

  // Makes all since the mark `start` the children of a node.
  constexpr void reduce(size_t production, size_t start) {
    postorder_.push({0, 0, postorder_.size - start + 1, 0, static_cast<unsigned>(production),
                     tree_node_kind::rule});
  }

 protected:
  constexpr size_t offset_of(const char* p) const { return static_cast<size_t>(p - input_.data()); }
  constexpr void add_token(const raw_token& token) {
    postorder_.push({offset_of(token.begin), offset_of(token.end), 1, 0,
                     static_cast<unsigned>(token.kind), tree_node_kind::token});
  }
  constexpr void add_skipped(const raw_token& blank) {
    skipped_.push({offset_of(blank.begin), offset_of(blank.end), 1, 0,
                   static_cast<unsigned>(blank.kind), tree_node_kind::skipped});
  }

 private:
  // The indices of `postorder_` in preorder.
  constexpr buffer<size_t> preorder() const {
    buffer<size_t> order;
    buffer<size_t> pending;
    order.reserve(postorder_.size);
    for (pending.push(postorder_.size - 1); pending.size != 0;) {
      const size_t n = pending.pop();
      order.push(n);
      for (size_t end = n; end != n + 1 - postorder_.data[n].size;
           end -= postorder_.data[end - 1].size)
        pending.push(end - 1);
    }
    return order;
  }

 protected:
  // Skipped text goes into the outermost rule that has it between two tokens, or else the root.
  constexpr tree in_preorder() {
    buffer<tree_entry> out;
    out.reserve(postorder_.size + skipped_.size + 1);
    // By node: the first token from there on, and the first that has any text.
    buffer<size_t> next_token(postorder_.size);
    buffer<size_t> next_text(postorder_.size);
    for (size_t n = postorder_.size, token = unlimited, text = unlimited; n-- != 0;) {
      if (postorder_.data[n].kind == tree_node_kind::token) token = n;
      if (token == n && postorder_.data[n].begin != postorder_.data[n].end) text = n;
      next_token.data[n] = token;
      next_text.data[n] = text;
    }

    struct open_rule {
      size_t entry;
      size_t seen_at_end;
      size_t node;
    };
    buffer<open_rule> open;
    size_t seen = 0;
    for (const size_t n : preorder()) {
      tree_entry entry = postorder_.data[n];
      const size_t token = next_token.data[n + 1 - entry.size];
      // A token with no text, such as dedent, must not draw skipped text into the rule that it
      // ends.
      const bool has_text_ahead =
          open.size == 1 ||
          (open.size != 0 && next_text.data[n + 1 - entry.size] <= open.back().node);
      if (token <= n && has_text_ahead)
        cover(out,
              postorder_.data[token].begin < input_.size() ? postorder_.data[token].begin
                                                           : input_.size(),
              open.back().entry);
      entry.parent = open.size != 0 ? open.back().entry : 0;
      if (entry.kind == tree_node_kind::rule) open.push({out.size, seen + entry.size, n});
      if (entry.begin == entry.end) entry.begin = entry.end = covered_;
      covered_ = entry.end;
      out.push(entry);
      for (++seen; open.size != 0 && open.back().seen_at_end == seen; --open.size) {
        if (open.size == 1) cover(out, input_.size(), 0);
        out[open.back().entry].size = out.size - open.back().entry;
        out[open.back().entry].end = covered_;
      }
    }
    return {input_, names_, out};
  }

 private:
  // Adds leaves for all text up to `end`. A byte-order mark is no token, and a newline token takes
  // part of a skipped one.
  constexpr void cover(buffer<tree_entry>& out, size_t end, size_t parent) {
    while (covered_ < end) {
      while (next_skipped_ != skipped_.size && skipped_.data[next_skipped_].end <= covered_)
        ++next_skipped_;
      const span known = next_skipped_ != skipped_.size ? span{skipped_.data[next_skipped_].begin,
                                                               skipped_.data[next_skipped_].end}
                                                        : span{end, end};
      const bool is_token = known.begin <= covered_;
      const size_t stop = is_token ? known.end : known.begin;
      out.push({covered_, stop < end ? stop : end, 1, parent,
                is_token ? skipped_.data[next_skipped_].symbol : 0, tree_node_kind::skipped});
      covered_ = out.back().end;
    }
  }

  std::string_view input_;
  const tree_names& names_;
  buffer<tree_entry> postorder_;
  buffer<tree_entry> skipped_;
  size_t next_skipped_ = 0;
  size_t covered_ = 0;
};

// Reads the input again beside the engine, this time with what is skipped.
template <class Reader>
class reading_tree_builder : public tree_builder {
 public:
  constexpr reading_tree_builder(std::string_view input, const tree_names& names,
                                 const Reader& reader)
      : tree_builder(input, names), reader_(reader) {}

  static constexpr bool is_steered = false;

  constexpr void token(const raw_token& = {}) { add_token(next()); }
  constexpr tree finish() { return next(), in_preorder(); }

 private:
  constexpr raw_token next() {
    return reader_.next([this](const raw_token& blank) { add_skipped(blank); });
  }

  Reader reader_;
};

// The same for a steered parser, which alone knows its tokens.
class steered_tree_builder : public tree_builder {
 public:
  constexpr steered_tree_builder(std::string_view input, const tree_names& names,
                                 const steered_reader& reader)
      : tree_builder(input, names),
        gaps_(reader.tables(), reader.steering(), input),
        end_(input.data() + input.size()) {}

  static constexpr bool is_steered = true;

  constexpr void token(const raw_token& taken) { read_up_to(taken), add_token(taken); }
  constexpr tree finish() { return read_up_to({end_token, end_, end_}), in_preorder(); }

  constexpr void end_at(const char* end) { tree_builder::end_at(end_ = end); }

 private:
  constexpr void read_up_to(const raw_token& taken) {
    gaps_.read_up_to(taken, [this](const raw_token& blank) { add_skipped(blank); });
  }

  gap_reader gaps_;
  const char* end_;
};

template <class Reader>
using tree_builder_for =
    std::conditional_t<steered_reading<Reader>, steered_tree_builder, reading_tree_builder<Reader>>;

// Gives `parse(view)`, a result whose tree keeps the text.
template <temporary_string Text, class Parse>
constexpr result<tree> parse_temporary_tree(Text&& input, Parse parse) {
  const kept_text kept(static_cast<Text&&>(input));
  result<tree> parsed = parse(kept.text);
  if (parsed.has_value()) tree_builder::keep_text(parsed.value(), kept.owner);
  return parsed;
}

}  // namespace razbor::detail
