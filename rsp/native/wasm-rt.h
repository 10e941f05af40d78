/*
 * As much of a run time as wasm2c's output needs for this one module. The npm package of WABT comes with none, and WABT's
 * own installs signal handlers, which an emulator's recompiler wants for itself. Everything here is private to kernels.c.
 */
#ifndef N64_AUDIO_WASM_RT_H
#define N64_AUDIO_WASM_RT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "n64-audio's kernels need a little-endian CPU"
#endif

#ifndef __has_builtin
#define __has_builtin(name) 0
#endif

#if __has_builtin(__builtin_expect)
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define LIKELY(condition) (condition)
#define UNLIKELY(condition) (condition)
#endif

/* The kernels mask every address that a list gives them. Define N64_AUDIO_CHECKED to test each access as well. */
#ifndef N64_AUDIO_CHECKED
#define WASM_RT_MEMCHECK_GUARD_PAGES 1
#endif

/* The module's own data and 16 MiB of RDRAM. The system provides only the pages that are touched. */
enum { WASM_PAGE_BYTES = 0x10000, WASM_MOST_PAGES = 272 };

/* The bytes lie inside the structure, so the compiler knows that no store moves them. */
typedef struct {
  uint64_t size, pages;
  uint8_t data[WASM_MOST_PAGES * WASM_PAGE_BYTES];
} wasm_rt_memory_t;

static inline uint64_t wasm_rt_grow_memory(wasm_rt_memory_t *memory, uint64_t more) {
  uint64_t before = memory->pages;
  if (before + more > WASM_MOST_PAGES) return (uint64_t)-1;
  memory->pages += more;
  memory->size = memory->pages * WASM_PAGE_BYTES;
  return before;
}

#define wasm_rt_allocate_memory(memory, pages, ...) wasm_rt_grow_memory(memory, pages)
#define wasm_rt_free_memory(memory) ((void)(memory))
#define wasm_rt_is_initialized() true
#define wasm_rt_memcpy memcpy
/* Only a fault in the kernels themselves could trap. */
#define wasm_rt_trap(reason) abort()

/* wasm2c's preamble names these, though the module has no tables. */
enum { WASM_RT_I32, WASM_RT_I64, WASM_RT_F32, WASM_RT_F64, WASM_RT_V128 };
typedef const char *wasm_rt_func_type_t;
typedef void (*wasm_rt_function_ptr_t)(void);
typedef void *wasm_rt_tailcallee_t, *wasm_rt_externref_t;
typedef struct {
  wasm_rt_func_type_t func_type;
  wasm_rt_function_ptr_t func;
  wasm_rt_tailcallee_t func_tailcallee;
  void *module_instance;
} wasm_rt_funcref_t;
typedef struct {
  wasm_rt_funcref_t *data;
  uint32_t size;
} wasm_rt_funcref_table_t;
typedef struct {
  wasm_rt_externref_t *data;
  uint32_t size;
} wasm_rt_externref_table_t;
#define wasm_rt_funcref_null_value ((wasm_rt_funcref_t){0})
#define wasm_rt_externref_null_value NULL

#endif
