# The target `clips`: short, small sources, so that the gate is quick even on a software renderer.

find_path(SAMPLE_PHOTOS cockatoo.mp4 PATHS /usr/lib/python3/dist-packages/imageio/resources/images
  DOC "The pictures of Debian's python3-imageio" REQUIRED)

function(make_clip name)
  add_custom_command(OUTPUT ${name} COMMAND "${FFMPEG}" -nostdin -v error -y ${ARGN} ${name} VERBATIM)
  target_sources(clips PRIVATE ${name})
endfunction()

# Each is the same on every processor, as a baseline's references must be.
function(make_video name source filters)
  set(exactly "flags=bicubic+bitexact+accurate_rnd")
  make_clip(${name}.y4m -i "${SAMPLE_PHOTOS}/${source}" -an -frames:v 16
    -vf "${filters},setpts=N/25/TB,scale=320:180:${exactly},format=yuv420p" -r 25)
endfunction()

add_custom_target(clips ALL)
make_video(cockatoo cockatoo.mp4 null)
make_video(beak cockatoo.mp4 trim=start_frame=100)
make_video(feathers cockatoo.mp4 trim=start_frame=200)
make_video(room realshort.mp4 crop=320:180)
# A pan over a photograph.
make_video(portrait astronaut.png loop=15:1,crop=448:252:4*n:3*n)
make_video(cat chelsea.png loop=15:1,crop=400:225:3*n:2*n)
# cjpeg does not read PNG.
make_clip(astronaut.ppm -i "${SAMPLE_PHOTOS}/astronaut.png")
make_clip(chelsea.ppm -i "${SAMPLE_PHOTOS}/chelsea.png")
