cmake_minimum_required(VERSION 3.25)
project(tiny VERSION 1.2.0 DESCRIPTION "A small video codec that explains every bit" LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# A project that takes the library in may have no build type either. Unoptimised, it would decode ten times more slowly.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT CMAKE_CXX_FLAGS MATCHES "(^| )-O")
  set(optimise_anyway ON)
  add_compile_options(-O3 -DNDEBUG)
endif()
option(TINY_PROGRAMS "Build the programs as well as the library" ${PROJECT_IS_TOP_LEVEL})
option(TINY_DECODER_ONLY "Build only tinydec, tinyasm and the library, without tests" OFF)
option(TINY_INSTALL "Add the rules for installing and packaging" ${PROJECT_IS_TOP_LEVEL})
if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
endif()
option(TINY_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)  # There are none, and scanning for them takes time and a further tool.
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Most of a compiler's time goes to reading the same headers again, so each target is compiled as one file. For that,
# the private names of its files must differ. -DCMAKE_UNITY_BUILD=OFF is quicker when editing one file over and over.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# Fused multiply-adds would make the encoder's output depend on the CPU.
add_compile_options(-Wall -Wextra -ffp-contract=off $<$<BOOL:${TINY_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # g++ 12 gives this warning falsely for "text" + std::string.
endif()
include_directories(${PROJECT_SOURCE_DIR})

if(WIN32 AND TINY_PROGRAMS)
  message(FATAL_ERROR "On Windows the programs need WSL. -DTINY_PROGRAMS=OFF builds the decoder library alone.")
endif()

find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(hwy REQUIRED)

add_subdirectory(libdec)
add_subdirectory(transport)
add_subdirectory(bindings)
if(TINY_PROGRAMS)
  add_subdirectory(libscale)
  if(NOT TINY_DECODER_ONLY)
    add_subdirectory(libenc)
  endif()
  add_subdirectory(apps)
endif()
if(TINY_INSTALL)
  include(cmake/install.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING AND TINY_PROGRAMS AND NOT TINY_DECODER_ONLY)
  enable_testing()
  add_subdirectory(tests)
endif()
