vdmcheck_library(image
  SOURCES alpha.cpp colour.cpp crop.cpp display.cpp frame.cpp memory.cpp orient.cpp screen.cpp variation.cpp
  PUBLIC vdmcheck_base)
