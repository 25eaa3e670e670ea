pkg_check_modules(vdmcheck_xxhash REQUIRED IMPORTED_TARGET libxxhash)

vdmcheck_library(run
  SOURCES assess.cpp curves.cpp fingerprint.cpp runner.cpp schedule.cpp selection.cpp steps.cpp
  PUBLIC vdmcheck_gate
  PRIVATE PkgConfig::vdmcheck_xxhash TBB::tbb)
vdmcheck_sanitize_unoptimised(vdmcheck_run)
