vdmcheck_test(gate SOURCES efficiency_test.cpp gate_test.cpp LIBRARIES vdmcheck_gate)
