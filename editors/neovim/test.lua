-- Tries mvn.lua in headless Neovim, with `mvn-cli` on PATH:
--   nvim --headless -u NONE -c 'luafile editors/neovim/test.lua'

-- Neovim 0.7, which is Debian 12's, has a client but not yet this way to start it.
vim.lsp.start = vim.lsp.start
  or function(config)
    vim.lsp.buf_attach_client(0, vim.lsp.start_client(config))
  end
dofile("editors/neovim/mvn.lua")

local folder = vim.fn.tempname()
vim.fn.mkdir(folder)

local function wait_for(what, condition)
  assert(vim.wait(10000, condition, 10), "timed out waiting for " .. what)
end

local function problems(count)
  wait_for(count .. " problems", function()
    return #vim.diagnostic.get(0) == count
  end)
  return vim.diagnostic.get(0)
end

local function open(name, lines)
  vim.fn.writefile(lines, folder .. "/" .. name)
  vim.cmd("edit " .. folder .. "/" .. name)
end

-- The cursor goes to the first match of `pattern`.
local function ask(method, pattern, more)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 10000))
  return answer.result
end

local function line(number)
  return vim.fn.getline(number)
end

local function test()
  vim.fn.writefile({ "> UM", "UM K =1" }, folder .. "/lib.asm")
  -- Neovim counts bytes and the protocol UTF-16, and this file ends its lines as Windows does.
  open("main.asm", { "< UM\r", "ação😀 SUB UM\r", " JP ação😀\r" })
  local problem = problems(1)[1]
  assert(line(2):sub(problem.col + 1, problem.end_col) == "SUB", vim.inspect(problem))
  local fix = ask("codeAction", "SUB", { context = { diagnostics = {} } })[1]
  vim.lsp.util.apply_workspace_edit(fix.edit, "utf-16")
  assert(line(2) == "ação😀 SB UM", line(2))
  problems(0)
  assert(ask("hover", "SB").contents.value:find("6 cycles"))
  assert(ask("definition", "SB \\zsUM")[1].uri:find("lib.asm$"))
  vim.lsp.util.apply_workspace_edit(ask("rename", "ação", { newName = "LOOP" }), "utf-16")
  vim.lsp.util.apply_text_edits(ask("formatting", "LOOP"), vim.fn.bufnr(), "utf-16")
  assert(line(2) == "LOOP    SB  UM" and line(3) == "        JP  LOOP", line(2))

  open("a.birl", { "HORA DO SHOW", "MONSTRO total = ;", "totl++;", "BIRL" })
  problems(2)
  vim.fn.setline(2, "MONSTRO total = 1;")
  assert(problems(1)[1].message:find("did you mean `total`"))
  assert(ask("hover", "total").contents.value:find("MONSTRO total"))
end

local passed, failure = pcall(test)
io.stdout:write(passed and "1 passed, 0 failed\n" or failure .. "\n0 passed, 1 failed\n")
vim.cmd(passed and "qall!" or "cquit")
