vdmcheck_library(artefact SOURCES error_sums.cpp probes.cpp PUBLIC vdmcheck_vision PRIVATE TBB::tbb)
