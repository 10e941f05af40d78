/*
 * Times mupen64plus-rsp-z64 on one task, through its plugin API.
 *
 * Usage: processor-peer PLUGIN CONFIG_FOLDER IMAGE RUNS
 *
 * The image is DMEM, IMEM, the pc and RDRAM, as 32-bit words in host order. A line gives each run's nanoseconds, and
 * the image's RDRAM is replaced by what the last run left.
 */
#include "plugin.h"

/* Places in RSP_INFO's registers. */
enum { SP_STATUS = 5, SP_PC = 8 };

int main(int count, char **arguments) {
  static uint32_t booted[2048], pc;
  if (count != 5) fail("usage: processor-peer PLUGIN CONFIG_FOLDER IMAGE RUNS");
  DoRspCycles *run_task = start_plugin(arguments[1], arguments[2]);
  FILE *image = fopen(arguments[3], "r+b");
  if (!image || !fread(booted, sizeof booted, 1, image) || !fread(&pc, 4, 1, image)) fail("cannot read the image");
  long rdram_start = ftell(image);
  size_t words = fread(rdram, 4, RDRAM_WORDS, image);
  for (int runs = atoi(arguments[4]); runs > 0; runs--) {
    memcpy(memories, booted, sizeof booted);
    registers[SP_STATUS] = 0;
    registers[SP_PC] = pc;
    long long start = now();
    run_task(UINT32_MAX);
    printf("%lld\n", now() - start);
  }
  fseek(image, rdram_start, SEEK_SET);
  fwrite(rdram, 4, words, image);
  return fclose(image);
}
