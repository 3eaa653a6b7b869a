// Parts that can never match, and the cures that conflicts name, on written and random grammars.
#include <razbor/report/page.hpp>
#include <razbor/text.hpp>
#include <razbor/transform.hpp>
#include <doctest/doctest.h>
#include <support/ebnf.hpp>
#include <support/recogniser.hpp>
#include <map>
#include <ostream>

namespace {

namespace rz = razbor;
namespace detail = rz::detail;
namespace flag = detail::flag;
using detail::grammar_access;
using detail::node_kind;
using testing::form;
using enum rz::engine_kind;

rz::any_grammar read(std::string_view text) {
  const auto made = rz::read_grammar(text);
  REQUIRE_MESSAGE(made, text);
  return made.value();
}

bool has(const std::string& text, std::string_view part) { return text.find(part) != text.npos; }

std::string warnings(std::string_view text, rz::engine_kind engine = descent) {
  REQUIRE_MESSAGE(read(text).fits(engine), text);
  std::string all;
  for (const std::string& each : detail::warnings_of(read(text), engine)) all += each + "\n";
  return all;
}

TEST_CASE("greed makes a part dead") {
  constexpr std::string_view list = "l = '[' %greedy 'a' % ',' [','] ']';";
  for (const rz::engine_kind engine : {descent, ll1, lalr1})
    CHECK(warnings(list, engine).starts_with("in rule l ( `,` ) can never match"));
  CHECK(warnings(list, peg).empty());
  CHECK(has(warnings("s = {'a'} 'a';", peg), "( `a` ) can never match"));
  CHECK(has(warnings("s = a b; a = 'x' %greedy {'y'}; b = 'y' | 'z';"), "in rule b ( `y` )"));
  CHECK(warnings("s = a b b; a = 'x' %greedy {'y'}; b = 'y' | 'z';").empty());
  CHECK(warnings("s = 'if' s %greedy ['else' s] | 'x';").empty());
  CHECK(warnings("s = %greedy ['a'] 'a';").empty());
  for (const rz::engine_kind engine : {descent, lalr1})
    CHECK(has(warnings("s = e ['+']; e = %greedy %operators('x' %left '+');", engine), "( `+` )"));
}

TEST_CASE("order makes an alternative dead") {
  CHECK(has(warnings("s = a || 'x' 'y' 'z'; a = 'x' 'y';"), "the earlier ( a ) succeeds"));
  CHECK(has(warnings("s = a || b; a = 'x' | 'y'; b = 'y' 'z';"), "( b ) can never match"));
  CHECK(has(warnings("s = 'k' ('x' | 'y') || 'k' 'y' 'z';"), "can never match"));
  CHECK(warnings("s = a || 'x' 'y'; a = 'x' 'y' 'z';").empty());
  CHECK(warnings("s = 'x' ['y' 'z'] || 'x' 'y';").empty());
}

constexpr auto from_text = rz::grammar_from<"%token t = /a+?b/; %allow t; s = t;">();

TEST_CASE("an allowance goes wherever its grammar does") {
  const std::string text = "%skip /#.*?;/; s = 'x'; u = %greedy {'a'} 'a';";
  const rz::any_grammar allowed = read("%allow /#.*?;/ u; " + text);
  CHECK(detail::warnings_of(read(text), descent).size() == 1);
  CHECK(detail::warnings_of(read(rz::to_text(allowed)), descent).empty());
  CHECK(has(rz::to_cpp(allowed), R"(rz::allow("u"))"));
  const auto pruned = rz::transform(allowed, rz::transformation::remove_unreachable);
  CHECK(detail::warnings_of(pruned.value(), descent).empty());
  CHECK(has(warnings("%allow 't'; s = 'x';"), "razbor::allow names `t`"));
  CHECK(rz::warning_count<from_text> == 0);
  CHECK(has(rz::to_text(rz::any_grammar::of<from_text>()), "%allow \"t\";"));
}

TEST_CASE("reports list the warnings") {
  const rz::any_grammar lazy = read("%token t = /<.*?>/; s = t;");
  CHECK(has(rz::check_text(lazy, descent).value(), "\nwarning: token t has `*?`, which"));
  CHECK(has(rz::report_html(lazy).value(), "token t has"));
  CHECK_FALSE(has(rz::check_text(read("s = 'x';"), descent).value(), "warning"));
}

std::string advice(std::string_view text, rz::engine_kind engine = descent) {
  return read(text).check(engine);
}

TEST_CASE("greedy is named only where it keeps the language") {
  for (const rz::engine_kind engine : {descent, lalr1}) {
    for (const char* const text :
         {"s = 'if' s ['else' s] | 'x';", "s = 'if' s e | 'x'; e = 'else' s | '';",
          "s = {w | '1'}; w = 'a'+;", "e = %operators('x' | 'if' e %left '+');"})
      CHECK_MESSAGE(has(advice(text, engine), "razbor::greedy"), text);
    for (const char* const text : {"s = l [',']; l = 'a' % ',';", "s = o 'a'; o = ['a'];"})
      CHECK_MESSAGE(
          (has(advice(text, engine), "Left-factor") && !has(advice(text, engine), "greedy") &&
           !has(advice(text, engine), "razbor::precedence")),
          text);
  }
  CHECK(has(advice("s = '[' 'a' % ',' [','] ']';"), "*(razbor::followed_by(x) >> x)"));
  CHECK_FALSE(has(advice("s = ['a'] 'a';"), "||"));
  CHECK(has(advice("e = e '+' e | 'x';", lalr1), "razbor::precedence"));
  CHECK(has(advice("s = 'if' s | 'if' s 'else' s | 'x';", lalr1), "razbor::precedence"));
}

TEST_CASE("|| is named with an order that keeps the language") {
  CHECK(has(advice("s = 'a' 'b' | 'a' 'c';"), ", or order them with || as they stand"));
  CHECK(has(advice("s = a | 'x' 'y' | 'z'; a = 'x';"), "||: first ( `x` `y` ), then ( a )"));
  CHECK(has(advice("s = 'a' 'b' | 'a' 'c';", ll1), "use razbor::descent and order them"));
  CHECK_FALSE(has(advice("s = ('a' | 'a' 'b') 'b';"), "||"));
}

TEST_CASE("an LR conflict is told in the rules as written, and bracketed both ways") {
  const auto says = [](std::string_view grammar, std::string_view part) {
    const std::string text = advice(grammar, lalr1);
    CHECK_MESSAGE(has(text, part), text);
  };
  says("e = e '+' e | 'x';", "as e[ x + x ] + ... or as x + e[ x + ... ] .");
  says("s = a 'x' 'y' | b 'x' 'z'; a = 'n'; b = 'n';", "as a[ n ] x ... or as b[ n ] x ... .");
  says("s = '[' l [','] ']'; l = 'a' % ',';", "as [ l{ a } , ... or as [ l{ a , ... } .");
  says("s = 'k' {'x'} {'x'};", "as k [ x ] or as k x [ ] .");
  says("s = ['a'] ['a'] 'b';", "reduce [ s = [`a`] [`a`] `b` ] in two ways");
  // Both rules have the same list, and the conflict is in the second.
  says("s = 'p' ('a' 'b')+ 'q' | 'r' t 'a'; t = 'c' ('a' 'b')+;",
       "in rule t on `a`: the parser can reduce [ t = `c` {`a` `b`}+ ] or shift in [ t = `c` {. "
       "`a` `b`}+ ]");
  says(
      "s = 'aaaaaaaaaaaa' 'bbbbbbbbbbbb' 'cccccccccccc' 'dddddddddddd' 'e' 'f' s ['else' s] | 'x';",
      "`e` `f` s [. `else` s] ]");
}

// A random grammar whose expressions, by their sites, can be given flags, reordered or spoilt.
struct edited_grammar {
  testing::ebnf_grammar source;
  std::map<std::size_t, unsigned> flags = {};
  std::map<std::size_t, std::vector<std::size_t>> orders = {};
  std::size_t spoilt = 0;  // must be followed by a token that no input has

  rz::any_grammar build() const {
    detail::arena memory;
    detail::model_builder out(memory);
    for (const std::string& each : source.terminals) out.lexical.literal(detail::to_chars(each));
    out.site(detail::unlimited, 0);
    std::size_t site = 1;
    for (std::size_t r = 0; r != source.rules.size(); site += size_of(source.rules[r++])) {
      out.begin_rule(declare(r));
      out.end_rule(lower(out, source.rules[r], site), site, false);
    }
    return grammar_access::make(out);
  }

 private:
  static detail::rule_declaration declare(std::size_t rule) {
    return {{&"ABC"[rule], 1}, 0, false, false};
  }

  static std::size_t size_of(const testing::expression& x) {
    std::size_t size = 1;
    for (const testing::expression& part : x.parts) size += size_of(part);
    return size;
  }

  detail::node_index lower(detail::model_builder& out, const testing::expression& x,
                           std::size_t site) const {
    detail::node_list parts{};
    parts.add(out.nodes, lower_unspoilt(out, x, site));
    if (site != spoilt) return parts.head;
    parts.add(out.nodes, out.add(node_kind::token, 0, 0, 0, out.lexical.literal({"z", 1})));
    return out.add(node_kind::sequence, 0, parts.head);
  }

  detail::node_index lower_unspoilt(detail::model_builder& out, const testing::expression& x,
                                    std::size_t site) const {
    std::map<std::size_t, const testing::expression*> by_site;
    std::vector<std::size_t> order;
    for (std::size_t next = site + 1; const testing::expression& part : x.parts)
      by_site[next] = &part, order.push_back(next), next += size_of(part);
    detail::node_list parts{};
    for (const std::size_t each : orders.contains(site) ? orders.at(site) : order)
      parts.add(out.nodes, lower(out, *by_site.at(each), each));
    const unsigned given = flags.contains(site) ? flags.at(site) : 0;
    switch (x.kind) {
      case form::terminal:
        return out.add(node_kind::token, site, 0, 0, detail::first_user_token + x.index);
      case form::call:
        return out.call(site, declare(x.index), false);
      case form::sequence:
        return out.add(parts.count == 0 ? node_kind::empty : node_kind::sequence, site, parts.head);
      case form::choice:
        return out.add(node_kind::choice, site, parts.head, given);
      case form::ordered_choice:
        return out.add(node_kind::choice, site, parts.head, flag::ordered);
      case form::optional:
        return out.optional(site, parts.head, given);
      case form::not_followed_by:
        return out.add(node_kind::lookahead, site, parts.head, flag::negated);
      default:
        return out.add(node_kind::loop, site, parts.head,
                       given | (x.kind == form::star ? 0 : flag::at_least_once));
    }
  }
};

// Calls `visit` on the short sentences of the grammar, were it without greed, order or lookahead.
template <class Visitor>
void for_each_sentence(const testing::ebnf_grammar& grammar, Visitor visit) {
  const testing::bnf_grammar plain = to_bnf(grammar);
  testing::recogniser(plain).for_each_input(
      5, [&](const testing::sentence& input, const testing::judgement& verdict) {
        std::string text;
        for (const std::size_t terminal : input) text += grammar.terminals[terminal];
        if (verdict.accepted) visit(text);
      });
}

const detail::analysed_rules& rules_for(const rz::any_grammar& grammar, rz::engine_kind engine) {
  const detail::grammar_analyses& analysed = grammar_access::analyses(grammar);
  return detail::is_top_down(engine) ? analysed.top_down_rules() : analysed.bottom_up_rules();
}

bool is_left_recursive(const detail::rule_set& syntax, detail::rule_index r) {
  return syntax.nodes[syntax.rules[r].root].has(flag::recursion);
}

// Gives how many there are.
std::size_t check_dead_parts(edited_grammar edited, rz::engine_kind engine) {
  const rz::any_grammar grammar = edited.build();
  if (!grammar.fits(engine)) return 0;
  const detail::analysed_rules& rules = rules_for(grammar, engine);
  detail::dead_part_finder finder(rules, [&](detail::node_index n) {
    return detail::is_top_down(engine) && is_ordered(rules, detail::strategy_of(engine), n);
  });
  std::size_t checked = 0;
  for (const detail::dead_part& dead : finder.find()) {
    const detail::node& part = rules.syntax.nodes[dead.part];
    // These stand for only some of what their sites do.
    if (!is_as_written(dead, rules.syntax, grammar_access::model_of(grammar).syntax) ||
        (is_left_recursive(rules.syntax, dead.rule) &&
         (part.kind == node_kind::choice || part.has(flag::recursion))))
      continue;
    edited.spoilt = part.site;
    const rz::any_grammar spoilt = edited.build();
    if (!spoilt.fits(engine)) continue;
    ++checked;
    for_each_sentence(edited.source, [&](const std::string& text) {
      if (bool(grammar.match(text, engine)) != bool(spoilt.match(text, engine)))
        FAIL(rz::to_text(spoilt), rz::engine_name(engine), " on ", text);
    });
  }
  return checked;
}

const std::vector<form> unordered_forms = {form::sequence, form::sequence, form::sequence,
                                           form::choice,   form::optional, form::optional,
                                           form::star,     form::plus,     form::separated};

TEST_CASE("a part that is said to be dead never matches") {
  testing::random_source random(12);
  std::vector<form> all_forms = unordered_forms;
  all_forms.insert(all_forms.end(),
                   {form::ordered_choice, form::ordered_choice, form::not_followed_by});
  std::map<rz::engine_kind, std::size_t> checked;
  for (std::size_t round = 0; round != testing::rounds(2500); ++round) {
    edited_grammar edited{random_ebnf(random, round % 2 == 0 ? all_forms : unordered_forms)};
    const rz::any_grammar plain = edited.build();
    for (const detail::node& at : grammar_access::model_of(plain).syntax.nodes)
      if ((at.kind == node_kind::loop || at.has(flag::optional)) && !random.one_in(4))
        edited.flags[at.site] = flag::greedy;
    for (const rz::engine_kind engine : {descent, peg, slr1, lalr1})
      checked[engine] += check_dead_parts(edited, engine);
  }
  for (const auto& each : checked) CHECK(each.second > 10);
}

TEST_CASE("the engine that is chosen is the first that fits") {
  testing::random_source random(14);
  std::map<rz::engine_kind, std::size_t> chosen;
  for (std::size_t round = 0; round != testing::rounds(2500); ++round) {
    const rz::any_grammar grammar = edited_grammar{random_ebnf(random, unordered_forms)}.build();
    const rz::engine_kind pick =
        grammar_access::analyses(grammar).get<detail::engine_choice_stage>();
    for (const rz::engine_kind engine : {descent, lalr1, lr1})
      if (grammar.fits(engine)) {
        REQUIRE_MESSAGE(pick == engine, rz::to_text(grammar));
        ++chosen[engine];
        break;
      }
  }
  CHECK(chosen[descent] > 10);
  CHECK(chosen[lalr1] > 3);
}

// Each of these follows the advice on the first conflict, and tells whether there was any.

bool follow_top_down_advice(edited_grammar& edited, const rz::any_grammar& grammar) {
  if (grammar_access::analyses(grammar).top_down_form_fault().size != 0) return false;
  const detail::analysed_rules& rules = rules_for(grammar, descent);
  const detail::conflict found = find_conflict(rules, detail::strategy::backtracking);
  const detail::node& decision = rules.syntax.nodes[found.decision];
  if (decision.kind == node_kind::choice && !decision.has(flag::optional) &&
      is_left_recursive(rules.syntax, rules.syntax.rule_of(found.decision)))
    return false;
  const std::string text = grammar.check(descent);
  if (has(text, "razbor::greedy")) return edited.flags[decision.site] = flag::greedy, true;
  const bool is_choice = decision.kind == node_kind::choice && !decision.has(flag::optional);
  if (has(text, "order them")) {
    if (!is_choice) return false;
    for (const detail::node_index each : detail::order_proof(rules, found.decision).find())
      edited.orders[decision.site].push_back(rules.syntax.nodes[each].site);
  } else if (is_choice || !(has(text, "|| empty") || has(text, "try each further turn"))) {
    return false;
  }
  return edited.flags[decision.site] = flag::ordered, true;
}

bool follow_bottom_up_advice(edited_grammar& edited, const rz::any_grammar& grammar) {
  if (!has(grammar.check(lalr1), "To always shift, wrap")) return false;
  const detail::grammar_analyses& analysed = grammar_access::analyses(grammar);
  const detail::lr_conflict& found = analysed.actions(detail::lr_method::lalr1).conflicts[0];
  detail::shift_cure_finder finder(analysed.bottom_up_rules(), analysed.productions(),
                                   found.reduction, 0, found.token);
  REQUIRE(finder.find() == detail::shift_cure::greedy_part);
  edited.flags[analysed.bottom_up_rules().syntax.nodes[finder.part].site] = flag::greedy;
  return true;
}

TEST_CASE("following the advice loses no sentence") {
  testing::random_source random(13);
  for (const rz::engine_kind engine : {descent, lalr1}) {
    const auto follow = engine == descent ? follow_top_down_advice : follow_bottom_up_advice;
    std::size_t cured = 0;
    for (std::size_t round = 0; round != testing::rounds(2500); ++round) {
      edited_grammar edited{random_ebnf(random, unordered_forms)};
      rz::any_grammar grammar = edited.build();
      for (int step = 0; step != 6 && !grammar.fits(engine) && follow(edited, grammar); ++step)
        grammar = edited.build();
      if (edited.flags.empty() || !grammar.fits(engine)) continue;
      ++cured;
      for_each_sentence(edited.source, [&](const std::string& text) {
        if (!grammar.match(text, engine))
          FAIL(rz::to_text(grammar), rz::engine_name(engine), " on ", text);
      });
    }
    CHECK(cured > 10);
  }
}

}  // namespace
