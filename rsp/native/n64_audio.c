/* The C interface, over the translation of the WebAssembly module that the build writes to kernels.c. */
#include "n64_audio.h"

#include "kernels.c"

/* The module's numbers, and the offsets in DMEM of the OSTask's words. */
enum { CONCURRENT_HOST = 2, AUDIO_TASK = 2, COMMAND_BYTES = 8, ADDRESSABLE_BYTES = 16 << 20 };
enum { TASK_TYPE = 0xfc0, TASK_TEXT = 0xfd0, TASK_DATA = 0xfd8, TASK_LIST = 0xff0, TASK_LIST_BYTES = 0xff4 };

struct w2c_host {
  uint8_t *rdram;
  /* The module's cache of it. */
  uint8_t *cache;
  uint32_t *command_cycles;
};

struct n64_audio {
  struct w2c_host host;
  n64_audio_layout layout;
  w2c_n64audio module;
};

void w2c_host_readRdram(struct w2c_host *host, u32 address, u32 bytes) {
  memcpy(host->cache + address, host->rdram + address, bytes);
}

void w2c_host_writeRdram(struct w2c_host *host, u32 address, u32 bytes) {
  memcpy(host->rdram + address, host->cache + address, bytes);
}

void w2c_host_commandDone(struct w2c_host *host, u32 index, u32 cycles, u32 w0, u32 w1) {
  (void)w0, (void)w1;
  host->command_cycles[index] = cycles;
}

/* This interface never asks for transfers to be reported. */
void w2c_host_transfer(struct w2c_host *host, u32 to_rdram, u32 dmem, u32 address, u32 bytes) {
  (void)host, (void)to_rdram, (void)dmem, (void)address, (void)bytes;
}

n64_audio *n64_audio_create(uint8_t *rdram, size_t bytes, n64_audio_layout layout) {
  n64_audio *rsp = calloc(1, sizeof *rsp);
  if (!rsp) return NULL;
  wasm2c_n64audio_instantiate(&rsp->module, &rsp->host);
  u32 usable = bytes < ADDRESSABLE_BYTES ? (u32)bytes : ADDRESSABLE_BYTES;
  u32 offset = w2c_n64audio_attachRdram(&rsp->module, usable, layout == N64_AUDIO_HOST_WORDS, CONCURRENT_HOST);
  rsp->host.rdram = rdram;
  rsp->host.cache = w2c_n64audio_memory(&rsp->module)->data + offset;
  rsp->layout = layout;
  return rsp;
}

void n64_audio_destroy(n64_audio *rsp) { free(rsp); }

static uint32_t word_at(const n64_audio *rsp, const uint8_t *dmem, unsigned address) {
  unsigned flip = rsp->layout == N64_AUDIO_HOST_WORDS ? 3 : 0;
  uint32_t word = 0;
  for (unsigned i = 0; i < 4; i++) word = word << 8 | dmem[(address + i) ^ flip];
  return word;
}

int32_t n64_audio_run_task(n64_audio *rsp, const uint8_t *dmem) {
  if (word_at(rsp, dmem, TASK_TYPE) != AUDIO_TASK) return N64_AUDIO_DECLINED;
  u32 microcode = w2c_n64audio_identify(&rsp->module, word_at(rsp, dmem, TASK_TEXT), word_at(rsp, dmem, TASK_DATA));
  /* The microcode runs a last command that is cut short. */
  u32 commands = (u32)(((u64)word_at(rsp, dmem, TASK_LIST_BYTES) + COMMAND_BYTES - 1) / COMMAND_BYTES);
  return (int32_t)w2c_n64audio_run(&rsp->module, microcode, word_at(rsp, dmem, TASK_LIST), commands, 0);
}

int32_t n64_audio_run_list(n64_audio *rsp, n64_audio_microcode microcode, uint32_t address, uint32_t commands,
                           uint32_t *command_cycles) {
  rsp->host.command_cycles = command_cycles;
  return (int32_t)w2c_n64audio_run(&rsp->module, microcode, address, commands, command_cycles != NULL);
}

uint32_t n64_audio_fault_index(n64_audio *rsp) { return *w2c_n64audio_faultIndex(&rsp->module); }

const char *n64_audio_describe(int32_t result) {
  switch (result) {
    case N64_AUDIO_UNKNOWN_OPCODE:
      return "an unknown opcode";
    case N64_AUDIO_EMPTY_LOAD:
      return "a load of 0 bytes, which would crash the microcode";
    case N64_AUDIO_TOO_LONG:
      return "more than a second of RSP time";
    case N64_AUDIO_OVERRUN:
      return "a command that makes the microcode run past its list";
    case N64_AUDIO_DECLINED:
      return "not an audio task of a microcode that has kernels";
    default:
      return "no fault";
  }
}
