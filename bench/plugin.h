/* Loads an RSP plugin of mupen64plus, on memories and registers of its own. Words are in host order. */
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { CORE_API_VERSION = 0x020001, WARNING_LEVEL = 2, RDRAM_WORDS = 2 << 20 };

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

/* Plugins take IMEM to follow DMEM, as it does in the core. */
static uint32_t rdram[RDRAM_WORDS], memories[2048], *const dmem = memories, registers[18], cycles;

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

  RspInfo info = {rdram, dmem, memories + 1024};
  for (int i = 0; i < 18; i++) info.registers[i] = &registers[i];
  for (int i = 0; i < 5; i++) info.callbacks[i] = ignore;
  initiate(info, &cycles);
  return loaded(dlsym(plugin, "DoRspCycles"));
}

static long long now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000000LL + time.tv_nsec;
}
