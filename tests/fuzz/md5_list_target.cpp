// The lists that --verify reads.
#include <optional>

#include "apps/tinydec/md5_list.hpp"
#include "tests/apps/common/trickle.hpp"
#include "tests/fuzz/targets.hpp"

namespace tiny::fuzz {
namespace {

using Md5s = std::pair<std::string, std::map<std::int64_t, std::string>>;

std::optional<Md5s> md5s_in(ByteSource&& list) {
  try {
    const ExpectedMd5s found = read_md5_list(list, {"out.yuv", "clips/a.bin"});
    return Md5s{found.video, found.pictures};
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
}

}  // namespace

void md5_list(Input file) {
  const std::optional<Md5s> found = md5s_in(MemorySource(file));
  promise(md5s_in(Trickle(as_text(file))) == found, "a slow pipe reads as a file does");
  if (!found) return;
  std::string again = found->first + "\n";
  for (const auto& [picture, md5] : found->second) again += md5 + "  picture " + std::to_string(picture) + "\n";
  promise(md5s_in(MemorySource(again)) == found, "a list that is accepted holds MD5s, and reads back the same");
}

}  // namespace tiny::fuzz
