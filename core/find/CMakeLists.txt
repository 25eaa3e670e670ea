vdmcheck_library(find SOURCES find.cpp search.cpp PUBLIC vdmcheck_run)
vdmcheck_sanitize_unoptimised(vdmcheck_find)
