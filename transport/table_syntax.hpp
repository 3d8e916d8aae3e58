// Program-specific information (PSI; ITU-T H.222.0, 2.4.4). The program association table (PAT), on PID 0, gives the
// PID of each program map table (PMT), which lists that program's streams.
#pragma once

#include <algorithm>

#include "transport/fields.hpp"

namespace tiny::ts {

inline constexpr int kAssociationTable = 0;
inline constexpr int kMapTable = 2;
inline constexpr int kPrivateStreamType = 6;
inline constexpr int kRegistrationTag = 5;
inline constexpr std::uint32_t kTinyIdentifier = 0x54494E59;  ///< "TINY"
inline constexpr std::size_t kSectionLengthEnd = 3;           ///< `section_length` counts the bytes after these.

struct Descriptor {
  int tag = 0;
  std::size_t length = 0;
  std::uint32_t identifier = 0;
};

struct Program {
  int number = 0;
  int pid = 0;
};

struct ElementaryStream {
  int type = 0;
  int pid = 0;
  std::size_t descriptor_bytes = 0;
  std::vector<Descriptor> descriptors;
};

struct Section {
  int table = kAssociationTable;
  std::size_t length = 0;
  int id = 1;
  std::vector<Program> programs{};
  int clock_pid = 0;
  std::vector<ElementaryStream> streams{};
  std::uint32_t crc = 0;
  int last_section = 0;
  bool is_current = true;
};

/// Over a whole section, its own CRC included, this is 0.
constexpr std::uint32_t section_crc(Bytes bytes) {
  std::uint32_t crc = UINT32_MAX;
  for (const std::uint32_t byte : bytes) {
    crc ^= byte << 24;
    for (int i = 0; i < 8; ++i) crc = crc << 1 ^ (crc >> 31) * 0x04C11DB7;
  }
  return crc;
}

void descriptor(auto& c, Descriptor& s) {
  c.field("descriptor_tag", 8, s.tag, "5: a registration, which names a private format");
  c.field("descriptor_length", 8, s.length, "its bytes");
  const std::size_t end = c.position() + s.length;
  if (s.tag == kRegistrationTag && s.length >= 4)
    c.field("format_identifier", 32, s.identifier, "four letters; 1414090329 is TINY");
  c.pass_to(end);
}

void elementary_stream(auto& c, ElementaryStream& s) {
  c.field("stream_type", 8, s.type, "the codec; 6: private, in PES packets");
  reserved(c, 3);
  c.field("elementary_PID", 13, s.pid, "the packets that carry this stream");
  reserved(c, 4);
  c.field("ES_info_length", 12, s.descriptor_bytes, "bytes of descriptors");
  const std::size_t end = c.position() + s.descriptor_bytes;
  for (std::size_t i = 0; c.has_item(s.descriptors, i, end); ++i) descriptor(c, s.descriptors[i]);
}

void section(auto& c, Section& s) {
  c.field("table_id", 8, s.table, "0: the program association table; 2: a program map table");
  c.usual("section_syntax_indicator", 1, 1, "1: the section has a version and a CRC");
  c.usual("private_indicator", 1, 0, "always 0 here");
  reserved(c, 2);
  c.field("section_length", 12, s.length, "the bytes that follow");
  const std::size_t end = kSectionLengthEnd + std::max<std::size_t>(s.length, 4) - 4;
  c.field(s.table == kMapTable ? "program_number" : "transport_stream_id", 16, s.id, "what the table is about");
  reserved(c, 2);
  c.usual("version_number", 5, 0, "counts the table's changes");
  c.field("current_next_indicator", 1, s.is_current, "1: it holds from now on; 0: it only announces the next table");
  c.usual("section_number", 8, 0, "a long table comes in sections");
  c.field("last_section_number", 8, s.last_section, "the number of the last");
  for (std::size_t i = 0; s.table == kAssociationTable && c.has_item(s.programs, i, end); ++i) {
    c.field("program_number", 16, s.programs[i].number, "a program: streams that are played together");
    reserved(c, 3);
    c.field("program_map_PID", 13, s.programs[i].pid, "the packets that carry its map table");
  }
  if (s.table == kMapTable) {
    reserved(c, 3);
    c.field("PCR_PID", 13, s.clock_pid, "the packets that carry the program's clock");
    reserved(c, 4);
    std::size_t descriptor_bytes = 0;
    c.field("program_info_length", 12, descriptor_bytes, "bytes of descriptors for the whole program");
    c.pass_to(c.position() + descriptor_bytes);
    for (std::size_t i = 0; c.has_item(s.streams, i, end); ++i) elementary_stream(c, s.streams[i]);
  }
  c.pass_to(end);
  c.field("CRC_32", 32, s.crc, "the checksum of the section");
}

}  // namespace tiny::ts
