#include <stdio.h>

#define FAHRENHEIT(c) \
    ((c) * 1.8 + 0x20)

/* Prints a small table,
   one line for every ten degrees. */
int main(void) {
    for (long c = -10; c <= 1'000L; c += 10) // far past boiling
        printf("%ld °C\t%.1f °F%c", c, FAHRENHEIT(c), '\n');
    return 0;
}
