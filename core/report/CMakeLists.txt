find_package(nlohmann_json REQUIRED)

vdmcheck_library(report
  SOURCES
    canvas.cpp console.cpp curves.cpp curves_json.cpp heat_map.cpp heat_scale.cpp json.cpp motion_json.cpp motion_maps.cpp motion_text.cpp
    ranking_json.cpp ranking_text.cpp results.cpp stages.cpp terminal.cpp
    ctest.cpp escape.cpp history.cpp history_csv.cpp history_json.cpp junit.cpp markdown.cpp merge.cpp
    map_video.cpp results_files.cpp trends_text.cpp wording.cpp
    info_text.cpp layout.cpp run_text.cpp verdict_text.cpp
  PUBLIC vdmcheck_rank vdmcheck_suite
  PRIVATE nlohmann_json::nlohmann_json vdmcheck_media)
