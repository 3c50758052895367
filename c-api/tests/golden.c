/* Usage: golden BLOB...
 *
 * Asks the `get` questions of each golden function, set and map; tests/golden/README.md describes the files. It passes over
 * keys that are Rust structs, which C cannot name. */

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

/* Looks a key up by its parts, and checks that the function for its own type agrees. */
static mph_status find(const mph_table *table, const mph_part *key, size_t count, uint32_t *index) {
    mph_status status = mph_member_parts(table, key, count, index);
    uint32_t again = *index;
    if (count > 1) return status;
    if (key->flags == 0) GIVES(status, mph_member_uint(table, key->number, &again));
    if (key->flags == MPH_PART_SIGNED) GIVES(status, mph_member_int(table, (int64_t)key->number, &again));
    if (key->type == MPH_TYPE_STR || key->type == MPH_TYPE_BYTES) {
        GIVES(status, mph_member_bytes(table, key->data, key->size, &again));
    }
    CHECK(again == *index);
    return status;
}

static void check_value(const mph_table *table, uint32_t index, const char *type, const char *word) {
    static unsigned char room[MAX_LINE];
    mph_part expected = parse(type_named(type), word, room);
    union { uint64_t u64; int64_t i64; uint32_t u32; float f32; double f64; } value;
    const unsigned char *bytes;
    const void *data;
    size_t size;
    if (strcmp(type, "f32") == 0) {
        CHECK(mph_value_f32(table, index, &value.f32) == MPH_OK && value.u32 == strtoull(word + 1, NULL, 16));
    } else if (strcmp(type, "f64") == 0) {
        CHECK(mph_value_f64(table, index, &value.f64) == MPH_OK && value.u64 == strtoull(word + 1, NULL, 16));
    } else if (expected.flags != MPH_PART_BYTES) {
        OK(expected.flags ? mph_value_i64(table, index, &value.i64) : mph_value_u64(table, index, &value.u64));
        CHECK(value.u64 == expected.number);
    } else {
        OK(mph_value_tag(table, &value.u32));
        OK(mph_value_bytes(table, index, value.u32, &data, &size));
        CHECK(size == expected.size);
        bytes = expected.data;
        int reversed = expected.type == MPH_TYPE_U128 || expected.type == MPH_TYPE_I128;
        for (size_t i = 0; i < size; i++) CHECK(((const unsigned char *)data)[i] == bytes[reversed ? size - 1 - i : i]);
    }
}

static int ask(const mph_table *table, FILE *answers) {
    static char line[MAX_LINE], value_type[MAX_LINE];
    static unsigned char room[MAX_PARTS][MAX_LINE];
    uint16_t types[MAX_PARTS];
    size_t count = 0;
    int asked = 0;
    while (fgets(line, sizeof line, answers)) {
        const char *word = strtok(line, " \n");
        if (strcmp(word, "key") == 0) {
            const char *key_type = strtok(NULL, "\n");
            if (strncmp(key_type, "struct(", 7) == 0) return 0;
            count = types_of(key_type, types);
        }
        if (strcmp(word, "value") == 0) strcpy(value_type, strtok(NULL, "\n"));
        if (strcmp(word, "get") != 0) continue;

        mph_part key[MAX_PARTS];
        uint32_t index = 0;
        for (size_t i = 0; i < count; i++) key[i] = parse(types[i], strtok(NULL, " "), room[i]);
        CHECK(strcmp(strtok(NULL, " "), "->") == 0);
        word = strtok(NULL, " \n");
        asked++;
        if (strcmp(word, "absent") == 0) {
            GIVES(MPH_NOT_FOUND, find(table, key, count, &index));
            continue;
        }
        OK(find(table, key, count, &index));
        CHECK(index == strtoul(word, NULL, 10));
        if ((word = strtok(NULL, " \n"))) check_value(table, index, value_type, word);
    }
    CHECK(asked > 0);
    return asked;
}

int main(int count, char **paths) {
    int tables = 0, questions = 0;
    for (int i = 1; i < count; i++) {
        mph_table table;
        size_t size;
        unsigned char *blob = read_file(subject = paths[i], &size);
        mph_status status = mph_open_any(&table, blob, size);
        if (status != MPH_ERROR_WRONG_KIND) {
            OK(status);
            strcpy(strrchr(paths[i], '.'), ".txt");
            FILE *answers = fopen(paths[i], "r");
            CHECK(answers != NULL);
            int asked = ask(&table, answers);
            tables += asked > 0;
            questions += asked;
            fclose(answers);
        }
        free(blob);
    }
    CHECK(tables > 0);
    printf("golden: %d answers from %d tables\n", questions, tables);
    return 0;
}
