vdmcheck_test(artefact SOURCES probes_test.cpp LIBRARIES vdmcheck_artefact)
