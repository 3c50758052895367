/* A program with one string map or range table, or with -DBARE the same without it. It links nothing else, so all of the difference,
 * libc's and libgcc's share too, is the map's. The blob is flashed separately. */

#include "morphishash.h"

uint32_t run(const void *blob, size_t blob_size, const char *key, size_t size) {
#if defined(BARE)
    return (uintptr_t)blob + blob_size + (uintptr_t)key + size;
#elif defined(STORAGE)
    mph_storage storage;
    mph_row row;
    mph_part part = mph_part_bytes(MPH_TYPE_STR, key, size);
    mph_device *device = (mph_device *)blob;
    uint32_t value = 0;
    if (OPEN(&storage, device, 0, blob_size) || mph_storage_find(&storage, device, &part, 1, &row)) return 0;
    return mph_value_u32(&row.values, 0, &value) ? 0 : value;
#elif defined(RANGES)
    mph_ranges ranges;
    mph_range range;
    uint32_t value = 0;
    if (OPEN(&ranges, blob, blob_size) || mph_ranges_find_uint(&ranges, (uintptr_t)key + size, &range)) return 0;
    return mph_value_u32(&ranges.values, range.index, &value) ? 0 : value;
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
