#include "apps/tinydec/md5_list.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <set>

#include "apps/common/failure.hpp"
#include "apps/common/files/input_file.hpp"
#include "apps/common/files/text_reader.hpp"
#include "apps/common/parse.hpp"

namespace tiny {
namespace {

constexpr std::size_t kDigits = 32;
constexpr std::uint64_t kMostListMegabytes = 128;  // Enough for a day of pictures.

struct Entry {
  std::string md5;
  std::string name;
};

bool is_hex(std::string_view text) {
  return text.find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos;
}
bool is_md5(std::string_view text) { return text.size() == kDigits && is_hex(text); }

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

/// "MD5", "MD5  NAME" or "MD5 *NAME"; or with the digits last, "MD5 (NAME) = ..." or "MD5=...".
std::optional<Entry> parse_line(std::string_view line) {
  if (line.starts_with('\\')) line.remove_prefix(1);  // md5sum marks lines in which it escaped the name.
  const std::string_view first = line.substr(0, line.find_first_of(" \t"));
  if (is_md5(first)) {
    std::string_view name = trimmed(line.substr(kDigits));
    if (name.starts_with('*')) name.remove_prefix(1);
    return Entry{lower_case(first), std::string(name)};
  }
  const std::string_view last = trimmed(line.substr(line.rfind('=') + 1));
  if (!lower_case(line).starts_with("md5") || !is_md5(last)) return std::nullopt;
  const std::size_t open = line.find('(');
  const std::string_view name = open < line.size() ? line.substr(open + 1, line.rfind(')') - open - 1) : "";
  return Entry{lower_case(last), std::string(name)};
}

std::string whole(const std::string& path) { return path.starts_with("./") ? path.substr(2) : path; }
std::string without_folder(const std::string& path) { return path.substr(path.find_last_of("/\\") + 1); }
std::string without_extension(const std::string& path) {
  std::string name = without_folder(path);
  if (name.ends_with(".gz")) name.resize(name.rfind('.'));
  return name.substr(0, name.rfind('.'));
}

std::string choose(const std::vector<Entry>& entries, const std::vector<std::string>& files) {
  if (entries.size() == 1) return entries.front().md5;
  for (const auto part : {whole, without_folder, without_extension}) {
    for (const std::string& file : files) {
      std::set<std::string> found;
      for (const Entry& entry : entries)
        if (part(entry.name) == part(file)) found.insert(entry.md5);
      if (found.size() > 1) throw std::invalid_argument(fmt::format("it has different MD5s for {}", part(file)));
      if (found.size() == 1) return *found.begin();
    }
  }
  throw std::invalid_argument(fmt::format("none of its {} MD5s is for {}", entries.size(), files.back()));
}

}  // namespace

ExpectedMd5s read_md5_list(ByteSource& list, const std::vector<std::string>& files) {
  ExpectedMd5s expected;
  std::vector<Entry> entries;
  TextReader reader(list);
  while (const auto whole_line = reader.next_line()) {
    if (list.position() > kMostListMegabytes << 20)
      throw std::invalid_argument(fmt::format("it is longer than the limit of {} MiB", kMostListMegabytes));
    const std::string_view line = trimmed(*whole_line);
    if (line.empty() || line.starts_with('#') || line.starts_with(';')) continue;
    const auto entry = parse_line(line);
    if (!entry) throw std::invalid_argument(fmt::format("line {} has no MD5 of 32 hex digits", reader.line_number()));
    const auto words = split(entry->name, " \t");
    const auto picture =
        words.size() == 2 && words[0] == "picture" ? parse_integer(words[1], 0, INT64_MAX) : std::nullopt;
    if (!picture) {
      entries.push_back(*entry);
    } else if (expected.pictures.emplace(*picture, entry->md5).first->second != entry->md5) {
      throw std::invalid_argument(fmt::format("it has different MD5s for picture {}", *picture));
    }
  }
  if (entries.empty() && expected.pictures.empty()) throw std::invalid_argument("it holds no MD5");
  if (!entries.empty()) expected.video = choose(entries, files);
  return expected;
}

ExpectedMd5s expected_md5s(const std::string& argument, const std::vector<std::string>& files) {
  if (argument != "-" && access(argument.c_str(), F_OK) != 0) {
    // A whole line will do, as in --verify "$(md5sum out.yuv)".
    if (const auto entry = parse_line(trimmed(argument))) return {entry->md5, {}};
    if (is_hex(argument))
      throw Failure(ExitStatus::Usage, fmt::format("--verify: an MD5 has 32 hex digits, not {}", argument.size()));
  }
  InputFile list(argument);
  try {
    return read_md5_list(list, files);
  } catch (const std::invalid_argument& fault) {
    throw Failure(ExitStatus::Usage, fmt::format("cannot verify with {}: {}", list.name(), fault.what()));
  }
}

}  // namespace tiny
