# The playground's WebAssembly: a project of its own, which scripts/play builds with Emscripten.
cmake_minimum_required(VERSION 3.25)
project(tiny_wasm LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
get_filename_component(root ${PROJECT_SOURCE_DIR}/../.. ABSOLUTE)

# These libraries are all headers. Links keep the rest of the system's headers out of sight.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
foreach(header fmt/core.h nlohmann/json.hpp hwy/highway.h)
  get_filename_component(library ${header} DIRECTORY)
  find_path(${library}_found ${header} PATHS /usr/include /usr/local/include NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  file(CREATE_LINK ${${library}_found}/${library} ${PROJECT_BINARY_DIR}/include/${library} SYMBOLIC)
endforeach()
include_directories(${root} ${root}/libdec/include shims)
include_directories(SYSTEM ${PROJECT_BINARY_DIR}/include)
add_compile_definitions(NDEBUG FMT_HEADER_ONLY TINY_VERSION="")
add_compile_options(-Wall -Wextra -fwasm-exceptions -msimd128 -include ${PROJECT_SOURCE_DIR}/shims/newer_library.hpp)

# part(<name> <optimisation> <source>...): each compiles as one file. replacements.cpp stands in for the native sources.
function(part name optimisation)
  add_library(${name} OBJECT ${ARGN})
  target_compile_options(${name} PRIVATE ${optimisation})
  target_link_libraries(tiny PRIVATE ${name})
endfunction()

add_executable(tiny jobs.cpp replacements.cpp)
target_compile_options(tiny PRIVATE -Os)
file(GLOB_RECURSE decoder CONFIGURE_DEPENDS ${root}/bitstream/*.cpp ${root}/syntax/*.cpp ${root}/libdec/*.cpp)
file(GLOB kernels ${root}/libdec/dsp/vector/*.cpp)
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# With the vectorisers of Debian 12's Emscripten, the 64-bit solvers of optical flow give wrong results.
set_source_files_properties(${root}/libdec/dsp/vector/flow.cpp PROPERTIES COMPILE_OPTIONS "-fno-vectorize;-fno-slp-vectorize")
part(decoder -O3 ${decoder})
file(GLOB interface CONFIGURE_DEPENDS ${root}/transport/*.cpp ${root}/bindings/c/*.cpp)
part(interface -Os ${interface})
include(${root}/apps/sources.cmake)
foreach(app common inspect report tinyasm playground tinyshow)
  list(TRANSFORM ${app}_portable PREPEND ${root}/apps/${app}/)
endforeach()
part(common -Os ${common_portable})
part(inspect -O2 ${inspect_portable})
part(report -O2 ${report_portable})
part(assembler -O2 ${tinyasm_portable} ${playground_portable})
part(lessons -Os ${tinyshow_portable})
target_link_options(tiny PRIVATE -O1 -fwasm-exceptions --no-entry -sMODULARIZE -sEXPORT_NAME=startTiny -sENVIRONMENT=worker
  -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=1GB -sFORCE_FILESYSTEM -sDYNAMIC_EXECUTION=0 -sEXPORTED_FUNCTIONS=_run_job
  -sEXPORTED_RUNTIME_METHODS=FS)
