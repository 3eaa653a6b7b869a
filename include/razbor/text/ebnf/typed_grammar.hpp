// Builds the typed expressions of a frozen model, so that the engines see an ordinary grammar.
#pragma once

#include <razbor/dsl/operators.hpp>
#include <razbor/dsl/pieces.hpp>
#include <razbor/dsl/rule.hpp>
#include <razbor/text/written_form.hpp>
#include <boost/hana/at.hpp>
#include <boost/hana/basic_tuple.hpp>
#include <utility>

namespace razbor::detail {

// A string as a template argument.
template <size_t Size>
struct fixed_text {
  // NOLINTNEXTLINE(google-explicit-constructor)
  constexpr fixed_text(const char (&from)[Size]) {
    for (size_t i = 0; i != Size; ++i) text[i] = from[i];
  }
  constexpr std::string_view get() const { return {text, Size - 1}; }

  char text[Size];
};

// The type and actions of the rule or token `Name`.
template <fixed_text Name, class Value, expression_kind Kind, class... Actions>
struct binding {
  using razbor_binding = void;
  using value = Value;
  static constexpr chars name = to_chars(Name.get());
  static constexpr expression_kind kind = Kind;
  static constexpr size_t action_count = sizeof...(Actions);
  boost::hana::basic_tuple<Actions...> actions;
};

template <class T>
concept binding_type = requires { typename T::razbor_binding; };

struct production_range {
  size_t first;
  size_t count;
};

constexpr production_range productions_of(const rule_set& syntax, rule_index r) {
  production_range found{0, 0};
  for_each_production(syntax, syntax.rules[r].root, [&](node_index n) {
    if (found.count++ == 0) found.first = syntax.nodes[n].production;
  });
  return found;
}

// The name of declared level n is n of these, which no token's is.
template <size_t Count>
inline constexpr char level_name[Count + 1] = {};

template <const model& Model, class... Bindings>
class typed_grammar_builder {
 public:
  constexpr explicit typed_grammar_builder(const Bindings&... bindings) : bindings_(bindings...) {}

  constexpr auto build() const {
    return build(std::make_index_sequence<declared_end - first_user_token>{},
                 std::make_index_sequence<lexical.definitions.size>{},
                 std::make_index_sequence<lexical.allowed.size>{},
                 std::make_index_sequence<count_rules()>{});
  }

 private:
  static constexpr const lexicon& lexical = Model.lexical;
  static constexpr const rule_set& syntax = Model.syntax;
  static constexpr token_index declared_end =
      end_of_declared_tokens(Model, [](const token_definition& token) { return token.skipped; });

  static constexpr size_t count_rules() {
    size_t count = 0;
    for (rule_index r = 0; r != syntax.rules.size; ++r) count += is_inner_rule(syntax, r) ? 0U : 1U;
    return count;
  }
  static constexpr rule_index nth_rule(size_t position) {
    rule_index r = 0;
    while (is_inner_rule(syntax, r) || position-- != 0) ++r;
    return r;
  }

  static constexpr size_t binding_of([[maybe_unused]] chars name) {
    return first_true({same_text(Bindings::name, name)..., false});
  }
  template <size_t Position>
  using binding_at = std::remove_cvref_t<decltype(boost::hana::at_c<Position>(
      std::declval<boost::hana::basic_tuple<Bindings...>>()))>;

  template <size_t Position, class Otherwise>
  static constexpr auto value_type() {
    if constexpr (Position == unlimited)
      return std::type_identity<Otherwise>{};
    else
      return std::type_identity<typename binding_at<Position>::value>{};
  }
  template <size_t Position, class Otherwise = void>
  using value_at = typename decltype(value_type<Position, Otherwise>())::type;

  // Of a token that is named like a rule, the binding is the rule's.
  static constexpr size_t binding_of_token(token_index t) {
    const chars name = lexical.tokens[t].name;
    return syntax.find_rule(name) == unlimited ? binding_of(name) : unlimited;
  }

  template <token_index Token, bool GivesValue>
  static constexpr auto token() {
    constexpr token_definition known = lexical.tokens[Token];
    if constexpr (known.form == token_form::literal && is_plain_literal(known) && !known.reserved)
      return string_literal{{}, known.name};
    else if constexpr (!GivesValue || known.form < token_form::pattern)
      return token_expression<void>{{}, {}, declaration_of(lexical, Token)};
    else
      return token_expression<value_at<binding_of_token(Token), std::string_view>>{
          {}, {}, declaration_of(lexical, Token)};
  }

  // `Bound` is the position of the binding of the rule at hand, whose first production is `First`.
  template <size_t Bound, size_t First, node_index Node, size_t... I>
  constexpr auto chain(std::index_sequence<I...>) const {
    if constexpr (syntax.nodes[Node].kind == node_kind::sequence)
      return (... >> expression<Bound, First, syntax.nth_child(Node, I)>());
    else if constexpr (syntax.nodes[Node].has(flag::ordered))
      return (... || expression<Bound, First, syntax.nth_child(Node, I)>());
    else
      return (... | expression<Bound, First, syntax.nth_child(Node, I)>());
  }

  static constexpr size_t count_atoms(node_index root) {
    size_t count = 0;
    while (!is_operator(syntax.nodes[syntax.nth_child(root, count)])) ++count;
    return count;
  }

  template <rule_index Callee>
  constexpr auto call() const {
    constexpr rule_definition callee = syntax.rules[Callee];
    if constexpr (is_inner_rule(syntax, Callee)) {
      // No action can name its operators, so its tokens give no values.
      using atom = decltype(chain<unlimited, unlimited, callee.root>(
          std::make_index_sequence<count_atoms(callee.root)>{}));
      const auto alternatives = expression<unlimited, unlimited, callee.root>();
      return operator_table<atom, std::remove_const_t<decltype(alternatives)>>{
          {}, alternatives, callee.greedy ? flag::greedy : 0};
    } else {
      return rule<value_at<binding_of(callee.name)>>(to_string_view(callee.name));
    }
  }

  template <size_t Bound, size_t First, node_index Node>
  constexpr auto bare_expression() const {
    constexpr node at = syntax.nodes[Node];
    if constexpr (at.kind == node_kind::empty) {
      return empty_expression{{}, at.flags};
    } else if constexpr (at.kind == node_kind::token) {
      return token<at.symbol, Bound != unlimited>();
    } else if constexpr (at.has(flag::operand)) {
      return operand_expression{{}, at.level, at.flags & flag::nonassoc};
    } else if constexpr (at.kind == node_kind::call) {
      return call<at.symbol>();
    } else if constexpr (is_unrolled_repeat(at)) {
      constexpr repeat_outline counts = outline_repeat(syntax, Node);
      auto made =
          razbor::repeat(counts.least, counts.most,
                         expression<Bound, First, counts.item != 0 ? counts.item : at.child>());
      made.flags = at.flags & flag::greedy;
      return made;
    } else if constexpr (is_trailing_list(at)) {
      constexpr node_index item = syntax.nodes[loop_of_list(syntax, Node)].child;
      auto made = razbor::list(expression<Bound, First, item>(),
                               expression<Bound, First, syntax.nodes[item].next>(), trailing);
      made.flags |= at.flags & flag::greedy;
      return made;
    } else if constexpr (at.kind <= node_kind::choice &&
                         !at.has(flag::optional | flag::overrides | flag::preferred)) {
      return chain<Bound, First, Node>(std::make_index_sequence<syntax.child_count(Node)>{});
    } else {
      const auto inner = expression<Bound, First, at.child>();
      using inner_type = std::remove_const_t<decltype(inner)>;
      if constexpr (at.has(flag::overrides)) {
        return precedence_override<inner_type>{{}, inner, level_label<at.symbol>()};
      } else if constexpr (at.has(flag::preferred)) {
        return preferred_expression<inner_type>{{}, inner};
      } else if constexpr (at.has(flag::optional)) {
        return optional_expression<inner_type>{{}, inner, at.flags & flag::greedy};
      } else if constexpr (at.kind == node_kind::lookahead) {
        return lookahead_expression<inner_type>{{}, inner, at.flags};
      } else if constexpr (syntax.nodes[at.child].next == 0) {
        return repetition_expression<inner_type>{{}, inner, at.flags};
      } else {
        auto list = inner % expression<Bound, First, syntax.nodes[at.child].next>();
        list.flags = at.flags;
        return list;
      }
    }
  }

  template <size_t Bound, size_t First, node_index Node>
  constexpr auto with_action() const {
    const auto bare = bare_expression<Bound, First, Node>();
    constexpr size_t production = syntax.nodes[Node].production;
    if constexpr (production == 0 || Bound == unlimited) {
      return bare;
    } else if constexpr (binding_at<Bound>::action_count == 0) {
      return bare;
    } else {
      constexpr size_t position = binding_at<Bound>::action_count == 1 ? 0 : production - First;
      const auto& action = boost::hana::at_c<position>(boost::hana::at_c<Bound>(bindings_).actions);
      if constexpr (std::is_null_pointer_v<std::remove_cvref_t<decltype(action)>>)
        return bare;
      else if constexpr (binding_at<Bound>::kind == expression_kind::action)
        return bare.map(action);
      else
        return bare.map_with(action);
    }
  }

  template <size_t Bound, size_t First, node_index Node>
  constexpr auto expression() const {
    if constexpr (is_operator(syntax.nodes[Node]))
      return ranked_expression<decltype(with_action<Bound, First, Node>())>{
          {}, with_action<Bound, First, Node>(), syntax.nodes[Node].level};
    else
      return with_action<Bound, First, Node>();
  }

  template <rule_index Rule>
  constexpr auto define() const {
    constexpr rule_definition defined = syntax.rules[Rule];
    constexpr size_t bound = binding_of(defined.name);
    const auto body = expression<bound, productions_of(syntax, Rule).first, defined.root>();
    return definition<value_at<bound>, std::remove_const_t<decltype(body)>>{
        rule<value_at<bound>>(to_string_view(defined.name), to_string_view(defined.label))
            .declaration(),
        body, defined.greedy};
  }

  template <size_t Level>
  static constexpr token_label level_label() {
    return {{level_name<Level>, Level}, false, false};
  }

  static constexpr size_t level_size(size_t level) {
    return tokens_of_level(lexical, level).size + (overriding_levels(Model)[level] ? 1 : 0);
  }
  // Of the levels that are not empty; their number if `position` is past the last.
  static constexpr size_t nth_level(size_t position) {
    size_t count = 0;
    for (size_t level = 1; level <= lexical.precedence.levels.size; ++level)
      if (level_size(level) != 0 && count++ == position) return level;
    return count;
  }

  template <size_t Level>
  static constexpr auto level() {
    token_level<level_size(Level)> made{lexical.precedence.levels[Level - 1], {}};
    made.tokens[std::size(made.tokens) - 1] = level_label<Level>();
    size_t count = 0;
    for (const token_index t : tokens_of_level(lexical, Level))
      made.tokens[count++] = lexical.labels[t];
    return made;
  }

  template <size_t... Position>
  static constexpr auto levels(std::index_sequence<Position...>) {
    return razbor::precedence(level<nth_level(Position)>()...);
  }

  // An option that the grammar does not have is left out as a precedence with no levels.
  template <bool IsWanted, class Part>
  static constexpr auto part_if([[maybe_unused]] const Part& part) {
    if constexpr (IsWanted)
      return part;
    else
      return precedence_option<>{};
  }

  template <size_t... Token, size_t... Pattern, size_t... Allowed, size_t... Rule>
  constexpr auto build(std::index_sequence<Token...>, std::index_sequence<Pattern...>,
                       std::index_sequence<Allowed...>, std::index_sequence<Rule...>) const {
    return razbor::grammar(
        mentioned_token{declaration_of(lexical, first_user_token + Token)}...,
        lexical.definitions[Pattern]..., allowance<1>{{lexical.allowed[Allowed]}}...,
        part_if<lexical.raw_bytes>(bytes), part_if<lexical.is_directed>(directed),
        part_if<lexical.expected.is_declared>(lexical.expected),
        part_if<lexical.indentation.enabled>(indentation_option{lexical.indentation.brackets}),
        levels(std::make_index_sequence<nth_level(unlimited)>{}), define<nth_rule(Rule)>()...);
  }

  boost::hana::basic_tuple<Bindings...> bindings_;
};

}  // namespace razbor::detail
