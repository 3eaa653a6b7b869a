// Writes the result of a stage as a C++ initialiser, and each of its tables as an array.
#pragma once

#include <razbor/lexer/analysis/token_tables.hpp>
#include <razbor/precompute/fingerprint.hpp>
#include <razbor/text/cpp_text.hpp>
#include <razbor/text/written_form.hpp>
#include <map>
#include <string>
#include <tuple>
#include <utility>

namespace razbor::detail {

template <size_t>
struct any_field {
  template <class T>
  operator T() const;  // NOLINT(google-explicit-constructor)
};

template <class T, size_t... I>
constexpr size_t count_fields(std::index_sequence<I...>) {
  if constexpr (requires { T{any_field<I>{}..., any_field<0>{}}; })
    return count_fields<T>(std::make_index_sequence<sizeof...(I) + 1>{});
  else
    return sizeof...(I);
}

template <class Aggregate, class Visitor>
void with_fields(const Aggregate& value, Visitor visit) {
  constexpr size_t count = count_fields<Aggregate>(std::index_sequence<>{});
  static_assert(count >= 1 && count <= 22);
#define RAZBOR_FIELDS(number, ...)     \
  if constexpr (count == (number)) {   \
    const auto& [__VA_ARGS__] = value; \
    visit(__VA_ARGS__);                \
  }                                    \
  static_assert(true)
  RAZBOR_FIELDS(1, a);
  RAZBOR_FIELDS(2, a, b);
  RAZBOR_FIELDS(3, a, b, c);
  RAZBOR_FIELDS(4, a, b, c, d);
  RAZBOR_FIELDS(5, a, b, c, d, e);
  RAZBOR_FIELDS(6, a, b, c, d, e, f);
  RAZBOR_FIELDS(7, a, b, c, d, e, f, g);
  RAZBOR_FIELDS(8, a, b, c, d, e, f, g, h);
  RAZBOR_FIELDS(9, a, b, c, d, e, f, g, h, i);
  RAZBOR_FIELDS(10, a, b, c, d, e, f, g, h, i, j);
  RAZBOR_FIELDS(11, a, b, c, d, e, f, g, h, i, j, k);
  RAZBOR_FIELDS(12, a, b, c, d, e, f, g, h, i, j, k, l);
  RAZBOR_FIELDS(13, a, b, c, d, e, f, g, h, i, j, k, l, m);
  RAZBOR_FIELDS(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n);
  RAZBOR_FIELDS(15, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o);
  RAZBOR_FIELDS(16, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p);
  RAZBOR_FIELDS(17, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q);
  RAZBOR_FIELDS(18, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r);
  RAZBOR_FIELDS(19, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s);
  RAZBOR_FIELDS(20, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t);
  RAZBOR_FIELDS(21, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u);
  RAZBOR_FIELDS(22, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v);
#undef RAZBOR_FIELDS
}

class initialiser_writer {
 public:
  explicit initialiser_writer(const lexicon& lexical) : lexical_(lexical) {}

  std::string arrays;  // must stand before the initialisers

  template <class T>
  void write(std::string& out, const T& value) {
    if constexpr (std::is_enum_v<T>) {
      out += value == T{} ? "{}"
                          : name_of<T>() + "{" + std::to_string(static_cast<unsigned>(value)) + "}";
    } else if constexpr (std::is_integral_v<T>) {
      out.append(std::to_string(value))
          .append(std::is_unsigned_v<T> && sizeof(T) == 8 && std::uint64_t(value) >> 63 != 0 ? "U"
                                                                                             : "");
    } else if constexpr (std::is_same_v<T, token_function>) {
      out += function_;
    } else if constexpr (std::is_same_v<T, std::string_view>) {
      write(out, to_chars(value));
    } else if constexpr (std::is_same_v<T, chars>) {
      out +=
          value.size == 0 ? "{}" : "{" + cpp_string(value) + "," + std::to_string(value.size) + "}";
    } else if constexpr (std::is_same_v<T, byte_set>) {
      write_fields(out += '{', value.words[0], value.words[1], value.words[2], value.words[3]),
          out += '}';
    } else if constexpr (std::is_same_v<T, first_sets>) {
      write_fields(out, static_cast<const node_sets&>(value), value.traits);
    } else if constexpr (std::is_same_v<T, token_group>) {
      write(out += '{', value.label), write(out += ',', value.size), out += ",{";
      for (const word each : value.tokens) write(out, each), out += ',';
      out += "}}";
    } else if constexpr (requires { typename T::element; }) {
      out +=
          value.size == 0 ? "{}" : "{" + array_of(value) + "," + std::to_string(value.size) + "}";
    } else {
      if constexpr (std::is_same_v<T, token_definition>)
        choose_function(static_cast<token_index>(&value - lexical_.tokens.data));
      if constexpr (std::is_same_v<T, function_token>) choose_function(value.token);
      detail::with_fields(value, [&](const auto&... fields) { write_fields(out, fields...); });
    }
  }

  template <class T>
  static std::string name_of() {
    constexpr std::string_view own = "razbor::detail::";
    std::string name(type_name<T>());
    for (size_t at; (at = name.find(own)) != std::string::npos;) name.erase(at, own.size());
    return name;
  }

 private:
  template <class... Fields>
  void write_fields(std::string& out, const Fields&... fields) {
    out += '{';
    ((write(out, fields), out += ','), ...);
    out.back() = '}';
  }

  void choose_function(token_index t) {
    function_ = "nullptr";
    if (lexical_.tokens[t].form != token_form::function) return;
    function_ =
        "function_of<Grammar," + std::to_string(function_key(declaration_of(lexical_, t))) + "U>";
    needs_grammar_ = true;
  }

  template <class T>
  const std::string& array_of(view<T> table) {
    const auto [place, is_new] = names_.try_emplace({table.data, table.size, type_code<T>},
                                                    "table" + std::to_string(names_.size()));
    std::string& name = place->second;
    if (is_new) {
      const bool outer_need = std::exchange(needs_grammar_, false);
      std::string items;
      size_t line_start = 0;
      for (const T& each : table) {
        if (items.size() - line_start > 200) items += '\n', line_start = items.size();
        write(items, each), items += ',';
      }
      arrays.append(needs_grammar_ ? "template <const auto& Grammar>\n" : "")
          .append("inline constexpr " + name_of<T>() + " " + name + "[] = {\n")
          .append(items)
          .append("};\n");
      if (std::exchange(needs_grammar_, outer_need)) name += "<Grammar>";
    }
    needs_grammar_ = needs_grammar_ || name.ends_with('>');
    return name;
  }

  const lexicon& lexical_;
  std::map<std::tuple<const void*, size_t, size_t>, std::string> names_;
  std::string function_;  // of the token that is being written
  bool needs_grammar_ = false;
};

}  // namespace razbor::detail
