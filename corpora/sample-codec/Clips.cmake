# The target `clips`: short, small sources, so that the gate is quick even on a software renderer. Each is the same on
# every processor, as a baseline's references must be.

find_path(SAMPLE_MEDIA movie1 PATHS /usr/share/forensics-samples/original-files
  DOC "The videos and photographs of Debian's forensics-samples-files" REQUIRED)
find_program(DJPEG djpeg REQUIRED)

function(make_photo name source scale)
  add_custom_command(OUTPUT ${name}.ppm
    COMMAND "${DJPEG}" -dct int -scale ${scale} -outfile ${name}.ppm "${SAMPLE_MEDIA}/${source}" VERBATIM)
  target_sources(clips PRIVATE ${name}.ppm)
endfunction()

function(make_video name source filters)
  set(exactly "flags=bicubic+bitexact+accurate_rnd")
  add_custom_command(OUTPUT ${name}.y4m DEPENDS "${source}"
    COMMAND "${FFMPEG}" -nostdin -v error -y -i "${source}" -an -frames:v 16 -fps_mode passthrough
            -vf "${filters},settb=1/25,setpts=N,fps=25,scale=320:180:${exactly},format=yuv420p" ${name}.y4m
    VERBATIM)
  target_sources(clips PRIVATE ${name}.y4m)
endfunction()

add_custom_target(clips ALL)
make_photo(railway pic1/IMG_1054.JPG 1/2)
make_photo(wall pic2/IMG_20191224_234846.jpg 1/8)
make_photo(circuit pic1/IMG_20200827_231612.jpg 1/8)
make_photo(park pic2/IMG_20200608_111614.jpg 1/8)

make_video(dog "${SAMPLE_MEDIA}/movie1/VID_20191220_170832.mp4" framestep=2)
make_video(webcam "${SAMPLE_MEDIA}/movie2/movie-hello.mp4" trim=start_frame=100,framestep=3,crop=480:270:100:80)
# Pans over the photographs.
make_video(railway railway.ppm loop=15:1,crop=448:252:40+4*n:60+3*n)
make_video(wall wall.ppm loop=15:1,crop=400:225:3*n:2*n)
make_video(circuit circuit.ppm loop=15:1,crop=400:225:90-5*n:130)
make_video(park park.ppm loop=15:1,crop=384:216:60:2*n)
