/* The manual's example as release 1.1 had it, and a use of each name in that header. This file never changes. */
#include <stdio.h>
#include <tinydec/tinydec.h>

int main(void) {
  tinydec_decoder* decoder;
  tinydec_status status = tinydec_open(NULL, &decoder);
  while (status == TINYDEC_OK || status == TINYDEC_NEEDS_BYTES) {
    const tinydec_picture* picture;
    status = tinydec_receive(decoder, &picture);
    if (status == TINYDEC_NEEDS_BYTES) {
      char piece[4096];
      const size_t size = fread(piece, 1, sizeof piece, stdin);
      status = size > 0 ? tinydec_send(decoder, piece, size) : tinydec_flush(decoder);
    }
    for (int p = 0; picture != NULL && p < 3; ++p) {
      for (int y = 0; y < picture->height[p]; ++y)
        fwrite(picture->data[p] + y * picture->stride[p], picture->format->bit_depth > 8 ? 2 : 1, picture->width[p],
               stdout);
    }
    tinydec_release(picture);
  }
  const tinydec_error* error = tinydec_take_error(decoder);
  if (error != NULL) fprintf(stderr, "%s\n", error->text);
  tinydec_close(decoder);
  return status == TINYDEC_END ? 0 : 1;
}

int uses_every_name(const tinydec_picture* p, const tinydec_error* e) {
  const int constants[] = {TINYDEC_BAD_STREAM,    TINYDEC_BAD_ARGUMENT, TINYDEC_NO_MEMORY,       TINYDEC_YUV420,
                           TINYDEC_YUV400,        TINYDEC_YUV444,       TINYDEC_FINAL,           TINYDEC_PREDICTION,
                           TINYDEC_SITING_CENTRE, TINYDEC_SITING_LEFT,  TINYDEC_SITING_TOP_LEFT, TINYDEC_RESIDUAL};
  const tinydec_settings settings = {.size = sizeof settings,
                                     .threads = 1,
                                     .conceal = 1,
                                     .ignore_crc = 1,
                                     .max_pixels = 99,
                                     .cpu = "scalar",
                                     .stage = TINYDEC_UNFILTERED};
  tinydec_decoder* decoder;
  tinydec_open(&settings, &decoder);
  tinydec_skip_to(decoder, tinydec_position(decoder) + p->number);
  tinydec_receive_in_bulk(decoder, &p);
  const tinydec_format* f = tinydec_first_format(decoder);
  return constants[p->concealed] || f->width || f->height || f->frame_rate[1] || f->sample_aspect[1] ||
         f->chroma_format || f->chroma_siting || f->full_range || f->colour_primaries || f->transfer_characteristics ||
         f->matrix_coefficients || p->md5 || e->message || e->element || e->offset || e->picture || tinydec_version();
}
