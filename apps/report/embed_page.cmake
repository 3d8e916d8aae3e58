# Joins the files of page/ into one HTML text, and writes it to OUTPUT as C++ that defines what page.hpp declares.
# The scripts are modules, so that tsc and eslint can check each. Here they become one module, without their imports:
# so no two may have a top-level name in common, and while it loads, a script may use only those before it.
# They go in the order of the alphabet, with main.js last.
# With MORE, the files of that folder are added, its main.js takes the place of ours, and OUTPUT is the HTML itself.
set(page ${CMAKE_CURRENT_LIST_DIR}/page)

set(styles "")
set(scripts "")
# add(<variable> <folder> <file>...): the files, one after another.
function(add variable folder)
  foreach(file ${ARGN})
    file(READ ${folder}/${file} text)
    string(APPEND ${variable} "\n/* ${file} */\n${text}")
  endforeach()
  set(${variable} "${${variable}}" PARENT_SCOPE)
endfunction()

foreach(folder ${page} ${MORE})
  # The folder's own name may hold what a glob would take for a pattern.
  string(REGEX REPLACE "([][*?])" "[\\1]" pattern "${folder}")
  file(GLOB style_files RELATIVE ${folder} ${pattern}/*.css)
  file(GLOB script_files RELATIVE ${folder} ${pattern}/*.js)
  list(REMOVE_ITEM script_files main.js types.js worker.js)
  add(styles ${folder} ${style_files})
  add(scripts ${folder} ${script_files})
  set(last_folder ${folder})
endforeach()
add(scripts ${last_folder} main.js)
string(REGEX REPLACE "\nimport [^;]*;" "" scripts "${scripts}")

file(READ ${page}/page.html html)
string(REPLACE "/* styles */" "${styles}" html "${html}")
string(REPLACE "/* scripts */" "${scripts}" html "${html}")
if(MORE)
  file(WRITE ${OUTPUT} "${html}")
  return()
endif()
string(FIND "${html}" "</body>" split REVERSE)
string(SUBSTRING "${html}" 0 ${split} start)
string(SUBSTRING "${html}" ${split} -1 end)

file(WRITE ${OUTPUT} "// Made by apps/report/embed_page.cmake.
#include \"apps/report/page.hpp\"

std::string_view tiny::report::page_start() { return R\"page(${start})page\"; }
std::string_view tiny::report::page_end() { return R\"page(${end})page\"; }
")
