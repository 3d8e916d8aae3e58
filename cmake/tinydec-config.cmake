# find_package(tinydec) gives tinydec::c, and for C++ tinydec::tinydec. That one is static, so its own libraries are needed.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(ZLIB)
find_dependency(hwy)
include(${CMAKE_CURRENT_LIST_DIR}/tinydec-targets.cmake)
