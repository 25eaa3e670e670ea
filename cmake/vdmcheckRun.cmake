# ctest reads this each time that it starts. It sets:
#   _vdmcheck_run        marks the results of this run, so that the verdict and `vdmcheck report` take no others
#   _vdmcheck_jobs       the tests that may run at once
#   _vdmcheck_runs_all   whether no test is left out, and none has a short time limit
cmake_policy(VERSION 3.22)

# ctest tells its scripts nothing of its options.
set(_vdmcheck_words "unknown")
if(EXISTS /proc/self/cmdline)
  file(STRINGS /proc/self/cmdline _vdmcheck_words)
endif()
string(APPEND _vdmcheck_words ";")

set(_vdmcheck_jobs 1)
if(_vdmcheck_words MATCHES ";(-j|--parallel)[;=]?([0-9]*);")
  set(_vdmcheck_jobs "${CMAKE_MATCH_2}")
elseif(DEFINED ENV{CTEST_PARALLEL_LEVEL})
  set(_vdmcheck_jobs "$ENV{CTEST_PARALLEL_LEVEL}")
endif()
cmake_host_system_information(RESULT _vdmcheck_cores QUERY NUMBER_OF_LOGICAL_CORES)
if(NOT _vdmcheck_jobs MATCHES "^[1-9][0-9]*$")
  set(_vdmcheck_jobs ${_vdmcheck_cores})
endif()

set(_vdmcheck_runs_all TRUE)
if(_vdmcheck_words MATCHES "^unknown;|;(-[REILS]|--(tests-|exclude-|label-|rerun|repeat|preset|script|timeout))")
  set(_vdmcheck_runs_all FALSE)
endif()

get_property(_vdmcheck_run GLOBAL PROPERTY _VDMCHECK_RUN)
if(NOT _vdmcheck_run)
  set(_vdmcheck_last "${CMAKE_CURRENT_LIST_DIR}/last-run.txt")
  if(_vdmcheck_words MATCHES ";--rerun-failed;" AND EXISTS "${_vdmcheck_last}")
    file(READ "${_vdmcheck_last}" _vdmcheck_run)
    string(APPEND _vdmcheck_run "~rerun")
  else()
    string(TIMESTAMP _vdmcheck_started "%s" UTC)
    string(RANDOM LENGTH 16 _vdmcheck_run)
    string(PREPEND _vdmcheck_run "${_vdmcheck_started}-")
  endif()
  if(NOT _vdmcheck_words MATCHES ";(-N;|--show-only|--print-labels)" AND NOT DEFINED ENV{_VDMCHECK_ACTION})
    file(WRITE "${_vdmcheck_last}" "${_vdmcheck_run}")
  endif()
  set_property(GLOBAL PROPERTY _VDMCHECK_RUN "${_vdmcheck_run}")
endif()

# The tests of vdmcheck_add_test() have a command that was fixed by CMake.
set(ENV{_VDMCHECK_RUN} "${_vdmcheck_run}")
unset(ENV{_VDMCHECK_PARALLEL})
if(_vdmcheck_jobs GREATER 1)
  set(ENV{_VDMCHECK_PARALLEL} 1)
endif()
