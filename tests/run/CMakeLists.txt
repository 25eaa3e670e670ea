vdmcheck_test(run SOURCES runner_test.cpp LIBRARIES vdmcheck_run)
