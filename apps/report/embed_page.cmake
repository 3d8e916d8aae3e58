# Joins the files of page/ into one HTML text, and writes it to OUTPUT as C++ that defines what page.hpp declares.
# The scripts are modules, so that tsc and eslint can check each. Here they become one module, without their imports:
# so no two may have a top-level name in common, and while it loads, a script may use only those before it.
# They go in the order of the alphabet, with main.js last.
set(page ${CMAKE_CURRENT_LIST_DIR}/page)

# join(<variable> <file>...): the files, one after another.
function(join variable)
  set(joined "")
  foreach(file ${ARGN})
    file(READ ${page}/${file} text)
    string(APPEND joined "\n/* ${file} */\n${text}")
  endforeach()
  set(${variable} "${joined}" PARENT_SCOPE)
endfunction()

# The folder's own name may hold what a glob would take for a pattern.
string(REGEX REPLACE "([][*?])" "[\\1]" pattern "${page}")
file(GLOB style_files RELATIVE ${page} ${pattern}/*.css)
file(GLOB script_files RELATIVE ${page} ${pattern}/*.js)
list(REMOVE_ITEM script_files main.js types.js)
join(styles ${style_files})
join(scripts ${script_files} main.js)
string(REGEX REPLACE "\nimport [^;]*;" "" scripts "${scripts}")

file(READ ${page}/page.html html)
string(REPLACE "/* styles */" "${styles}" html "${html}")
string(REPLACE "/* scripts */" "${scripts}" html "${html}")
string(FIND "${html}" "</body>" split REVERSE)
string(SUBSTRING "${html}" 0 ${split} start)
string(SUBSTRING "${html}" ${split} -1 end)

file(WRITE ${OUTPUT} "// Made by apps/report/embed_page.cmake.
#include \"apps/report/page.hpp\"

std::string_view tiny::report::page_start() { return R\"page(${start})page\"; }
std::string_view tiny::report::page_end() { return R\"page(${end})page\"; }
")
