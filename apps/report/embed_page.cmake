# Joins the files of page/ into one HTML text, and writes it to OUTPUT as C++ that defines what page.hpp declares.
# Each script stays a module of its own. Modules name each other by their paths from apps/, and the page's import map
# gives the text of each as a data URL. So no bundler is needed, and tinydec builds without Node.
# With MORE, the files of that folder are added, its main.js starts the page, and OUTPUT is the HTML itself.
cmake_path(GET CMAKE_CURRENT_LIST_DIR PARENT_PATH apps)

set(styles "")
set(imports "")
foreach(folder report/page ${MORE})
  # The folder's own name may hold what a glob would take for a pattern.
  string(REGEX REPLACE "([][*?])" "[\\1]" pattern "${apps}/${folder}")
  file(GLOB files RELATIVE ${apps} ${pattern}/*.css ${pattern}/*.js)
  list(FILTER files EXCLUDE REGEX "/(types|worker)\\.js$")
  foreach(file ${files})
    file(READ ${apps}/${file} text)
    if(file MATCHES "\\.css$")
      string(APPEND styles "\n${text}")
      continue()
    endif()
    # These would end the URL, the JSON string or the script element.
    string(APPEND text "//# sourceURL=${file}")
    string(REPLACE "%" "%25" text "${text}")
    string(REPLACE "#" "%23" text "${text}")
    string(REPLACE "\n" "%0A" text "${text}")
    string(REPLACE "\"" "%22" text "${text}")
    string(REPLACE "\\" "%5C" text "${text}")
    string(REPLACE "<" "%3C" text "${text}")
    string(APPEND imports "\"${file}\": \"data:text/javascript;charset=utf-8,${text}\",\n")
  endforeach()
  set(main ${folder}/main.js)
endforeach()
string(REGEX REPLACE ",\n$" "" imports "${imports}")

file(READ ${CMAKE_CURRENT_LIST_DIR}/page/page.html html)
string(REPLACE "/* styles */" "${styles}" html "${html}")
string(REPLACE "/* main */" "import \"${main}\";" html "${html}")
string(REPLACE "/* imports */" "{\"imports\": {\n${imports}}}" html "${html}")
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
