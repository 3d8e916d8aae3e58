# The playground's WebAssembly: a project of its own, which scripts/play builds with Emscripten.
cmake_minimum_required(VERSION 3.25)
project(tiny_wasm LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
get_filename_component(root ${PROJECT_SOURCE_DIR}/../.. ABSOLUTE)

# These two libraries are all headers. Links keep the rest of the system's headers out of sight.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
foreach(header fmt/core.h nlohmann/json.hpp)
  get_filename_component(library ${header} DIRECTORY)
  find_path(${library}_found ${header} PATHS /usr/include /usr/local/include NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  file(CREATE_LINK ${${library}_found}/${library} ${PROJECT_BINARY_DIR}/include/${library} SYMBOLIC)
endforeach()
include_directories(${root} ${root}/libdec/include shims)
include_directories(SYSTEM ${PROJECT_BINARY_DIR}/include)
add_compile_definitions(NDEBUG FMT_HEADER_ONLY TINY_VERSION="")
add_compile_options(-Wall -Wextra -fwasm-exceptions -msimd128 -include ${PROJECT_SOURCE_DIR}/shims/newer_library.hpp)

# part(<name> <optimisation> <pattern>...): each compiles as one file. replacements.cpp stands in for what is left out.
function(part name optimisation)
  list(TRANSFORM ARGN PREPEND ${root}/)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  list(FILTER sources EXCLUDE REGEX "/(kernels|log|gzip|chunk|main|copies|random_stream|dice|inspect|info|stats|trace|blocks)\\.cpp$")
  add_library(${name} OBJECT ${sources})
  target_compile_options(${name} PRIVATE ${optimisation})
  target_link_libraries(tiny PRIVATE ${name})
endfunction()

add_executable(tiny jobs.cpp replacements.cpp)
target_compile_options(tiny PRIVATE -Os)
part(decoder -O3 bitstream/*.cpp syntax/*.cpp libdec/*/*.cpp)
part(interface -Os transport/*.cpp bindings/c/*.cpp)
part(common -Os apps/common/*.cpp apps/common/files/*.cpp apps/common/command_line/progress.cpp)
part(inspect -Os apps/inspect/*.cpp)
part(report -O2 apps/report/*.cpp)
part(assembler -Os apps/tinyasm/*.cpp apps/playground/*.cpp)
target_link_options(tiny PRIVATE -O1 -fwasm-exceptions --no-entry -sMODULARIZE -sEXPORT_NAME=startTiny -sENVIRONMENT=worker
  -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=1GB -sFORCE_FILESYSTEM -sDYNAMIC_EXECUTION=0 -sEXPORTED_FUNCTIONS=_run_job
  -sEXPORTED_RUNTIME_METHODS=FS)
