// Precedence relations, and the proofs that a grammar is simple, weak or operator precedence.
// The end of the input stands for the marker `#` on both sides.
#pragma once

#include <razbor/bottom_up/analysis/lr_conflict_text.hpp>

namespace razbor::detail {

enum class precedence_method : unsigned char { simple, weak, operators };

namespace relation {
inline constexpr unsigned char yields = 1;  // <
inline constexpr unsigned char same = 2;    // =
inline constexpr unsigned char takes = 4;   // >
inline constexpr unsigned char shifts = yields | same;
}  // namespace relation

inline constexpr size_t precedence_symbol_limit = 160;

struct precedence_matrix {
  view<unsigned char> cells;
  size_t width;

  constexpr unsigned char at(symbol_index left, symbol_index right) const {
    return cells.data[left * width + right];
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(cells);
  }
};

// For each nonterminal, the symbols that can stand at one end of what it derives. With
// `past_operand`, only tokens, and a nonterminal at the very end does not hide the one beside it.
constexpr buffer<word> edge_symbols(const bnf& grammar, bool at_start, bool past_operand) {
  const size_t words = words_for(grammar.symbol_count());
  buffer<word> sets(grammar.nonterminals.size * words);
  for (bool again = true; again;) {
    again = false;
    for (production_index p = grammar.productions.size; p-- != 1;) {
      const view<symbol_index> right = grammar.right_side(p);
      word* const set = sets.data + grammar.productions.data[p].left * words;
      const auto add = [&](symbol_index s) {
        if ((s < grammar.token_count || !past_operand) && !has_bit(set, s))
          set_bit(set, s), again = true;
      };
      if (right.size == 0) continue;
      const symbol_index edge = right[at_start ? 0 : right.size - 1];
      add(edge);
      if (edge < grammar.token_count) continue;
      again = merge_bits(set, sets.data + (edge - grammar.token_count) * words, words) || again;
      if (past_operand && right.size > 1) add(right[at_start ? 1 : right.size - 2]);
    }
  }
  return sets;
}

class precedence_matrix_builder {
 public:
  constexpr precedence_matrix_builder(const bnf& grammar, bool operators)
      : grammar_(grammar),
        operators_(operators),
        words_(words_for(grammar.symbol_count())),
        width_(operators ? grammar.token_count : grammar.symbol_count()),
        first_(edge_symbols(grammar, true, operators)),
        last_(edge_symbols(grammar, false, operators)),
        yields_(width_ * words_),
        takes_(width_ * words_),
        cells_(width_ * width_),
        scratch_(words_) {}

  constexpr precedence_matrix build(arena& memory) {
    const symbol_index whole[] = {end_token, grammar_.token_count + 1, end_token};
    relate({whole, 3});
    for (production_index p = 1; p != grammar_.productions.size; ++p)
      relate(grammar_.right_side(p));
    for (size_t row = 0; row != width_; ++row)
      for (size_t i = 0; i != words_; ++i) {
        for (word bits = yields_.data[row * words_ + i]; bits != 0; bits &= bits - 1)
          cells_.data[row * width_ + 64 * i + lowest_bit(bits)] |= relation::yields;
        for (word bits = takes_.data[row * words_ + i]; bits != 0; bits &= bits - 1)
          cells_.data[row * width_ + 64 * i + lowest_bit(bits)] |= relation::takes;
      }
    return {memory.keep(cells_), width_};
  }

 private:
  constexpr void relate(view<symbol_index> right) {
    const size_t tokens = grammar_.token_count;
    for (size_t i = 0; i + 1 < right.size; ++i) {
      const symbol_index x = right[i];
      const symbol_index y = right[i + 1];
      if (x < width_ && y < width_) cells_.data[x * width_ + y] |= relation::same;
      if (operators_ && x < tokens && y >= tokens && i + 2 != right.size && right[i + 2] < tokens)
        cells_.data[x * width_ + right[i + 2]] |= relation::same;
      if (x < width_ && y >= tokens)
        merge_bits(yields_.data + x * words_, first_.data + (y - tokens) * words_, words_);
      if (x < tokens) continue;
      for (word& bits : scratch_) bits = 0;
      if (y < tokens)
        set_bit(scratch_.data, y);
      else if (!operators_)
        merge_bits(scratch_.data, grammar_.first(y), grammar_.words());
      const word* const last = last_.data + (x - tokens) * words_;
      for (symbol_index z = next_bit(last, words_, 0); z != unlimited;
           z = next_bit(last, words_, z + 1))
        merge_bits(takes_.data + z * words_, scratch_.data, words_);
    }
  }

  const bnf& grammar_;
  bool operators_;
  size_t words_;
  size_t width_;
  buffer<word> first_;
  buffer<word> last_;
  buffer<word> yields_;
  buffer<word> takes_;
  buffer<unsigned char> cells_;
  buffer<word> scratch_;
};

constexpr precedence_matrix make_precedence_matrix(const bnf& grammar, precedence_method method,
                                                   arena& memory) {
  return precedence_matrix_builder(grammar, method == precedence_method::operators).build(memory);
}

// A node of the tree of right sides, in which all nonterminals look alike; 0 is the root.
struct skeleton_node {
  token_index token;
  symbol_index operand;  // the nonterminal before `token`, or 0
  size_t child;
  size_t sibling;
  production_index ends[2];  // what is complete here, without and with a nonterminal after it
};

struct precedence_tables {
  precedence_matrix matrix;
  view<symbol_index> symbols;
  view<bnf_production> productions;
  view<production_index> by_last_symbol;  // simple and weak: the longest production that ends so
  view<production_index> next_shorter;
  view<skeleton_node> skeleton;       // operators
  view<production_index> promotions;  // by nonterminal and goal: the unit production that leads on
  view<settlement> settlements;       // by production and token; empty if no cell needs any
  size_t token_count;
  size_t nonterminal_count;
  chars fault;

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(matrix, symbols, productions, by_last_symbol, next_shorter, skeleton, promotions,
                 settlements, fault);
  }
};

class precedence_checker {
 public:
  constexpr precedence_checker(const analysed_rules& analysed, const bnf& grammar,
                               const precedence_matrix& matrix, precedence_method method,
                               arena& memory)
      : analysed_(analysed),
        grammar_(grammar),
        matrix_(matrix),
        method_(method),
        memory_(memory),
        tokens_(grammar.token_count),
        settler_(analysed, grammar) {}

  constexpr precedence_tables build() {
    const bool operators = method_ == precedence_method::operators;
    check_form(operators);
    if (fault_.size == 0) check_cells(operators);
    if (fault_.size == 0 && operators) build_skeleton(), build_promotions();
    if (fault_.size == 0 && !operators) list_handles();
    return {matrix_,
            grammar_.symbols,
            grammar_.productions,
            memory_.keep(by_last_symbol_),
            memory_.keep(next_shorter_),
            memory_.keep(skeleton_),
            memory_.keep(promotions_),
            memory_.keep(settlements_),
            tokens_,
            grammar_.nonterminals.size,
            fault_};
  }

 private:
  constexpr symbol_text name(symbol_index s) const { return {analysed_, grammar_, s}; }
  constexpr production_text text(production_index p) const { return {analysed_, grammar_, p}; }

  template <class... Pieces>
  constexpr void fail(const Pieces&... pieces) {
    constexpr std::string_view classes[] = {"a simple", "a weak", "an operator"};
    if (fault_.size == 0)
      fault_ = compose(memory_, "this is not ", classes[static_cast<size_t>(method_)],
                       " precedence grammar: ", pieces...);
  }

  constexpr void check_form(bool operators) {
    for (production_index p = 1; p != grammar_.productions.size; ++p) {
      const view<symbol_index> right = grammar_.right_side(p);
      if (right.size == 0)
        fail("it has the empty production [ ", text(p),
             " ]; write out the alternatives with and without it");
      for (size_t i = 1; operators && i < right.size; ++i)
        if (right[i - 1] >= tokens_ && right[i] >= tokens_)
          fail(name(right[i - 1]), " and ", name(right[i]), " are adjacent in [ ", text(p),
               " ]; put a token between them");
    }
  }

  // The production's last symbol as the matrix sees it, or `unlimited` if it has none.
  constexpr symbol_index last_of(production_index p, bool operators) const {
    const view<symbol_index> right = grammar_.right_side(p);
    const symbol_index last = right[right.size - 1];
    return !operators || last < tokens_ ? last : right.size > 1 ? right[right.size - 2] : unlimited;
  }

  constexpr void check_cells(bool operators) {
    node_sets follow{};
    for (size_t cell = 0; cell != matrix_.cells.size && fault_.size == 0; ++cell) {
      const unsigned relations = matrix_.cells.data[cell];
      if ((relations & (relations - 1)) == 0) continue;
      const symbol_index x = cell / matrix_.width;
      const symbol_index y = cell % matrix_.width;
      // The ends are never part of a handle.
      if (x == end_token || y == end_token) continue;
      bool settled = (relations & relation::shifts) != relation::shifts ||
                     method_ == precedence_method::weak || (!operators && is_operand_pair(x, y));
      if (follow.words == 0) follow = make_bnf_follow(grammar_, memory_);
      for (production_index p = 1;
           (relations & relation::takes) != 0 && p != grammar_.productions.size; ++p) {
        if (last_of(p, operators) != x || !has_bit(follow[grammar_.productions[p].left], y))
          continue;
        if (settlements_.size == 0)
          settlements_ = buffer<settlement>(grammar_.productions.size * tokens_);
        settled = (settlements_.data[p * tokens_ + y] = settler_.by_precedence(p, y)) !=
                      settlement::none &&
                  is_operator_clash(p, y) && settled;
      }
      if (!settled)
        fail("the pair ", name(x), " ", name(y), " has the clashing relations",
             (relations & relation::yields) != 0 ? " <" : "",
             (relations & relation::same) != 0 ? " =" : "",
             (relations & relation::takes) != 0 ? " >" : "",
             "; give one of its uses a rule or token of its own");
    }
  }

  // A matrix has one cell where an LR table has many. Levels may settle it only if the choice is
  // the same in all of those: `p` is `e = ... op e`, `op e` ends every production that holds it,
  // and there is an `e = e token ...`.
  constexpr bool is_operator_clash(production_index p, token_index token) const {
    const view<symbol_index> mine = grammar_.right_side(p);
    const symbol_index own = tokens_ + grammar_.productions[p].left;
    if (mine.size < 2 || mine[mine.size - 1] != own) return false;
    bool continues = false;
    for (production_index other = 1; other != grammar_.productions.size; ++other) {
      const view<symbol_index> right = grammar_.right_side(other);
      const bool same_rule = tokens_ + grammar_.productions[other].left == own;
      continues =
          continues || (same_rule && right.size > 1 && right[0] == own && right[1] == token);
      for (size_t i = 0; i + 2 < right.size; ++i)
        if (right[i] == mine[mine.size - 2] && right[i + 1] == own) return false;
    }
    return continues;
  }

  // An operator and its right operand, whose handle the levels decide.
  constexpr bool is_operand_pair(symbol_index x, symbol_index y) const {
    for (const bnf_production& p : grammar_.productions)
      if (p.length > 1 && (p.last_operand != 0 || p.declared_level != 0) &&
          grammar_.symbols[p.first_item + p.length - 1] == y &&
          grammar_.symbols[p.first_item + p.length - 2] == x)
        return true;
    return false;
  }

  constexpr void list_handles() {
    by_last_symbol_ = buffer<production_index>(grammar_.symbol_count());
    next_shorter_ = buffer<production_index>(grammar_.productions.size);
    for (production_index p = 1; p != grammar_.productions.size; ++p) {
      production_index* place = &by_last_symbol_.data[last_of(p, false)];
      for (production_index other = *place; other != 0; other = next_shorter_[other])
        check_suffix(other, p);
      while (*place != 0 && grammar_.productions[*place].length > grammar_.productions[p].length)
        place = &next_shorter_.data[*place];
      next_shorter_.data[p] = *place;
      *place = p;
    }
  }

  // The longest right side on the stack must be the handle.
  constexpr void check_suffix(production_index a, production_index b) {
    if (grammar_.productions[a].length < grammar_.productions[b].length) return check_suffix(b, a);
    const view<symbol_index> longer = grammar_.right_side(a);
    const view<symbol_index> shorter = grammar_.right_side(b);
    const size_t extra = longer.size - shorter.size;
    for (size_t i = 0; i != shorter.size; ++i)
      if (longer[extra + i] != shorter[i]) return;
    const symbol_index left = tokens_ + grammar_.productions[b].left;
    if (extra == 0)
      fail("the pair [ ", text(a), " ] and [ ", text(b), " ] have the same right side; merge them");
    else if ((matrix_.at(longer[extra - 1], left) & relation::shifts) != 0)
      fail("[ ", text(b), " ] is a suffix of [ ", text(a), " ] while the pair ",
           name(longer[extra - 1]), " ", name(left),
           " is related, so the longest handle may be wrong; give one use of ",
           name(longer[extra - 1]), " a token of its own");
  }

  constexpr void build_skeleton() {
    skeleton_.push({});
    for (production_index p = 1; p != grammar_.productions.size; ++p) {
      if (last_of(p, true) == unlimited) continue;
      size_t at = 0;
      symbol_index operand = 0;
      for (const symbol_index s : grammar_.right_side(p)) {
        if (s < tokens_) at = skeleton_child(at, s, operand, p);
        operand = s < tokens_ ? 0 : s;
      }
      production_index& ends = skeleton_.data[at].ends[operand != 0 ? 1 : 0];
      if (ends != 0)
        fail("the pair [ ", text(ends), " ] and [ ", text(p),
             " ] differ only in nonterminals; merge them");
      ends = p;
    }
  }

  constexpr size_t skeleton_child(size_t parent, token_index token, symbol_index operand,
                                  production_index p) {
    for (size_t c = skeleton_[parent].child; c != 0; c = skeleton_[c].sibling) {
      if (skeleton_[c].token != token || (skeleton_[c].operand == 0) != (operand == 0)) continue;
      if (skeleton_[c].operand != operand)
        fail("the pair ", name(skeleton_[c].operand), " and ", name(operand),
             " can both stand before ", name(token), " in [ ", text(p),
             " ] and a production that starts alike; use one of them in both");
      return c;
    }
    skeleton_.push({token, operand, 0, skeleton_[parent].child, {0, 0}});
    return skeleton_.data[parent].child = skeleton_.size - 1;
  }

  // A skeleton parser never reduces unit productions, and so accepts too much. This one climbs
  // them.
  constexpr void build_promotions() {
    const size_t count = grammar_.nonterminals.size;
    promotions_ = buffer<production_index>(count * count);
    buffer<nonterminal_index> pending;
    for (nonterminal_index goal = 1; goal != count; ++goal)
      for (pending.push(goal); pending.size != 0;) {
        const bnf_nonterminal& upper = grammar_.nonterminals[pending.pop()];
        for (production_index p = upper.first_production;
             p != upper.first_production + upper.production_count; ++p) {
          if (last_of(p, true) != unlimited) continue;
          const nonterminal_index lower = grammar_.right_side(p)[0] - tokens_;
          if (lower == goal || promotions_[lower * count + goal] != 0)
            return fail(
                "the pair ", name(tokens_ + goal), " and ", name(tokens_ + lower),
                " are joined by two chains of unit productions, which is ambiguous; remove one");
          promotions_.data[lower * count + goal] = p;
          pending.push(lower);
        }
      }
  }

  const analysed_rules& analysed_;
  const bnf& grammar_;
  const precedence_matrix& matrix_;
  precedence_method method_;
  arena& memory_;
  size_t tokens_;
  conflict_settler settler_;
  buffer<production_index> by_last_symbol_;
  buffer<production_index> next_shorter_;
  buffer<skeleton_node> skeleton_;
  buffer<production_index> promotions_;
  buffer<settlement> settlements_;
  chars fault_{};
};

constexpr precedence_tables make_precedence_tables(const analysed_rules& analysed,
                                                   const bnf& grammar,
                                                   const precedence_matrix& matrix,
                                                   precedence_method method, arena& memory) {
  return precedence_checker(analysed, grammar, matrix, method, memory).build();
}

}  // namespace razbor::detail
