// tinydec's main job: from the input's bytes, through the public decoder interface, to the outputs.
#pragma once

#include <list>

#include "apps/common/command_line/program.hpp"
#include "apps/common/command_line/progress.hpp"
#include "apps/common/files/stream_input.hpp"
#include "apps/tinydec/options.hpp"
#include "apps/tinydec/picture_output.hpp"

namespace tiny {

class Decoding {
 public:
  /// Throws `Failure` if the input, an MD5 list or an output cannot be used. No output is touched yet.
  Decoding(const DecodeOptions& options, EarliestFault* earliest);

  void run(Outcome& outcome);

 private:
  [[nodiscard]] bool wants_more() const;
  void receive_pictures();
  void report_errors();

  const DecodeOptions& options_;
  StreamInput input_;
  std::list<OutputThread> outputs_;
  OutputThread hashes_;
  tinydec::Decoder decoder_;
  Progress progress_;
  std::int64_t concealed_ = 0;
};

}  // namespace tiny
