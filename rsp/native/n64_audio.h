/*
 * n64-audio's exact, timed RSP audio kernels, for hosts in C and C++. docs/native.md is the manual.
 *
 * Compile n64_audio.c, which includes the rest. It needs C11, SIMDe's headers and a little-endian CPU. On x86, give it
 * at least -msse4.1. There is no global state: each n64_audio may be used by one thread at a time.
 */
#ifndef N64_AUDIO_H
#define N64_AUDIO_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct n64_audio n64_audio;

/* How the host keeps RDRAM and DMEM. */
typedef enum {
  N64_AUDIO_BIG_ENDIAN,
  /* 32-bit little-endian words, as in mupen64plus and Project64: the byte at an address is memory[address ^ 3]. */
  N64_AUDIO_HOST_WORDS
} n64_audio_layout;

typedef enum { N64_AUDIO_OOT, N64_AUDIO_MM_US, N64_AUDIO_ABI1, N64_AUDIO_NAUDIO } n64_audio_microcode;

/* What a task gives in place of its cycles. After all but the last, what earlier commands wrote stays written. */
enum {
  N64_AUDIO_UNKNOWN_OPCODE = -1,
  N64_AUDIO_EMPTY_LOAD = -2,
  N64_AUDIO_TOO_LONG = -3,
  N64_AUDIO_OVERRUN = -4,
  /* Not an audio task, or not of a microcode that has kernels. Memory is untouched. */
  N64_AUDIO_DECLINED = -5
};

/* RSP cycles in a second. */
#define N64_AUDIO_RSP_CLOCK 62500000

/* The host's RDRAM is used in place, and must outlive the result. Gives NULL if there is not enough memory. */
n64_audio *n64_audio_create(uint8_t *rdram, size_t bytes, n64_audio_layout layout);

void n64_audio_destroy(n64_audio *rsp);

/* Runs the OSTask at 0xFC0 in the 4 KiB of DMEM, and gives its cycles or one of the negative results. */
int32_t n64_audio_run_task(n64_audio *rsp, const uint8_t *dmem);

/* The same for a list in RDRAM. Unless it is NULL, command_cycles receives the cycles of each of the commands. */
int32_t n64_audio_run_list(n64_audio *rsp, n64_audio_microcode microcode, uint32_t address, uint32_t commands,
                           uint32_t *command_cycles);

/* The place in its list, from 0, of the command that ended the last task that failed. */
uint32_t n64_audio_fault_index(n64_audio *rsp);

/* What a negative result means, as a phrase. */
const char *n64_audio_describe(int32_t result);

#ifdef __cplusplus
}
#endif

#endif
