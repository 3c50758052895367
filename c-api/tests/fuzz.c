/* A libFuzzer target for the C boundary. An input is a blob, and the bytes at its end also serve as the arguments. */

#include "query.h"

enum { MAX_PARTS = 3, PART_BYTES = 4, MAX_STRING = 20 };

/* Makes parts of any type, flags and size, whether or not they fit together, and uses them as a key and as fields. */
static void query_with_parts(const uint8_t *choices) {
    mph_table table;
    mph_part parts[MAX_PARTS];
    void *strings[MAX_PARTS];
    uint32_t index, tag;
    size_t count = choices[0] % (MAX_PARTS + 1u);
    if (!ok((choices[0] & 4 ? mph_open_any : mph_open_all)(&table, blob, blob_size))) return;
    for (size_t i = 0; i < MAX_PARTS; i++, choices += PART_BYTES) {
        size_t size = choices[3] % (MAX_STRING + 1u);
        strings[i] = memcpy(malloc(size), blob + blob_size - size, size);
        parts[i] = mph_part_bytes(choices[1] & 31, choices[2] & 4 ? NULL : strings[i], size);
        parts[i].flags = choices[2] & 3;
        parts[i].number = (uint64_t)(int8_t)choices[3] << (choices[2] >> 3) * 2;
    }
    ok(mph_find_parts(&table, parts, count, &index));
    ok(mph_sorted_rank(&table, parts, count, &index));
    ok(mph_find_uint(&table, parts[0].number, &index));
    ok(mph_find_bytes(&table, parts[0].data, parts[0].size, &index));
    OK(mph_value_tag(&table, &tag));
    if (ok(mph_value_fields(&table, choices[0], tag, parts, count))) {
        for (size_t i = 0; i < count; i++) inside(parts[i].data, parts[i].size);
    }
    for (size_t i = 0; i < MAX_PARTS; i++) free(strings[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (size > ROOM) return 0;
    key_text_size = size > 0 ? bytes[size - 1] % size : 0;
    key_text = (const char *)bytes + size - key_text_size;
    query(guarded(bytes, size), size);
    if (size > MAX_STRING) query_with_parts(bytes + size - MAX_PARTS * PART_BYTES - 1);
    return 0;
}
