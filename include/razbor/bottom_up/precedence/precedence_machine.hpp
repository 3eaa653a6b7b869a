// Shift-reduce recognisers that find handles by precedence relations. They take the listeners of
// lr_machine. Every reduction is by a production whose whole right side is on the stack, so they
// accept nothing outside the language.
//
// On `x + x`, `+` yields to `x` and `x` takes precedence over the end, so the last `x` is a handle.
#pragma once

#include <razbor/bottom_up/lr_machine.hpp>
#include <razbor/bottom_up/precedence/precedence_tables.hpp>

namespace razbor::detail {

template <class Listener>
class precedence_machine {
 public:
  constexpr precedence_machine(session& run, const precedence_tables& tables, Listener& listener)
      : run_(run), tables_(tables), listener_(listener) {
    stack_.push({end_token, 0, {}});
  }

  // `last` is left at the token that was looked at last. The stack is not a measure of nesting, so
  // once it is larger than `max_depth`, `is_valid()` must say whether to go on.
  template <class Reader, class IsValid>
  constexpr lr_outcome run(raw_token& last, Reader& reader, IsValid is_valid) {
    for (last = reader.next();;) {
      const step next = tables_.skeleton.size != 0 ? operator_step(last) : handle_step(last);
      if (stack_.size > run_.limits.max_depth && !is_valid()) return lr_outcome::rejected;
      if (next == step::shifted) last = reader.next();
      if (next == step::finished) return lr_outcome::accepted;
      if (next == step::failed) return run_.failure ? lr_outcome::stopped : lr_outcome::rejected;
    }
  }

 private:
  enum class step : unsigned char { shifted, reduced, finished, failed };
  static constexpr std::uint32_t no_skeleton = 0xFFFFFFFF;

  struct entry {
    std::uint32_t symbol;
    std::uint32_t skeleton;  // of a token, for operator precedence
    [[no_unique_address]] typename Listener::mark mark;
  };

  constexpr symbol_index start_symbol() const { return tables_.token_count + 1; }

  constexpr step shift(const raw_token& token, size_t skeleton) {
    entry made{static_cast<std::uint32_t>(token.kind), static_cast<std::uint32_t>(skeleton), {}};
    if (token.kind == end_token || !listener_.shift(token, 0, made.mark)) return step::failed;
    stack_.push(made);
    return step::shifted;
  }

  constexpr step reduce(production_index p, const raw_token& next) {
    const bnf_production& production = tables_.productions.data[p];
    entry made{static_cast<std::uint32_t>(tables_.token_count + production.left), 0, {}};
    stack_.size -= production.length;
    if (!listener_.reduce(p, stack_.data + stack_.size, production.length, next, made.mark))
      return step::failed;
    stack_.push(made);
    return step::reduced;
  }

  // Whether to reduce by `p`, which may be 0, in a cell that holds `relations`.
  constexpr settlement decide(unsigned relations, production_index p, token_index token) const {
    if ((relations & relation::takes) == 0)
      return relations != 0 ? settlement::shift : settlement::error;
    if ((relations & relation::shifts) == 0 || token == end_token) return settlement::reduce;
    const settlement declared = p != 0 && tables_.settlements.size != 0
                                    ? tables_.settlements[p * tables_.token_count + token]
                                    : settlement::none;
    return declared != settlement::none ? declared : settlement::shift;
  }

  constexpr production_index longest_handle() const {
    for (production_index p = tables_.by_last_symbol.data[stack_.back().symbol]; p != 0;
         p = tables_.next_shorter.data[p]) {
      const bnf_production& production = tables_.productions.data[p];
      if (production.length >= stack_.size) continue;
      const entry* const right = stack_.data + (stack_.size - production.length);
      size_t i = 0;
      while (i != production.length &&
             right[i].symbol == tables_.symbols.data[production.first_item + i])
        ++i;
      if (i == production.length) return p;
    }
    return 0;
  }

  // Simple and weak precedence.
  constexpr step handle_step(const raw_token& next) {
    if (next.kind == end_token && stack_.size == 2 && stack_.back().symbol == start_symbol())
      return step::finished;
    const unsigned relations = tables_.matrix.at(stack_.back().symbol, next.kind);
    const production_index p = (relations & relation::takes) != 0 ? longest_handle() : 0;
    const settlement choice = decide(relations, p, next.kind);
    if (choice == settlement::shift) return shift(next, 0);
    if (choice == settlement::error || p == 0 || reduce(p, next) == step::failed)
      return step::failed;
    const bool related =
        (tables_.matrix.at(stack_.data[stack_.size - 2].symbol, stack_.back().symbol) &
         relation::shifts) != 0;
    return related ? step::reduced : step::failed;
  }

  // Turns the nonterminal on top into `goal` by unit productions.
  constexpr bool promote(symbol_index goal, const raw_token& next) {
    while (stack_.back().symbol != goal) {
      const production_index p =
          tables_.promotions
              .data[(stack_.back().symbol - tables_.token_count) * tables_.nonterminal_count +
                    goal - tables_.token_count];
      if (p == 0 || reduce(p, next) == step::failed) return false;
    }
    return true;
  }

  constexpr step operator_step(const raw_token& next) {
    const bool has_operand = stack_.back().symbol >= tables_.token_count;
    const entry top = stack_.data[stack_.size - (has_operand ? 2 : 1)];
    if (top.symbol == end_token && next.kind == end_token)
      return has_operand && promote(start_symbol(), next) ? step::finished : step::failed;
    const unsigned relations = tables_.matrix.at(top.symbol, next.kind);
    const production_index p =
        top.skeleton != no_skeleton ? tables_.skeleton[top.skeleton].ends[has_operand ? 1 : 0] : 0;
    const settlement choice = decide(relations, p, next.kind);
    if (choice == settlement::error) return step::failed;
    if (choice == settlement::reduce) {
      const bnf_production& production = tables_.productions.data[p];
      if (p == 0 ||
          (has_operand &&
           !promote(tables_.symbols[production.first_item + production.length - 1], next)))
        return step::failed;
      // The handle must not follow an operand.
      return stack_.data[stack_.size - production.length - 1].symbol < tables_.token_count
                 ? reduce(p, next)
                 : step::failed;
    }
    const size_t parent = (relations & relation::same) != 0 ? top.skeleton : 0;
    size_t child = parent != no_skeleton ? tables_.skeleton[parent].child : 0;
    while (child != 0 && (tables_.skeleton[child].token != next.kind ||
                          (tables_.skeleton[child].operand != 0) != has_operand))
      child = tables_.skeleton[child].sibling;
    if (child != 0 && has_operand && !promote(tables_.skeleton[child].operand, next))
      return step::failed;
    return shift(next, child != 0 ? child : no_skeleton);
  }

  session& run_;
  const precedence_tables& tables_;
  Listener& listener_;
  small_stack<entry, 128> stack_;
};

}  // namespace razbor::detail
