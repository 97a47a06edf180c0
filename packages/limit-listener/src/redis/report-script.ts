import { RedisScript } from '@x/core/internal/redis';

/** Released versions share these keys: what docs/redis.md says of them must stay true. */
export const FORMAT = 'limit:v1';
export const KEY_NAMES: readonly string[] = ['state', 'processes', 'leases', 'queue'];

/**
 * The one script. A process states all that it holds and wants, and never a difference. So a call
 * is safe to repeat, repairs a Redis that lost its data, and cannot free another's permits.
 */
export const reportScript: RedisScript = /* @__PURE__ */ new RedisScript(`
local stateKey, processesKey, leasesKey, queueKey = unpack(KEYS)
local function number(index) return tonumber(ARGV[index]) end
local id, max, maxSetAt = ARGV[1], ARGV[2], number(3)
local sequence, leaseTime = number(4), number(5)
local held, wanted, tries = number(6), number(7), number(8)
local lastProcesses, lastActive, lastHeld = number(9), number(10), number(11)
local leaving = leaseTime == 0
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

local function renew(key) redis.call('PEXPIRE', key, 86400000) end
-- The first write adds no data, so a Redis that is out of memory runs the rest.
renew(stateKey)

local state, stored = {}, redis.call('HGETALL', stateKey)
for index = 1, #stored, 2 do state[stored[index]] = stored[index + 1] end
local changes = {}
local function set(field, value)
  if state[field] == value or tonumber(state[field] or '') == value then return end
  state[field] = value
  changes[#changes + 1] = field
  changes[#changes + 1] = value
end
local function get(field) return tonumber(state[field] or 0) end

local processes, active, waiting = get('processes'), get('active'), get('waiting')
-- Reading a record takes it out of the totals, and writing it puts it back.
local function read(who)
  local record = redis.call('HGET', processesKey, who)
  if not record then return nil end
  local a, b, c, d = string.match(record, '^(%d+) (%d+) (%d+) (%d+)')
  record = { sequence = tonumber(a), held = tonumber(b), offered = tonumber(c), wanted = tonumber(d) }
  processes, active, waiting = processes - 1, active - record.held - record.offered, waiting - record.wanted
  return record
end
local function write(who, record)
  processes, active, waiting = processes + 1, active + record.held + record.offered, waiting + record.wanted
  local text = string.format('%d %d %d %d', record.sequence, record.held, record.offered, record.wanted)
  redis.call('HSET', processesKey, who, text)
end
local function remove(who)
  redis.call('HDEL', processesKey, who)
  redis.call('ZREM', leasesKey, who)
  redis.call('ZREM', queueKey, who)
end

-- If Redis evicted some of the keys, start again as after a restart.
if processes ~= redis.call('HLEN', processesKey) or processes ~= redis.call('ZCARD', leasesKey) then
  redis.call('DEL', processesKey, leasesKey, queueKey)
  processes, active, waiting = 0, 0, 0
end

local before = redis.call('HGET', processesKey, id)
if before and tonumber(string.match(before, '^%d+')) > sequence then return {} end

for _, who in ipairs(redis.call('ZRANGEBYSCORE', leasesKey, '-inf', now)) do
  read(who)
  remove(who)
end
if processes == 0 then
  set('missingUntil', now + leaseTime)
  set('missingProcesses', -1)
end
before = read(id)

-- When all records were lost, the first process back says who else there was. Their permits stay
-- taken until they are back too, or their leases would have ended.
local missingProcesses, missingHeld = 0, 0
if now < get('missingUntil') then
  if not before and lastProcesses > 0 and get('missingProcesses') ~= 0 then
    local first = get('missingProcesses') < 0
    set('missingHeld', (first and lastActive or get('missingHeld')) - lastHeld)
    set('missingProcesses', (first and lastProcesses or get('missingProcesses')) - 1)
  end
  if get('missingProcesses') > 0 then
    missingProcesses, missingHeld = get('missingProcesses'), math.max(get('missingHeld'), 0)
  end
end

local isStandIn = get('maxSetAt') == 0 and state.maxFrom ~= id
if maxSetAt > get('maxSetAt') or isStandIn and not redis.call('ZSCORE', leasesKey, state.maxFrom or '') then
  set('max', max)
  set('maxSetAt', maxSetAt)
  set('maxFrom', id)
end

local granted = math.min(before and before.offered or 0, wanted)
local function joinQueue()
  if redis.call('ZADD', queueKey, 'NX', get('turn') + 1, id) == 1 then set('turn', get('turn') + 1) end
end
if wanted > granted then joinQueue() else redis.call('ZREM', queueKey, id) end

-- Free permits are shared out in turn. A process leaves the queue until it has collected its
-- share, so one that has died cannot soak up more.
local free = get('max') - active - missingHeld - held - granted
if free > 0 then
  local turns = redis.call('ZPOPMIN', queueKey, math.min(free, processes + 1))
  for index = 1, #turns, 2 do
    local who, share = turns[index], math.ceil(free / ((#turns - index + 1) / 2))
    if who == id then
      share = math.min(share, wanted - granted)
      granted, free = granted + share, free - share
    else
      local record = read(who)
      if record then
        share = math.min(share, record.wanted)
        record.offered, record.wanted, free = record.offered + share, record.wanted - share, free - share
        write(who, record)
        -- If publishing is not allowed, the process finds its share at its next renewal.
        redis.pcall('PUBLISH', stateKey .. ':' .. who, '')
      end
    end
  end
  granted = math.min(granted + free, wanted + tries)
  if wanted > granted then joinQueue() end
end

if leaving then
  remove(id)
else
  write(id, { sequence = sequence, held = held + granted, offered = 0, wanted = math.max(wanted - granted, 0) })
  redis.call('ZADD', leasesKey, now + leaseTime, id)
end
set('processes', processes)
set('active', active)
set('waiting', waiting)
if #changes > 0 then redis.call('HSET', stateKey, unpack(changes)) end
for _, key in ipairs(KEYS) do renew(key) end

return {
  granted, state.max, get('maxSetAt'), now,
  processes + missingProcesses, active + missingHeld, waiting, stateKey .. ':' .. id,
}
`);
