file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(tiny_encoder STATIC ${sources})
target_link_libraries(tiny_encoder PUBLIC tiny_decoder PRIVATE hwy::hwy Threads::Threads)
