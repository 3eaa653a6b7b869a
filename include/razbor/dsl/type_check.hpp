// Finds the first definition whose values do not fit, and says why in words.
#pragma once

#include <razbor/dsl/compiled_stages.hpp>
#include <razbor/dsl/typing.hpp>
#include <razbor/grammar/describe.hpp>
#include <boost/hana/at.hpp>

namespace razbor::detail {

// As a state type: it is not known, so definitions that take `at` cannot be checked.
struct unknown_state {};

template <class Part, class State>
constexpr bool has_type_fault() {
  if constexpr (!is_definition<Part>)
    return false;
  else if constexpr ((Part::body_type::contents & holds::context) != 0 &&
                     std::is_same_v<State, unknown_state>)
    return false;
  else if constexpr ((Part::body_type::contents & ~holds::choice) == 0 &&
                     std::is_void_v<typename Part::signature::value>)
    return false;
  else
    return faulty<decltype(check_definition<Part, State>())>;
}

template <class Part>
inline constexpr unsigned contents_of_part = 0;
template <class Part>
  requires is_definition<Part>
inline constexpr unsigned contents_of_part<Part> = Part::body_type::contents;

template <class... Parts>
constexpr unsigned contents_of(const grammar_value<Parts...>&) {
  unsigned all = 0;
  for (const unsigned each : {contents_of_part<Parts>...}) all |= each;
  return all;
}

constexpr bool has_rule_at(const model& grammar, size_t position) {
  for (const rule_definition& rule : grammar.syntax.rules)
    if (grammar.sites[rule.site].parent == unlimited && grammar.sites[rule.site].branch == position)
      return true;
  return false;
}

constexpr size_t count_own_rules(const model& grammar) {
  size_t count = 0;
  for (const rule_definition& rule : grammar.syntax.rules)
    if (grammar.sites[rule.site].parent == unlimited) ++count;
  return count;
}

constexpr size_t count_true(std::initializer_list<bool> flags) {
  size_t count = 0;
  for (const bool each : flags) count += each ? 1 : 0;
  return count;
}

template <const auto& Grammar, class... Parts, size_t... Position>
constexpr auto without_dropped(type_list<Parts...>, std::index_sequence<Position...>) {
  return type_list<
      std::conditional_t<has_rule_at(model_of<Grammar>, Position), Parts, nothing>...>{};
}

template <const auto& Grammar, class... Parts>
constexpr auto find_parts_in_use(const grammar_value<Parts...>&) {
  if constexpr (count_own_rules(model_of<Grammar>) == count_true({is_definition<Parts>...}))
    return type_list<Parts...>{};
  else
    return detail::without_dropped<Grammar>(type_list<Parts...>{},
                                            std::index_sequence_for<Parts...>{});
}

// The types of the parts, with `nothing` for a definition that has been dropped.
template <const auto& Grammar>
using parts_in_use = decltype(detail::find_parts_in_use<Grammar>(Grammar));

template <class State, class... Parts>
constexpr size_t find_type_fault(type_list<Parts...>) {
  return first_true({has_type_fault<Parts, State>()...});
}

// The position of the first faulty definition among the parts, or `unlimited`.
template <const auto& Grammar, class State>
inline constexpr size_t first_type_fault = detail::find_type_fault<State>(parts_in_use<Grammar>{});

// Writes a type as its user would.
constexpr void write_type(message& out, std::string_view name) {
  constexpr std::string_view spellings[][2] = {{"std::basic_string_view<char>", "std::string_view"},
                                               {"std::__cxx11::basic_string<char>", "std::string"},
                                               {"std::basic_string<char>", "std::string"}};
  message plain;
  while (!name.empty()) {
    std::string_view written = name.substr(0, 1);
    size_t read = 1;
    for (const auto& spelling : spellings)
      if (name.starts_with(spelling[0])) written = spelling[1], read = spelling[0].size();
    plain << written;
    name.remove_prefix(read);
  }
  out << printable{plain.text.items(), 80};
}

template <class T>
struct type_text {
  friend constexpr message& operator<<(message& out, type_text) {
    return write_type(out, type_name<T>()), out;
  }
};

template <class... Values>
struct type_text<type_list<Values...>> {
  friend constexpr message& operator<<(message& out, type_text) {
    if (sizeof...(Values) == 0) return out << "no value";
    message all;
    ((all << (all.text.size == 0 ? "" : ", ") << type_text<Values>{}), ...);
    return out << "(" << printable{all.text.items(), 200} << ")";
  }
};

// The node for the expression `offset` sites into the definition at `position`.
constexpr node_index node_at_site(const model& grammar, size_t position, size_t offset) {
  site_index site = 0;
  while (grammar.sites[site].parent != unlimited || grammar.sites[site].branch != position) ++site;
  // The inner links of a chain `a | b | c` have no node, and go by their first operand.
  for (site += offset;; ++site)
    for (node_index n = grammar.syntax.nodes.size - 1; n != 0; --n)
      if (grammar.syntax.nodes.data[n].site == site) return n;
}

template <const auto& Grammar, class State, size_t Position>
struct type_fault_stage {
  static constexpr verdict compute(arena& memory) {
    using definition_type =
        std::remove_cvref_t<decltype(boost::hana::at_c<Position>(Grammar.parts))>;
    using fault = decltype(check_definition<definition_type, State>());
    const model& grammar = model_of<Grammar>;
    const node_index n = node_at_site(grammar, Position, fault::offset);
    const expression_text place(grammar.lexical, grammar.syntax, n);
    const type_text<typename fault::given> given;
    const type_text<typename fault::wanted> wanted;
    message out;
    out << "in rule " << printable{grammar.syntax.rules[grammar.syntax.rule_of(n)].name};
    switch (fault::problem) {
      case type_problem::action:
        if (!std::is_void_v<typename fault::wanted>) {
          out << " the action on ( " << place << " ) cannot brace-initialise " << wanted << " from "
              << given << "; give its members in order, and convert with as<T>() or map";
          break;
        }
        out << " the action on ( " << place << " ) cannot take its values: it is called with "
            << given
            << "; make its parameters match, by value or by const or rvalue reference, and do not "
               "make it mutable";
        break;
      case type_problem::fold:
        out << " the fold action on ( " << place << " ) cannot take its values: it is called with "
            << given << " and must return " << wanted << "; make its parameters and result match";
        break;
      case type_problem::argument:
        out << " what gives " << place << " its inherited attribute is neither a constant "
            << wanted << " nor a function that takes at and " << given
            << " and returns one that lasts; make its parameters and result match";
        break;
      case type_problem::count:
        out << " the count ( " << place << " ) gives " << given
            << ", and razbor::counted and razbor::sized need one integer; convert it with as<T>() "
               "or map";
        break;
      case type_problem::no_common_type:
        out << " the alternatives of ( " << place << " ) give different values, " << given
            << " and " << wanted
            << ", and the rule has no type to convert them to; map each to one type";
        break;
      default:
        out << " the result of ( " << place << " ), " << given << ", does not fit the rule type "
            << wanted << "; convert it with map, or change the type of the rule";
    }
    return {memory.keep(out.text)};
  }
};

}  // namespace razbor::detail
