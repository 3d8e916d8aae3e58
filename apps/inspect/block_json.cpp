#include "apps/inspect/block_json.hpp"

#include "libdec/inter/scaled_reference.hpp"
#include "libdec/inter/switched_filters.hpp"
#include "libdec/inter/weights.hpp"

namespace tiny {
namespace {

/// With `taps`, also how each reference is interpolated.
void write_references(JsonWriter& json, const PictureRecord& picture, const Motion& motion, bool taps) {
  const PictureContext& context = picture.context;
  json.key("refs").open('[');
  for (int list = 0; list < 2; ++list) {
    if (!motion.uses(list)) continue;
    const Reference& ref = context.reference(motion, list);
    const MotionVector mv = motion.mv[list];
    json.open('{').field("picture", picture.number - ref.delta).list("mv", std::array{mv.x, mv.y});
    if (taps) {
      const int used = filter_used(context.sequence, motion.filter_idx, ref.scaled);
      const auto passes = ref.scaled ? FilterPointers{} : luma_filters(*context.filters, mv, used);
      json.field("scaled", ref.scaled).field("filter_used", used);
      json.list("taps_h", taps_of(*passes.horizontal)).list("taps_v", taps_of(*passes.vertical));
      if (passes.horizontal->diagonal || passes.vertical->diagonal) json.field("diagonal", true);
    }
    json.close('}');
  }
  json.close(']');
}

void write_inter(JsonWriter& json, const PictureRecord& picture, const BlockRecord& block) {
  const PictureContext& context = picture.context;
  const Motion& motion = block.areas.front().motion;
  json.field("kind", "inter").list("tools", tools_of(context, block));
  json.field("filter_idx", filter_stored(context.sequence, motion.filter_idx, context.uses_scaled(motion)));
  write_references(json, picture, motion, true);
  json.field("bdof", word(bdof_verdict(block.bdof)));
  if (block.areas.front().dmvr) json.field("mv_refinement", true);
  if (!block.candidates.empty()) {
    json.field("merge_idx", block.unit.motion[block.index].merge_idx).key("candidates").open('[');
    for (const Motion& candidate : block.candidates) {
      write_references(json.open('{'), picture, candidate, false);
      json.close('}');
    }
    json.close(']');
  }
  if (block.areas.size() > 1) {
    json.key("sub_blocks").open('[');
    for (const InterBlock& part : block.areas) {
      write_area(json.open('{'), part.area);
      write_references(json, picture, part.motion, false);
      json.close('}');
    }
    json.close(']');
  }
}

}  // namespace

std::span<const std::int16_t> taps_of(const Filter& filter) {
  return std::span(filter.taps).subspan((filter.taps.size() - filter.length) / 2, filter.length);
}

std::string position_name(MotionVector mv) {
  if ((mv.x | mv.y) % 4 != 0) return "fine";
  const int position = position_at((mv.x & 15) / 4, (mv.y & 15) / 4);
  return position < 0 ? "whole" : std::string(1, static_cast<char>('a' + position));
}

void write_area(JsonWriter& json, Rect area) {
  json.field("x", area.x).field("y", area.y).field("w", area.w).field("h", area.h);
}

std::vector<std::string_view> tools_of(const PictureContext& picture, const BlockRecord& block) {
  std::vector<std::string_view> tools;
  const auto add_if = [&](bool used, std::string_view name) {
    if (used) tools.push_back(name);
  };
  const MotionSyntax& syntax = block.unit.motion[block.index];
  add_if(block.unit.kind == CuMode::Skip, "skip");
  add_if(syntax.merge, "merge");
  add_if(syntax.offset > 0, "merge_offset");
  add_if(syntax.affine, "affine");
  add_if(syntax.sbtmvp, "sbtmvp");
  add_if(syntax.ciip, "ciip");
  add_if(syntax.smvd, "smvd");
  add_if(block.motion.motion.bcw_idx != 0, "bcw");
  add_if(uses_weighted(picture, block.motion.motion), "weighted");
  return tools;
}

void write_block_fields(JsonWriter& json, const PictureRecord& picture, const BlockRecord& record) {
  json.field("picture", picture.number).field("slice", record.slice);
  write_area(json, record.area);
  json.field("bits", Bits{record.cost});
  if (record.unit.kind == CuMode::Intra) {
    json.field("kind", "intra").field("mode", record.mode).list("mpm", record.mpm.list.view());
    json.field("mpm_flag", int{record.unit.intra[record.index].mpm_flag});
    json.field("chroma_mode", word(record.unit.chroma_mode));
  } else {
    write_inter(json, picture, record);
  }
  json.field("qp", record.qp).key("transforms").open('[');
  for (const Rect& t : record.transforms) json.open('[').value(t.x).value(t.y).value(t.w).close(']');
  json.close(']');
}

}  // namespace tiny
