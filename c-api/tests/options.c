/* The functions for tables built with --layout fast, --wide-hash, --compress and --ranges. It runs where api.c does. */

#include <string.h>

#include "check.h"
#include "floats_fast.h"
#include "ids_fast.h"
#include "names_packed.h"
#include "ranges.h"
#include "ranges_ip.h"
#include "routes_packed.h"
#include "rows_packed.h"
#include "symbols.h"
#include "symbols_packed.h"
#include "words.h"
#include "words_all.h"
#include "words_fast.h"
#include "words_packed.h"
#include "words_rs.h"
#include "words_wide.h"

#define BLOB(name) name##_blob, sizeof name##_blob
#define TEXT(literal) literal, sizeof literal - 1

typedef mph_status opener(mph_table *, const void *, size_t);

static mph_table table;
static mph_text text;
static uint32_t at;
static size_t size;

/* Each of the five functions must open the blob if its letter is in `accepted`, and otherwise refuse it. */
static void opens_with(const char *accepted, const void *blob, size_t blob_size) {
    opener *const openers[] = {mph_open, mph_open_any, mph_open_fast, mph_open_compressed, mph_open_all};
    for (size_t i = 0; i < 5; i++) {
        mph_part part = mph_part_bytes(MPH_TYPE_BYTES, TEXT("WHILE"));
        int accepts = strchr(subject = accepted, "oyfca"[i]) != NULL;
        GIVES(accepts ? MPH_OK : MPH_ERROR_LAYOUT, openers[i](&table, blob, blob_size));
        if (!accepts) continue;
        CHECK(mph_find_bytes(&table, TEXT("nul\0Byte"), &at) == MPH_OK && at == 3);
        CHECK(mph_find_bytes(&table, NULL, 0, &at) == MPH_OK && at == 5);
        CHECK(mph_find_parts(&table, &part, 1, &at) == MPH_OK && at == 1);
        GIVES(MPH_NOT_FOUND, mph_find_bytes(&table, TEXT("{x}"), &at));
        GIVES(MPH_ERROR_KEY_TYPE, mph_find_uint(&table, 1, &at));
        OK(mph_key_text(&table, 1, &text));
        OK(mph_text_equals(&text, TEXT("While")));
    }
    subject = "";
}

static void fast_keys(void) {
    mph_part key[] = {mph_part_int(MPH_TYPE_I16, 7), mph_part_bytes(MPH_TYPE_STR, TEXT("sEVEN"))};
    uint64_t stored;
    OK(FLOATS_FAST_OPEN(&table, BLOB(floats_fast)));
    OK(mph_find_parts(&table, key, 2, &at));
    key[0].number++;
    GIVES(MPH_NOT_FOUND, mph_find_parts(&table, key, 2, &at));

    OK(IDS_FAST_OPEN(&table, BLOB(ids_fast)));
    for (uint32_t id = 0; id < 70000; id++) {
        int is_member = id >= 1000 && id <= 4000 && id % 7 == 1000 % 7;
        GIVES(is_member ? MPH_OK : MPH_NOT_FOUND, mph_find_uint(&table, id, &at));
        if (is_member) CHECK(mph_key_uint(&table, at, &stored) == MPH_OK && stored == id);
    }
    GIVES(MPH_ERROR_KEY_TYPE, mph_key_text(&table, 0, &text));
    GIVES(MPH_ERROR_KEY_TYPE, mph_longest_key(&table, &size));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_longest_value(&table, &size));
}

static void texts(void) {
    static const char name[] = "Gigabit Ethernet port 123";
    char buffer[NAMES_PACKED_LONGEST_VALUE + 1] = "unchanged";
    const char *piece;
    size_t joined = 0, pieces = 0;
    GIVES(MPH_ERROR_NOT_OPEN, mph_text_size(&text, &size));
    OK(NAMES_PACKED_OPEN(&table, BLOB(names_packed)));
    CHECK(mph_longest_key(&table, &size) == MPH_OK && size == NAMES_PACKED_LONGEST_KEY && size == 13);
    CHECK(mph_longest_value(&table, &size) == MPH_OK && size + 1 == sizeof buffer && size + 1 == sizeof name);
    GIVES(MPH_NOT_FOUND, mph_find_bytes(&table, TEXT("interface 12"), &at));
    OK(mph_find_bytes(&table, TEXT("interface 123"), &at));
    GIVES(MPH_ERROR_KEY_TYPE, mph_key_string(&table, at, &piece, &size));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_string(&table, at, &piece, &size));
    GIVES(MPH_ERROR_INDEX, mph_value_text(&table, 41, &text));
    GIVES(MPH_ERROR_NULL, mph_value_text(&table, at, NULL));
    OK(mph_value_text(&table, at, &text));
    memset(&table, 0xff, sizeof table);

    OK(mph_text_equals(&text, TEXT(name)));
    GIVES(MPH_NOT_FOUND, mph_text_equals(&text, name, sizeof name));
    GIVES(MPH_NOT_FOUND, mph_text_equals(&text, name, sizeof name - 2));
    GIVES(MPH_NOT_FOUND, mph_text_equals(&text, TEXT("Gigabit Ethernet port 124")));
    GIVES(MPH_ERROR_NULL, mph_text_copy(&text, NULL, 1));
    GIVES(MPH_ERROR_RANGE, mph_text_copy(&text, NULL, 0));
    CHECK(mph_text_copy(&text, buffer, sizeof buffer - 1) == MPH_ERROR_RANGE && strcmp(buffer, "unchanged") == 0);
    CHECK(mph_text_copy(&text, buffer, sizeof buffer) == MPH_OK && strcmp(buffer, name) == 0);
    for (; mph_text_next(&text, &piece, &size) == MPH_OK; pieces++) {
        CHECK(joined + size < sizeof name && memcmp(piece, name + joined, size) == 0);
        joined += size;
        CHECK(mph_text_size(&text, &size) == MPH_OK && joined + size == sizeof name - 1);
    }
    CHECK(joined == sizeof name - 1 && pieces > 1);
    GIVES(MPH_NOT_FOUND, mph_text_next(&text, &piece, &size));
}

static void packed_rows(void) {
    mph_part mac = mph_part_bytes(MPH_TYPE_ARRAY, TEXT("\2\0\0\0\0\1"));
    mph_field fields[ROWS_PACKED_COLUMNS] = ROWS_PACKED_FIELDS;
    char buffer[ROWS_PACKED_LONGEST_VALUE];
    const void *data;
    OK(ROWS_PACKED_OPEN(&table, BLOB(rows_packed)));
    OK(mph_find_parts(&table, &mac, 1, &at));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_bytes(&table, at, ROWS_PACKED_VALUE_TYPE, &data, &size));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_text(&table, at, &text));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_packed(&table, at, NAMES_PACKED_VALUE_TYPE, &text));
    OK(mph_value_packed(&table, at, ROWS_PACKED_VALUE_TYPE, &text));
    GIVES(MPH_ERROR_RANGE, mph_text_fields(&text, buffer, 10, fields, ROWS_PACKED_COLUMNS));
    OK(mph_text_fields(&text, buffer, sizeof buffer, fields, ROWS_PACKED_COLUMNS));
    CHECK(fields[0].size == 3 && memcmp(fields[0].data, "low", 3) == 0 && (int64_t)fields[2].number == INT64_MIN);
}

static int is_named(const mph_table *values, uint32_t index, const char *name) {
    OK(mph_value_text(values, index, &text));
    return mph_text_equals(&text, name, strlen(name)) == MPH_OK;
}

static void ranges_and_routes(void) {
    static mph_ranges ranges;
    static mph_routes routes;
    static const uint8_t four[4] = {10, 1, 2, 200}, six[16] = {0x20, 0x01, 0x0d, 0xb9};
    mph_cursor cursor = {{0}};
    mph_range range;
    mph_route route;
    GIVES(MPH_ERROR_NOT_OPEN, mph_ranges_find_int(&ranges, 0, &range));
    GIVES(MPH_ERROR_WRONG_KIND, mph_ranges_open(&ranges, BLOB(words)));
    GIVES(MPH_ERROR_WRONG_KIND, mph_open_all(&table, BLOB(ranges)));
    OK(RANGES_OPEN(&ranges, BLOB(ranges)));
    CHECK(mph_ranges_find_int(&ranges, -7, &range) == MPH_OK && is_named(&ranges.values, range.index, "below"));
    CHECK((int64_t)range.first == -100 && (int64_t)range.last == -1 && range.size == 0);
    CHECK(mph_ranges_find_uint(&ranges, 7, &range) == MPH_OK && range.first == 6 && range.last == 9);
    GIVES(MPH_NOT_FOUND, mph_ranges_find_uint(&ranges, 10, &range));
    GIVES(MPH_NOT_FOUND, mph_ranges_find_uint(&ranges, 65536 + 7, &range));
    GIVES(MPH_ERROR_KEY_TYPE, mph_ranges_find_bytes(&ranges, four, 4, &range));
    GIVES(MPH_ERROR_NULL, mph_ranges_next(&ranges, NULL, &range));
    for (at = 0; mph_ranges_next(&ranges, &cursor, &range) == MPH_OK; at++) CHECK(range.index == at);
    CHECK(at == 5 && range.last == 32767);
    GIVES(MPH_ERROR_INDEX, mph_value_text(&ranges.values, at, &text));
    GIVES(MPH_ERROR_NOT_OPEN, mph_count(&ranges.values, &at));

    OK(RANGES_IP_OPEN(&ranges, BLOB(ranges_ip)));
    CHECK(mph_ranges_find_bytes(&ranges, four, 4, &range) == MPH_OK && is_named(&ranges.values, range.index, "lab"));
    CHECK(range.size == 4 && memcmp(range.first_bytes, "\12\1\2\4", 4) == 0 && range.last_bytes[3] == 255);
    GIVES(MPH_NOT_FOUND, mph_ranges_find_bytes(&ranges, six, 16, &range));
    GIVES(MPH_ERROR_ARGUMENT, mph_ranges_find_bytes(&ranges, six, 6, &range));
    GIVES(MPH_ERROR_KEY_TYPE, mph_ranges_find_uint(&ranges, 1, &range));

    GIVES(MPH_ERROR_LAYOUT, mph_routes_open_any(&routes, BLOB(routes_packed)));
    OK(ROUTES_PACKED_OPEN(&routes, BLOB(routes_packed)));
    CHECK(mph_routes_match(&routes, four, 4, &route) == MPH_OK && is_named(&routes.values, route.index, "lab"));
}

static void packed_symbols(void) {
    static mph_compressed_symbols symbols;
    static mph_symbols plain;
    mph_symbol symbol;
    GIVES(MPH_ERROR_KEY_TYPE, mph_symbols_open(&plain, BLOB(symbols_packed)));
    GIVES(MPH_ERROR_KEY_TYPE, mph_compressed_symbols_open_any(&symbols, BLOB(symbols)));
    OK(SYMBOLS_PACKED_OPEN(&symbols, BLOB(symbols_packed)));
    CHECK(mph_compressed_symbols_longest(&symbols, &size) == MPH_OK && size == SYMBOLS_PACKED_LONGEST_KEY && size == 7);
    OK(mph_compressed_symbols_find(&symbols, TEXT("probe"), 1, &symbol));
    CHECK(symbol.address == UINT64_C(0xffffffff81000100) && symbol.binding == MPH_BINDING_LOCAL);
    GIVES(MPH_NOT_FOUND, mph_compressed_symbols_find(&symbols, TEXT("prob"), 0, &symbol));
    OK(mph_compressed_symbols_resolve(&symbols, UINT64_C(0xffffffffc0000010), 0, &symbol, &text));
    CHECK(mph_text_equals(&text, TEXT("rx")) == MPH_OK && symbol.offset == 0x10 && symbol.module_size == 5);
    GIVES(MPH_NOT_FOUND, mph_compressed_symbols_resolve(&symbols, 1, 0, &symbol, &text));
    GIVES(MPH_ERROR_NULL, mph_compressed_symbols_resolve(&symbols, 1, 0, &symbol, NULL));
}

int main(void) {
    texts();
    opens_with("oyca", BLOB(words));
    opens_with("ya", BLOB(words_rs));
    opens_with("fa", BLOB(words_fast));
    opens_with("a", BLOB(words_wide));
    opens_with("ca", BLOB(words_packed));
    opens_with("a", BLOB(words_all));
    fast_keys();
    packed_rows();
    ranges_and_routes();
    packed_symbols();
    puts("options: ok");
    return 0;
}
