/* The frequencies of a buzzer's notes, from a standalone table. */

#include <stdio.h>
#include <string.h>

#include "notes.h"

static void play(const char *note) {
    uint16_t hertz;
    if (notes_get(note, strlen(note), &hertz)) printf("%s: %d Hz\n", note, hertz);
    else printf("%s: no such note\n", note);
}

int main(void) {
    play("A4");
    play("C4");
    play("H4");
    return 0;
}
