-- A session in Neovim's own client. An error leaves Neovim running, and the next command fails it.

local PATIENCE = 60000

---@type integer?
local exit_status

local client_id = assert(vim.lsp.start_client({
  cmd = { vim.env.SUBCERT, "lsp" },
  root_dir = vim.fn.getcwd(),
  flags = { debounce_text_changes = 0 },
  on_exit = function(status)
    exit_status = status
  end,
}))
local client = vim.lsp.get_client_by_id(client_id)

---@param actual any
---@param expected any
local function same(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. " is not " .. vim.inspect(expected))
end

---@param name string
---@return integer buffer
local function open(name)
  vim.cmd("hide edit " .. vim.fn.fnameescape(name))
  vim.lsp.buf_attach_client(0, client_id)
  return vim.api.nvim_get_current_buf()
end

--- Waits until these are the texts that a buffer's diagnostics underline.
---@param buffer integer
---@param expected string[]
local function underlined(buffer, expected)
  local texts
  vim.wait(PATIENCE, function()
    texts = vim.tbl_map(function(it)
      return vim.api.nvim_buf_get_lines(buffer, it.lnum, it.lnum + 1, true)[1]:sub(it.col + 1, it.end_col)
    end, vim.diagnostic.get(buffer))
    return vim.deep_equal(texts, expected)
  end)
  same(texts, expected)
end

--- Makes a request with the cursor on the first match of a pattern.
---@param method string
---@param pattern string
---@return any result
local function ask(method, pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  params.range = { start = params.position, ["end"] = params.position }
  params.context = method == "codeAction" and { diagnostics = {} } or nil
  local response = assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE))[client_id]
  return assert(response.result, vim.inspect(response))
end

---@param pattern string
local function fix(pattern)
  vim.lsp.util.apply_workspace_edit(ask("codeAction", pattern)[1].edit, client.offset_encoding)
end

local main = open("mes thèses/main.typ")
underlined(main, { "addd", "Nat" })
fix("addd")
fix("Nat.mul")
underlined(main, {})
same(vim.fn.getline(3), "(* 😀 *) val two : Nat = add 1 1")

local hover = ask("hover", "add 1").contents.value
assert(hover:find("Nat → Nat → Nat", 1, true) and hover:find("recurses on `m`", 1, true), hover)
same(ask("inlayHint", "eval")[1].label, "= 6")
same(ask("documentSymbol", "two")[1].name, "two")
assert(vim.tbl_contains(
  vim.tbl_map(function(item)
    return item.label
  end, ask("completion", "mul")),
  "pow"
))

local place = vim.lsp.util.make_position_params(0, client.offset_encoding)
place.position, place.newName = ask("documentSymbol", "two")[1].selectionRange.start, "pair"
local renaming = vim.lsp.buf_request_sync(0, "textDocument/rename", place, PATIENCE)[client_id]
vim.lsp.util.apply_workspace_edit(assert(renaming.result, vim.inspect(renaming)), client.offset_encoding)
same({ vim.fn.search("two", "n"), #ask("documentSymbol", "pair") }, { 0, 1 })

vim.lsp.util.jump_to_location(ask("definition", "mul"), client.offset_encoding)
same({ vim.fn.expand("<cword>"), vim.fn.expand("%:t"), vim.bo.readonly }, { "mul", "nat.typ", true })

open("mes thèses/nat.typ")
vim.cmd("%substitute/add/plus/g")
underlined(main, { "add" })

vim.lsp.stop_client(client_id)
vim.wait(PATIENCE, function()
  return exit_status ~= nil
end)
same(exit_status, 0)
print("all is well")
vim.cmd("qall!")
