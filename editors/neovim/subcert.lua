-- subcert for Neovim 0.7 or later. Copy this file to ~/.config/nvim/plugin/.
-- `.typ` is also Typst's extension, so a file is SubML only below a subcert.toml, or after `:set filetype=subml`.

---@param path string
---@return boolean
local function is_in_project(path)
  local folder = vim.fn.fnamemodify(path, ":h")
  return folder ~= path and (vim.fn.filereadable(folder .. "/subcert.toml") == 1 or is_in_project(folder))
end

-- The highlight group of each type of semantic token.
local COLOURS = {
  keyword = "Keyword",
  operator = "Operator",
  comment = "Comment",
  string = "String",
  number = "Number",
  ["function"] = "Function",
  property = "Identifier",
  enumMember = "Constant",
  type = "Type",
  typeParameter = "Special",
  namespace = "Include",
}
local namespace = vim.api.nvim_create_namespace("subcert")

--- Colours a buffer. Neovim 0.9 and later do that by themselves.
---@param server table
---@param buffer integer
local function colour(server, buffer)
  local version = vim.api.nvim_buf_get_changedtick(buffer)
  local types = server.server_capabilities.semanticTokensProvider.legend.tokenTypes
  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) } }
  server.request("textDocument/semanticTokens/full", params, function(_, result)
    if not (result and vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_changedtick(buffer) == version) then
      return
    end
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
    local lines, line, column = vim.api.nvim_buf_get_lines(buffer, 0, -1, true), 0, 0
    for at = 1, #result.data, 5 do
      local down, right, length, kind = unpack(result.data, at, at + 3)
      line, column = line + down, down == 0 and column + right or right
      local group = COLOURS[types[kind + 1]]
      if group then
        local from = vim.str_byteindex(lines[line + 1], column, true)
        local to = vim.str_byteindex(lines[line + 1], column + length, true)
        vim.api.nvim_buf_add_highlight(buffer, namespace, group, line, from, to)
      end
    end
  end, buffer)
end

---@param server table
---@param buffer integer
local function on_attach(server, buffer)
  if vim.fn.has("nvim-0.9") == 1 then
    for kind, group in pairs(COLOURS) do
      vim.api.nvim_set_hl(0, "@lsp.type." .. kind .. ".subml", { link = group, default = true })
    end
    return
  end
  colour(server, buffer)
  vim.api.nvim_create_autocmd({ "TextChanged", "TextChangedI" }, {
    buffer = buffer,
    callback = function()
      colour(server, buffer)
    end,
  })
end

---@type integer?
local client

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.typ",
  nested = true,
  callback = function(event)
    if is_in_project(event.match) then
      vim.bo[event.buf].filetype = "subml"
    end
  end,
})

vim.api.nvim_create_autocmd("FileType", {
  pattern = "subml",
  callback = function(event)
    vim.bo[event.buf].commentstring = "(* %s *)"
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    local settings = { name = "subcert", cmd = { "subcert", "lsp" }, on_attach = on_attach }
    if vim.lsp.start then
      vim.lsp.start(settings)
      return
    end
    if not (client and vim.lsp.get_client_by_id(client)) then
      client = vim.lsp.start_client(settings)
    end
    if client then
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
