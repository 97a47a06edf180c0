import { RedisScript } from '@x/core/internal/redis';
import { LONG_QUEUE, LONG_SLICE, LONGEST_CARRY } from '../shared/rate-store.ts';

// Processes of different releases run side by side, so the keys and what they hold are frozen, as
// docs/redis.md gives them. A change needs a new format, and a way for both to share one limit.
export const FORMAT = 'throttle:v1';
export const KEYS: readonly string[] = ['rate', 'leases', 'processes'];

/**
 * All that a process ever asks of Redis: it swaps news of the rate, and leases bytes as a `RateStore`
 * does. If a call runs twice, one slice is wasted or handed back twice.
 *
 * Arguments: process id, bytesPerSecond, burst, setAt (0 for a constructor's rate), bytes wanted,
 * microseconds to add to the slice, bytes handed back.
 * Reply: bytesPerSecond, burst, setAt, bytes leased, microseconds until they may pass, processes,
 * the time.
 */
export const SYNC: RedisScript = /* @__PURE__ */ new RedisScript(`
local SLICE, MOST_EXTRA, LONG_SLICE, LONG_QUEUE = 25000, 1000000, ${LONG_SLICE}000, ${LONG_QUEUE}000
local RATE_TTL, PROCESS_TTL, LEASES_TTL = 86400000, 3000, 1000
local function whole(number) return string.format('%.0f', number) end

local time = redis.call('TIME')
local now = time[1] * 1e6 + time[2]

local id, rate, burst, setAt = ARGV[1], ARGV[2], ARGV[3], tonumber(ARGV[4])
-- The first write adds no data, so a Redis that is out of memory runs the rest.
redis.call('ZREMRANGEBYSCORE', KEYS[3], '-inf', whole(now - PROCESS_TTL * 1000))
redis.call('ZADD', KEYS[3], whole(now), id)
redis.call('PEXPIRE', KEYS[3], PROCESS_TTL)
local processes = redis.call('ZCARD', KEYS[3])

-- The microseconds for which the bandwidth is leased.
local function readLeases()
  local leases = redis.call('HMGET', KEYS[2], 'until', 'at')
  -- Measured from the last call if the clock has since gone back, as after a failover.
  return (tonumber(leases[1]) or 0) - math.max(now, tonumber(leases[2]) or 0)
end
local function writeLeases(ahead)
  redis.call('HSET', KEYS[2], 'until', whole(now + ahead), 'at', whole(now))
  redis.call('PEXPIRE', KEYS[2], whole(ahead / 1000 + LEASES_TTL))
end
-- Leases anew what was taken at the old rate, or each change would give a burst and a queue away.
local function carryOver(ahead, oldRate, oldBurst, newRate, newBurst)
  if ahead <= 0 or math.max(oldRate, newRate) == math.huge then return end
  local free = math.max(oldBurst - ahead * oldRate / 1e6, -newRate * ${LONGEST_CARRY / 1000})
  if free < newBurst then writeLeases((newBurst - free) * 1e6 / newRate) end
end

local stored = redis.call('HMGET', KEYS[1], 'bytesPerSecond', 'burst', 'setAt', 'by')
local sound = (tonumber(stored[1]) or 0) >= 1 and (tonumber(stored[2]) or 0) >= 1
local storedAt = sound and tonumber(stored[3]) or -1
-- A constructor's rate lasts as long as its process.
if storedAt == 0 and not redis.call('ZSCORE', KEYS[3], stored[4] or '') then storedAt = -1 end
if setAt > storedAt then
  -- A new rate, or one that Redis has lost.
  redis.call('HSET', KEYS[1], 'bytesPerSecond', rate, 'burst', burst, 'setAt', whole(setAt), 'by', id)
  if rate ~= stored[1] or burst ~= stored[2] then
    local ahead = sound and readLeases() or 0
    redis.call('DEL', KEYS[2])
    carryOver(ahead, tonumber(stored[1]), tonumber(stored[2]), tonumber(rate), tonumber(burst))
  end
else
  rate, burst, setAt = stored[1], stored[2], storedAt
end
redis.call('PEXPIRE', KEYS[1], RATE_TTL)

local wanted, extraTime, handedBack = tonumber(ARGV[5]), tonumber(ARGV[6]), tonumber(ARGV[7])
local perByte = 1e6 / tonumber(rate)
local leased, wait = 0, 0
if perByte > 0 and wanted + handedBack > 0 then
  local ahead = math.max(readLeases() - handedBack * perByte, 0)
  local burstTime = tonumber(burst) * perByte
  -- A slice is waited for whole, so it is long only while what is left of the burst covers it.
  local partOfBurst = math.min(burstTime / 2, math.max(burstTime - ahead, LONG_SLICE))
  local ownSlice = SLICE + math.min(extraTime, MOST_EXTRA)
  local slice = math.max(ownSlice, partOfBurst)
  -- Slices shrink as the queue grows, so a wait grows only as the root of the number of processes.
  local longQueue = math.max(LONG_QUEUE, ownSlice, math.min(partOfBurst, LONG_SLICE))
  slice = slice * longQueue / math.max(ahead - burstTime, longQueue)
  leased = math.min(wanted, math.max(math.floor(slice / perByte + 1e-6), 1))
  ahead = math.ceil(ahead + leased * perByte)
  wait = math.max(ahead - math.max(burstTime, leased * perByte), 0)
  writeLeases(ahead)
end
return { rate, burst, whole(setAt), whole(leased), whole(wait), processes, whole(now) }
`);

/** Takes a process out of the count. Argument: its id. */
export const LEAVE: RedisScript = /* @__PURE__ */ new RedisScript(`
return { redis.call('ZREM', KEYS[3], ARGV[1]) }
`);
