pkg_check_modules(vdmcheck_xxhash REQUIRED IMPORTED_TARGET libxxhash)

vdmcheck_library(run
  SOURCES
    assess.cpp curves.cpp externals.cpp fingerprint.cpp old_side.cpp runner.cpp schedule.cpp score.cpp selection.cpp
    steps.cpp
  PUBLIC vdmcheck_gate
  PRIVATE vdmcheck_psnr PkgConfig::vdmcheck_xxhash TBB::tbb)
vdmcheck_sanitize_unoptimised(vdmcheck_run)
