# find_package(tinydec) gives the target tinydec::tinydec. The library is static, so its own libraries are needed too.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(ZLIB)
find_dependency(hwy)
include(${CMAKE_CURRENT_LIST_DIR}/tinydec-targets.cmake)
