// A lossless parse tree in one array, in preorder.
#pragma once

#include <razbor/support/keep_alive.hpp>
#include <razbor/support/span.hpp>
#include <razbor/support/token_set.hpp>
#include <razbor/tree/tree_entries.hpp>
#include <concepts>
#include <cstddef>
#include <string_view>
#include <vector>

namespace razbor {

namespace detail {

struct tree_names {
  view<chars> productions;  // the name of each one's rule
  view<token_label> tokens;

  constexpr std::string_view name(tree_node_kind kind, size_t symbol) const {
    if (kind == tree_node_kind::rule) return to_string_view(productions[symbol]);
    return symbol == 0 ? "" : to_string_view(tokens[symbol].name);
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(productions, tokens);
  }
};

struct tree_data {
  const char* input;
  const tree_names* names;
  const tree_entry* entries;
  keep_alive owner;  // none in the nodes of a tree that has a name
};

// What the copies of a tree share.
struct tree_storage {
  tree_entries entries;  // and after them one that stands at the end of the input
  keep_alive grammar;
  keep_alive text;
};

class tree_builder;

}  // namespace detail

/// A place in a tree. It stays valid while the tree exists, even if the tree is moved. One that
/// is taken from a temporary tree keeps that tree.
class tree_node {
 public:
  /// Steps from sibling to sibling.
  class iterator;
  struct range;

  constexpr bool is_rule() const { return entry().is_rule(); }
  constexpr bool is_token() const { return entry().kind() == detail::tree_node_kind::token; }
  /// Text between tokens: what `skip` matched, or a byte-order mark.
  constexpr bool is_skipped() const { return entry().is_skipped(); }
  constexpr bool is_literal() const {
    return is_token() && data_.names->tokens[entry().symbol()].is_literal;
  }

  /// The name of the rule or token; a literal's is its text. Empty for unnamed skipped text.
  constexpr std::string_view name() const {
    return data_.names->name(entry().kind(), entry().symbol());
  }

  /// The number of the production that a rule used, from 1 in the order of writing; else 0.
  constexpr std::size_t production() const { return is_rule() ? entry().symbol() : 0; }

  constexpr razbor::span span() const {
    // A rule ends with the last node under it, which is a leaf or else empty.
    const detail::tree_entry* const last = &entry() + (entry().subtree_size() - 1);
    const std::size_t end = last->extent != detail::tree_entry::longest
                                ? last->begin() + last->extent
                                : last[1].begin();
    return {entry().begin(), end > entry().begin() ? end : entry().begin()};
  }
  constexpr std::string_view text() const { return {data_.input + span().begin, span().size()}; }

  constexpr range children() const;
  /// The root is its own parent.
  constexpr tree_node parent() const { return {data_, entry().parent}; }

  /// Calls `enter` and `leave` for each rule and `token` for each token, in input order, without
  /// recursion. `skipped` is called too if the handler has it.
  template <class Handler>
    requires requires(Handler& handler, tree_node node) {
      handler.enter(node), handler.token(node), handler.leave(node);
    }
  constexpr void walk(Handler&& handler) const {
    for (std::size_t i = index_, stop = index_ + entry().subtree_size(); i != stop; ++i) {
      const tree_node node(data_, i);
      if (node.is_rule()) {
        handler.enter(node);
      } else if (node.is_token()) {
        handler.token(node);
      } else if constexpr (requires { handler.skipped(node); }) {
        handler.skipped(node);
      }
      for (std::size_t done = i; done + data_.entries[done].subtree_size() == i + 1;
           done = data_.entries[done].parent) {
        if (data_.entries[done].is_rule()) handler.leave(tree_node(data_, done));
        if (done == index_) break;
      }
    }
  }

  /// Its place in preorder, from 0 at the root.
  constexpr std::size_t index() const { return index_; }

  friend constexpr bool operator==(const tree_node& a, const tree_node& b) {
    return a.data_.entries == b.data_.entries && a.index_ == b.index_;
  }

 private:
  friend class tree;
  constexpr tree_node() = default;
  constexpr tree_node(const detail::tree_data& data, std::size_t index)
      : data_(data), index_(index) {}
  constexpr const detail::tree_entry& entry() const { return data_.entries[index_]; }

  detail::tree_data data_{};
  std::size_t index_ = 0;
};

class tree_node::iterator {
 public:
  using value_type = tree_node;
  using difference_type = std::ptrdiff_t;

  constexpr iterator() = default;
  constexpr tree_node operator*() const { return node_; }
  constexpr iterator& operator++() { return node_.index_ += node_.entry().subtree_size(), *this; }
  constexpr iterator operator++(int) {
    const iterator before = *this;
    ++*this;
    return before;
  }
  constexpr bool operator==(const iterator&) const = default;

 private:
  friend tree_node;
  constexpr explicit iterator(const tree_node& node) : node_(node) {}
  tree_node node_;
};

struct tree_node::range {
  iterator first;
  iterator last;

  constexpr iterator begin() const { return first; }
  constexpr iterator end() const { return last; }
  constexpr bool empty() const { return first == last; }
};

constexpr tree_node::range tree_node::children() const {
  return {iterator({data_, index_ + 1}), iterator({data_, index_ + entry().subtree_size()})};
}

/// The leaves spell the input, to which the tree refers. The root covers all of it; any other rule
/// runs from its first token to its last.
class tree {
 public:
  constexpr tree_node root() const& { return (*this)[0]; }
  constexpr tree_node root() const&& { return {data_, 0}; }
  constexpr std::size_t size() const { return storage().entries.size(); }
  /// The nodes in preorder.
  constexpr tree_node operator[](std::size_t index) const& {
    return {{data_.input, data_.names, data_.entries, {}}, index};
  }
  constexpr tree_node operator[](std::size_t index) const&& { return {data_, index}; }

  /// The productions of the leftmost derivation.
  RAZBOR_VECTOR_CONSTEXPR std::vector<std::size_t> left_parse() const { return productions(true); }
  /// The productions in the order in which a shift-reduce parser reduces them.
  RAZBOR_VECTOR_CONSTEXPR std::vector<std::size_t> right_parse() const {
    return productions(false);
  }

 private:
  friend detail::tree_builder;
  using shared_storage = detail::shared<detail::tree_storage>;

  // Takes the elements away from `entries`.
  constexpr tree(std::string_view input, const detail::tree_names& names,
                 detail::tree_entries& entries)
      : data_{input.data(), &names, entries.first, detail::keep_alive(new shared_storage())} {
    storage().entries.take(entries);
  }

  constexpr detail::tree_storage& storage() const { return shared_storage::held_by(data_.owner); }

  RAZBOR_VECTOR_CONSTEXPR std::vector<std::size_t> productions(bool on_entry) const {
    struct collector {
      bool on_entry;
      std::vector<std::size_t> found;
      constexpr void token(tree_node) {}
      constexpr void enter(tree_node node) {
        if (on_entry) found.push_back(node.production());
      }
      constexpr void leave(tree_node node) {
        if (!on_entry) found.push_back(node.production());
      }
    } all{on_entry, {}};
    root().walk(all);
    return all.found;
  }

  detail::tree_data data_;
};

}  // namespace razbor
