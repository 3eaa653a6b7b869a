// A hash of all that the analyses read of a grammar, without lowering it. Tables that were written
// for another fingerprint are stale.
#pragma once

#include <razbor/dsl/framing.hpp>
#include <razbor/dsl/hand_written.hpp>
#include <razbor/dsl/operators.hpp>
#include <razbor/dsl/rule.hpp>
#include <boost/hana/length.hpp>
#include <boost/hana/unpack.hpp>
#include <cstdint>
#include <utility>

namespace razbor::detail {

template <class Piece, class Visitor>
constexpr void for_each_other_piece(const Piece& piece, Visitor& visit);

// Shows `visit` a part of a grammar, and all that is within it.
template <class Piece, class Visitor>
constexpr void for_each_piece(const Piece& piece, Visitor& visit) {
  // Most types in a grammar are these, so they cost one instantiation each.
  if constexpr (requires { piece.right; }) {
    visit.binary(Piece::kind);
    detail::for_each_piece(piece.left, visit), detail::for_each_piece(piece.right, visit);
    if constexpr (Piece::kind == expression_kind::separated) visit(piece);
  } else {
    detail::for_each_other_piece(piece, visit);
  }
}

template <class Piece, class Visitor>
constexpr void for_each_other_piece(const Piece& piece, Visitor& visit) {
  visit(piece);
  if constexpr (is_definition<Piece>) {
    detail::for_each_piece(piece.body, visit);
  } else if constexpr (requires { piece.inner; }) {
    detail::for_each_piece(piece.inner, visit);
  } else if constexpr (requires { piece.used; }) {
    detail::for_each_piece(piece.first, visit), detail::for_each_piece(piece.used, visit);
  } else if constexpr (requires { piece.symbols; }) {
    boost::hana::unpack(piece.symbols, [&visit](const auto&... each) {
      (detail::for_each_piece(each, visit), ...);
    });
  } else if constexpr (precedence_part<Piece>) {
    boost::hana::unpack(piece.levels, [&visit](const auto&... each) { (visit(each), ...); });
  }
}

struct fingerprinter {
  std::uint64_t hash = 1;

  template <class... Numbers>
  constexpr void add(Numbers... numbers) {
    ((hash = (hash ^ hash >> 29 ^ static_cast<std::uint64_t>(numbers)) * 0x9E3779B97F4A7C15 + 1),
     ...);
  }
  constexpr void add_text(chars text) {
    add(text.size);
    for (const char *p = text.data, *const end = p + text.size; p != end; ++p)
      hash = (hash ^ static_cast<unsigned char>(*p)) * 0x100000001B3;
  }
  constexpr void binary(expression_kind kind) { add(kind); }
  constexpr void add_label(const token_label& label) {
    add_text(label.name), add(label.is_literal);
  }
  constexpr void add_mode(const mode_name& named) { add_text(named.name), add(named.inclusive); }
  constexpr void add_rule(const rule_declaration& rule) {
    add_text(rule.name), add_text(rule.label), add(rule.type_code);
  }

  constexpr void add_token(const token_declaration& declared) {
    const token_definition& token = declared.definition;
    add_text(token.name), add_text(token.pattern), add_text(token.rule), add(token.dialect);
    add(token.form, token.skipped, token.contextual, token.joins_lines, token.reserved, token.width,
        token.change, declared.flags, declared.base, declared.mode_count);
    if (token.change != mode_change::none) add_mode(declared.target);
    for (size_t i = 0; i != declared.mode_count; ++i) add_mode(declared.modes[i]);
  }

  template <class Piece>
  constexpr void operator()([[maybe_unused]] const Piece& piece) {
    if constexpr (requires { piece.kind; }) add(piece.kind);
    if constexpr (requires { piece.flags; }) add(piece.flags);
    if constexpr (requires { piece.most; }) add(piece.least, piece.most);
    if constexpr (requires { piece.action; }) add(traits_of<decltype(piece.action)>);
    if constexpr (requires { piece.step; }) add(std::is_same_v<decltype(piece.step), on_scratch>);
    if constexpr (is_included<Piece>) add(true);
    if constexpr (requires { piece.level; }) add(piece.level);
    if constexpr (requires { piece.greedy; }) add(piece.greedy);
    if constexpr (requires { piece.named; }) add_label(piece.named);
    if constexpr (requires { piece.declared; }) add_rule(piece.declared);
    if constexpr (requires { Piece::is_computed; }) add(Piece::is_computed);
    if constexpr (requires { piece.declaration.definition; }) add_token(piece.declaration);
    if constexpr (requires { piece.declaration(); }) add_rule(piece.declaration());
    if constexpr (requires { typename Piece::value; }) add(type_code<typename Piece::value>);
    if constexpr (std::is_same_v<Piece, string_literal>) add_text(piece.text);
    if constexpr (std::is_same_v<Piece, named_pattern>)
      add_text(piece.name), add_text(piece.pattern), add_text(piece.rule), add(piece.dialect);
    if constexpr (std::is_same_v<Piece, indentation_option>) add_text(piece.brackets);
    if constexpr (std::is_same_v<Piece, expected_conflicts>)
      add(piece.shift_reduce, piece.reduce_reduce, piece.is_at_most);
    if constexpr (!expression_type<Piece> && !is_definition<Piece>) {
      if constexpr (requires { piece.symbols; })
        add(decltype(boost::hana::length(piece.symbols))::value);
      else if constexpr (!acting_skip<Piece>)
        add(type_code<Piece>);
      if constexpr (allowance_part<Piece>)
        for (const chars name : piece.names) add_text(name);
      if constexpr (requires { piece.tokens; })
        for (const token_label& label : piece.tokens) add_label(label);
    }
  }
};

// Of every `stride`th part, from `first` on.
template <class... Parts>
constexpr std::uint64_t fingerprint_parts(const grammar_value<Parts...>& grammar, size_t first,
                                          size_t stride) {
  fingerprinter made;
  boost::hana::unpack(grammar.parts, [&](const Parts&... parts) {
    size_t position = 0;
    [[maybe_unused]] const int in_order[] = {
        (position++ % stride == first ? detail::for_each_piece(parts, made) : void(), 0)...};
  });
  return made.hash;
}

template <class... Parts>
constexpr std::make_index_sequence<sizeof...(Parts) / 64 + 1> slices_of(
    const grammar_value<Parts...>&) {
  return {};
}

// Each slice is a constant expression of its own.
template <const auto& Grammar, size_t Slice, size_t Count>
inline constexpr std::uint64_t slice_fingerprint = detail::fingerprint_parts(Grammar, Slice, Count);

template <const auto& Grammar, size_t... Slice>
constexpr std::uint64_t join_fingerprints(std::index_sequence<Slice...>) {
  fingerprinter made;
  for (const std::uint64_t each : {slice_fingerprint<Grammar, Slice, sizeof...(Slice)>...})
    made.add(each);
  return made.hash;
}

template <const auto& Grammar>
inline constexpr std::uint64_t fingerprint_of =
    detail::join_fingerprints<Grammar>(detail::slices_of(Grammar));

// Tells function tokens apart, whatever the order of their modes.
constexpr std::uint64_t function_key(const token_declaration& declared) {
  fingerprinter made;
  made.add_text(declared.definition.name), made.add_text(declared.definition.pattern);
  for (size_t i = 0; i != declared.mode_count; ++i) made.hash += hash_text(declared.modes[i].name);
  return made.hash;
}

template <const auto& Grammar>
constexpr const char* signature_of_grammar() {
  return RAZBOR_SIGNATURE;
}

// Tables know their grammar by its name, so their header needs no declaration of it.
template <const auto& Grammar>
inline constexpr size_t name_key = hash_text(to_chars(signature_of_grammar<Grammar>()));

}  // namespace razbor::detail
