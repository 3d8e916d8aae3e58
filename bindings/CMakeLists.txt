# The C interface and what stands on it. Its name differs from the static library's, so that -ltinydec stays C++.
add_library(tiny_c SHARED c/tinydec.cpp)
add_library(tinydec::c ALIAS tiny_c)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/c/exports.map)
set_target_properties(tiny_c PROPERTIES OUTPUT_NAME tinydec-c EXPORT_NAME c VERSION ${PROJECT_VERSION} SOVERSION 1
  LINK_DEPENDS ${exports} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(tiny_c PRIVATE TINY_VERSION="${PROJECT_VERSION}")
target_include_directories(tiny_c PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/libdec/include>)
target_link_libraries(tiny_c PRIVATE tiny_transport)
target_link_options(tiny_c PRIVATE LINKER:--version-script=${exports})

find_package(PkgConfig QUIET)
if(TINY_PROGRAMS AND PkgConfig_FOUND)
  pkg_check_modules(gstreamer QUIET IMPORTED_TARGET gstreamer-video-1.0>=1.18 gstreamer-base-1.0)
endif()
if(gstreamer_FOUND)
  file(GLOB sources CONFIGURE_DEPENDS gstreamer/*.cpp)
  add_library(tiny_gstreamer MODULE ${sources})
  set_target_properties(tiny_gstreamer PROPERTIES OUTPUT_NAME gsttiny UNITY_BUILD OFF CXX_VISIBILITY_PRESET hidden
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/gstreamer-1.0 INSTALL_RPATH "$ORIGIN/..")
  target_compile_definitions(tiny_gstreamer PRIVATE TINY_VERSION="${PROJECT_VERSION}")
  target_link_libraries(tiny_gstreamer PRIVATE tiny_c PkgConfig::gstreamer ZLIB::ZLIB)
endif()

# scripts/play builds this for WebAssembly. Here it is only shown to the linter.
if(TINY_PROGRAMS AND NOT TINY_DECODER_ONLY)
  add_library(tiny_wasm_jobs OBJECT EXCLUDE_FROM_ALL wasm/jobs.cpp wasm/replacements.cpp)
  target_link_libraries(tiny_wasm_jobs PRIVATE tiny_app_playground)
endif()
