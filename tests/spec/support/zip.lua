-- A zip archive of { name, content[, claimed size] }, stored without compression.
local TABLE = {}
for byte = 0, 255 do
  local sum = byte
  for _ = 1, 8 do
    sum = sum >> 1 ~ (sum & 1) * 0xEDB88320
  end
  TABLE[byte] = sum
end

local function crc(bytes)
  local sum = 0xFFFFFFFF
  for i = 1, #bytes do
    sum = sum >> 8 ~ TABLE[(sum ~ bytes:byte(i)) & 255]
  end
  return sum ~ 0xFFFFFFFF
end

return function(entries)
  local body, list = "", ""
  for _, entry in ipairs(entries) do
    local name, content = entry[1], entry[2]
    local fields = ("<I2I2I2I2I2I4I4I4I2I2"):pack(
      20,
      0,
      0,
      0,
      33,
      crc(content),
      #content,
      entry[3] or #content,
      #name,
      0
    )
    list = list .. "PK\1\2\20\0" .. fields .. ("<I2I2I2I4I4"):pack(0, 0, 0, 0, #body) .. name
    body = body .. "PK\3\4" .. fields .. name .. content
  end
  return body
    .. list
    .. "PK\5\6"
    .. ("<I2I2I2I2I4I4I2"):pack(0, 0, #entries, #entries, #list, #body, 0)
end
