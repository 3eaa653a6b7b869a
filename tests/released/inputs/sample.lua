#!/usr/bin/env lua5.4
--[==[ A queue with a limit, and a tour of Lua's syntax. ]==]
local Queue <const> = {}
Queue.__index = Queue

function Queue.new(limit, ...)
  return setmetatable({first = 1, limit = limit or 0x10; ["items"] = {...},}, Queue)
end

function Queue:push(item)
  if #self.items - self.first + 1 >= self.limit then
    return nil, "full: \u{2264} " .. self.limit .. ' items'
  elseif item == nil then
    error "nothing to push"
  else
    self.items[#self.items + 1] = item
  end
  return self
end

local function checksum(text)
  local sum = 0
  for i = 1, #text, 2 do
    sum = (sum << 5 ~ text:byte(i)) & 0xFFFF -- the low half only
  end
  return sum
end

local queue = Queue.new(4, "café", "tab\tand \z
                                    more")
queue:push [[
two
lines]]:push(2^-3 * 1.5e2 // 1)

for index, item in ipairs(queue.items) do
  if type(item) ~= "string" then goto continue end
  print(index, checksum(item))
  ::continue::
end

repeat queue.first = queue.first + 1 until not queue.items[queue.first]
while true do break end
