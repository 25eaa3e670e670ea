pkg_check_modules(vdmcheck_xxhash REQUIRED IMPORTED_TARGET libxxhash)

vdmcheck_library(run
  SOURCES
    batch.cpp case_run.cpp curves.cpp externals.cpp fingerprint.cpp measure_and_judge.cpp old_side.cpp runner.cpp
    schedule.cpp score.cpp selection.cpp steps.cpp
  PUBLIC vdmcheck_pictures vdmcheck_results
  PRIVATE vdmcheck_psnr PkgConfig::vdmcheck_xxhash TBB::tbb)
target_compile_definitions(vdmcheck_run PRIVATE VDMCHECK_VERSION="${PROJECT_VERSION}")
vdmcheck_sanitize_unoptimised(vdmcheck_run)
