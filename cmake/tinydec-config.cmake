# find_package(tinydec) gives tinydec::c, which needs nothing else. The C++ library tinydec::tinydec is static, so it is
# there only if its own libraries are. COMPONENTS c or cxx asks for just one of the two.
include(${CMAKE_CURRENT_LIST_DIR}/tinydec-c-targets.cmake)
set(tinydec_c_FOUND TRUE)

get_property(tinydec_languages GLOBAL PROPERTY ENABLED_LANGUAGES)
if("CXX" IN_LIST tinydec_languages AND (NOT tinydec_FIND_COMPONENTS OR "cxx" IN_LIST tinydec_FIND_COMPONENTS))
  find_package(Threads QUIET)
  find_package(ZLIB QUIET)
  find_package(hwy QUIET)
  if(Threads_FOUND AND ZLIB_FOUND AND hwy_FOUND)
    include(${CMAKE_CURRENT_LIST_DIR}/tinydec-targets.cmake)
    set(tinydec_cxx_FOUND TRUE)
  elseif(NOT tinydec_FIND_QUIETLY)
    message(STATUS "tinydec: tinydec::tinydec needs the development packages of zlib and Highway; tinydec::c does not")
  endif()
endif()

foreach(tinydec_component IN LISTS tinydec_FIND_COMPONENTS)
  if(tinydec_FIND_REQUIRED_${tinydec_component} AND NOT tinydec_${tinydec_component}_FOUND)
    set(tinydec_FOUND FALSE)
    set(tinydec_NOT_FOUND_MESSAGE "It has no component '${tinydec_component}' here. 'cxx' needs C++, zlib and Highway.")
  endif()
endforeach()
