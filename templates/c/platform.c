#if defined(__unix__) || defined(__APPLE__)
#define _POSIX_C_SOURCE 200809L
#include <unistd.h>
#define POSIX 1
#elif defined(_WIN32)
#include <fcntl.h>
#include <io.h>
#endif

#include <errno.h>
#include <signal.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(__GNUC__)
#define NOINLINE __attribute__((noinline))
#define RARELY(condition) __builtin_expect(condition, 0)
#define USUALLY(condition) __builtin_expect(!!(condition), 1)
#else
#define NOINLINE
#define RARELY(condition) (condition)
#define USUALLY(condition) (condition)
#endif
