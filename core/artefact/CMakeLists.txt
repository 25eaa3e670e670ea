vdmcheck_library(artefact SOURCES error_sums.cpp probes.cpp PUBLIC vdmcheck_vision PRIVATE hwy::hwy TBB::tbb)
vdmcheck_exact_floats(artefact)
