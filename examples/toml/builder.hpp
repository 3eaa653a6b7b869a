// Puts keys, tables and arrays into a document, and refuses what defines one twice.
#pragma once

#include <razbor/razbor.hpp>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>
#include "document.hpp"

namespace toml {

struct key_part {
  std::string_view name;
  razbor::span where;
};

// The state of a parse.
struct builder {
  document built;
  table* current = &built.root();  // takes the next key and value
  std::vector<key_part> key;       // the one just read
  std::vector<value> items;        // of all open arrays
};

using context = razbor::context<builder>;

template <class T>
T* holding(const value& any) {
  T* const* const found = std::get_if<T*>(&any);
  return found != nullptr ? *found : nullptr;
}

inline const char* describe(const value& any) {
  if (const array* const list = holding<array>(any))
    return list->made_by == origin::header ? "an array of tables" : "an array in brackets";
  const table* const inner = holding<table>(any);
  if (inner == nullptr) return "a value";
  if (inner->made_by == origin::brackets) return "an inline table";
  if (inner->made_by == origin::dotted_key) return "a table by a dotted key";
  return "a table by a header";
}

inline std::nullptr_t refuse(const context& at, const key_part& part, const value& present) {
  at.fail(part.where, std::string("this key is already defined as ") + describe(present));
  return nullptr;
}

// One step along the key of a header. An array of tables stands for its last.
inline table* enter_from_header(const context& at, table& outer, const key_part& part) {
  const auto [slot, added] = outer.find_or_add(part.name);
  if (added) *slot = at.state.built.new_table(origin::implied);
  if (table* const inner = holding<table>(*slot); inner && inner->made_by != origin::brackets)
    return inner;
  if (const array* const list = holding<array>(*slot); list && list->made_by == origin::header)
    return holding<table>(list->items.back());
  return refuse(at, part, *slot);
}

// One step along a dotted key, which cannot reopen what a header or braces have defined.
inline table* enter_from_dotted_key(const context& at, table& outer, const key_part& part) {
  const auto [slot, added] = outer.find_or_add(part.name);
  if (added) *slot = at.state.built.new_table(origin::dotted_key);
  table* const inner = holding<table>(*slot);
  if (inner == nullptr || inner->made_by == origin::header || inner->made_by == origin::brackets)
    return refuse(at, part, *slot);
  inner->made_by = origin::dotted_key;
  return inner;
}

// Follows the key just read from `place`, and lets `define` make what its last part names.
void define_key(const context& at, table* place, auto enter, auto define) {
  std::vector<key_part>& key = at.state.key;
  for (std::size_t i = 0; i != key.size() - 1 && place != nullptr; ++i)
    place = enter(at, *place, key[i]);
  if (place != nullptr)
    if (const auto [slot, added] = place->find_or_add(key.back().name); !define(*slot, added))
      refuse(at, key.back(), *slot);
  key.clear();
}

inline void add_key_part(const context& at, std::string_view name) {
  at.state.key.push_back({name, at.span});
}

// Gives the place for the key's value.
inline value* start_pair(const context& at) {
  value* place = nullptr;
  define_key(at, at.state.current, enter_from_dotted_key, [&](value& slot, bool added) {
    place = &slot;
    return added;
  });
  return place;
}

inline void finish_pair(value* place, const value& content) { *place = content; }

inline void start_table(const context& at) {
  builder& state = at.state;
  define_key(at, &state.built.root(), enter_from_header, [&](value& slot, bool added) {
    if (added) slot = state.built.new_table(origin::implied);
    table* const named = holding<table>(slot);
    if (named == nullptr || named->made_by != origin::implied) return false;
    named->made_by = origin::header;
    state.current = named;
    return true;
  });
}

inline void start_table_in_array(const context& at) {
  builder& state = at.state;
  define_key(at, &state.built.root(), enter_from_header, [&](value& slot, bool added) {
    if (added) slot = state.built.new_array(origin::header);
    array* const named = holding<array>(slot);
    if (named == nullptr || named->made_by != origin::header) return false;
    state.current = state.built.new_table(origin::header);
    named->items.emplace_back(state.current);
    return true;
  });
}

// Gives the table to go back to.
inline table* open_inline_table(const context& at) {
  return std::exchange(at.state.current, at.state.built.new_table(origin::brackets));
}

inline value close_inline_table(const context& at, table* outer) {
  return std::exchange(at.state.current, outer);
}

// Gives the place of the array's first item.
inline std::size_t open_array(const context& at) { return at.state.items.size(); }

inline void add_item(const context& at, const value& item) { at.state.items.push_back(item); }

inline value close_array(const context& at, std::size_t first) {
  builder& state = at.state;
  array* const closed =
      state.built.new_array(origin::brackets, std::span(state.items).subspan(first));
  state.items.resize(first);
  return closed;
}

}  // namespace toml
