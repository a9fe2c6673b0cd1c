-- subcert for Neovim 0.7 or later. Copy this file to ~/.config/nvim/plugin/.
-- `.typ` is also Typst's extension, so a file is SubML only below a subcert.toml, or after `:set filetype=subml`.

---@param path string
---@return boolean
local function is_in_project(path)
  local folder = vim.fn.fnamemodify(path, ":h")
  return folder ~= path and (vim.fn.filereadable(folder .. "/subcert.toml") == 1 or is_in_project(folder))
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
    local settings = { name = "subcert", cmd = { "subcert", "lsp" } }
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
