// A toy encoder: it rounds the samples of a one-frame, 8-bit Y4M file.

#include <fstream>
#include <iostream>
#include <string>

// Raise it to see the gate fail.
constexpr int kStep = 4;

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: posterise INPUT.y4m OUTPUT.y4m\n";
    return 2;
  }
  std::ifstream input(argv[1], std::ios::binary);
  std::ofstream output(argv[2], std::ios::binary);

  std::string stream_header;
  std::string frame_header;
  if (!std::getline(input, stream_header) || !std::getline(input, frame_header)) return 1;
  output << stream_header << '\n' << frame_header << '\n';
  for (char sample = 0; input.get(sample);) {
    output.put(static_cast<char>(static_cast<unsigned char>(sample) / kStep * kStep + kStep / 2));
  }
  return output.flush() ? 0 : 1;
}
