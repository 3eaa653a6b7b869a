// A TOML document in memory. It refers to the text that it was read from.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <memory_resource>
#include <span>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace toml {

struct local_date {
  std::uint16_t year;
  std::uint8_t month, day;
};

struct local_time {
  std::uint8_t hour, minute, second;
  std::uint32_t nanosecond;
};

struct local_date_time {
  local_date date;
  local_time time;
};

struct offset_date_time {
  local_date_time local;
  std::int16_t minutes_east;
};

struct array;
class table;

using value = std::variant<bool, std::int64_t, double, std::string_view, offset_date_time,
                           local_date_time, local_date, local_time, array*, table*>;

// What made a table or an array, which decides what may add to it later.
enum class origin : std::uint8_t {
  implied,     // `a` by [a.b]
  header,      // [a] or [[a]]
  dotted_key,  // `a` by a.b = 1
  brackets,    // a = {} or a = []
};

struct array {
  origin made_by;
  std::pmr::vector<value> items;
};

struct entry {
  std::string_view key;
  value content;
};

class table {
 public:
  origin made_by;

  table(origin maker, std::pmr::memory_resource& memory) : made_by(maker), entries_(&memory) {
    entries_.reserve(4);
  }

  // In input order.
  std::span<const entry> entries() const { return entries_; }

  // The value of `key`, and whether it is new. The pointer holds until the next key is added.
  std::pair<value*, bool> find_or_add(std::string_view key) {
    if (entries_.size() < most_searched_in_turn) {
      for (entry& present : entries_)
        if (present.key == key) return {&present.content, false};
    } else if (const std::size_t place = place_by_index(key); place != entries_.size()) {
      return {&entries_[place].content, false};
    }
    return {&entries_.emplace_back(entry{key, {}}).content, true};
  }

 private:
  static constexpr std::size_t most_searched_in_turn = 16;

  // A tree, so that no choice of keys makes it slow. The hash only makes comparisons cheap.
  using index = std::pmr::map<std::pair<std::size_t, std::string_view>, std::size_t>;

  std::size_t place_by_index(std::string_view key) {
    const auto enter = [&](std::string_view name) {
      const std::size_t hash = std::hash<std::string_view>()(name);
      return index_->try_emplace({hash, name}, index_->size()).first->second;
    };
    if (index_ == nullptr) {
      index_ = entries_.get_allocator().new_object<index>();
      for (const entry& present : entries_) enter(present.key);
    }
    return enter(key);
  }

  std::pmr::vector<entry> entries_;
  index* index_ = nullptr;
};

// All its parts lie in one arena. None is ever destroyed, so depth costs no stack.
class document {
 public:
  table& root() { return *root_; }
  const table& root() const { return *root_; }

  table* new_table(origin maker) { return new (room_for<table>(1)) table(maker, *memory_); }

  array* new_array(origin maker, std::span<const value> items = {}) {
    return new (room_for<array>(1)) array{maker, {items.begin(), items.end(), memory_.get()}};
  }

  char* new_text(std::size_t size) { return static_cast<char*>(room_for<char>(size)); }

 private:
  template <class T>
  void* room_for(std::size_t count) {
    return memory_->allocate(count * sizeof(T), alignof(T));
  }

  std::unique_ptr<std::pmr::monotonic_buffer_resource> memory_ =
      std::make_unique<std::pmr::monotonic_buffer_resource>();
  table* root_ = new_table(origin::header);
};

}  // namespace toml
