# Builds the plugin from the C that `npm ci` leaves in dist/native. On Debian it needs libmupen64plus-dev and libsimde-dev.
# Both folders can be named: make NATIVE=node_modules/n64-audio/dist/native OUT=/tmp

NATIVE ?= ../../dist/native
OUT ?= .
CFLAGS ?= -O2
ifeq ($(shell uname -m),x86_64)
  SIMD ?= -msse4.1
endif
COMPILE = $(CC) $(CFLAGS) -fPIC -fvisibility=hidden

$(OUT)/mupen64plus-rsp-n64-audio.so: plugin.c $(OUT)/n64_audio.o
	$(COMPILE) -Wall -Wextra -I$(NATIVE) -shared $^ -o $@ -ldl

$(OUT)/n64_audio.o: $(wildcard $(NATIVE)/*.[ch])
	$(COMPILE) $(SIMD) -c $(NATIVE)/n64_audio.c -o $@
