/*
 * Times mupen64plus-rsp-hle on recorded audio tasks, through its plugin API.
 *
 * Usage: peer PLUGIN CONFIG_FOLDER REPLAY
 *
 * The replay is 32-bit words in host order, as bench/peer.ts writes them. It is run twice, the first time to warm up.
 * For each task of the second run, a line gives its nanoseconds and the sum of the magnitudes of its output.
 */
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { CORE_API_VERSION = 0x020001, WARNING_LEVEL = 2, RDRAM_WORDS = 2 << 20, MICROCODE_DATA = 0x7fff00 };

/* Words of the OSTask in DMEM. */
enum { TASK_TYPE = 0xfc0 / 4, TASK_MICROCODE_DATA = 0xfd8 / 4, TASK_LIST = 0xff0 / 4, TASK_LIST_BYTES = 0xff4 / 4 };

/* The plugin API's RSP_INFO, declared here so that its headers need not be installed. */
typedef struct {
  void *rdram, *dmem, *imem;
  uint32_t *registers[18];
  void (*callbacks[5])(void);
} RspInfo;

typedef void Logger(void *context, int level, const char *message);
typedef int CoreStartup(int version, const char *config, const char *data, void *, Logger *, void *, void *);
typedef int PluginStartup(void *core, void *context, Logger *);
typedef void InitiateRsp(RspInfo info, uint32_t *cycles);
typedef uint32_t DoRspCycles(uint32_t cycles);

static uint32_t rdram[RDRAM_WORDS], dmem[1024], imem[1024], registers[18], cycles;

static void fail(const char *message) {
  fprintf(stderr, "%s\n", message);
  exit(1);
}

static void *loaded(void *handle) {
  if (!handle) fail(dlerror());
  return handle;
}

static void log_warnings(void *context, int level, const char *message) {
  if (level <= WARNING_LEVEL) fprintf(stderr, "%s\n", message);
}

static void ignore(void) {}

static DoRspCycles *start_plugin(const char *path, const char *config) {
  void *core = loaded(dlopen("libmupen64plus.so.2", RTLD_NOW));
  void *plugin = loaded(dlopen(path, RTLD_NOW));
  CoreStartup *start_core = loaded(dlsym(core, "CoreStartup"));
  PluginStartup *start = loaded(dlsym(plugin, "PluginStartup"));
  InitiateRsp *initiate = loaded(dlsym(plugin, "InitiateRSP"));
  if (start_core(CORE_API_VERSION, config, config, NULL, log_warnings, NULL, NULL)) fail("CoreStartup failed");
  if (start(core, NULL, log_warnings)) fail("PluginStartup failed");

  RspInfo info = {rdram, dmem, imem};
  for (int i = 0; i < 18; i++) info.registers[i] = &registers[i];
  for (int i = 0; i < 5; i++) info.callbacks[i] = ignore;
  initiate(info, &cycles);
  return loaded(dlsym(plugin, "DoRspCycles"));
}

static uint32_t next_word(FILE *replay) {
  uint32_t word;
  if (fread(&word, 4, 1, replay) != 1) fail("the replay ends too soon");
  return word;
}

static void apply_patches(FILE *replay) {
  for (uint32_t patches = next_word(replay); patches > 0; patches--) {
    uint32_t first = next_word(replay) / 4, words = next_word(replay);
    for (uint32_t i = 0; i < words; i++) rdram[(first + i) % RDRAM_WORDS] = next_word(replay);
  }
}

static long long now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static long output_level(FILE *replay) {
  uint32_t first = next_word(replay) / 4, frames = next_word(replay);
  long level = 0;
  for (uint32_t i = 0; i < frames; i++) {
    uint32_t frame = rdram[(first + i) % RDRAM_WORDS];
    level += abs((int16_t)(frame >> 16)) + abs((int16_t)frame);
  }
  return level;
}

static void run_replay(DoRspCycles *run_task, FILE *replay, int report) {
  rewind(replay);
  memset(rdram, 0, sizeof rdram);
  for (uint32_t tasks = next_word(replay); tasks > 0; tasks--) {
    apply_patches(replay);
    dmem[TASK_TYPE] = 2;
    dmem[TASK_MICROCODE_DATA] = MICROCODE_DATA;
    dmem[TASK_LIST] = next_word(replay);
    dmem[TASK_LIST_BYTES] = 8 * next_word(replay);
    long long start = now();
    run_task(1);
    long long elapsed = now() - start;
    long level = output_level(replay);
    if (report) printf("%lld %ld\n", elapsed, level);
  }
}

int main(int count, char **arguments) {
  if (count != 4) fail("usage: peer PLUGIN CONFIG_FOLDER REPLAY");
  FILE *replay = fopen(arguments[3], "rb");
  if (!replay) fail("cannot open the replay");
  DoRspCycles *run_task = start_plugin(arguments[1], arguments[2]);
  run_replay(run_task, replay, 0);
  run_replay(run_task, replay, 1);
  return 0;
}
