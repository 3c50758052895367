/* The functions for tables built with --layout sorted, and for fast ranges. It runs where api.c does. */

#include "check.h"

#include "balances.h"
#include "commands.h"
#include "commands_fast.h"
#include "commands_front.h"
#include "commands_packed.h"
#include "commands_sorted.h"
#include "device.h"
#include "glyphs.h"
#include "ids_sorted.h"
#include "peers.h"
#include "ranges.h"
#include "ranges_fast.h"
#include "ranges_ip_fast.h"
#include "words_front.h"
#include "words_sorted.h"

#define BLOB(name) name##_blob, sizeof name##_blob
#define TEXT(literal) literal, sizeof literal - 1

typedef mph_status opener(mph_table *, const void *, size_t);

static const char *const KEYS[] = {"erase",    "erase all", "exit",  "re", "read",
                                   "read all", "ready?",    "reset", "w",  "write"};
enum { COUNT = sizeof KEYS / sizeof *KEYS };

static mph_table table;
static mph_text text;
static uint32_t at, count;

static int has_value(const mph_table *values, uint32_t index, const char *value) {
    OK(mph_value_text(values, index, &text));
    return mph_text_equals(&text, value, strlen(value)) == MPH_OK;
}

/* This is the program of a user who lets the builder choose, so it must compile and work with every layout. */
#define LOOK_UP_COMMAND(name, NAME)                                                                       \
    do {                                                                                                  \
        char key[NAME##_LONGEST_KEY + 1], help[NAME##_LONGEST_VALUE + 1];                                 \
        subject = #name;                                                                                  \
        OK(NAME##_OPEN(&table, BLOB(name)));                                                              \
        GIVES(MPH_NOT_FOUND, mph_find_bytes(&table, TEXT("rea"), &at));                                   \
        OK(mph_find_bytes(&table, TEXT("read all"), &at));                                                \
        OK(mph_value_text(&table, at, &text));                                                            \
        OK(mph_text_copy(&text, help, sizeof help));                                                      \
        OK(mph_key_text(&table, at, &text));                                                              \
        OK(mph_text_copy(&text, key, sizeof key));                                                        \
        CHECK(strcmp(help, "Reads every register of the board") == 0 && strlen(help) + 1 == sizeof help); \
        CHECK(strcmp(key, "read all") == 0 && sizeof key == sizeof "erase all");                          \
    } while (0)

/* Compares the three searches with a scan of the keys. */
static void search(const char *query, size_t size) {
    uint32_t below = 0, matches = 0, longest = COUNT;
    mph_part part = mph_part_bytes(MPH_TYPE_STR, query, size);
    for (uint32_t i = 0; i < COUNT; i++) {
        size_t length = strlen(KEYS[i]);
        int order = memcmp(KEYS[i], query, length < size ? length : size);
        below += order < 0 || (order == 0 && length < size);
        matches += order == 0 && length >= size;
        if (order == 0 && length <= size) longest = i;
    }
    CHECK(mph_sorted_rank(&table, &part, 1, &at) == MPH_OK && at == below);
    CHECK(mph_sorted_starting_with(&table, query, size, &at, &count) == MPH_OK && at == below && count == matches);
    GIVES(longest < COUNT ? MPH_OK : MPH_NOT_FOUND, mph_sorted_longest_prefix(&table, query, size, &at));
    CHECK(longest == COUNT || at == longest);
}

static void strings(opener *open, const void *blob, size_t blob_size) {
    static const char *const queries[] = {"a", "erase all now", "exits", "read alt", "ready?!", "reset", "writer", "\377"};
    mph_part number = mph_part_uint(MPH_TYPE_U8, 1);
    OK(open(&table, blob, blob_size));
    for (uint32_t i = 0; i < COUNT; i++) {
        CHECK(mph_find_bytes(&table, KEYS[i], strlen(KEYS[i]), &at) == MPH_OK && at == i);
        OK(mph_key_text(&table, i, &text));
        OK(mph_text_equals(&text, KEYS[i], strlen(KEYS[i])));
    }
    for (size_t i = 0; i < sizeof queries / sizeof *queries; i++) {
        for (size_t size = 0; size <= strlen(subject = queries[i]); size++) search(queries[i], size);
    }
    GIVES(MPH_ERROR_INDEX, mph_key_text(&table, COUNT, &text));
    GIVES(MPH_ERROR_KEY_TYPE, mph_sorted_rank(&table, &number, 1, &at));
    GIVES(MPH_ERROR_NULL, mph_sorted_starting_with(&table, TEXT("re"), &at, NULL));
    GIVES(MPH_ERROR_NULL, mph_sorted_longest_prefix(&table, NULL, 1, &at));
}

static void strings_by_opener(void) {
    mph_part part = mph_part_bytes(MPH_TYPE_STR, TEXT("re"));
    const char *key;
    size_t size;
    strings(mph_open_sorted, BLOB(commands_sorted));
    CHECK(mph_key_string(&table, 2, &key, &size) == MPH_OK && size == 4 && memcmp(key, "exit", 4) == 0);
    strings(mph_open_sorted_compressed, BLOB(commands_sorted));
    strings(mph_open_all, BLOB(commands_sorted));
    strings(mph_open_sorted_compressed, BLOB(commands_front));
    strings(mph_open_all, BLOB(commands_front));
    CHECK(mph_longest_key(&table, &size) == MPH_OK && size == COMMANDS_FRONT_LONGEST_KEY);
    GIVES(MPH_ERROR_KEY_TYPE, mph_key_string(&table, 2, &key, &size));

    GIVES(MPH_ERROR_LAYOUT, mph_open_sorted(&table, BLOB(commands_front)));
    GIVES(MPH_ERROR_LAYOUT, mph_open_sorted_compressed(&table, BLOB(commands)));
    GIVES(MPH_ERROR_LAYOUT, mph_open_compressed(&table, BLOB(commands_front)));
    GIVES(MPH_ERROR_LAYOUT, mph_open_any(&table, BLOB(commands_sorted)));
    GIVES(MPH_ERROR_NOT_OPEN, mph_sorted_rank(&table, &part, 1, &at));
    OK(mph_open_all(&table, BLOB(commands_fast)));
    GIVES(MPH_ERROR_LAYOUT, mph_sorted_rank(&table, &part, 1, &at));
    GIVES(MPH_ERROR_LAYOUT, mph_sorted_starting_with(&table, TEXT("re"), &at, &count));
    GIVES(MPH_ERROR_LAYOUT, mph_sorted_longest_prefix(&table, TEXT("re"), &at));
}

static void ignoring_case(opener *open, const void *blob, size_t blob_size) {
    uint32_t found;
    OK(open(&table, blob, blob_size));
    OK(mph_find_bytes(&table, TEXT("WHILE"), &found));
    CHECK(mph_sorted_starting_with(&table, TEXT("wH"), &at, &count) == MPH_OK && at == found && count == 1);
    CHECK(mph_sorted_longest_prefix(&table, TEXT("whilE (1)"), &at) == MPH_OK && at == found);
    OK(mph_key_text(&table, found, &text));
    OK(mph_text_equals(&text, TEXT("While")));
    OK(mph_find_bytes(&table, TEXT("nul\0Byte"), &at));
}

static uint32_t rank_of(mph_part key) {
    OK(mph_sorted_rank(&table, &key, 1, &at));
    return at;
}

static void integers(opener *open) {
    mph_part too_large = mph_part_uint(MPH_TYPE_U16, 65536);
    uint64_t key;
    int64_t signed_key;
    uint8_t glyph;
    OK(open(&table, BLOB(ids_sorted)));
    for (uint32_t id = 0, below = 0; id < 5000; id++) {
        int is_member = id >= 1000 && id <= 4000 && id % 7 == 1000 % 7;
        CHECK(rank_of(mph_part_uint(MPH_TYPE_U16, id)) == below);
        GIVES(is_member ? MPH_OK : MPH_NOT_FOUND, mph_find_uint(&table, id, &at));
        if (is_member) CHECK(at == below++ && mph_key_uint(&table, at, &key) == MPH_OK && key == id);
    }
    GIVES(MPH_NOT_FOUND, mph_find_uint(&table, 65536 + 1000, &at));
    GIVES(MPH_ERROR_RANGE, mph_sorted_rank(&table, &too_large, 1, &at));
    GIVES(MPH_ERROR_KEY_TYPE, mph_sorted_starting_with(&table, TEXT("1"), &at, &count));

    OK(open(&table, BLOB(glyphs)));
    CHECK(sizeof glyphs_blob < 200);
    for (uint32_t i = 0; i < 200; i++) {
        int64_t expected = (int64_t)i + (i < 100 ? -50 : 900);
        CHECK(mph_find_int(&table, expected, &at) == MPH_OK && at == i);
        CHECK(mph_value_u8(&table, i, &glyph) == MPH_OK && glyph == i + 1);
        CHECK(mph_key_int(&table, i, &signed_key) == MPH_OK && signed_key == expected);
    }
    CHECK(rank_of(mph_part_int(MPH_TYPE_I16, -51)) == 0 && rank_of(mph_part_int(MPH_TYPE_I16, 50)) == 100);
    GIVES(MPH_ERROR_INDEX, mph_value_u8(&table, 200, &glyph));

    OK(open(&table, BLOB(balances)));
    CHECK(mph_find_int(&table, -129, &at) == MPH_OK && at == 1 && has_value(&table, at, "Seven"));
    CHECK(mph_key_int(&table, 0, &signed_key) == MPH_OK && signed_key == INT64_MIN);
    CHECK(mph_key_int(&table, 2, &signed_key) == MPH_OK && signed_key == INT64_C(1) << 32);
    CHECK(rank_of(mph_part_int(MPH_TYPE_I64, INT64_MAX)) == 3);
}

static void addresses(void) {
    static const uint8_t four[4] = {192, 0, 2, 9}, six[16] = {0x20, 0x01};
    mph_part key = mph_part_bytes(MPH_TYPE_IP, four, 4);
    OK(PEERS_OPEN(&table, BLOB(peers)));
    CHECK(mph_find_parts(&table, &key, 1, &at) == MPH_OK && at == 0 && has_value(&table, at, "Seven"));
    CHECK(rank_of(mph_part_bytes(MPH_TYPE_IP, six, 16)) == 2);
}

/* The two layouts have the same ranges and values. Only the indices differ. */
static void fast_ranges(void) {
    static mph_ranges fast, plain;
    static const uint32_t indices[] = {0, 1, 2, 3, 5};
    static const uint8_t four[4] = {10, 1, 2, 200}, six[16] = {0x20, 0x01, 0x0d, 0xb9};
    mph_cursor cursor = {{0}}, plain_cursor = {{0}};
    mph_range range, expected, found;
    char name[RANGES_LONGEST_VALUE + 1];
    GIVES(MPH_ERROR_LAYOUT, mph_ranges_open(&fast, BLOB(ranges_fast)));
    GIVES(MPH_ERROR_LAYOUT, mph_ranges_open_fast(&fast, BLOB(ranges)));
    OK(RANGES_OPEN(&plain, BLOB(ranges)));
    OK(RANGES_FAST_OPEN(&fast, BLOB(ranges_fast)));
    for (at = 0; mph_ranges_next(&plain, &plain_cursor, &expected) == MPH_OK; at++) {
        OK(mph_ranges_next(&fast, &cursor, &range));
        CHECK(range.first == expected.first && range.last == expected.last && range.index == indices[at]);
        CHECK(mph_ranges_find_int(&fast, (int64_t)range.last, &found) == MPH_OK && found.index == range.index);
        OK(mph_value_text(&plain.values, expected.index, &text));
        CHECK(mph_text_copy(&text, name, sizeof name) == MPH_OK && has_value(&fast.values, range.index, name));
    }
    CHECK(at == 5);
    GIVES(MPH_NOT_FOUND, mph_ranges_next(&fast, &cursor, &range));
    GIVES(MPH_NOT_FOUND, mph_ranges_find_uint(&fast, 10, &range));
    for (at = 4; at <= 8; at += 2) GIVES(MPH_ERROR_INDEX, mph_value_text(&fast.values, at, &text));

    OK(RANGES_IP_FAST_OPEN(&fast, BLOB(ranges_ip_fast)));
    CHECK(mph_ranges_find_bytes(&fast, four, 4, &range) == MPH_OK && has_value(&fast.values, range.index, "lab"));
    GIVES(MPH_NOT_FOUND, mph_ranges_find_bytes(&fast, six, 16, &range));
}

static void on_a_device(void) {
    static mph_storage storage;
    static mph_row row;
    mph_part key = mph_part_int(MPH_TYPE_I16, 1001);
    uint8_t glyph;
    flash(BLOB(glyphs), 16);
    GIVES(MPH_ERROR_LAYOUT, mph_storage_open(&storage, &device, chip.start, chip.size));
    OK(mph_storage_open_all(&storage, &device, chip.start, chip.size));
    CHECK(mph_storage_find(&storage, &device, &key, 1, &row) == MPH_OK && row.index == 101);
    CHECK(mph_value_u8(&row.values, 0, &glyph) == MPH_OK && glyph == 102);

    flash(BLOB(ranges_fast), 16);
    OK(mph_storage_open_all(&storage, &device, chip.start, chip.size));
    GIVES(MPH_NOT_FOUND, mph_storage_find(&storage, &device, &key, 1, &row));
    key = mph_part_int(MPH_TYPE_I16, 32001);
    CHECK(mph_storage_find(&storage, &device, &key, 1, &row) == MPH_OK && row.index == 5 && has_value(&row.values, 0, "top"));

    flash(BLOB(commands_sorted), 16);
    GIVES(MPH_ERROR_LAYOUT, mph_storage_open_all(&storage, &device, chip.start, chip.size));
}

int main(void) {
    LOOK_UP_COMMAND(commands, COMMANDS);
    LOOK_UP_COMMAND(commands_fast, COMMANDS_FAST);
    LOOK_UP_COMMAND(commands_packed, COMMANDS_PACKED);
    LOOK_UP_COMMAND(commands_sorted, COMMANDS_SORTED);
    LOOK_UP_COMMAND(commands_front, COMMANDS_FRONT);
    strings_by_opener();
    subject = "";
    ignoring_case(WORDS_SORTED_OPEN, BLOB(words_sorted));
    ignoring_case(WORDS_FRONT_OPEN, BLOB(words_front));
    integers(IDS_SORTED_OPEN);
    integers(mph_open_all);
    addresses();
    fast_ranges();
    on_a_device();
    puts("sorted: ok");
    return 0;
}
