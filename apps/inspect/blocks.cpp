// --blocks: one line of JSON for each prediction block.
#include "apps/inspect/block_json.hpp"
#include "apps/inspect/views.hpp"

namespace tiny {
namespace {

class Blocks : public Sink {
 public:
  explicit Blocks(OutputFile& output) : output_(output) {}

  void picture(const std::shared_ptr<const PictureRecord>& record) override {
    for (const BlockRecord& block : record->blocks) {
      write_block_fields(json_.open('{'), *record, block);
      json_.close('}').end_line().move_to(output_);
    }
  }

 private:
  OutputFile& output_;
  JsonWriter json_;
};

}  // namespace

std::unique_ptr<Sink> blocks_view(OutputFile& output) { return std::make_unique<Blocks>(output); }

}  // namespace tiny
