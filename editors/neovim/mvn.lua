vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = { "*.asm", "*.inc", "*.birl", "*.pl0", "*.k", "*.fs", "*.l0" },
  callback = function()
    vim.lsp.start({ name = "mvn", cmd = { "mvn-cli", "lsp" } })
  end,
})
