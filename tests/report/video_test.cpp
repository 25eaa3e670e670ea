#include <sys/resource.h>

#include <csignal>
#include <random>

#include "media/clip_fixture.h"
#include "pictures/canvas.h"
#include "pictures/heat_map.h"
#include "pictures/map_video.h"

namespace vdmcheck::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

constexpr PixelFormat kRgb8{.family = ColourFamily::rgb};

Frame flat_frame(Size size, Rgb colour) {
  Frame frame(size, kRgb8);
  fill_rectangle(frame, 0, 0, size, colour);
  return frame;
}

class Video : public ClipTest {
 protected:
  std::string probe(std::string_view fields) {
    return shell(dir.path(),
                 fmt::format("ffprobe -v error -count_frames -show_entries stream={} -of csv=p=0 a.mp4",
                             fields))
        .out;
  }

  // FFmpeg decodes it by its tags.
  void decode(Size coded) {
    ffmpeg(dir.path(), "-i a.mp4 -sws_flags accurate_rnd+full_chroma_int -f rawvideo -pix_fmt rgb24 a.rgb");
    pixels_ = slurp(dir / "a.rgb");
    coded_ = coded;
  }

  void expect_pixel(int frame, int x, int y, const Frame& source, int source_x, int source_y) const {
    const size_t at = 3 * (frame * coded_.area() + int64_t{y} * coded_.width + x);
    for (int i = 0; i < 3; ++i) {
      EXPECT_NEAR(static_cast<uint8_t>(pixels_.at(at + i)), source.sample(i, source_x, source_y), 4)
          << "frame " << frame << " at " << x << "," << y;
    }
  }

  auto file_count() const { return std::distance(fs::directory_iterator(dir.path()), {}); }

 private:
  std::string pixels_;
  Size coded_;
};

class EachVideoCodec : public Video, public testing::WithParamInterface<VideoCodec> {};

TEST_P(EachVideoCodec, KeepsCountRateAndColoursAndPadsAnOddSize) {
  const std::vector<Rgb> colours = {{255, 0, 0}, {0, 255, 0}, {0, 0, 255}, {255, 255, 255}, {40, 10, 90}};
  VideoWriter writer(dir / "a.mp4", {33, 17}, 30000.0 / 1001, GetParam());
  for (const Rgb colour : colours) writer.add(flat_frame({33, 17}, colour));
  writer.finish();
  EXPECT_EQ(probe("codec_name"), GetParam() == VideoCodec::h264 ? "h264\n" : "mpeg4\n");
  EXPECT_EQ(probe("width,height,pix_fmt,avg_frame_rate,nb_read_frames"), "34,18,yuv420p,30000/1001,5\n");
  EXPECT_EQ(probe("color_range,color_space,color_transfer,color_primaries"), "tv,bt709,iec61966-2-1,bt709\n");
  decode({34, 18});
  for (int i = 0; i < std::ssize(colours); ++i) expect_pixel(i, 33, 17, flat_frame({1, 1}, colours[i]), 0, 0);
}

INSTANTIATE_TEST_SUITE_P(, EachVideoCodec, testing::Values(VideoCodec::h264, VideoCodec::mpeg4),
                         [](const auto& one) { return one.param == VideoCodec::h264 ? "h264" : "mpeg4"; });

TEST_F(Video, ANameLikeAProtocolIsAFile) {
  const fs::path before = fs::current_path();
  fs::current_path(dir.path());
  fs::create_directory("md5:maps");
  const std::string error = error_of([] {
    VideoWriter writer("md5:maps/%d.mp4", {1, 1}, 25);
    writer.add(flat_frame({1, 1}, {}));
    writer.finish();
  });
  fs::current_path(before);
  EXPECT_THAT(slurp(dir / "md5:maps/%d.mp4"), HasSubstr("ftyp")) << error;
}

TEST_F(Video, UnfinishedItLeavesTheEarlierFileAndNoOther) {
  const fs::path path = dir.write("a.mp4", "earlier");
  VideoWriter(path, {16, 16}, 25).add(flat_frame({16, 16}, {}));
  EXPECT_EQ(slurp(path), "earlier");
  EXPECT_EQ(file_count(), 1);
}

TEST_F(Video, RefusalsNameTheFile) {
  const auto opened = [](const fs::path& path) { return VideoWriter(path, {16, 16}, 25); };
  EXPECT_THAT(error_of([&] { opened(dir / "no/a.mp4"); }), HasSubstr("no/a.mp4: cannot write: No such file"));
  EXPECT_THAT(error_of([&] { opened(dir.path()); }), HasSubstr("not a regular file"));
  EXPECT_THAT(error_of([&] { opened(dir / "a.mp4").finish(); }),
              HasSubstr("a.mp4: cannot write a video of no"));
  EXPECT_THAT(error_of([&] {
                opened(dir / "a.mp4").add(flat_frame({16, 8}, {}));
              }),
              HasSubstr("a.mp4: cannot add 16x8"));
  EXPECT_THAT(error_of([&] { MapVideo(dir / "a.mp4").finish(); }), HasSubstr("a.mp4: there are no maps"));
  EXPECT_EQ(file_count(), 0);
}

TEST_F(Video, RunningOutOfRoomAtAnyPointIsAnError) {
  Frame noise({32, 32}, kRgb8);
  std::ranges::generate(noise.bytes(), std::minstd_rand(1));
  const auto write = [&] {
    VideoWriter writer(dir / "a.mp4", noise.size(), 25);
    writer.add(noise);
    writer.finish();
  };
  write();
  const rlim_t bytes = fs::file_size(dir / "a.mp4");
  fs::remove(dir / "a.mp4");
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, SIG_IGN);
  for (const rlim_t room : {rlim_t{0}, bytes / 2, bytes - 1}) {
    const rlimit small{room, usual.rlim_max};
    setrlimit(RLIMIT_FSIZE, &small);
    const std::string error = error_of(write);
    setrlimit(RLIMIT_FSIZE, &usual);
    EXPECT_THAT(error, HasSubstr("a.mp4: cannot write: File too large")) << room;
    EXPECT_EQ(file_count(), 0) << room;
  }
}

class MapsAtRate : public Video, public testing::WithParamInterface<int> {};

TEST_P(MapsAtRate, ShowEachHeatMapWithItsLegend) {
  const Viewing viewing{.frames_per_second = static_cast<double>(GetParam())};
  const int frames = GetParam() > 0 ? 3 : 1;
  const Frame picture({64, 32}, kRgb8);
  std::vector<Frame> drawn;
  MapVideo video(dir / "a.mp4");
  for (int i = 0; i < frames; ++i) {
    JndMaps maps{.combined = Plane<float>(picture.size())};
    for (int y = 0; y < 16; ++y) std::fill_n(maps.combined.row(y), 32, static_cast<float>(1 + 4 * i));
    video.add({i, viewing, picture, picture, maps, info(Model::jnd), {}});
    drawn.push_back(draw_heat_map(maps.combined, maps.pixel_step, picture.size()));
  }
  video.finish();
  EXPECT_EQ(probe("width,height,avg_frame_rate,nb_read_frames"),
            GetParam() > 0 ? "176,62,50/1,3\n" : "176,62,1/1,1\n");
  decode(drawn[0].size());
  for (int i = 0; i < frames; ++i) {
    for (const auto& [x, y] : {std::pair{8, 8}, {48, 24}, {140, 41}}) expect_pixel(i, x, y, drawn[i], x, y);
  }
}

INSTANTIATE_TEST_SUITE_P(, MapsAtRate, testing::Values(0, 50));

}  // namespace
}  // namespace vdmcheck::test
