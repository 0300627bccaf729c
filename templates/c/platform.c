#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define NOINLINE __attribute__((noinline))
#define RARELY(condition) __builtin_expect(condition, 0)
#define USUALLY(condition) __builtin_expect(!!(condition), 1)
#else
#define NOINLINE
#define RARELY(condition) (condition)
#define USUALLY(condition) (condition)
#endif

#if defined(__cplusplus)
#if defined(__GNUC__)
#define NORETURN __attribute__((noreturn))
#else
#define NORETURN
#endif
#define WRAP(sum) ((number)(sum))
// C++ lets a compiler assume that any silent loop ends.
#define FOREVER for (volatile int goes_on = 1; goes_on;)
#else
#define NORETURN _Noreturn
#define WRAP(sum) (number){sum} // gcc looks through a cast, and warns of what it finds there.
#define FOREVER for (;;)
#endif
