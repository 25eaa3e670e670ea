vdmcheck_test(report SOURCES report_test.cpp terminal_test.cpp video_test.cpp LIBRARIES vdmcheck_report)
