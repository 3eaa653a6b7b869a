// links: hiredis
#include "arena_tree.hpp"
#include "hiredis_feeding.hpp"
#include "workload.hpp"

namespace {

using arena_tree::kind;
using arena_tree::node;

struct building {
  arena_tree::arena memory;
  node root;

  static building& of(const redisReadTask* task) { return *static_cast<building*>(task->privdata); }
};

void* place(const redisReadTask* task, const node& made) {
  node& slot = task->parent != nullptr ? static_cast<node*>(task->parent->obj)->elements[task->idx]
                                       : building::of(task).root;
  return &(slot = made);
}

void* create_text(const redisReadTask* task, char* text, std::size_t size) {
  const kind type = task->type == REDIS_REPLY_STRING   ? kind::bulk_string
                    : task->type == REDIS_REPLY_STATUS ? kind::simple_string
                                                       : kind::simple_error;
  return place(task, building::of(task).memory.make_text(type, {text, size}));
}

bench::outcome read_replies(std::string_view text) {
  // By name, and with `auto`, as later versions have more functions and another type of count.
  redisReplyObjectFunctions functions{};
  functions.createString = create_text;
  functions.createArray = [](const redisReadTask* task, auto count) {
    return place(task, building::of(task).memory.make_array(static_cast<std::size_t>(count)));
  };
  functions.createInteger = [](const redisReadTask* task, long long value) {
    return place(task, arena_tree::make_integer(value));
  };
  functions.createNil = [](const redisReadTask* task) { return place(task, node{}); };

  building tree;
  const hiredis::reader reader(redisReaderCreateWithFunctions(&functions), redisReaderFree);
  reader->privdata = &tree;
  json_tree::digest sum;
  const bool accepted = hiredis::read_all(*reader, text, [&](void*) {
    if (bench::checking) add_to(sum, tree.root);
    tree.memory.clear();
  });
  return {accepted, sum.value};
}

const bench::add entry{bench::contender{.name = "hiredis, arena", .parse = read_replies}};

}  // namespace
