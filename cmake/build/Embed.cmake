# vdmcheck_embed(<target> NAME <name> FOLDER <folder> PATTERNS <glob>...)
#
# Compiles the files under <folder> that match a pattern, at any depth, into <target>. Its sources include
# "embedded/<name>.h" and call vdmcheck::embedded::<name>(), which maps each path under <folder> to its bytes.

if(NOT CMAKE_SCRIPT_MODE_FILE)
  function(vdmcheck_embed target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "NAME;FOLDER" "PATTERNS")
    list(TRANSFORM arg_PATTERNS PREPEND "${arg_FOLDER}/")
    file(GLOB_RECURSE files CONFIGURE_DEPENDS ${arg_PATTERNS})

    set(stem "${CMAKE_CURRENT_BINARY_DIR}/embedded/${arg_NAME}")
    file(CONFIGURE OUTPUT "${stem}.h" @ONLY CONTENT [[
#pragma once

#include <map>
#include <string_view>

namespace vdmcheck::embedded {
const std::map<std::string_view, std::string_view>& @arg_NAME@();
}
]])
    # The list is a file so that removing one of its members rebuilds too.
    file(CONFIGURE OUTPUT "${stem}.list" @ONLY CONTENT "@files@")
    add_custom_command(OUTPUT "${stem}.cpp"
      COMMAND "${CMAKE_COMMAND}" "-Dname=${arg_NAME}" "-Dfolder=${arg_FOLDER}" "-Dstem=${stem}"
              -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
      DEPENDS ${files} "${stem}.list" "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
      COMMENT "Embedding ${arg_NAME}"
      VERBATIM)
    target_sources(${target} PRIVATE "${stem}.cpp")
    set_source_files_properties("${stem}.cpp" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    target_include_directories(${target} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
  endfunction()
  return()
endif()

# The build step: this file, run as a script.
file(READ "${stem}.list" files)
string(STRIP "${files}" files)
set(entries "")
foreach(file IN LISTS files)
  file(RELATIVE_PATH path "${folder}" "${file}")
  file(SIZE "${file}" size)
  file(READ "${file}" hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
  string(APPEND entries "      {\"${path}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE "${stem}.cpp" "#include \"embedded/${name}.h\"

const std::map<std::string_view, std::string_view>& vdmcheck::embedded::${name}() {
  static const std::map<std::string_view, std::string_view> files = {
${entries}  };
  return files;
}
")
