vdmcheck_test(base SOURCES base_test.cpp csv_test.cpp process_test.cpp workers_test.cpp LIBRARIES vdmcheck_base)
