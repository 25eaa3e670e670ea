vdmcheck_library(jnd3 SOURCES calibrated.cpp PUBLIC vdmcheck_jnd2)
