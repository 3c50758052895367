/* Looks up each string on standard input in the generated table.h, and prints the answers.
 *
 * The input file's last section defines `answer` and `describe`. A string is two bytes of length and then its bytes. It
 * gets a buffer of exactly its size, so that AddressSanitizer catches any read past the end. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "table.h"

int main(void)
{
    int high;
    while ((high = getchar()) != EOF) {
        size_t length = (size_t) (high << 8 | getchar());
        char *text = (char *) calloc(length + TERMINATED, 1);
        if (fread(text, 1, length, stdin) != length)
            return 1;
        answer(text, length);
        free(text);
    }
    describe();
    return 0;
}
