# The decoder library: bitstream/, syntax/ and libdec/ in one archive.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS
  ${PROJECT_SOURCE_DIR}/bitstream/*.cpp ${PROJECT_SOURCE_DIR}/syntax/*.cpp *.cpp)
add_library(tiny_decoder STATIC ${sources})
# A file of vector kernels includes itself, so it cannot be joined with others.
file(GLOB vector_sources dsp/vector/*.cpp)
set_source_files_properties(${vector_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Compiled as one file, it decodes about 5% more slowly with g++ 12.
if(CMAKE_BUILD_TYPE STREQUAL Release OR optimise_anyway)
  set_target_properties(tiny_decoder PROPERTIES UNITY_BUILD OFF)
endif()
add_library(tinydec::tinydec ALIAS tiny_decoder)
set_target_properties(tiny_decoder PROPERTIES OUTPUT_NAME tinydec EXPORT_NAME tinydec POSITION_INDEPENDENT_CODE ON)
target_compile_features(tiny_decoder PUBLIC cxx_std_20)
if(NOT APPLE AND NOT WIN32)
  target_compile_options(tiny_decoder PRIVATE -fno-semantic-interposition)
endif()
# Packing the fields of small structures into vectors makes loads wait for the narrower stores before them.
target_compile_options(tiny_decoder PRIVATE -fno-tree-slp-vectorize)
target_include_directories(tiny_decoder PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(tiny_decoder PRIVATE ZLIB::ZLIB hwy::hwy Threads::Threads)
