/*
 * An RSP plugin for mupen64plus. It runs the audio tasks that n64-audio has kernels for, and hands every other task to
 * another plugin. It can also record audio tasks, its own or that plugin's, for `n64-audio verify`. See docs/native.md.
 */
#define _GNU_SOURCE
#define M64P_PLUGIN_PROTOTYPES 1

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include <mupen64plus/m64p_common.h>
#include <mupen64plus/m64p_config.h>
#include <mupen64plus/m64p_plugin.h>

#include "n64_audio.h"

enum { PLUGIN_VERSION = 0x000100, RSP_API_VERSION = 0x020000 };

/* The core keeps 8 MiB even without the Expansion Pak. */
enum { RDRAM_BYTES = 8 << 20, DMEM_BYTES = 0x1000 };

enum { TASK_TYPE = 0xfc0, TASK_BOOT_BYTES = 0xfcc, AUDIO_TASK = 2 };
enum { SP_HALT = 1, SP_BROKE = 2, SP_INTERRUPT_ON_BREAK = 0x40, SP_TASK_DONE = 0x200, MI_INTERRUPT_SP = 1 };

typedef void Logger(void *context, int level, const char *message);

static struct {
  Logger *write;
  void *context;
} logger;

static struct {
  char fallback[PATH_MAX];
  bool fallback_plays_audio;
  char record_folder[PATH_MAX];
  int record_skip;
  int record_count;
} settings;

static struct {
  void *library;
  ptr_PluginShutdown shut_down;
  ptr_InitiateRSP initiate;
  ptr_DoRspCycles run;
  ptr_RomClosed close_rom;
} fallback;

/* The core's library, while the plugin is started. */
static void *core;
static m64p_handle section;
static RSP_INFO machine;
static n64_audio *kernels;
static long audio_tasks;
/* Each of these is said once for a ROM, as a game sends 60 tasks a second. */
static bool told_of_decline, told_of_fault;

__attribute__((format(printf, 2, 3))) static void say(int level, const char *format, ...) {
  char message[PATH_MAX + 256];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  if (logger.write) logger.write(logger.context, level, message);
}

/* A function of the core or of the other plugin, with its type. */
#define FIND(library, name) ((ptr_##name)dlsym(library, #name))

static bool define_settings(void) {
  if (!FIND(core, ConfigOpenSection) || FIND(core, ConfigOpenSection)("n64-audio", &section)) return false;
  ptr_ConfigSetDefaultString define_string = FIND(core, ConfigSetDefaultString);
  ptr_ConfigSetDefaultInt define_number = FIND(core, ConfigSetDefaultInt);
  define_string(section, "Fallback", "mupen64plus-rsp-hle.so", "The RSP plugin for every task that n64-audio declines");
  FIND(core, ConfigSetDefaultBool)(section, "FallbackPlaysAudio", 0, "Give it all audio tasks too, so as to record it");
  define_string(section, "RecordFolder", "", "Where to record audio tasks. Empty for no recording");
  define_number(section, "RecordSkip", 0, "How many audio tasks pass before the recording starts");
  define_number(section, "RecordCount", 10, "How many are recorded, at 16 MiB each");
  return true;
}

static void read_settings(void) {
  ptr_ConfigGetParamString string = FIND(core, ConfigGetParamString);
  snprintf(settings.fallback, sizeof settings.fallback, "%s", string(section, "Fallback"));
  snprintf(settings.record_folder, sizeof settings.record_folder, "%s", string(section, "RecordFolder"));
  settings.fallback_plays_audio = FIND(core, ConfigGetParamBool)(section, "FallbackPlaysAudio");
  settings.record_skip = FIND(core, ConfigGetParamInt)(section, "RecordSkip");
  settings.record_count = FIND(core, ConfigGetParamInt)(section, "RecordCount");
}

/* A bare name is first looked for where plugins are installed: in the folder mupen64plus, beside the core. */
static void *open_plugin(const char *name) {
  Dl_info found;
  const char *end;
  if (!strchr(name, '/') && dladdr(dlsym(core, "CoreStartup"), &found) && (end = strrchr(found.dli_fname, '/'))) {
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%.*s/mupen64plus/%s", (int)(end - found.dli_fname), found.dli_fname, name);
    void *library = dlopen(path, RTLD_NOW);
    if (library) return library;
  }
  return dlopen(name, RTLD_NOW);
}

static void start_fallback(void) {
  void *library = open_plugin(settings.fallback);
  if (!library) {
    say(M64MSG_ERROR, "Cannot load the fallback plugin: %s", dlerror());
    return;
  }
  m64p_plugin_type type = M64PLUGIN_NULL;
  ptr_PluginGetVersion describe = FIND(library, PluginGetVersion);
  ptr_PluginStartup start = FIND(library, PluginStartup);
  if (describe) describe(&type, NULL, NULL, NULL, NULL);
  fallback.shut_down = FIND(library, PluginShutdown);
  fallback.initiate = FIND(library, InitiateRSP);
  fallback.run = FIND(library, DoRspCycles);
  fallback.close_rom = FIND(library, RomClosed);
  bool is_whole = start && fallback.shut_down && fallback.initiate && fallback.run && fallback.close_rom;
  if (type != M64PLUGIN_RSP || !is_whole || start(core, logger.context, logger.write) != M64ERR_SUCCESS) {
    say(M64MSG_ERROR, "The fallback %s is not another RSP plugin, or did not start", settings.fallback);
    dlclose(library);
    return;
  }
  fallback.library = library;
}

static void stop_fallback(void) {
  if (!fallback.library) return;
  fallback.shut_down();
  dlclose(fallback.library);
  fallback.library = NULL;
}

static uint32_t task_word(unsigned address) {
  uint32_t word;
  memcpy(&word, machine.DMEM + address, sizeof word);
  return word;
}

/* Some games run code on the RSP with no OSTask in DMEM. A real one has boot code that fits in IMEM. */
static bool is_audio_task(void) { return task_word(TASK_TYPE) == AUDIO_TASK && task_word(TASK_BOOT_BYTES) <= 0x1000; }

/* Does what the microcode does last: it signals that the task is done, and breaks. */
static void end_task(void) {
  *machine.SP_STATUS_REG |= SP_TASK_DONE | SP_BROKE | SP_HALT;
  if (*machine.SP_STATUS_REG & SP_INTERRUPT_ON_BREAK) {
    *machine.MI_INTR_REG |= MI_INTERRUPT_SP;
    machine.CheckInterrupts();
  }
}

/* With no other plugin the task is skipped, so that the game at least goes on. */
static unsigned hand_over(unsigned cycles) {
  if (fallback.library) return fallback.run(cycles);
  end_task();
  return cycles;
}

static unsigned run_audio_task(unsigned cycles) {
  if (settings.fallback_plays_audio || !kernels) return hand_over(cycles);
  int32_t result = n64_audio_run_task(kernels, machine.DMEM);
  if (result == N64_AUDIO_DECLINED) {
    if (!told_of_decline) say(M64MSG_INFO, "This audio microcode has no kernels, so %s runs it", settings.fallback);
    told_of_decline = true;
    return hand_over(cycles);
  }
  if (result < 0 && !told_of_fault) {
    unsigned index = n64_audio_fault_index(kernels);
    say(M64MSG_WARNING, "Audio task %ld ended at command %u: %s", audio_tasks, index, n64_audio_describe(result));
    told_of_fault = true;
  }
  end_task();
  /* The core ignores this, and times every task in its own way. */
  return result < 0 ? cycles : (unsigned)result;
}

static bool stop_recording(const char *path) {
  say(M64MSG_ERROR, "Cannot write %s, so the recording stops: %s", path, strerror(errno));
  settings.record_count = 0;
  return false;
}

static bool make_folder(const char *path) { return mkdir(path, 0777) == 0 || errno == EEXIST || stop_recording(path); }

static bool write_file(const char *folder, const char *name, const void *bytes, size_t count) {
  char path[PATH_MAX + 64];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE *file = fopen(path, "wb");
  bool written = file && fwrite(bytes, 1, count, file) == count;
  if (file && fclose(file) != 0) written = false;
  return written || stop_recording(path);
}

static unsigned record_audio_task(unsigned cycles) {
  char folder[PATH_MAX + 32];
  snprintf(folder, sizeof folder, "%s/task-%06ld", settings.record_folder, audio_tasks);
  bool begun = make_folder(settings.record_folder) && make_folder(folder) &&
               write_file(folder, "dmem.bin", machine.DMEM, DMEM_BYTES) &&
               write_file(folder, "before.bin", machine.RDRAM, RDRAM_BYTES);
  unsigned taken = run_audio_task(cycles);
  if (begun && write_file(folder, "after.bin", machine.RDRAM, RDRAM_BYTES)) say(M64MSG_INFO, "Recorded %s", folder);
  return taken;
}

EXPORT unsigned int CALL DoRspCycles(unsigned int cycles) {
  if (!is_audio_task()) return hand_over(cycles);
  long since_start = audio_tasks - settings.record_skip;
  bool records = settings.record_folder[0] && since_start >= 0 && since_start < settings.record_count;
  unsigned taken = records ? record_audio_task(cycles) : run_audio_task(cycles);
  audio_tasks++;
  return taken;
}

EXPORT void CALL InitiateRSP(RSP_INFO info, unsigned int *cycle_count) {
  machine = info;
  n64_audio_destroy(kernels);
  kernels = n64_audio_create(info.RDRAM, RDRAM_BYTES, N64_AUDIO_HOST_WORDS);
  if (!kernels) say(M64MSG_ERROR, "There is not enough memory for the kernels, so the fallback plays audio");
  /* The console front end applies --set only after it has started the plugins. */
  read_settings();
  stop_fallback();
  start_fallback();
  if (fallback.library) fallback.initiate(info, cycle_count);
}

EXPORT void CALL RomClosed(void) {
  audio_tasks = 0;
  told_of_decline = told_of_fault = false;
  if (fallback.library) fallback.close_rom();
}

EXPORT m64p_error CALL PluginStartup(m64p_dynlib_handle handle, void *context, Logger *log) {
  /* This also stops the plugin from being its own fallback. */
  if (core) return M64ERR_ALREADY_INIT;
  core = handle;
  logger.write = log;
  logger.context = context;
  if (!define_settings()) core = NULL;
  return core ? M64ERR_SUCCESS : M64ERR_INCOMPATIBLE;
}

EXPORT m64p_error CALL PluginShutdown(void) {
  if (!core) return M64ERR_NOT_INIT;
  stop_fallback();
  n64_audio_destroy(kernels);
  kernels = NULL;
  core = NULL;
  return M64ERR_SUCCESS;
}

EXPORT m64p_error CALL PluginGetVersion(m64p_plugin_type *type, int *version, int *api_version, const char **name,
                                        int *capabilities) {
  if (type) *type = M64PLUGIN_RSP;
  if (version) *version = PLUGIN_VERSION;
  if (api_version) *api_version = RSP_API_VERSION;
  if (name) *name = "n64-audio";
  if (capabilities) *capabilities = 0;
  return M64ERR_SUCCESS;
}
