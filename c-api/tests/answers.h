/* Reads the words of a golden answers file, which tests/golden/README.md describes, and compares values with them. */

#define _DEFAULT_SOURCE
#include <arpa/inet.h>
#include <string.h>

#include "check.h"
#include "file.h"

enum { MAX_PARTS = 8, MAX_LINE = 4096 };

/* In the order of the MPH_TYPE_ codes. */
static const char *const TYPES[] = {"u8",   "u16",  "u32",  "u64",  "i8",   "i16", "i32", "i64",      "bool",
                                    "char", "ipv4", "u128", "i128", "ipv6", "ip",  "str", "sequence", "array"};

static uint16_t type_named(const char *name) {
    for (uint16_t i = 0; i < sizeof TYPES / sizeof *TYPES; i++) {
        if (strlen(TYPES[i]) == strcspn(name, "(),") && strncmp(name, TYPES[i], strlen(TYPES[i])) == 0) return i + 1;
    }
    return 0;
}

/* Lists the types of a key's parts, and gives their number. */
static size_t types_of(const char *key, uint16_t *types) {
    size_t count = 0;
    if (strncmp(key, "packed(", 7) == 0) key += 7;
    if (strncmp(key, "ignore-case(", 12) == 0) key += 12;
    if (strncmp(key, "tuple(", 6) == 0) key += 6;
    for (;; key++) {
        CHECK(count < MAX_PARTS && (types[count++] = type_named(key)) != 0);
        key += strcspn(key, "(),");
        if (*key == '(') key = strchr(key, ')') + 1;
        if (*key != ',') return count;
    }
}

/* The part that a word stands for. Its bytes go in `room`. */
static mph_part parse(uint16_t type, const char *word, unsigned char *room) {
    size_t size = 0;
    if (*word == '"') return mph_part_bytes(type, word + 1, strlen(word) - 2);
    if (*word == 'x') {
        while (sscanf(word + 1 + 2 * size, "%2hhx", room + size) == 1) size++;
        return mph_part_bytes(type, room, size);
    }
    if (inet_pton(AF_INET6, word, room) == 1) return mph_part_bytes(type, room, 16);
    if (inet_pton(AF_INET, word, room) == 1) {
        uint32_t bits;
        memcpy(&bits, room, 4);
        return type == MPH_TYPE_IP ? mph_part_bytes(type, room, 4) : mph_part_uint(type, ntohl(bits));
    }
    if (type == MPH_TYPE_BOOL) return mph_part_uint(type, strcmp(word, "true") == 0);
    if (type != MPH_TYPE_U128 && type != MPH_TYPE_I128) {
        return *word == '-' ? mph_part_int(type, strtoll(word, NULL, 10)) : mph_part_uint(type, strtoull(word, NULL, 10));
    }
    __extension__ unsigned __int128 number = 0;
    for (const char *digit = word + (*word == '-'); *digit; digit++) number = number * 10 + (unsigned)(*digit - '0');
    if (*word == '-') number = -number;
    for (size = 16; size-- > 0; number >>= 8) room[size] = (unsigned char)number;
    return mph_part_bytes(type, room, 16);
}

static void check_value(const mph_table *table, uint32_t index, const char *type, const char *word) {
    static unsigned char room[MAX_LINE];
    mph_part expected = parse(type_named(type), word, room);
    union { uint64_t u64; int64_t i64; uint32_t u32; float f32; double f64; } value;
    const unsigned char *bytes;
    const void *data;
    size_t size;
    if (strncmp(type, "tuple(", 6) == 0 || strncmp(type, "enum(", 5) == 0) return;
    if (strcmp(type, "f32") == 0) {
        CHECK(mph_value_f32(table, index, &value.f32) == MPH_OK && value.u32 == strtoull(word + 1, NULL, 16));
    } else if (strcmp(type, "f64") == 0) {
        CHECK(mph_value_f64(table, index, &value.f64) == MPH_OK && value.u64 == strtoull(word + 1, NULL, 16));
    } else if (expected.flags != MPH_PART_BYTES) {
        OK(expected.flags ? mph_value_i64(table, index, &value.i64) : mph_value_u64(table, index, &value.u64));
        CHECK(value.u64 == expected.number);
    } else if (strncmp(type, "packed(", 7) == 0) {
        mph_text text;
        OK(mph_value_tag(table, &value.u32));
        OK(mph_value_packed(table, index, value.u32, &text));
        OK(mph_text_equals(&text, expected.data, expected.size));
    } else {
        OK(mph_value_tag(table, &value.u32));
        OK(mph_value_bytes(table, index, value.u32, &data, &size));
        CHECK(size == expected.size);
        bytes = expected.data;
        int reversed = expected.type == MPH_TYPE_U128 || expected.type == MPH_TYPE_I128;
        for (size_t i = 0; i < size; i++) CHECK(((const unsigned char *)data)[i] == bytes[reversed ? size - 1 - i : i]);
    }
}
