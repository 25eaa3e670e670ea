vdmcheck_test(suite SOURCES suite_test.cpp LIBRARIES vdmcheck_suite)
