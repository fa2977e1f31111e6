vim.filetype.add({ extension = { rh = "rhparse" } })
vim.api.nvim_create_autocmd("FileType", {
  pattern = "rhparse",
  callback = function()
    vim.bo.commentstring = "# %s"
    vim.lsp.start({ name = "rhparse", cmd = { "rhparse", "lsp" } })
  end,
})
