-- The steps of check-neovim.ts, as Neovim runs them.

local function check(what, holds)
  assert(vim.wait(30000, holds, 20), "timed out: " .. what)
  io.stdout:write("ok: " .. what .. "\n")
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
end

local function ask(method)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 30000))
  return vim.inspect(assert(not answer.err and answer, vim.inspect(answer)))
end

local function shows(method, wanted)
  check(method .. " has " .. wanted, function()
    return ask(method):find(wanted, 1, true)
  end)
end

local function underlined()
  local found = vim.diagnostic.get(0)[1]
  return found and vim.api.nvim_buf_get_text(0, found.lnum, found.col, found.end_lnum, found.end_col, {})[1]
end

local function open(name)
  vim.cmd.edit(name)
  check(name .. " has its server", function()
    return #vim.lsp.get_clients({ bufnr = 0 }) == 1
  end)
end

local function apply_fix(what)
  vim.lsp.buf.code_action({ apply = true })
  check(what, function()
    return underlined() == nil
  end)
end

open("settings.peg")
vim.cmd([[%s/(string |/("😀" | strng |/]])
check("a misspelt rule is underlined, after an emoji", function()
  return underlined() == "strng"
end)
go_to("strng")
apply_fix("its quick fix mends it")
go_to("Entry %")
shows("hover", "Entry = Group | Setting")
shows("completion", 'label = "string"')
shows("documentSymbol", 'name = "Setting"')
go_to("string |")
vim.lsp.buf.rename("quoted")
check("a rule is renamed", function()
  return text():find("quoted |", 1, true)
end)
go_to("quoted |")
-- Neovim tells the server of the other file's change a little later.
shows("definition", "words.peg")
vim.lsp.buf.definition()
check("its definition is in the imported file, renamed too", function()
  return vim.api.nvim_get_current_line():find("^token quoted")
end)
vim.cmd("silent wall")

open("app.settings")
check("a keyword is coloured", function()
  local tokens = vim.lsp.semantic_tokens.get_at_pos(0, 0, 1)
  return tokens and tokens[1] and tokens[1].type == "keyword"
end)
vim.cmd([[%s/";/"/]])
check("a missing semicolon is blamed on the token before it", function()
  return underlined() == '"😀"'
end)
go_to('"')
apply_fix("its quick fix mends it")
go_to("other")
shows("completion", 'label = "group"')
shows("completion", 'label = "face"')
shows("documentSymbol", 'name = "server"')
shows("foldingRange", "startLine = 0")
vim.bo.expandtab, vim.bo.shiftwidth = true, 4
vim.lsp.buf.format({ timeout_ms = 30000 })
check("it is formatted", function()
  return text() == 'group server {\n    face = "😀";\n    other = face;\n}'
end)
vim.fn.writefile({ 'File = "nothing else"' }, "settings.peg")
check("a changed grammar is loaded", function()
  return underlined() == "group"
end)

for _, client in ipairs(vim.lsp.get_clients()) do
  client:stop()
end
check("both servers end", function()
  return #vim.lsp.get_clients() == 0
end)
