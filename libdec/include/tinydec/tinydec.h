/* The C interface of the Tiny decoder: send it bytes, receive pictures. Link with -ltinydec-c.
 *
 * Later releases may add fields at the end of any structure. So the library allocates those that it fills in, and the
 * one that the caller fills in says how long it is. No function throws, prints or ends the program. */
#ifndef TINYDEC_TINYDEC_H
#define TINYDEC_TINYDEC_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum tinydec_status {
  TINYDEC_OK = 0,
  TINYDEC_NEEDS_BYTES = 1, /* Send more, or flush. */
  TINYDEC_END = 2,         /* All pictures have been received. */
  TINYDEC_BAD_STREAM = -1, /* Decoding has ended early, and tinydec_take_error says why. */
  TINYDEC_BAD_ARGUMENT = -2,
  TINYDEC_NO_MEMORY = -3
} tinydec_status;

enum { TINYDEC_YUV420 = 0, TINYDEC_YUV400 = 1, TINYDEC_YUV444 = 2 };
enum { TINYDEC_SITING_CENTRE = 0, TINYDEC_SITING_LEFT = 1, TINYDEC_SITING_TOP_LEFT = 2 };
enum { TINYDEC_FINAL = 0, TINYDEC_PREDICTION = 1, TINYDEC_RESIDUAL = 2, TINYDEC_UNFILTERED = 3 };

/* Zero is the default of every field but the first. */
typedef struct tinydec_settings {
  uint32_t size;      /* sizeof(tinydec_settings). */
  int32_t threads;    /* 0: one for each core. */
  int32_t conceal;    /* Go on past damage. */
  int32_t ignore_crc; /* Decode units whose checksum is wrong. */
  int64_t max_pixels; /* Larger pictures are refused. 0: 8192 * 4352. */
  const char* cpu;    /* A set of kernels such as "scalar". NULL: the fastest. */
  int64_t stage;      /* TINYDEC_FINAL, or an earlier stage of the pictures. */
} tinydec_settings;

typedef struct tinydec_format {
  int32_t width;
  int32_t height;
  uint32_t frame_rate[2];    /* Numerator and denominator. */
  uint32_t sample_aspect[2]; /* 0 and 0 if unknown. */
  int32_t bit_depth;         /* 8, or 10 in the low bits of a uint16_t. */
  int32_t chroma_format;     /* TINYDEC_YUV420 and so on. */
  int32_t chroma_siting;     /* TINYDEC_SITING_CENTRE and so on. */
  int32_t full_range;
  int32_t colour_primaries; /* These three are code points of ITU-T H.273. */
  int32_t transfer_characteristics;
  int32_t matrix_coefficients;
} tinydec_format;

/* The arrays are for Y, Cb and Cr. The chroma planes of TINYDEC_YUV400 are NULL, and of size 0. */
typedef struct tinydec_picture {
  int64_t number;               /* In display order, from 0. */
  const tinydec_format* format; /* That of its sequence, whose size can differ from its own. */
  const uint8_t* data[3];
  int64_t stride[3]; /* In bytes. */
  int32_t width[3];  /* In samples. */
  int32_t height[3];
  const uint8_t* md5; /* The 16 bytes that the stream gives for it, or NULL. The library does not check them. */
  int32_t concealed;  /* Some or all of it stands in for lost data. */
} tinydec_picture;

typedef struct tinydec_error {
  const char* text;    /* All of the following on one line. */
  const char* message; /* The cause. */
  const char* element; /* The syntax element at fault, or "". */
  uint64_t offset;     /* In bytes of the Tiny stream, without any transport packets' headers. */
  int64_t picture;     /* Or -1. */
} tinydec_error;

/* Use one from one thread at a time. Decoders share nothing. */
typedef struct tinydec_decoder tinydec_decoder;

/* Of the library, such as "1.0.0". */
const char* tinydec_version(void);

/* `settings` may be NULL. A field that this release does not know must be zero. */
tinydec_status tinydec_open(const tinydec_settings* settings, tinydec_decoder** decoder);
void tinydec_close(tinydec_decoder* decoder);

/* Copies the next piece of a Tiny stream, or of a transport stream that holds one. */
tinydec_status tinydec_send(tinydec_decoder* decoder, const void* bytes, size_t size);
/* Says that the stream has ended. Bytes sent after this are a TINYDEC_BAD_ARGUMENT. */
tinydec_status tinydec_flush(tinydec_decoder* decoder);

/* Gives the next picture in display order, and TINYDEC_OK; or NULL, and the reason. */
tinydec_status tinydec_receive(tinydec_decoder* decoder, const tinydec_picture** picture);
/* The same for a caller with more bytes at hand: it asks for them as long as threads could start on more pictures. */
tinydec_status tinydec_receive_in_bulk(tinydec_decoder* decoder, const tinydec_picture** picture);
/* A picture lives until this is called, on any thread, even after its decoder is closed. */
void tinydec_release(const tinydec_picture* picture);

/* Seeks forwards: pictures before this number are not handed out. */
tinydec_status tinydec_skip_to(tinydec_decoder* decoder, int64_t picture);
/* How many pictures have been handed out or skipped. */
int64_t tinydec_position(const tinydec_decoder* decoder);
/* That of the first sequence header, once a receive has come across it; otherwise NULL. It lives with the decoder. */
const tinydec_format* tinydec_first_format(tinydec_decoder* decoder);
/* The oldest error not yet taken, or NULL. It lives until the next call of this function. */
const tinydec_error* tinydec_take_error(tinydec_decoder* decoder);

#ifdef __cplusplus
}
#endif

#endif
