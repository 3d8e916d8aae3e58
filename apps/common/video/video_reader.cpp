#include "apps/common/video/video_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "apps/common/failure.hpp"
#include "apps/common/files/file_type.hpp"
#include "apps/common/parse.hpp"
#include "apps/common/video/raw_name.hpp"
#include "apps/common/video/sample_conversion.hpp"
#include "libdec/stream/public_types.hpp"
#include "syntax/sequence_header.hpp"

namespace tiny {
namespace {

constexpr std::size_t kLongestHeaderLine = std::size_t{1} << 20;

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
  is_y4m_ ? start_y4m() : start_raw();
  if (hints_.length)
    expected_pictures_ = *hints_.length / (picture_bytes() + (is_y4m_ ? kY4mPictureMark.size() + 1 : 0));
}

void VideoReader::start_y4m() {
  source_.skip(kY4mSignature.size());
  const auto line = take_line();
  if (!line) refuse(fmt::format("the Y4M header is cut short at byte {}", source_.position()));
  take_y4m_header(*line, 0);
  if (hints_.size && *hints_.size != size())
    notices_.push_back(fmt::format("--size is ignored: the Y4M header says {}x{}", size().w, size().h));
  if (hints_.pixel_format && hints_.pixel_format->layout != header_.layout)
    notices_.push_back(fmt::format("--input-format is ignored: the Y4M header says {}", header_.layout_name));
}

/// Y4M files joined with cat are one video, as long as their pictures have one size and layout.
void VideoReader::take_y4m_header(std::string_view line, std::uint64_t offset) {
  Y4mHeader next;
  try {
    next = parse_y4m_header(line);
  } catch (const std::invalid_argument& fault) {
    refuse(offset == 0 ? fault.what() : fmt::format("{}, at byte {}", fault.what(), offset));
  }
  if (offset > 0 && (Size{next.format.width, next.format.height} != size() || next.layout != header_.layout))
    refuse(fmt::format("a second Y4M header changes the size or colour space, at byte {}", offset));
  if (next.interlaced && !header_.interlaced)
    notices_.emplace_back("the video is interlaced; each pair of fields is coded as one frame");
  header_ = next;
  header_.format.frame_rate = hints_.frame_rate.value_or(header_.format.frame_rate);
  check_size();
  choose_samples(offset == 0);
}

void VideoReader::choose_samples(bool with_notice) {
  const std::optional<SampleFormat> own = exact_format(header_.layout);
  const SampleFormat usual = hints_.lossless ? own.value_or(SampleFormat{}) : SampleFormat{};
  const SampleFormat chosen{hints_.depth.value_or(usual.depth), hints_.chroma.value_or(usual.chroma)};
  header_.format.bit_depth = chosen.depth;
  header_.format.chroma_format = static_cast<tinydec::ChromaFormat>(chosen.chroma);
  converts_ = own != chosen;
  if (!converts_ || !with_notice) return;
  if (hints_.lossless) {
    refuse(
        fmt::format("--lossless cannot convert {} to {}; it keeps 4:0:0, 4:2:0 and 4:4:4 of 8 or 10 bits as they are",
                    header_.layout_name, describe(chosen)));
  }
  notices_.push_back(fmt::format("{} is converted to {}; --depth and --chroma choose what is coded",
                                 header_.layout_name, describe(chosen)));
}

void VideoReader::start_raw() {
  const FileType type = sniff(source_.peek(kSniffSize));
  const RawName named = read_raw_name(hints_.name);
  const std::optional<Size> given = hints_.size ? hints_.size : named.size;
  // --size overrides an uncertain file signature. A size in the name does so only if the name has ".yuv" too.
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
  const std::string format_name = named.pixel_format.empty() ? "yuv420p" : named.pixel_format;
  const std::optional<PixelFormat> pixels = hints_.pixel_format ? hints_.pixel_format : pixel_format_named(format_name);
  if (!pixels) {
    refuse(fmt::format(
        "its name says {0}, which is no format that tinyenc reads; if that is wrong, give --input-format, or else use: "
        "ffmpeg -f rawvideo -pix_fmt {0} -s {1}x{2} -i {3} -pix_fmt yuv420p -f yuv4mpegpipe - | tinyenc - -o OUT",
        named.pixel_format, given->w, given->h, quoted_for_shell(hints_.name)));
  }
  header_.layout = pixels->layout;
  header_.layout_name = pixels->name;
  header_.format.full_range = pixels->full_range;
  header_.format.frame_rate = hints_.frame_rate.value_or(named.frame_rate.value_or(header_.format.frame_rate));

  std::vector<std::string> taken;
  if (!hints_.size) taken.push_back(fmt::format("the size {}x{}", given->w, given->h));
  if (!hints_.pixel_format && !named.pixel_format.empty()) taken.push_back("the format " + pixels->name);
  if (!hints_.frame_rate && named.frame_rate) {
    taken.push_back(
        fmt::format("{:g} pictures a second", 1.0 * named.frame_rate->numerator / named.frame_rate->denominator));
  }
  if (!taken.empty()) notices_.push_back(fmt::format("taking {} from the file's name", fmt::join(taken, " and ")));
  choose_samples(true);
  // Warn early: the error itself comes only at the truncated last picture, which may be hours away.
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
    take_y4m_header(line->substr(std::min(line->size(), kY4mSignature.size())), start);
  }
}

/// Refuses samples that do not fit the assumed format, since such video would be coded as noise.
void VideoReader::check_samples() {
  if (is_y4m_) {
    // Conversion clips what is out of range, but a plane that is copied must be in it.
    if (header_.layout.depth != header_.format.bit_depth || fits_depth(stored_, header_.layout)) return;
    refuse(fmt::format("picture {} has samples beyond the {} bits of {}", pictures_passed_, header_.layout.depth,
                       header_.layout_name));
  }
  if (!fits_depth(stored_, header_.layout)) {
    refuse(fmt::format("picture {} has samples beyond {} bits, so it is not {}; --input-format names the format",
                       pictures_passed_, header_.layout.depth, header_.layout_name));
  }
  if (!hints_.pixel_format && header_.layout.depth == 8 && !std::exchange(depth_judged_, true) &&
      looks_deeper(stored_)) {
    refuse(
        fmt::format("it looks like video of more than 8 bits, not {0}; name its format, as in --input-format "
                    "yuv420p10le, or insist on {0}",
                    header_.layout_name));
  }
}

std::optional<Frame> VideoReader::read() {
  if (!start_picture()) return std::nullopt;
  const std::uint64_t start = source_.position();
  Frame frame(size(), samples_of(header_.format));
  stored_.clear();
  while (stored_.size() < picture_bytes()) {
    const auto piece = source_.take_some(picture_bytes() - stored_.size());
    if (piece.empty()) refuse_short_picture(start);
    stored_.insert(stored_.end(), piece.begin(), piece.end());
  }
  check_samples();
  convert_samples(stored_, header_, frame);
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
