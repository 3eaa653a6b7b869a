// From typed expressions to the flat model. Each expression gets a site, numbered in preorder, by
// which an engine finds its types and actions again.
#pragma once

#include <razbor/dsl/rule.hpp>
#include <razbor/dsl/token.hpp>
#include <razbor/grammar/model_builder.hpp>
#include <boost/hana/basic_tuple.hpp>
#include <boost/hana/unpack.hpp>

namespace razbor::detail {

template <class NumberOf>
constexpr word modes_of(const token_declaration& declared, NumberOf number_of) {
  word modes = 0;
  for (size_t i = 0; i != declared.mode_count; ++i)
    modes |= to_string_view(declared.modes[i].name) == every_mode.name
                 ? ~word{0}
                 : word{1} << number_of(declared.modes[i]);
  return modes;
}

constexpr token_index lower_token(lexicon_builder& out, const token_declaration& declared) {
  token_definition token = declared.definition;
  token.modes = modes_of(
      declared, [&out](const mode_name& mode) { return out.mode(mode.name, mode.inclusive); });
  if (token.change != mode_change::none)
    token.target_mode = out.mode(declared.target.name, declared.target.inclusive);
  return out.token(token);
}

template <lexical_part Part>
constexpr void lower_lexical_part(lexicon_builder& out, const Part& part) {
  if constexpr (std::is_same_v<Part, skipped_token> || std::is_same_v<Part, reserved_token> ||
                std::is_same_v<Part, mentioned_token>)
    lower_token(out, part.declaration);
  else if constexpr (std::is_same_v<Part, named_pattern>)
    out.define_pattern(part);
  else if constexpr (std::is_same_v<Part, indentation_option>)
    out.use_indentation(part.brackets);
  else if constexpr (allowance_part<Part>)
    for (const chars name : part.names) out.allow(name);
  else
    out.use_raw_bytes();
}

template <class Expression>
constexpr node_index lower(model_builder& out, const Expression& x, site_index site);

// Flattens a chain of one binary operator.
template <expression_kind Kind, class Expression>
constexpr void lower_chain(model_builder& out, const Expression& x, site_index site,
                           node_list& items) {
  if constexpr (decltype(x.left)::kind == Kind)
    detail::lower_chain<Kind>(out, x.left, out.site(site, 0), items);
  else
    items.add(out.nodes, detail::lower(out, x.left, out.site(site, 0)));
  if constexpr (decltype(x.right)::kind == Kind)
    detail::lower_chain<Kind>(out, x.right, out.site(site, 1), items);
  else
    items.add(out.nodes, detail::lower(out, x.right, out.site(site, 1)));
}

template <class Expression>
constexpr node_index lower_token_expression(model_builder& out, const Expression& x,
                                            site_index site) {
  using value = typename Expression::value;
  const node_index token = out.add(
      node_kind::token, site, 0,
      (std::is_void_v<value> ? 0 : flag::gives_text) | (x.declaration.flags & flag::framing),
      lower_token(out.lexical, x.declaration));
  if (!std::is_arithmetic_v<value>) return token;
  return out.apply(value_step::number, site, token,
                   (std::is_floating_point_v<value> ? flag::floating : 0) | x.declaration.flags);
}

template <class Expression>
constexpr node_index lower_hand_written(model_builder& out, const Expression& x, site_index site) {
  node_list declared{};
  const auto declare = [&](const auto&... symbols) {
    (declared.add(out.nodes, out.without_conversion(detail::lower(out, symbols, site))), ...);
  };
  boost::hana::unpack(x.first.symbols, declare);
  const size_t first_count = declared.count;
  boost::hana::unpack(x.used.symbols, declare);
  return out.add(node_kind::hand_written, site, declared.head, 0, first_count);
}

template <class Expression>
constexpr node_index lower_wrapper(model_builder& out, const Expression& x, site_index site) {
  using enum expression_kind;
  constexpr expression_kind kind = Expression::kind;
  const site_index inner_site = out.site(site, 0);
  const rule_index outer = kind == operator_table ? out.begin_inner_rule() : 0;
  const node_index inner = detail::lower(out, x.inner, inner_site);
  if constexpr (kind == optional) {
    return out.optional(site, inner, x.flags);
  } else if constexpr (kind == repetition || kind == lookahead) {
    return out.add(kind == repetition ? node_kind::loop : node_kind::lookahead, site, inner,
                   x.flags);
  } else if constexpr (kind == fold) {
    out.nodes[inner].flags |= flag::folded;
    out.nodes[inner].site = site;
    return inner;
  } else if constexpr (kind == count) {
    out.lexical.use_framing();
    return out.apply(value_step::count, site, inner);
  } else if constexpr (kind == ranked) {
    out.nodes[inner].level = x.level;
    return inner;
  } else if constexpr (kind == precedence_override) {
    return out.with_precedence(site, inner, x.named);
  } else if constexpr (kind == preferred) {
    return out.add(node_kind::sequence, site, inner, flag::preferred);
  } else if constexpr (kind == operator_table) {
    out.end_rule(inner, inner_site, x.flags != 0);
    return out.end_inner_rule(outer, site);
  } else {
    return out.apply(kind == text      ? value_step::text
                     : kind == located ? value_step::locate
                     : kind == action  ? value_step::action
                                       : value_step::action_with_context,
                     site, inner);
  }
}

template <class Expression>
constexpr node_index lower(model_builder& out, [[maybe_unused]] const Expression& x,
                           site_index site) {
  using enum expression_kind;
  constexpr expression_kind kind = Expression::kind;
  if constexpr (kind == empty) {
    return out.add(node_kind::empty, site, 0, x.flags);
  } else if constexpr (kind == literal) {
    return out.add(node_kind::token, site, 0, 0, out.lexical.literal(x.text));
  } else if constexpr (kind == token) {
    return detail::lower_token_expression(out, x, site);
  } else if constexpr (kind == rule) {
    return out.call(site, x.declaration(), false);
  } else if constexpr (kind == rule_with_argument) {
    return out.apply(value_step::inherit, site, out.call(site, x.declared, true),
                     Expression::is_computed ? flag::computed : 0);
  } else if constexpr (kind == operand) {
    return out.operand(site, x.level, x.flags);
  } else if constexpr (kind == hand_written) {
    return detail::lower_hand_written(out, x, site);
  } else if constexpr (kind == sequence || kind == choice || kind == ordered_choice) {
    node_list items{};
    detail::lower_chain<kind>(out, x, site, items);
    return out.add(kind == sequence ? node_kind::sequence : node_kind::choice, site, items.head,
                   kind == ordered_choice ? flag::ordered : 0);
  } else if constexpr (kind == separated) {
    node_list items{};
    items.add(out.nodes, detail::lower(out, x.left, out.site(site, 0)));
    items.add(out.nodes, detail::lower(out, x.right, out.site(site, 1)));
    return out.add(node_kind::loop, site, items.head, x.flags);
  } else {
    return detail::lower_wrapper(out, x, site);
  }
}

template <size_t Count>
constexpr void lower_level(model_builder& out, fixity kind, const token_label (&tokens)[Count]) {
  out.declare_level(kind);
  for (const token_label& named : tokens) out.declare_precedence(named);
}

template <class Part>
constexpr int lower_part(model_builder& out, const Part& part, size_t position) {
  if constexpr (is_definition<Part>) {
    out.begin_rule(part.declared);
    const site_index site = out.site(unlimited, position);
    out.end_rule(detail::lower(out, part.body, site), site, part.greedy);
  } else if constexpr (lexical_part<Part>) {
    detail::lower_lexical_part(out.lexical, part);
  } else if constexpr (std::is_same_v<Part, directed_option>) {
    out.lexical.use_direction();
  } else if constexpr (std::is_same_v<Part, expected_conflicts>) {
    out.lexical.expect_conflicts(part.shift_reduce, part.reduce_reduce);
  } else if constexpr (precedence_part<Part>) {
    boost::hana::unpack(part.levels, [&out](const auto&... levels) {
      (detail::lower_level(out, levels.kind, levels.tokens), ...);
    });
  }
  return 0;
}

template <class... Parts>
constexpr model lower_grammar(const grammar_value<Parts...>& grammar, arena& memory) {
  model_builder out(memory);
  boost::hana::unpack(grammar.parts, [&out](const Parts&... parts) {
    size_t position = 0;
    // A list and not a fold, which clang limits to 256 operands.
    [[maybe_unused]] const int in_order[] = {detail::lower_part(out, parts, position++)...};
  });
  return out.finish();
}

}  // namespace razbor::detail
