# vdmcheck_python_test(<folder> <topic> [SLOW] [MODULES <module>...] [PROGRAMS <name>...]
#                      [ENVIRONMENT <name>=<value>...])
#
# Adds the test <folder>.<topic>, which runs <topic>_test.py with the program's path in VDMCHECK_PROGRAM. It is
# skipped, with the reason, if a module or a program is missing.

# Debian's modules are for the system's Python, which may not be the first in PATH.
find_program(VDMCHECK_PYTHON python3 HINTS /usr/bin)

function(vdmcheck_python_test folder topic)
  cmake_parse_arguments(PARSE_ARGV 2 arg "SLOW" "" "MODULES;PROGRAMS;ENVIRONMENT")
  set(missing "")
  foreach(module unittest ${arg_MODULES})
    execute_process(COMMAND "${VDMCHECK_PYTHON}" -c "import ${module}" RESULT_VARIABLE status ERROR_QUIET)
    if(NOT status EQUAL 0)
      list(APPEND missing "Python's ${module}")
    endif()
  endforeach()
  foreach(program IN LISTS arg_PROGRAMS)
    find_program(path_of_${program} ${program} NO_CACHE)
    if(NOT path_of_${program})
      list(APPEND missing ${program})
    endif()
  endforeach()

  if(missing)
    list(JOIN missing ", " missing)
    add_test(NAME ${folder}.${topic} COMMAND "${CMAKE_COMMAND}" -E echo "It needs ${missing}")
    set_tests_properties(${folder}.${topic} PROPERTIES SKIP_REGULAR_EXPRESSION "It needs")
  else()
    add_test(NAME ${folder}.${topic}
      COMMAND "${CMAKE_COMMAND}" -E env "VDMCHECK_PROGRAM=$<TARGET_FILE:vdmcheck>" VDMCHECK_GL_DEBUG=1 ${arg_ENVIRONMENT}
              "${VDMCHECK_PYTHON}" -B -m unittest -v ${topic}_test
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  endif()
  if(arg_SLOW)
    set_tests_properties(${folder}.${topic} PROPERTIES LABELS "slow;${folder}")
  else()
    set_tests_properties(${folder}.${topic} PROPERTIES LABELS "quick;${folder}")
  endif()
endfunction()
