-- Works on main.f90 and lib/shapes.f90 as a person would, and prints what Neovim then shows.
local function say(text) io.stdout:write(text, '\n') end
local function await(what, test)
  if not vim.wait(120000, test, 10) then error('waited in vain for ' .. what) end
end
local function marked(buffer)
  local marks = {}
  for _, found in ipairs(vim.diagnostic.get(buffer)) do
    table.insert(marks, vim.api.nvim_buf_get_lines(buffer, found.lnum, found.lnum + 1, true)[1]:sub(found.col + 1, found.end_col))
  end
  return table.concat(marks, ' ')
end

local function session()
  vim.cmd('edit main.f90')
  local main = vim.api.nvim_get_current_buf()
  await('a finding', function() return marked(main) ~= '' end)
  say('marked: ' .. marked(main))

  vim.fn.search([[x\*x]])
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.lsp.buf.code_action()
  await('the fix', function() return marked(main) == '' end)
  say('fixed: ' .. vim.trim(vim.api.nvim_get_current_line()))

  vim.fn.search([[0\.1\*]])
  vim.lsp.buf.hover()
  await('a hover', function() return #vim.api.nvim_list_wins() > 1 end)
  local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(vim.api.nvim_list_wins()[2]), 0, -1, true)
  say('hover: ' .. lines[#lines]:gsub('`', ''))

  vim.fn.search('scale')
  vim.lsp.buf.definition()
  await('the jump', function() return vim.api.nvim_get_current_buf() ~= main end)
  say('defined: ' .. vim.fn.expand('%:t') .. ':' .. vim.fn.line('.') .. ':' .. vim.fn.col('.'))

  vim.cmd('normal! ^cwlogical')
  await('an error in the other file', function() return marked(main) ~= '' end)
  say('marked: ' .. marked(main))
end

local is_fine, fault = pcall(session)
if not is_fine then say(fault) end
vim.cmd('qall!')
