/*
 * A host in C. Usage: native-host MICROCODE LAYOUT LIST COMMANDS
 * It takes RDRAM on standard input and gives it back on standard output. The result goes to standard error, as JSON.
 */
#include <stdio.h>
#include <stdlib.h>

#include "n64_audio.h"

static uint8_t rdram[8 << 20];

int main(int count, char **arguments) {
  if (count != 5) return 2;
  size_t bytes = fread(rdram, 1, sizeof rdram, stdin);
  uint32_t commands = atoi(arguments[4]), *cycles = calloc(commands, sizeof *cycles);
  n64_audio *rsp = n64_audio_create(rdram, bytes, atoi(arguments[2]));
  int32_t result = n64_audio_run_list(rsp, atoi(arguments[1]), atoi(arguments[3]), commands, cycles);
  if (result < 0) {
    fprintf(stderr, "{\"fault\": \"%s\", \"index\": %u}", n64_audio_describe(result), n64_audio_fault_index(rsp));
  } else {
    fprintf(stderr, "{\"cycles\": %d, \"commandCycles\": [", result);
    for (uint32_t i = 0; i < commands; i++) fprintf(stderr, i ? ", %u" : "%u", cycles[i]);
    fprintf(stderr, "]}");
  }
  fwrite(rdram, 1, bytes, stdout);
  n64_audio_destroy(rsp);
  return 0;
}
