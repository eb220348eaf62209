-- Edits the calculator as a user would, through Neovim's own commands. It quits with 1 if a step fails.

---@param what string
---@param holds fun(): boolean
local function await(what, holds)
  assert(vim.wait(40000, holds, 10), "waited in vain for " .. what)
end

---@param text string
---@return boolean
local function has(text)
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n"):find(text, 1, true) ~= nil
end

---@param pattern string
local function go_to(pattern)
  assert(vim.fn.search(pattern, "w") > 0, pattern)
end

---@param text string
---@return table|nil
local function problem(text)
  return vim.tbl_filter(function(it)
    return it.message:find(text, 1, true) ~= nil
  end, vim.diagnostic.get(0))[1]
end

local function session()
  vim.o.hidden = true
  vim.ui.select = function(items, _, choose)
    choose(items[1], 1)
  end

  vim.cmd([[%s/ '%'$//]])
  await("the conflict", function()
    return problem("NUMBER . '%' NUMBER") ~= nil
  end)
  local conflict = assert(problem("conflict on"))
  vim.api.nvim_win_set_cursor(0, { conflict.lnum + 1, conflict.col })
  vim.lsp.buf.code_action()
  await("its fix", function()
    return has("%left '*' '/' '%'") and #vim.diagnostic.get(0) == 0
  end)

  vim.cmd([[%s#| NAME '='#| /* 𐐀é */ NAME '='#]])
  go_to([[\*/ \zsNAME]])
  vim.lsp.buf.definition()
  await("the scanner", function()
    return vim.fn.expand("%:t") == "calc.l" and vim.fn.expand("<cword>") == "NAME"
  end)
  vim.lsp.buf.rename("WORD")
  await("the renaming", function()
    return has("return WORD;")
  end)
  go_to("WORD")
  await("the grammar", function()
    -- Neovim tells the server of the renaming in the other buffer only after a pause.
    if vim.fn.expand("%:t") == "calc.l" then
      vim.lsp.buf.definition()
      vim.wait(500)
    end
    return vim.api.nvim_get_current_line() == '%token <name> WORD "name"'
  end)

  local format = vim.lsp.buf.format or vim.lsp.buf.formatting
  format()
  await("the formatting", function()
    return has("*/ WORD '=' expr end   {")
  end)

  go_to([[insert(\zs\$1]])
  vim.lsp.buf.hover()
  await("the hover", function()
    local window = vim.api.nvim_list_wins()[2]
    local lines = window and vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
    return vim.tbl_contains(lines or {}, "WORD <String>")
  end)

  vim.cmd([[%s/= -\$2;/= !$2;/ | wall]])
  await("rustc", function()
    return problem("cannot apply unary operator") ~= nil
  end)
  assert(vim.fn.getline(problem("cannot apply unary operator").lnum + 1):find("NEGATE"))
end

local succeeded, why = xpcall(session, debug.traceback)
io.stderr:write(succeeded and "" or why .. "\n")
vim.cmd(succeeded and "qall!" or "cquit")
