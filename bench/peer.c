/*
 * Times mupen64plus-rsp-hle on recorded audio tasks, through its plugin API.
 *
 * Usage: peer PLUGIN CONFIG_FOLDER REPLAY
 *
 * The replay is 32-bit words in host order, as bench/peer.ts writes them. It is run twice, the first time to warm up.
 * For each task of the second run, a line gives its nanoseconds and the sum of the magnitudes of its output.
 */
#include "plugin.h"

enum { MICROCODE_DATA = 0x7fff00 };

/* Words of the OSTask in DMEM. */
enum { TASK_TYPE = 0xfc0 / 4, TASK_MICROCODE_DATA = 0xfd8 / 4, TASK_LIST = 0xff0 / 4, TASK_LIST_BYTES = 0xff4 / 4 };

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
