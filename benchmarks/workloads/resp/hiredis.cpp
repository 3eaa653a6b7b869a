// links: hiredis
#include <span>
#include "../json_tree/digest.hpp"
#include "hiredis_feeding.hpp"
#include "workload.hpp"

namespace {

void add_to(json_tree::digest& sum, const redisReply& reply) {
  if (reply.type == REDIS_REPLY_ARRAY) {
    sum.add(reply.elements);
    for (const redisReply* element : std::span(reply.element, reply.elements))
      add_to(sum, *element);
  } else if (reply.type == REDIS_REPLY_INTEGER) {
    sum.add(static_cast<std::uint64_t>(reply.integer));
  } else if (reply.type == REDIS_REPLY_NIL) {
    sum.add(0);
  } else {
    sum.add_text({reply.str, reply.len});
  }
}

bench::outcome read_replies(std::string_view text) {
  const hiredis::reader reader(redisReaderCreate(), redisReaderFree);
  json_tree::digest sum;
  const bool accepted = hiredis::read_all(*reader, text, [&](void* reply) {
    if (bench::checking) add_to(sum, *static_cast<redisReply*>(reply));
    freeReplyObject(reply);
  });
  return {accepted, sum.value};
}

const bench::add entry{bench::contender{.name = "hiredis",
                                        .parse = read_replies,
                                        .note = "copies the input into its own buffer, in pieces"}};

}  // namespace
