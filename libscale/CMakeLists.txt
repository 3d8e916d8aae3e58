add_library(tiny_scale STATIC resample.cpp)
target_link_libraries(tiny_scale PUBLIC tiny_decoder)
