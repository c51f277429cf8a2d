/* Preloaded, it takes on the environment's locale, as many programs that use the library do. */
#include <locale.h>
#include <stdlib.h>

__attribute__((constructor)) static void localize(void) {
    unsetenv("LD_PRELOAD"); /* a solver that it starts is another program */
    if (!setlocale(LC_ALL, "") || *localeconv()->decimal_point != ',') abort();
}
