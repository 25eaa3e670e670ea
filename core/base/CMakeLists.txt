vdmcheck_library(base SOURCES csv.cpp draft.cpp files.cpp names.cpp process.cpp text.cpp PUBLIC fmt::fmt)
