# Turns a program's --help into its man page, so that the two cannot differ.
# Usage: cmake -DPROGRAM=path -DVERSION=1.0.0 -DPAGE=out.1 -P man_page.cmake
execute_process(COMMAND ${PROGRAM} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
cmake_path(GET PROGRAM FILENAME name)
string(TOUPPER ${name} title)

# The help is a summary, a usage line, sections of options, examples, and a closing paragraph.
string(REPLACE "\\" "\\e" help "${help}")
string(REPLACE "-" "\\-" help "${help}")
if(NOT help MATCHES "^([^\n]+)\\.\n+Usage: ${name} ([^\n]*)\n(.*)\nExamples:\n(.*)\n\n(.*)$")
  message(FATAL_ERROR "${name} --help has an unexpected layout")
endif()
set(summary "${CMAKE_MATCH_1}")
set(usage "${CMAKE_MATCH_2}")
set(options "${CMAKE_MATCH_3}")
set(examples "${CMAKE_MATCH_4}")
set(closing "${CMAKE_MATCH_5}")

string(REGEX REPLACE "\n([A-Z][^\n]*):" "\n.SS \\1" options "${options}")
string(REGEX REPLACE "\n  ([^ \n]+( [^ \n]+)*)" "\n.TP\n.B \\1\n" options "${options}")
string(REGEX REPLACE "\n[\n ]+" "\n" options "${options}")

file(WRITE ${PAGE} ".TH ${title} 1 \"\" \"Tiny ${VERSION}\" \"User Commands\"
.ad l
.SH NAME
${name} \\- ${summary}
.SH SYNOPSIS
.B ${name}
${usage}
.SH OPTIONS${options}.SH EXAMPLES
.EX
${examples}
.EE
.SH NOTES
${closing}.SH SEE ALSO
.BR tinydec (1),
.BR tinyenc (1),
.BR tinyasm (1),
and the manual in share/doc/tiny under the installation prefix.
")
