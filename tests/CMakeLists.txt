# Adding a test means adding a file: <name>_test.cpp for GoogleTest, or test_<name>.py for a command line.
find_package(GTest REQUIRED)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

# tiny_add_unit_tests(<folder> <library>): all C++ tests below a folder make one program, such as libdec_test.
function(tiny_add_unit_tests folder library)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(NOT sources OR NOT TARGET ${library})
    return()
  endif()
  string(REPLACE "/" "_" name ${folder}_test)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${library} hwy::hwy ZLIB::ZLIB Threads::Threads GTest::gtest_main)
  target_compile_definitions(${name} PRIVATE TINY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # GoogleTest's macros take far longer to optimise than to run.
  target_compile_options(${name} PRIVATE -O0)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME ${folder} COMMAND ${name} --gtest_brief=1)
endfunction()

tiny_add_unit_tests(bitstream tiny_decoder)
tiny_add_unit_tests(syntax tiny_decoder)
tiny_add_unit_tests(libdec tiny_decoder)
tiny_add_unit_tests(transport tiny_transport)
tiny_add_unit_tests(libscale tiny_scale)
tiny_add_unit_tests(libenc tiny_encoder)

add_library(tiny_streams_in_memory STATIC streams_in_memory.cpp)
target_link_libraries(tiny_streams_in_memory PUBLIC tiny_app_tinyasm)
tiny_add_unit_tests(apps/common tiny_app_common)
tiny_add_unit_tests(apps/tinyasm tiny_streams_in_memory)
tiny_add_unit_tests(apps/tinydec tiny_streams_in_memory)
foreach(app inspect playground tinyenc)
  tiny_add_unit_tests(apps/${app} tiny_app_${app})
endforeach()

add_subdirectory(fuzz)
tiny_add_unit_tests(fuzz tiny_fuzz_targets)

# Built only on request: the kernel test alone, for scripts/test-arm, and the timing of the kernels.
add_executable(kernels_test EXCLUDE_FROM_ALL libdec/dsp/kernels_test.cpp)
target_link_libraries(kernels_test PRIVATE tiny_decoder GTest::gtest_main)
target_compile_options(kernels_test PRIVATE -O0)
set_target_properties(kernels_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(kernel_benchmark EXCLUDE_FROM_ALL libdec/dsp/kernel_benchmark.cpp)
  target_link_libraries(kernel_benchmark PRIVATE tiny_decoder benchmark::benchmark)
endif()

file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(script ${scripts})
  string(REGEX REPLACE "\\.py$" "" name ${script})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${script}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "TINY_BUILD_DIR=${PROJECT_BINARY_DIR}")
endforeach()
