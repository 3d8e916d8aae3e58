/* A program written against the first release of the C interface. It does not include the header but declares what
 * that release declared, so it behaves as a binary built then would. Never change a declaration here. */
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct settings {
  uint32_t size;
  int32_t threads, conceal, ignore_crc;
  int64_t max_pixels;
  const char* cpu;
  int64_t stage;
};
struct format {
  int32_t width, height;
  uint32_t frame_rate[2], sample_aspect[2];
  int32_t bit_depth, chroma_format, chroma_siting, full_range, primaries, transfer, matrix;
};
struct picture {
  int64_t number;
  const struct format* format;
  const uint8_t* data[3];
  int64_t stride[3];
  int32_t width[3], height[3];
  const uint8_t* md5;
  int32_t concealed;
};
struct error {
  const char *text, *message, *element;
  uint64_t offset;
  int64_t picture;
};

const char* tinydec_version(void);
int tinydec_open(const struct settings*, void**);
void tinydec_close(void*);
int tinydec_send(void*, const void*, size_t);
int tinydec_flush(void*);
int tinydec_receive(void*, const struct picture**);
int tinydec_receive_in_bulk(void*, const struct picture**);
void tinydec_release(const struct picture*);
int tinydec_skip_to(void*, int64_t);
int64_t tinydec_position(const void*);
const struct format* tinydec_first_format(void*);
const struct error* tinydec_take_error(void*);

static void print_refusals(void) {
  struct {
    struct settings known;
    int64_t later;
  } s = {{sizeof s, 0, 0, 0, 0, NULL, 0}, 0};
  void* decoder = NULL;
  printf("%d", tinydec_open(&s.known, &decoder));
  tinydec_flush(decoder);
  printf(" %d", tinydec_send(decoder, "x", 1));
  tinydec_close(decoder);
  s.later = 1;
  printf(" %d", tinydec_open(&s.known, &decoder));
  s.known.size = sizeof s.known;
  s.known.cpu = "abacus";
  printf(" %d", tinydec_open(&s.known, &decoder));
  s.known.size = 8;
  printf(" %d", tinydec_open(&s.known, &decoder));
  tinydec_close(decoder);
  printf(" %d %d %c\n", tinydec_open(NULL, NULL), tinydec_receive(NULL, NULL), tinydec_version()[1]);
}

/* Describes picture 1 of standard input, after the decoder is gone, and how the stream ends. */
int main(void) {
  static uint8_t stream[1 << 16];
  const struct settings settings = {sizeof settings, 2, 0, 0, 4096, "scalar", 0};
  const struct picture *p = NULL, *none = NULL;
  void* decoder = NULL;
  print_refusals();
  if (tinydec_open(&settings, &decoder) != 0 || tinydec_skip_to(decoder, 1) != 0) return 1;
  printf("%d", tinydec_receive_in_bulk(decoder, &p));
  tinydec_send(decoder, stream, fread(stream, 1, sizeof stream, stdin));
  tinydec_flush(decoder);
  printf(" %d", tinydec_receive(decoder, &p));
  printf(" %d", tinydec_receive(decoder, &none));
  printf(" %d %d\n", (int)tinydec_position(decoder), tinydec_first_format(decoder)->width);
  const struct error* e = tinydec_take_error(decoder);
  if (e != NULL)
    printf("%s %d %d %d\n", e->element, (int)e->offset, (int)e->picture, strstr(e->text, e->message) > e->text);
  tinydec_close(decoder);
  const struct format* f = p->format;
  printf("%d %dx%d %u/%u %u:%u", (int)p->number, f->width, f->height, f->frame_rate[0], f->frame_rate[1],
         f->sample_aspect[0], f->sample_aspect[1]);
  printf(" %d %d %d %d %d %d %d\n", f->bit_depth, f->chroma_format, f->chroma_siting, f->full_range, f->primaries,
         f->transfer, f->matrix);
  printf("%dx%d %d %d %d\n", p->width[2], p->height[2], *(const uint16_t*)(p->data[0] + p->stride[0]), p->md5 != NULL,
         p->concealed);
  tinydec_release(p);
  return 0;
}
