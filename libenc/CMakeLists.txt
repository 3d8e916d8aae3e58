file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(tiny_encoder STATIC ${sources})
set_source_files_properties(dsp/vector_measures.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(tiny_encoder PUBLIC tiny_scale PRIVATE hwy::hwy Threads::Threads)
