find_package(nlohmann_json REQUIRED)

vdmcheck_test(report SOURCES html_test.cpp report_test.cpp terminal_test.cpp video_test.cpp LIBRARIES vdmcheck_html nlohmann_json::nlohmann_json)
