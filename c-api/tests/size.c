/* A program with one string map, or with -DBARE the same without it. It links nothing else, so all of the difference,
 * libc's and libgcc's share too, is the map's. The blob is flashed apart. */

#include "morphishash.h"

uint32_t run(const void *blob, size_t blob_size, const char *key, size_t size) {
#if defined(BARE)
    return (uintptr_t)blob + blob_size + (uintptr_t)key + size;
#else
    mph_table table;
    uint32_t index, value = 0;
    if (OPEN(&table, blob, blob_size) || mph_find_bytes(&table, key, size, &index)) return 0;
#if defined(STRINGS)
    return mph_value_string(&table, index, &key, &size) ? value : size;
#else
    return mph_value_u32(&table, index, &value) ? 0 : value;
#endif
#endif
}
