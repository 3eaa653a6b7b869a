// Follows a top-down plan one token at a time, for recovery, and takes just what the engine takes.
//
// Its stacks have an entry for every part that is still open, and not only for every rule as in the
// machine. After `(` in `"(" x % "," ")"` one holds the list and then `)`. So an error rule can
// tell whether its part is open, and panic mode can give up one part. Where the engine would
// backtrack, it follows all attempts at once; see open_attempts.hpp.
#pragma once

#include <razbor/grammar/shortest_inputs.hpp>
#include <razbor/support/recogniser.hpp>
#include <razbor/top_down/analysis/prediction.hpp>
#include <razbor/top_down/cursor_replay.hpp>
#include <razbor/top_down/open_attempts.hpp>

namespace razbor::detail {

// What a top-down recogniser may have to ask about the text.
class token_oracle {
 public:
  // The text that the engine gives a made-up token.
  virtual std::string_view sample_of(token_index kind) = 0;
  // Under razbor::directed: whether one of `tokens` matches at `at`.
  virtual bool sees(const word* tokens, const char* at) = 0;

 protected:
  ~token_oracle() = default;
};

class top_down_recogniser final : public recogniser {
 public:
  top_down_recogniser(const analysed_rules& analysed, const decisions& taken,
                      hand_written_runner by_hand)
      : analysed_(analysed),
        nodes_(analysed.syntax.nodes.data),
        taken_(taken),
        shortest_(analysed.syntax, analysed.graph),
        attempts_(stacks),
        by_hand_(stacks, by_hand) {}

  token_oracle* oracle = nullptr;

  configuration start() override {
    return stacks.push(stacks.push(0, pack({0, 0, task::finish})),
                       pack({analysed_.syntax.rules[0].root, 0, task::start_rule}));
  }
  stack_index stack_of(configuration known) override { return attempts_.preferred(known); }
  size_t depth_of(configuration known) const override { return attempts_.height_of(known); }

  void complete(configuration from, buffer<token_index>& tokens, size_t limit) override {
    for (stack_index s = stack_of(from); s != 0 && tokens.size < limit; s = stacks.below(s))
      if (stacks.top(s) < shared_stacks::reference) fill(unpack(stacks.top(s)), tokens);
  }

  // What a hand-written rule gives to `fail` at this token; empty if none does.
  std::string complaint_about(configuration from, token_index token, std::string_view text) {
    by_hand_.complaint.clear();
    return advance(from, token, text) == 0 ? by_hand_.complaint : std::string();
  }

  // Whether the engine takes all that it takes. Under razbor::directed, attempts read their own
  // tokens.
  bool is_exact() const {
    return !(analysed_.lexical.is_directed && taken_.backtracks) &&
           !analysed_.syntax.has(node_kind::hand_written);
  }
  bool may_reread() const {
    for (node_index n = 1; n != analysed_.syntax.nodes.size; ++n)
      if (is_relexed(analysed_, n)) return true;
    return false;
  }

  // Whether the engine would read the text of this token again, for another alternative.
  bool rereads(configuration from, token_index token, std::string_view text) {
    has_met_rereading_ = false;
    return advance(from, token, text), has_met_rereading_;
  }

  // Textbook panic mode, up to the next token that fits. Before a rule or decision it skips to a
  // token in FIRST or FOLLOW; whatever it then cannot read, it makes up. Gives how many it skipped.
  template <class KindAt>
  size_t panic(configuration from, KindAt kind_at, buffer<token_index>& made_up) {
    base_ = stack_of(from);
    above_.size = 0;
    for (size_t skipped = 0;;) {
      const goal next = pop();
      const node& at = nodes_[next.node];
      if (next.what == task::by_hand) return skipped;
      if (next.what == task::finish) {
        while (kind_at(skipped) != end_token) ++skipped;
        return skipped;
      }
      if (next.what == task::siblings ||
          (next.what == task::expand && at.kind == node_kind::sequence)) {
        step(next, unreadable_token);
        continue;
      }
      const node_index cell = at.kind == node_kind::call && next.what == task::expand
                                  ? analysed_.syntax.rules[at.symbol].root
                                  : next.node;
      const bool decides = next.what == task::start_rule || at.kind == node_kind::call ||
                           at.kind == node_kind::choice || at.kind == node_kind::loop;
      const auto starts = [&](token_index t) {
        return next.what == task::turn ? turn_level(next.node, t) > next.level
                                       : has_bit(analysed_.first[cell], t);
      };
      const auto is_safe = [&](token_index t) {
        return t == end_token || starts(t) || has_bit(analysed_.follow[cell], t) ||
               (at.has(flag::ranked) && turn_level(next.node, t) != 0);
      };
      while (decides && !is_safe(kind_at(skipped))) ++skipped;
      if (starts(kind_at(skipped))) return skipped;
      if (next.what == task::expand &&
          (at.kind == node_kind::apply || at.kind == node_kind::collect))
        step(next, unreadable_token);
      else
        fill(next, made_up);
    }
  }

 private:
  enum class task : unsigned char {
    expand,
    start_rule,
    siblings,      // the node and those after it
    alternatives,  // of an ordered choice: the node or those after it
    turn,          // of a loop
    by_hand,       // the tokens that its function has seen lie under it
    finish,
  };
  struct goal {
    node_index node;
    size_t level;
    task what;
  };
  // After `branches`, the outcome is in `branched_`.
  enum class progress : unsigned char { goes_on, took, stuck, branches };
  using form = open_attempts::form;

  struct derivative {
    size_t move;  // in which it was found
    reading_index found;
  };

  static word pack(goal wanted) {
    return word{wanted.node} << 24 | wanted.level << 8 | static_cast<word>(wanted.what);
  }
  static goal unpack(word packed) {
    return {static_cast<node_index>(packed >> 24), static_cast<size_t>(packed >> 8 & 0xFFFF),
            static_cast<task>(packed & 0xFF)};
  }

  // Works from a list, as attempts nest as deeply as the input. A reading whose parts are not known
  // yet lists them, and is tried again after them.
  configuration advance(configuration from, token_index token, std::string_view text) override {
    text_ = text;
    ++move_;
    for (pending_.push(from); pending_.size != 0;) {
      const reading_index next = pending_.back();
      waiting_ = pending_.size;
      const reading_index found = is_known(next) ? derived_[next].found : derive(next, token);
      if (is_waiting()) continue;
      while (derived_.size <= next) derived_.push({});
      derived_[pending_.pop()] = {move_, found};
    }
    steps += by_hand_.steps, by_hand_.steps = 0;
    return derived_[from].found;
  }

  bool is_known(reading_index r) const { return r < derived_.size && derived_[r].move == move_; }
  bool is_waiting() const { return pending_.size != waiting_; }
  reading_index after_token(reading_index r) {
    if (r == 0 || is_known(r)) return r != 0 ? derived_[r].found : 0;
    return pending_.push(r), 0;
  }

  reading_index derive(reading_index r, token_index token) {
    ++steps;
    if (attempts_.form_of(r) == form::goals) return derive_goals(r, token);
    const open_attempts::parts known = attempts_.parts_of(r);
    if (known.what == form::ended) return attempts_.ended(known.age + 1);
    if (known.what == form::either) return either(known.first, known.second);
    const reading_index first = after_token(known.first);
    if (is_waiting()) return 0;
    if (known.what != form::then)
      return attempts_.ahead(first, known.what == form::not_ahead, known.age + 1);
    return attempts_.then(first, known.second, [&](size_t age) {
      return after_token(age == 1 ? known.second : attempts_.follower(known.followers, age - 1));
    });
  }

  reading_index either(reading_index first, reading_index second) {
    first = after_token(first);
    return is_waiting() ? 0 : attempts_.either(first, after_token(second));
  }

  reading_index derive_goals(stack_index goals, token_index token) {
    base_ = goals;
    above_.size = 0;
    progress made = progress::goes_on;
    for (; made == progress::goes_on; ++steps) {
      if (is_done()) return attempts_.ended(1);
      made = step(pop(), token);
    }
    if (made == progress::stuck || is_waiting()) return 0;
    if (made == progress::took) return pass_empty_goals(), settle();
    const stack_index rest = settle();
    return attempts_.then(branched_, rest, [&](size_t) { return after_token(rest); });
  }

  bool is_done() const { return above_.size == 0 && attempts_.is_floor(base_); }

  void push(node_index n, size_t level, task what = task::expand) {
    above_.push(pack({n, level, what}));
  }
  word pop_word() {
    if (above_.size != 0) return above_.pop();
    const word top = stacks.top(base_);
    base_ = stacks.below(base_);
    return top;
  }
  goal pop() { return unpack(pop_word()); }
  stack_index settle() {
    for (const word packed : above_) base_ = stacks.push(base_, packed);
    above_.size = 0;
    return base_;
  }
  // A reading with just this goal before `rest`.
  reading_index reading_of(goal wanted, reading_index rest = 0) {
    return stacks.push(rest != 0 ? rest : attempts_.floor(), pack(wanted));
  }

  void fill(goal next, buffer<token_index>& tokens) const {
    for (node_index n = next.node; n != 0 && next.what <= task::siblings;
         n = next.what == task::siblings ? nodes_[n].next : 0)
      shortest_.spell(n, tokens, unlimited);
  }

  // What needs no token is passed at once, so that equal readings meet and reports resume in time.
  void pass_empty_goals() {
    while (!is_done()) {
      const goal next = unpack(above_.size != 0 ? above_.back() : stacks.top(base_));
      if (next.what != task::siblings &&
          (next.what != task::expand || nodes_[next.node].kind != node_kind::empty))
        break;
      step(pop(), unreadable_token);
    }
  }

  size_t turn_level(node_index loop, token_index token) const {
    size_t level = 0;
    for_each_outcome(analysed_, taken_, loop, 0, [&](const word* tokens, size_t outcome) {
      if (level == 0 && has_bit(tokens, token)) level = outcome;
    });
    return level;
  }

  progress step(goal next, token_index token) {
    const node& at = nodes_[next.node];
    switch (next.what) {
      case task::finish:
        push(0, 0, task::finish);
        return token == end_token ? progress::took : progress::stuck;
      case task::siblings:
        if (at.next != 0) push(at.next, next.level, task::siblings);
        push(next.node, next.level);
        return progress::goes_on;
      case task::alternatives:
        return choose(next.node, true, next.level, token);
      case task::turn:
        return turn(next, token);
      case task::by_hand:
        return go_on_by_hand(next.node, static_cast<stack_index>(pop_word()), token);
      default:
        return expand(next.node, next.level, token);
    }
  }

  progress turn(goal loop, token_index token) {
    const node& at = nodes_[loop.node];
    const node_index separator = nodes_[at.child].next;
    if ((!has_bit(analysed_.first[loop.node], token) && separator == 0) ||
        turn_level(loop.node, token) <= (at.has(flag::ranked) ? loop.level : 0))
      return progress::goes_on;
    if (!taken_.has(loop.node, decision::tentative_turns)) {
      above_.push(pack(loop));
      push(at.child, loop.level);
      if (separator != 0) push(separator, loop.level);
      return progress::goes_on;
    }
    reading_index tried = reading_of({at.child, loop.level, task::expand}, reading_of(loop));
    if (separator != 0) tried = reading_of({separator, loop.level, task::expand}, tried);
    return branched_ = either(tried, attempts_.floor()), progress::branches;
  }

  progress expand(node_index n, size_t level, token_index token) {
    const node& at = nodes_[n];
    switch (at.kind) {
      case node_kind::token:
        // The end stays after razbor::at_end has read it.
        return at.symbol != token   ? progress::stuck
               : token == end_token ? progress::goes_on
                                    : progress::took;
      case node_kind::call:
        push(analysed_.syntax.rules.data[at.symbol].root, at.has(flag::operand) ? at.level : 0);
        break;
      case node_kind::choice:
        has_met_rereading_ = has_met_rereading_ || is_relexed(analysed_, n);
        return choose(at.child, taken_.has(n, decision::ordered), level, token);
      case node_kind::loop:
        push(n, level, task::turn);
        if (at.has(flag::at_least_once)) push(at.child, level);
        break;
      case node_kind::lookahead:
        return look_ahead(at, token);
      case node_kind::forbid:
        return turn_level(ranked_loop_of(analysed_.syntax, n), token) == at.level
                   ? progress::stuck
                   : progress::goes_on;
      case node_kind::hand_written:
        return has_bit(analysed_.first[n], token) ? go_on_by_hand(n, 0, token) : progress::stuck;
      default:
        if (at.child != 0)
          push(at.child, level, at.kind == node_kind::sequence ? task::siblings : task::expand);
        if (at.has(flag::resumes_reports)) resumed_reports = true;
        if (leaves_loop(n)) pop();  // its next turn
    }
    return progress::goes_on;
  }

  // The end of a list in place of an item, after its trailing separator.
  bool leaves_loop(node_index n) const {
    return nodes_[n].kind == node_kind::empty && nodes_[n].has(flag::trailing);
  }

  progress choose(node_index first, bool is_ordered, size_t level, token_index token) {
    node_index chosen = 0;
    for (node_index c = first; c != 0; c = nodes_[c].next) {
      const bool starts = has_bit(analysed_.first[c], token);
      if (!starts && !analysed_.first.nullable(c)) continue;
      if (is_ordered && chosen != 0 && leaves_loop(c))
        return branched_ = either(reading_of({chosen, level, task::expand}, reading_of(pop())),
                                  attempts_.floor()),
               progress::branches;
      if (is_ordered && chosen != 0)
        return branched_ = either(reading_of({chosen, level, task::expand}),
                                  reading_of({c, level, task::alternatives})),
               progress::branches;
      chosen = c;
      if (is_ordered ? !taken_.has(c, decision::tentative) : starts) break;
    }
    if (chosen == 0) return progress::stuck;
    push(chosen, level);
    return progress::goes_on;
  }

  progress look_ahead(const node& at, token_index token) {
    if (!analysed_.syntax.is_one_token(at.child)) {
      const reading_index tried = after_token(reading_of({at.child, 0, task::expand}));
      return branched_ = attempts_.ahead(tried, at.has(flag::negated), 1), progress::branches;
    }
    bool comes = has_bit(analysed_.first[at.child], token);
    if (analysed_.lexical.is_directed) {
      has_read_text_ = true;
      comes = comes || (!text_.empty() && oracle->sees(analysed_.first[at.child], text_.data()));
    }
    return comes != at.has(flag::negated) ? progress::goes_on : progress::stuck;
  }

  progress go_on_by_hand(node_index n, stack_index seen, token_index token) {
    using action = cursor_replay::action;
    has_read_text_ = true;
    const cursor_replay::outcome done =
        by_hand_.run(n, seen, token, text_.empty() ? oracle->sample_of(token) : text_);
    if (done.what == action::fails) return progress::stuck;
    if (done.what == action::ends) return progress::goes_on;
    above_.push(shared_stacks::reference | done.seen);
    push(n, 0, task::by_hand);
    if (done.what == action::calls) push(analysed_.syntax.nth_child(n, done.callee), 0);
    return done.what == action::calls || token == end_token ? progress::goes_on : progress::took;
  }

  const analysed_rules& analysed_;
  const node* nodes_;
  const decisions& taken_;
  shortest_inputs shortest_;
  open_attempts attempts_;
  cursor_replay by_hand_;
  std::string_view text_;  // of the token at hand
  size_t move_ = 0;
  buffer<derivative> derived_;  // by reading
  buffer<reading_index> pending_;
  size_t waiting_ = 0;    // their number, when work on the last began
  stack_index base_ = 0;  // the goals being followed are these, with `above_` on top
  buffer<word> above_;
  reading_index branched_ = 0;
  bool has_met_rereading_ = false;
};

}  // namespace razbor::detail
