/* cmocka, with the headers that it needs first. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#define TEST(name) static void name(void **unused __attribute__((unused)))

/* Unlike cmocka's own assertions, analysers can see that this does not come back. */
#define REQUIRE(condition, ...)                                                                              \
    do {                                                                                                     \
        if (condition) break;                                                                                \
        fail_msg(__VA_ARGS__);                                                                               \
        abort();                                                                                             \
    } while (0)
