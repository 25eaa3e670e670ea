vdmcheck_test(gate SOURCES gate_test.cpp LIBRARIES vdmcheck_gate)
