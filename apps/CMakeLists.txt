# The programs. Each folder is a library, tiny_app_<folder>, that tests can link; one with a main.cpp is a program too.
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libmd REQUIRED IMPORTED_TARGET libmd)

include(sources.cmake)

# tiny_add_app(<folder> <libraries that it uses>...)
function(tiny_add_app folder)
  set(sources ${${folder}_portable} ${${folder}_native})
  list(TRANSFORM sources PREPEND ${folder}/)
  add_library(tiny_app_${folder} STATIC ${sources})
  target_link_libraries(tiny_app_${folder} PUBLIC ${ARGN})
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/main.cpp)
    add_executable(${folder} ${folder}/main.cpp)
    target_link_libraries(${folder} PRIVATE tiny_app_${folder})
  endif()
endfunction()

tiny_add_app(common tiny_scale tiny_transport fmt::fmt-header-only PkgConfig::libmd)
target_link_libraries(tiny_app_common PRIVATE CLI11::CLI11 ZLIB::ZLIB spdlog::spdlog_header_only)
# spdlog and fmt are compiled in, since loading them as shared libraries would take longer than decoding a small stream.
set_source_files_properties(common/log.cpp PROPERTIES COMPILE_OPTIONS $<IF:$<CONFIG:Release>,-O1,-O0>
  COMPILE_DEFINITIONS SPDLOG_DISABLE_DEFAULT_LOGGER SKIP_UNITY_BUILD_INCLUSION ON)
# Options are parsed once, and optimising CLI11 fully would take longer than compiling the rest of the folder.
set_source_files_properties(common/command_line/command_line.cpp PROPERTIES
  COMPILE_OPTIONS $<IF:$<CONFIG:Release>,-O1,-O0>
  COMPILE_DEFINITIONS TINY_VERSION="${PROJECT_VERSION}" SKIP_UNITY_BUILD_INCLUSION ON)
# The same holds for std::regex.
set_source_files_properties(common/video/raw_name.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)

tiny_add_app(inspect tiny_app_common nlohmann_json::nlohmann_json ZLIB::ZLIB)
tiny_add_app(report tiny_app_inspect ZLIB::ZLIB)
file(GLOB page_sources CONFIGURE_DEPENDS report/page/*)
add_custom_command(OUTPUT report_page.cpp
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=report_page.cpp -P ${CMAKE_CURRENT_SOURCE_DIR}/report/embed_page.cmake
  DEPENDS report/embed_page.cmake ${page_sources} VERBATIM)
target_sources(tiny_app_report PRIVATE report_page.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/report_page.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

tiny_add_app(tinydec tiny_app_common tiny_app_inspect tiny_app_report Threads::Threads)
# Loading the C++ library takes longer than decoding a small stream, and a regression suite pays that for each.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND CMAKE_BUILD_TYPE STREQUAL Release)
  target_link_options(tinydec PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed LINKER:--gc-sections)
endif()
tiny_add_app(tinyasm tiny_app_inspect)
if(NOT TINY_DECODER_ONLY)
  tiny_add_app(tinyshow tiny_app_tinyasm)
  target_compile_options(tiny_app_tinyshow PRIVATE -O0)
  tiny_add_app(playground tiny_app_tinyasm)
  tiny_add_app(tinyscene tiny_app_common)
  tiny_add_app(tinyenc tiny_app_common tiny_encoder)
  tiny_add_app(tinytrain tiny_app_inspect tiny_encoder)
  add_executable(tinyspec tinyspec/main.cpp)
  target_link_libraries(tinyspec PRIVATE tiny_app_inspect)
  target_compile_options(tinyspec PRIVATE -O0)
endif()
