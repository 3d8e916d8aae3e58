# The fuzz targets are ordinary functions, which every build compiles and tests. Only scripts/fuzz links libFuzzer.
file(GLOB targets CONFIGURE_DEPENDS *_target.cpp)
add_library(tiny_fuzz_targets STATIC ${targets})
target_link_libraries(tiny_fuzz_targets PUBLIC tiny_streams_in_memory tiny_app_tinydec ZLIB::ZLIB)

if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  foreach(target assembler decoder gzip md5_list report transport y4m)
    add_executable(fuzz_${target} entry.cpp)
    target_compile_definitions(fuzz_${target} PRIVATE TINY_FUZZ_TARGET=${target})
    target_link_libraries(fuzz_${target} PRIVATE tiny_fuzz_targets -fsanitize=fuzzer)
    set_target_properties(fuzz_${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  endforeach()
  target_sources(fuzz_decoder PRIVATE unit_mutator.cpp)
  target_sources(fuzz_report PRIVATE unit_mutator.cpp)
  # The values that the decoder compares are not bytes of the stream, so tracing them would only cost time.
  target_compile_options(tiny_decoder PRIVATE -fno-sanitize-coverage=trace-cmp)
endif()
