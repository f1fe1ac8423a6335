/* The consumer of the re2c and flex scanners: `Digest` and `Recording` of sinks.rs, in C. */

#include <stddef.h>
#include <stdint.h>

#define ERROR UINT32_MAX

typedef struct Recorder Recorder;

void record_token(Recorder *recorder, uint32_t kind, size_t start, size_t end);

/* Lexes `length` bytes, which two NULs follow, and returns `digest` with their tokens added. */
uint64_t SCAN(unsigned char *text, size_t length, uint64_t digest, Recorder *recorder);

#if RECORDS
#define EMIT(kind, start, end) record_token(recorder, kind, start, end)
#else
#define EMIT(kind, start, end) \
    (digest = (digest << 1 | digest >> 63) + (((uint64_t)(kind) + (start)) ^ (end)))
#endif
