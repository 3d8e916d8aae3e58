#include "transport/tables.hpp"

namespace tiny::ts {
namespace {

std::string name_of_type(int type) {
  static const std::map<int, std::string> kNames{{0x01, "MPEG-1 video"}, {0x02, "MPEG-2 video"}, {0x03, "MPEG-1 sound"},
                                                 {0x04, "MPEG-2 sound"}, {0x06, "private data"}, {0x0F, "AAC sound"},
                                                 {0x10, "MPEG-4 video"}, {0x11, "AAC sound"},    {0x1B, "H.264 video"},
                                                 {0x24, "H.265 video"},  {0x33, "H.266 video"},  {0x81, "AC-3 sound"}};
  const auto found = kNames.find(type);
  return found != kNames.end() ? found->second : "stream type " + std::to_string(type);
}

}  // namespace

void Tables::add(const PacketHeader& header, Bytes payload) {
  std::vector<std::uint8_t>& bytes = partial_[header.pid];
  // `pointer_field` says how many bytes still belong to the section before.
  const std::size_t start =
      header.starts_unit && !payload.empty() ? std::min<std::size_t>(1 + payload[0], payload.size()) : 0;
  if (!bytes.empty()) {
    const Bytes rest = start > 0 ? payload.first(start).subspan(1) : payload;
    bytes.insert(bytes.end(), rest.begin(), rest.end());
    read_sections(header.pid, bytes);
  }
  if (start == 0) return;
  bytes.assign(payload.begin() + static_cast<std::ptrdiff_t>(start), payload.end());
  read_sections(header.pid, bytes);
}

/// Takes the complete sections out of `bytes`, and leaves the rest.
void Tables::read_sections(int pid, std::vector<std::uint8_t>& bytes) {
  while (bytes.size() >= kSectionLengthEnd) {
    if (bytes[0] == 0xFF) return bytes.clear();  // Stuffing.
    const std::size_t size = kSectionLengthEnd + ((bytes[1] & 15) << 8 | bytes[2]);
    if (bytes.size() < size) return;
    FieldReader c(Bytes(bytes).first(size));
    Section table;
    if (section_crc(Bytes(bytes).first(size)) == 0) section(c, table);
    if (table.is_current) take(pid, table);
    bytes.erase(bytes.begin(), bytes.begin() + static_cast<std::ptrdiff_t>(size));
  }
}

/// A table replaces what was known, since files that are joined may give their PIDs other uses.
void Tables::take(int pid, const Section& table) {
  const auto names = [&](int value, int Program::*field) {
    return std::ranges::count(table.programs, value, field) > 0;
  };
  if (table.table == kMapTable) {
    std::erase_if(streams_, [&](const auto& entry) { return entry.second.program == table.id; });
  } else if (table.last_section == 0 && !table.programs.empty() && pid == 0) {
    std::erase_if(streams_, [&](const auto& entry) {
      return !names(entry.second.program, &Program::number) || names(entry.first, &Program::pid);
    });
    std::erase_if(partial_, [&](const auto& entry) { return entry.first != 0 && !names(entry.first, &Program::pid); });
  }
  for (const Program& program : table.programs) {
    if (program.number != 0) partial_.try_emplace(program.pid);
  }
  for (const ElementaryStream& stream : table.streams) streams_[stream.pid] = {table.id, stream};
}

const ElementaryStream* Tables::stream_on(int pid) const {
  const auto found = streams_.find(pid);
  return found != streams_.end() ? &found->second.stream : nullptr;
}

bool Tables::is_registered_as_tiny(int pid) const {
  const ElementaryStream* stream = stream_on(pid);
  return stream != nullptr && std::ranges::count(stream->descriptors, kTinyIdentifier, &Descriptor::identifier) > 0;
}

std::string Tables::contents() const {
  constexpr int kMostListed = 16;
  std::string text;
  for (int listed = 0; const auto& [pid, entry] : streams_) {
    if (listed++ == kMostListed) return text + " and more";
    text += (text.empty() ? "" : ", ") + name_of_type(entry.stream.type) + " on PID " + std::to_string(pid);
  }
  return text.empty() ? "no table of programs" : text;
}

}  // namespace tiny::ts
