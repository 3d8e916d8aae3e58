#include "apps/common/video/video_reader.hpp"

#include <fmt/core.h>

#include "apps/common/failure.hpp"
#include "apps/common/files/file_type.hpp"
#include "apps/common/parse.hpp"
#include "apps/common/video/sample_conversion.hpp"
#include "syntax/sequence_header.hpp"

namespace tiny {
namespace {

constexpr std::size_t kLongestHeaderLine = std::size_t{1} << 20;

/// The last WxH in a file's own name, as in "foreman_352x288_30.yuv".
std::optional<Size> size_in_name(const std::string& path) {
  std::string name = lower_case(path.substr(path.rfind('/') + 1));
  const auto is_digit = [&name](std::size_t i) { return i < name.size() && name[i] >= '0' && name[i] <= '9'; };
  for (std::size_t i = 0; i < name.size(); ++i)
    if (!is_digit(i) && !(name[i] == 'x' && is_digit(i - 1) && is_digit(i + 1))) name[i] = ' ';
  std::optional<Size> found;
  for (std::string_view word : split(name, " ")) {
    // A third number, as in 352x288x30, is the frame rate.
    if (const auto size = parse_size(word.substr(0, word.find('x', word.find('x') + 1)))) found = size;
  }
  return found;
}

std::string quoted_for_shell(const std::string& name) {
  std::string quoted = "'";
  for (const char c : name) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

std::string explain_foreign(const FileType& type, const std::string& name) {
  if (type.kind == FileKind::Empty) return "it is empty";
  std::string text = fmt::format("it looks like {}, not Y4M or raw video", type.description);
  if (type.kind == FileKind::TinyStream)
    text += fmt::format("; use: tinydec {} --format y4m -o - | tinyenc - -o OUT", quoted_for_shell(name));
  if (type.kind == FileKind::Media)
    text += fmt::format("; use: ffmpeg -i {} -pix_fmt yuv420p -f yuv4mpegpipe - | tinyenc - -o OUT",
                        quoted_for_shell(name));
  return text;
}

}  // namespace

VideoReader::VideoReader(ByteSource& source, VideoHints hints) : source_(source), hints_(std::move(hints)) {
  is_y4m_ = as_text(source_.peek(kY4mSignature.size())) == kY4mSignature;
  if (is_y4m_) {
    start_y4m();
  } else {
    start_raw();
  }
  if (hints_.frame_rate) header_.format.frame_rate = *hints_.frame_rate;
  if (hints_.length)
    expected_pictures_ = *hints_.length / (picture_bytes() + (is_y4m_ ? kY4mPictureMark.size() + 1 : 0));
}

void VideoReader::start_y4m() {
  source_.skip(kY4mSignature.size());
  const auto line = take_line();
  if (!line) refuse(fmt::format("the Y4M header is cut short at byte {}", source_.position()));
  try {
    header_ = parse_y4m_header(*line);
  } catch (const std::invalid_argument& fault) {
    refuse(fault.what());
  }
  check_size();
  if (hints_.size && *hints_.size != size())
    notices_.push_back(fmt::format("--size is ignored: the Y4M header says {}x{}", size().w, size().h));
  if (header_.interlaced) notices_.emplace_back("the video is interlaced; each pair of fields is coded as one frame");
  if (header_.layout == SampleLayout{}) return;
  if (hints_.lossless)
    refuse(fmt::format("--lossless needs 8-bit 4:2:0, and converting C{} would lose data", header_.colour_space));
  notices_.push_back(fmt::format("C{} is converted to 8-bit 4:2:0", header_.colour_space));
}

void VideoReader::start_raw() {
  const FileType type = sniff(source_.peek(kSniffSize));
  const std::optional<Size> given = hints_.size ? hints_.size : size_in_name(hints_.name);
  // A weak signature loses to --size, but to a size in the name only if the name says ".yuv" too.
  const bool surely_raw = hints_.size || (given && lower_case(hints_.name).find(".yuv") != std::string::npos);
  if (type.certain || (type.kind != FileKind::Unknown && type.kind != FileKind::Text && !surely_raw))
    refuse(explain_foreign(type, hints_.name));
  if (!given) {
    throw Failure(
        ExitStatus::Usage,
        fmt::format("{}: it has no Y4M header; if it is raw video, give its size with --size WxH", hints_.name));
  }
  header_.format.width = given->w;
  header_.format.height = given->h;
  check_size();
  if (!hints_.size) notices_.push_back(fmt::format("taking the size {}x{} from the file's name", given->w, given->h));
  // The error comes at the short picture, which may be hours away.
  if (hints_.length && *hints_.length > picture_bytes() && *hints_.length % picture_bytes() != 0) {
    notices_.push_back(fmt::format("the length, {} bytes, is no whole number of {}x{} pictures; is the size right?",
                                   *hints_.length, given->w, given->h));
  }
}

void VideoReader::check_size() const {
  const auto [w, h] = size();
  if (std::max(w, h) <= kMaxPictureSide && std::int64_t{w} * h <= tinydec::Settings{}.max_pixels) return;
  refuse(fmt::format("{}x{} is too large: the limits are {} a side and {} samples in all", w, h, kMaxPictureSide,
                     tinydec::Settings{}.max_pixels));
}

/// The rest of a header line, or nothing if the file ends within it.
std::optional<std::string> VideoReader::take_line() {
  std::string line;
  for (int byte = source_.take_byte(); byte != '\n'; byte = source_.take_byte()) {
    if (byte < 0) return std::nullopt;
    if (line.size() == kLongestHeaderLine)
      refuse(fmt::format("the Y4M header line at byte {} has no end", source_.position() - line.size()));
    line += static_cast<char>(byte);
  }
  return line;
}

/// Moves to the next picture's samples. False at the end of the video.
bool VideoReader::start_picture() {
  if (!is_y4m_) return !source_.peek(1).empty();
  for (;;) {
    while (as_text(source_.peek(1)).find_first_of("\r\n") == 0) source_.skip(1);
    const std::uint64_t start = source_.position();
    const std::string mark(as_text(source_.peek(kY4mPictureMark.size())));
    if (mark.empty()) return false;
    if (!kY4mPictureMark.starts_with(mark) && !kY4mSignature.starts_with(mark))
      refuse(fmt::format("picture {} does not start with FRAME, at byte {}", pictures_passed_, start));
    const auto line = take_line();
    if (!line) refuse_short_picture(source_.position());
    if (mark == kY4mPictureMark) return true;
    check_repeated_header(*line, start);
  }
}

/// Y4M files joined with cat are one video, as long as their pictures are alike.
void VideoReader::check_repeated_header(const std::string& line, std::uint64_t offset) const {
  try {
    const Y4mHeader next = parse_y4m_header(line.substr(std::min(line.size(), kY4mSignature.size())));
    if (Size{next.format.width, next.format.height} == size() && next.layout == header_.layout) return;
  } catch (const std::invalid_argument& fault) {
    refuse(fmt::format("{}, at byte {}", fault.what(), offset));
  }
  refuse(fmt::format("a second Y4M header changes the size or colour space, at byte {}", offset));
}

std::optional<Frame> VideoReader::read() {
  if (!start_picture()) return std::nullopt;
  const std::uint64_t start = source_.position();
  Frame frame(size());
  if (!read_samples(source_, header_.layout, header_.format.full_range, frame)) refuse_short_picture(start);
  ++pictures_passed_;
  return frame;
}

bool VideoReader::skip() {
  // Raw video is not looked into, so that a file can be passed over without reading it.
  if (is_y4m_ && !start_picture()) return false;
  const std::uint64_t start = source_.position();
  const std::uint64_t skipped = source_.skip(picture_bytes());
  if (skipped == 0 && !is_y4m_) return false;
  if (skipped < picture_bytes()) refuse_short_picture(start);
  ++pictures_passed_;
  return true;
}

std::uint64_t VideoReader::picture_bytes() const { return stored_size(size(), header_.layout); }

void VideoReader::refuse_short_picture(std::uint64_t start) const {
  const std::uint64_t end = source_.position();
  refuse(fmt::format("picture {} is cut short at byte {}: it has {} of {} bytes{}", pictures_passed_, end, end - start,
                     picture_bytes(),
                     is_y4m_ ? "" : fmt::format("; the length does not fit the size {}x{}", size().w, size().h)));
}

void VideoReader::refuse(const std::string& cause) const {
  throw Failure(ExitStatus::BadInput, fmt::format("{}: {}", hints_.name, cause));
}

}  // namespace tiny
