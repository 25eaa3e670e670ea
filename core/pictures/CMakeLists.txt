vdmcheck_library(pictures
  SOURCES canvas.cpp heat_map.cpp heat_scale.cpp map_video.cpp motion_maps.cpp stages.cpp
  PUBLIC vdmcheck_gate
  PRIVATE vdmcheck_media)
vdmcheck_sanitize_unoptimised(vdmcheck_pictures)
