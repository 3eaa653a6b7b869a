// Builds a tree from tokens and reductions in postorder, which is how every engine finds them.
#pragma once

#include <razbor/lexer/stages.hpp>
#include <razbor/lexer/token_reader.hpp>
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

  static constexpr void keep(tree& made, const keep_alive& owner) { made.owner_ = owner; }

  constexpr size_t mark() const { return postorder_.size; }

  // Makes all since the mark `start` the children of a node.
  constexpr void reduce(size_t production, size_t start) {
    postorder_.push({{},
                     postorder_.size - start + 1,
                     0,
                     static_cast<unsigned>(production),
                     tree_node_kind::rule});
  }

 protected:
  constexpr span span_of(const raw_token& token) const {
    return {static_cast<size_t>(token.begin - input_.data()),
            static_cast<size_t>(token.end - input_.data())};
  }
  constexpr void add_token(const raw_token& token) {
    postorder_.push(
        {span_of(token), 1, 0, static_cast<unsigned>(token.kind), tree_node_kind::token});
  }
  constexpr void add_skipped(const raw_token& blank) {
    skipped_.push(
        {span_of(blank), 1, 0, static_cast<unsigned>(blank.kind), tree_node_kind::skipped});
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
  RAZBOR_VECTOR_CONSTEXPR tree in_preorder() {
    tree made(input_, names_);
    std::vector<tree_entry>& out = made.entries_;
    out.reserve(postorder_.size + skipped_.size + 1);
    buffer<size_t> next_token(postorder_.size);  // by node: where the first token in it starts
    for (size_t n = postorder_.size, begin = unlimited, n_of_token = 0; n-- != 0;) {
      if (postorder_.data[n].kind == tree_node_kind::token)
        begin = postorder_.data[n].where.begin, n_of_token = n;
      next_token.data[n] = begin == unlimited ? unlimited : n_of_token;
    }
    struct open_rule {
      size_t entry;
      size_t seen_at_end;
    };
    buffer<open_rule> open;
    size_t seen = 0;
    for (const size_t n : preorder()) {
      tree_entry entry = postorder_.data[n];
      const size_t token = next_token.data[n + 1 - entry.size];
      if (open.size != 0 && token <= n)
        cover(out, postorder_.data[token].where.begin, open.back().entry);
      entry.parent = open.size != 0 ? open.back().entry : 0;
      if (entry.kind == tree_node_kind::rule)
        entry.where = {covered_, covered_}, open.push({out.size(), seen + entry.size});
      covered_ = entry.where.end;
      out.push_back(entry);
      for (++seen; open.size != 0 && open.back().seen_at_end == seen; --open.size) {
        if (open.size == 1) cover(out, input_.size(), 0);
        out[open.back().entry].size = out.size() - open.back().entry;
        out[open.back().entry].where.end = covered_;
      }
    }
    return made;
  }

 private:
  // Adds leaves for all text up to `end`. A byte-order mark is no token, and a newline token takes
  // part of a skipped one.
  constexpr void cover(std::vector<tree_entry>& out, size_t end, size_t parent) {
    while (covered_ < end) {
      while (next_skipped_ != skipped_.size && skipped_.data[next_skipped_].where.end <= covered_)
        ++next_skipped_;
      const span known =
          next_skipped_ != skipped_.size ? skipped_.data[next_skipped_].where : span{end, end};
      const bool is_token = known.begin <= covered_;
      const size_t stop = is_token ? known.end : known.begin;
      out.push_back({{covered_, stop < end ? stop : end},
                     1,
                     parent,
                     is_token ? skipped_.data[next_skipped_].symbol : 0,
                     tree_node_kind::skipped});
      covered_ = out.back().where.end;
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

  constexpr void token() { add_token(next()); }
  RAZBOR_VECTOR_CONSTEXPR tree finish() { return next(), in_preorder(); }

 private:
  constexpr raw_token next() {
    return reader_.next([this](const raw_token& blank) { add_skipped(blank); });
  }

  Reader reader_;
};

}  // namespace razbor::detail
