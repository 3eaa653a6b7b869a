// From typed expressions to the flat model. Each expression gets a site, numbered in preorder, by
// which an engine finds its types and actions again.
#pragma once

#include <razbor/dsl/rule.hpp>
#include <razbor/dsl/token.hpp>
#include <razbor/grammar/unrolling.hpp>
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
  if (!std::is_arithmetic_v<value> && !std::is_same_v<value, std::string> && !gives_groups<value>)
    return token;
  if (x.declaration.base > 36)
    out.lexical.fail("the base of ", x.declaration.definition, " must be from 2 to 36");
  return out.apply(value_step::number, site, token,
                   (std::is_floating_point_v<value> ? flag::floating : 0) | x.declaration.flags,
                   x.declaration.base);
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
constexpr loose_nodes lower_loose(model_builder& out, const Expression& x, site_index site) {
  const node_index first = out.nodes.size;
  return {first, detail::lower(out, x, site)};
}

constexpr node_index lower_repeat(model_builder& out, site_index site, loose_nodes item,
                                  size_t least, size_t most, unsigned flags) {
  unroller writer(out, site, flags);
  if (least <= most && least != negative_count && most != negative_count)
    return most <= unrolled_count_limit ? writer.repeat(item, least, most)
                                        : writer.tallied_repeat(item.root, least, most);
  out.lexical.fail("razbor::repeat in rule ", printable{out.current_rule()},
                   least == negative_count || most == negative_count
                       ? " has a negative count"
                       : " has a least count above its most; write the smaller first");
  return item.root;
}

template <class Parts>
constexpr void lower_parts([[maybe_unused]] model_builder& out, [[maybe_unused]] const Parts& parts,
                           [[maybe_unused]] site_index site,
                           [[maybe_unused]] buffer<order_part>& found) {
  if constexpr (Parts::kind == expression_kind::sequence) {
    found.push({detail::lower_loose(out, parts.left, out.site(site, 0)),
                is_optional_part<decltype(parts.left)>()});
    detail::lower_parts(out, parts.right, out.site(site, 1), found);
  }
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
    out.nodes[inner].flags |=
        flag::folded | (std::is_same_v<decltype(x.step), on_scratch> ? flag::on_scratch : 0);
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
  } else if constexpr (kind == action) {
    return out.apply(value_step::action, site, inner, 0, traits_of<decltype(x.action)>);
  } else {
    return out.apply(kind == text      ? value_step::text
                     : kind == located ? value_step::locate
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
    const node_index item = detail::lower(out, x.left, out.site(site, 0));
    const loose_nodes separator = detail::lower_loose(out, x.right, out.site(site, 1));
    if ((x.flags & flag::at_least_once) == 0)
      return unroller(out, site, x.flags & flag::greedy)
          .list(item, separator, (x.flags & flag::trailing) != 0);
    out.nodes[item].next = separator.root;
    return out.add(node_kind::loop, site, item, x.flags);
  } else if constexpr (kind == any_order) {
    buffer<order_part> parts;
    detail::lower_parts(out, x.inner, out.site(site, 0), parts);
    return unroller(out, site, x.flags).any_order(parts);
  } else if constexpr (requires { x.most; }) {
    return lower_repeat(out, site, detail::lower_loose(out, x.inner, out.site(site, 0)), x.least,
                        x.most, x.flags);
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
    if constexpr (is_included<Part>)
      out.begin_rule(part.declared, &tag_of<Part>);
    else
      out.begin_rule(part.declared);
    const site_index site = out.site(unlimited, position);
    out.end_rule(detail::lower(out, part.body, site), site, part.greedy);
  } else if constexpr (lexical_part<Part>) {
    detail::lower_lexical_part(out.lexical, part);
  } else if constexpr (std::is_same_v<Part, directed_option>) {
    out.lexical.use_direction();
  } else if constexpr (std::is_same_v<Part, expected_conflicts>) {
    if (part.is_at_most)
      out.lexical.allow_conflicts(part.shift_reduce, part.reduce_reduce);
    else
      out.lexical.expect_conflicts(part.shift_reduce, part.reduce_reduce);
  } else if constexpr (acting_skip<Part>) {
    lower_token(out.lexical, part.declaration);
  } else if constexpr (start_part<Part>) {
    out.start_with(part.declared);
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
