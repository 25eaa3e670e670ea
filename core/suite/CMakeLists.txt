find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
pkg_check_modules(vdmcheck_xxhash REQUIRED IMPORTED_TARGET libxxhash)

vdmcheck_library(suite
  SOURCES
    # Reading a suite
    displays.cpp input_settings.cpp keys.cpp measure_settings.cpp reference_glob.cpp settings.cpp suite.cpp
    sweep.cpp sweep_keys.cpp toml_reading.cpp variables.cpp
    # Running it
    assess.cpp curve.cpp fingerprint.cpp gate.cpp runner.cpp schedule.cpp selection.cpp steps.cpp
    # Its baseline
    baseline.cpp baseline_changes.cpp baseline_file.cpp frame_series.cpp place_codes.cpp toml_string.cpp
    # Helping to write one
    schema.cpp stand_in.cpp starter.cpp starter_clip.cpp
  PUBLIC vdmcheck_measure vdmcheck_stats
  PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus PkgConfig::vdmcheck_xxhash TBB::tbb)
vdmcheck_sanitize_unoptimised(vdmcheck_suite)
vdmcheck_embed(vdmcheck_suite NAME suite_templates FOLDER "${CMAKE_CURRENT_SOURCE_DIR}/templates" PATTERNS *.in *.json)
