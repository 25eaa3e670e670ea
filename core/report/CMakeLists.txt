find_package(nlohmann_json REQUIRED)

vdmcheck_library(report
  SOURCES
    results/change_json.cpp results/curves_json.cpp results/find_json.cpp results/gpu_check_json.cpp
    results/history.cpp results/history_json.cpp
    results/json.cpp results/merge.cpp results/motion_json.cpp results/out_folder.cpp results/ranking_json.cpp
    results/results.cpp results/results_files.cpp
    pictures/canvas.cpp pictures/heat_map.cpp pictures/heat_scale.cpp pictures/map_video.cpp
    pictures/motion_maps.cpp pictures/stages.cpp
    text/change_table.cpp text/change_text.cpp text/console.cpp text/curves.cpp text/gpu_check_text.cpp
    text/find_text.cpp text/info_text.cpp text/layout.cpp
    text/motion_text.cpp text/ranking_text.cpp text/run_text.cpp text/terminal.cpp text/trends_text.cpp
    text/verdict_text.cpp text/wording.cpp
    ci/csv.cpp ci/ctest.cpp ci/escape.cpp ci/junit.cpp ci/markdown.cpp
  PUBLIC vdmcheck_device vdmcheck_find vdmcheck_rank vdmcheck_run
  PRIVATE nlohmann_json::nlohmann_json vdmcheck_media)
vdmcheck_sanitize_unoptimised(vdmcheck_report)
