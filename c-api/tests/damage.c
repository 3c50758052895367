/* Usage: damage BLOB...
 *
 * Cuts each blob at every length and flips each of its bits. Verification must refuse them all, and without verification
 * no call may crash. */

#include "query.h"

#include "file.h"

enum { MAX_BLOB = 1000 };

int main(int count, char **paths) {
    unsigned long cases = 0;
    for (int i = 1; i < count; i++) {
        size_t size;
        unsigned char *whole = read_file(subject = paths[i], &size);
        OK(mph_verify(whole, size));
        if (size <= MAX_BLOB) {
            for (size_t cut = 0; cut < size; cut++, cases++) CHECK(!query(guarded(whole, cut), cut));
            for (size_t bit = 0; bit < 8 * size; bit++, cases++) {
                unsigned char *copy = guarded(whole, size);
                copy[bit / 8] ^= (unsigned char)(1 << bit % 8);
                CHECK(!query(copy, size));
            }
        }
        free(whole);
    }
    /* Most damage passes opening, so most cases must have reached the lookups. */
    CHECK(cases > 0 && answers > cases);
    printf("damage: %lu blobs\n", cases);
    return 0;
}
