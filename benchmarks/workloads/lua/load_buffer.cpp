// links: lua5.4
#include <lua.hpp>
#include <memory>
#include "../../../examples/lua/chunk.hpp"
#include "workload.hpp"

namespace {

bench::outcome load(std::string_view text) {
  static const std::unique_ptr<lua_State, void (*)(lua_State*)> state(luaL_newstate(), lua_close);
  const std::string_view chunk = lua::chunk_of(text);
  const int status = luaL_loadbuffer(state.get(), chunk.data(), chunk.size(), "input");
  lua_pop(state.get(), 1);
  return {status == LUA_OK};
}

const bench::add entry{bench::contender{
    .name = "luaL_loadbuffer", .parse = load, .note = "also checks scopes and generates code"}};

}  // namespace
