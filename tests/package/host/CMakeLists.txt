# A host project that is awkward in every way that vdmcheck must put up with. It goes on top of copies of
# corpora/toy-codec and corpora/unit-test, and takes vdmcheck from the Git repository URL at TAG, or else from FOLDER.
cmake_minimum_required(VERSION 3.10)
project(host CXX)

set(BUILD_SHARED_LIBS ON)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_CXX_FLAGS "${CMAKE_CXX_FLAGS} -Werror -Wpedantic -Wconversion")
add_compile_options(-ffast-math -fno-rtti -Werror=old-style-cast)
foreach(variable RUNTIME_OUTPUT_DIRECTORY RUNTIME_OUTPUT_DIRECTORY_DEBUG LIBRARY_OUTPUT_DIRECTORY ARCHIVE_OUTPUT_DIRECTORY)
  set(CMAKE_${variable} "${CMAKE_BINARY_DIR}/bin")
endforeach()

foreach(header base/error.h png.h)
  file(WRITE "${CMAKE_BINARY_DIR}/include/${header}" "#error This is the host's header\n")
endforeach()
include_directories("${CMAKE_BINARY_DIR}/include")
file(WRITE "${CMAKE_BINARY_DIR}/modules/FindTBB.cmake" "message(FATAL_ERROR \"This is the host's module\")\n")
set(CMAKE_MODULE_PATH "${CMAKE_BINARY_DIR}/modules")

set(library "the host's own")
find_package(fmt REQUIRED)

# As if it had its own copies.
add_library(own_hwy INTERFACE)
target_link_libraries(own_hwy INTERFACE -lhwy)
add_library(hwy::hwy ALIAS own_hwy)
add_library(own_tbb INTERFACE)
target_link_libraries(own_tbb INTERFACE -ltbb)
add_library(TBB::tbb ALIAS own_tbb)

foreach(name benchmarks calibrate fuzz test_support)
  add_custom_target(${name})
endforeach()

if(URL)
  include(FetchContent)
  FetchContent_Declare(vdmcheck GIT_REPOSITORY "${URL}" GIT_TAG "${TAG}")
  FetchContent_MakeAvailable(vdmcheck)
elseif(FOLDER)
  add_subdirectory("${FOLDER}" vdmcheck EXCLUDE_FROM_ALL)
else()
  # What the host is like by itself.
  return()
endif()

enable_testing()
add_executable(posterise posterise.cpp)
vdmcheck_add_suite(quality.toml VARS encoder=$<TARGET_FILE:posterise>)

add_executable(encoder_test encoder_test.cpp encoder.cpp)
target_link_libraries(encoder_test PRIVATE vdmcheck::core)
add_test(NAME encoder_test COMMAND encoder_test)
