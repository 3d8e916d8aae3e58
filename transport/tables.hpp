// Reassembles the PAT and the PMTs of a transport stream from its packets, and keeps the streams that they list.
#pragma once

#include <map>
#include <string>

#include "transport/packet_syntax.hpp"
#include "transport/table_syntax.hpp"

namespace tiny::ts {

class Tables {
 public:
  [[nodiscard]] bool are_on(int pid) const { return partial_.contains(pid); }
  /// Takes the payload of a packet on a PID that carries tables.
  void add(const PacketHeader& header, Bytes payload);

  /// The stream on a PID, as the latest tables list it; or null.
  [[nodiscard]] const ElementaryStream* stream_on(int pid) const;
  [[nodiscard]] bool is_registered_as_tiny(int pid) const;
  /// Such as "H.264 video on PID 256, AAC sound on PID 257".
  [[nodiscard]] std::string contents() const;

 private:
  struct Listed {
    int program = 0;
    ElementaryStream stream;
  };

  void read_sections(int pid, std::vector<std::uint8_t>& bytes);
  void take(int pid, const Section& table);

  std::map<int, std::vector<std::uint8_t>> partial_{{0, {}}};  ///< By PID: the start of a section.
  std::map<int, Listed> streams_;                              ///< By PID.
};

}  // namespace tiny::ts
