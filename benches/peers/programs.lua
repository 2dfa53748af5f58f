-- The long programs of corpus/programs/, in Lua 5.4. Usage: programs.lua NAME INPUT...

local function tak(x, y, z)
  if y < x then return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) end
  return z
end

local function fibonacci(n)
  if n < 2 then return n end
  return fibonacci(n - 1) + fibonacci(n - 2)
end

local function partition(v, low, high)
  local pivot, i = v[high], low
  for j = low, high - 1 do
    if v[j] < pivot then
      v[i], v[j] = v[j], v[i]
      i = i + 1
    end
  end
  v[i], v[high] = v[high], v[i]
  return i
end

local function sort(v, low, high)
  if low < high then
    local split = partition(v, low, high)
    sort(v, low, split - 1)
    return sort(v, split + 1, high)
  end
end

local function quicksort(n)
  local v, seed, checksum = {}, 1, 0
  for i = 1, n do
    v[i] = seed
    seed = seed * 48271 % 2147483647
  end
  sort(v, 1, n)
  for i = 1, n do checksum = (checksum * 31 + v[i]) % 1000000007 end
  return checksum
end

local function matrices(n)
  local a, b, c, sum = {}, {}, {}, 0
  for i = 0, n - 1 do
    for j = 0, n - 1 do a[i * n + j + 1], b[i * n + j + 1] = i + j, i - 2 * j end
  end
  for i = 0, n - 1 do
    for j = 1, n do
      local total = 0
      for k = 0, n - 1 do total = total + a[i * n + k + 1] * b[k * n + j] end
      c[i * n + j] = total
    end
  end
  for i = 1, n * n do sum = sum + c[i] end
  return sum
end

local sqrt = math.sqrt

local function attract(a, b, dt)
  local dx, dy, dz = a[1] - b[1], a[2] - b[2], a[3] - b[3]
  local square = dx * dx + dy * dy + dz * dz
  local scale = dt / (square * sqrt(square))
  local pull, push = b[7] * scale, a[7] * scale
  a[4], a[5], a[6] = a[4] - dx * pull, a[5] - dy * pull, a[6] - dz * pull
  b[4], b[5], b[6] = b[4] + dx * push, b[5] + dy * push, b[6] + dz * push
end

local function n_body(steps)
  local bodies, dt = {}, 0.25
  for k = 0, 4 do bodies[k + 1] = { 3.0 * k, 0.0, 0.1 * k, 0.0, k / (1.0 + k * k), 0.0, 1.0 / (1.0 + 500.0 * k) } end
  for _ = 1, steps do
    for i = 1, 5 do
      for j = i + 1, 5 do attract(bodies[i], bodies[j], dt) end
    end
    for i = 1, 5 do
      local b = bodies[i]
      b[1], b[2], b[3] = b[1] + dt * b[4], b[2] + dt * b[5], b[3] + dt * b[6]
    end
  end
  return math.tointeger((math.modf(bodies[1][1] * 1e6)))
end

local programs = { tak = tak, fibonacci = fibonacci, quicksort = quicksort, matrices = matrices, ["n-body"] = n_body }
local input = {}
for index = 2, #arg do input[index - 1] = tonumber(arg[index]) end
print(programs[arg[1]](table.unpack(input)))
