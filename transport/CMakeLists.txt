file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(tiny_transport STATIC ${sources})
set_target_properties(tiny_transport PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(tiny_transport PUBLIC tiny_decoder)
