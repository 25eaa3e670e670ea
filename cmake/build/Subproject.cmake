# Keeps vdmcheck and a host project, which took it in by add_subdirectory() or FetchContent, out of each other's way.
# What is set here holds only in vdmcheck's own folders. The host's toolchain and other flags still apply.

# CMake gives a host that has no version that of its first subproject.
if(vdmcheck_host_version STREQUAL "")
  foreach(part "" _MAJOR _MINOR _PATCH _TWEAK)
    unset(CMAKE_PROJECT_VERSION${part} CACHE)
  endforeach()
endif()

# A gate is as fast, and gives the same numbers, in every configuration. These follow the host's flags, and so outrank
# them. Fast maths would let a NaN through a limit; at link time, it and -Ofast flush denormals to zero.
add_compile_options(-O3 -g0 -DNDEBUG -fno-fast-math -fexceptions -frtti)
add_link_options(-O3 -fno-fast-math)
set(CMAKE_CXX_STANDARD 20)

# Each folder as one unit, which spares parsing the same headers for every file.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# The host's warnings and linters are for its own code.
if(NOT VDMCHECK_WERROR)
  add_compile_options(-w)
endif()
foreach(linter CLANG_TIDY CPPCHECK CPPLINT ICSTAT INCLUDE_WHAT_YOU_USE PVS_STUDIO)
  set(CMAKE_CXX_${linter} "")
endforeach()
set(CMAKE_EXPORT_COMPILE_COMMANDS OFF)

# Its headers and find modules may have the names of those that we mean.
set_property(DIRECTORY PROPERTY INCLUDE_DIRECTORIES "")
set(CMAKE_INCLUDE_CURRENT_DIR OFF)
set(CMAKE_MODULE_PATH "")
# Some libraries are optional.
set(CMAKE_FIND_REQUIRED OFF)

function(vdmcheck_redirect_output kind folder)
  set(CMAKE_${kind}_OUTPUT_DIRECTORY "${folder}" PARENT_SCOPE)
  foreach(configuration IN LISTS CMAKE_CONFIGURATION_TYPES CMAKE_BUILD_TYPE)
    string(TOUPPER "CMAKE_${kind}_OUTPUT_DIRECTORY_${configuration}" variable)
    if(DEFINED ${variable})
      set(${variable} "${folder}/${configuration}" PARENT_SCOPE)
    endif()
  endforeach()
endfunction()

vdmcheck_redirect_output(RUNTIME "${PROJECT_BINARY_DIR}/bin")
vdmcheck_redirect_output(LIBRARY "${PROJECT_BINARY_DIR}/lib")
vdmcheck_redirect_output(ARCHIVE "${PROJECT_BINARY_DIR}/lib")
