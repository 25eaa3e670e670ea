# ctest reads this each time that it starts. It marks the results of this run, so that the verdict and
# `vdmcheck report` take no others.
get_property(_vdmcheck_run GLOBAL PROPERTY _VDMCHECK_RUN)
if(NOT _vdmcheck_run)
  string(TIMESTAMP _vdmcheck_started "%s" UTC)
  string(RANDOM LENGTH 16 _vdmcheck_run)
  string(PREPEND _vdmcheck_run "${_vdmcheck_started}-")
  set_property(GLOBAL PROPERTY _VDMCHECK_RUN "${_vdmcheck_run}")
endif()
# The tests of vdmcheck_add_test() have a command that was fixed by CMake.
set(ENV{_VDMCHECK_RUN} "${_vdmcheck_run}")
