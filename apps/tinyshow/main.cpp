// tinyshow: prints one small view of an assembler text, for the lessons.
#include "apps/common/command_line/program.hpp"
#include "apps/common/files/input_file.hpp"
#include "apps/tinyshow/show.hpp"

int main(int argc, char** argv) {
  using namespace tiny;
  return run_program("tinyshow", [&](Outcome& /*outcome*/) {
    if (argc < 3) throw Failure(ExitStatus::Usage, "usage: tinyshow TEXT VIEW [WORD...]; see docs/lessons/README.md");
    InputFile file(argv[1]);
    std::string text;
    for (auto piece = file.take_some(); !piece.empty(); piece = file.take_some()) {
      if (text.append(as_text(piece)).size() > 1 << 24) throw Failure(ExitStatus::BadInput, "the text is over 16 MB");
    }
    OutputFile out("-", std::string_view(argv[2]) == "video" ? Content::Binary : Content::Text);
    show(text, std::vector<std::string_view>(argv + 2, argv + argc), out);
    out.close();
  });
}
