/* Every function and every code, on the tables of tables.mk. It runs on the host, as C and as C++, and on a Cortex-M0. */

#include <string.h>

#include "check.h"
#include "floats.h"
#include "numbers.h"
#include "records.h"
#include "routes.h"
#include "routes_rs.h"
#include "rows.h"
#include "symbols.h"
#include "symbols_16.h"
#include "words.h"
#include "words_16.h"
#include "words_none.h"
#include "words_rs.h"

#define BLOB(name) name##_blob, sizeof name##_blob
#define TEXT(literal) literal, sizeof literal - 1

static mph_table table;
static mph_routes routes;
static mph_symbols symbols;
static uint32_t at;
static const char *text;
static size_t size;

static int same(const void *a, size_t a_size, const void *b, size_t b_size) {
    return a_size == b_size && memcmp(a, b, a_size) == 0;
}

static void opening(void) {
    static unsigned char copy[sizeof words_blob + 9];
    GIVES(MPH_ERROR_NOT_OPEN, mph_find_bytes(&table, TEXT("if"), &at));
    GIVES(MPH_ERROR_NOT_OPEN, mph_value_string(&table, 0, &text, &size));
    for (size_t shift = 0; shift < 8; shift++) {
        memcpy(copy + shift, BLOB(words));
        OK(mph_verify(copy + shift, sizeof copy - shift));
        OK(mph_open(&table, copy + shift, sizeof copy - shift));
        mph_table moved = table;
        memset(&table, 0xff, sizeof table);
        OK(mph_find_bytes(&moved, TEXT("while"), &at));
        GIVES(MPH_ERROR_NOT_OPEN, mph_count(&table, &at));
    }
    OK(mph_open(&table, BLOB(words)));
    GIVES(MPH_ERROR_TRUNCATED, mph_open(&table, words_blob, sizeof words_blob - 1));
    GIVES(MPH_ERROR_NOT_OPEN, mph_count(&table, &at));
    GIVES(MPH_ERROR_NOT_A_TABLE, mph_open(&table, TEXT("a text file")));
    GIVES(MPH_ERROR_NOT_A_TABLE, mph_open(&table, NULL, 0));
    GIVES(MPH_ERROR_ARGUMENT, mph_open(&table, words_blob, SIZE_MAX));
    GIVES(MPH_ERROR_LAYOUT, mph_open(&table, BLOB(words_rs)));
    GIVES(MPH_ERROR_LAYOUT, mph_routes_open(&routes, BLOB(routes_rs)));
    GIVES(MPH_ERROR_LAYOUT, mph_symbols_open(&symbols, BLOB(symbols_16)));
    GIVES(MPH_ERROR_WRONG_KIND, mph_open(&table, BLOB(routes)));
    GIVES(MPH_ERROR_WRONG_KIND, mph_routes_open(&routes, BLOB(symbols)));
    GIVES(MPH_ERROR_WRONG_KIND, mph_symbols_open(&symbols, BLOB(words)));

    memcpy(copy, BLOB(words));
    copy[22] ^= 0x80; /* The first section's tag. */
    GIVES(MPH_ERROR_DAMAGED, mph_open(&table, copy, sizeof copy));
    GIVES(MPH_ERROR_CHECKSUM, mph_verify(copy, sizeof copy));
    copy[4] = 200; /* The version. */
    GIVES(MPH_ERROR_UNSUPPORTED, mph_open(&table, copy, sizeof copy));
    CHECK(strcmp(mph_status_name(MPH_ERROR_RANGE), "MPH_ERROR_RANGE") == 0);
}

static void null_pointers(void) {
    mph_part part = mph_part_bytes(MPH_TYPE_STR, NULL, 1);
    mph_route route;
    mph_symbol symbol;
    GIVES(MPH_ERROR_NULL, mph_open(NULL, BLOB(words)));
    GIVES(MPH_ERROR_NULL, mph_open(&table, NULL, 100));
    GIVES(MPH_ERROR_NULL, mph_verify(NULL, 100));
    OK(mph_open(&table, BLOB(words)));
    OK(mph_routes_open(&routes, BLOB(routes)));
    OK(mph_symbols_open(&symbols, BLOB(symbols)));
    GIVES(MPH_ERROR_NULL, mph_find_bytes(NULL, TEXT("if"), &at));
    GIVES(MPH_ERROR_NULL, mph_find_bytes(&table, NULL, 2, &at));
    GIVES(MPH_ERROR_NULL, mph_find_bytes(&table, TEXT("if"), NULL));
    GIVES(MPH_ERROR_NULL, mph_find_parts(&table, NULL, 1, &at));
    GIVES(MPH_ERROR_NULL, mph_find_parts(&table, &part, 1, &at));
    GIVES(MPH_ERROR_NULL, mph_value_u32(NULL, 0, &at));
    GIVES(MPH_ERROR_NULL, mph_value_u32(&table, 0, NULL));
    GIVES(MPH_ERROR_NULL, mph_value_record(&table, 0, 0, NULL, 0));
    GIVES(MPH_ERROR_NULL, mph_value_fields(&table, 0, 0, NULL, 1));
    GIVES(MPH_ERROR_NULL, mph_key_string(&table, 0, NULL, &size));
    GIVES(MPH_ERROR_NULL, mph_key_string(&table, 0, &text, NULL));
    GIVES(MPH_ERROR_NULL, mph_routes_match(&routes, NULL, 4, &route));
    GIVES(MPH_ERROR_NULL, mph_routes_next(&routes, NULL));
    GIVES(MPH_ERROR_NULL, mph_symbols_find(&symbols, NULL, 1, 0, &symbol));
    GIVES(MPH_ERROR_NULL, mph_symbols_resolve(NULL, 0, 0, &symbol));
}

static void strings(const void *blob, size_t blob_size) {
    OK(mph_open_any(&table, blob, blob_size));
    CHECK(mph_count(&table, &at) == MPH_OK && at == 7);
    CHECK(mph_find_bytes(&table, TEXT("wHILE"), &at) == MPH_OK && at == 1);
    CHECK(mph_find_bytes(&table, TEXT("a;b"), &at) == MPH_OK && at == 2);
    CHECK(mph_find_bytes(&table, TEXT("nul\0byte"), &at) == MPH_OK && at == 3);
    CHECK(mph_find_bytes(&table, TEXT("\xff\xff"), &at) == MPH_OK && at == 4);
    CHECK(mph_member_bytes(&table, NULL, 0, &at) == MPH_OK && at == 5);
    GIVES(MPH_NOT_FOUND, mph_find_bytes(&table, TEXT("nul"), &at));
    GIVES(MPH_NOT_FOUND, mph_find_bytes(&table, TEXT("{x}"), &at));
    GIVES(MPH_NOT_FOUND, mph_member_bytes(&table, TEXT("else"), &at));
    GIVES(MPH_ERROR_KEY_TYPE, mph_find_uint(&table, 1, &at));
    CHECK(at == 5);
}

static void checks(void) {
    OK(mph_open(&table, BLOB(words)));
    CHECK(mph_key_string(&table, 1, &text, &size) == MPH_OK && same(text, size, TEXT("While")));
    GIVES(MPH_ERROR_INDEX, mph_key_string(&table, 7, &text, &size));
    OK(mph_open(&table, BLOB(words_16)));
    GIVES(MPH_ERROR_NO_KEYS, mph_key_string(&table, 1, &text, &size));

    OK(mph_open(&table, BLOB(words_none)));
    GIVES(MPH_ERROR_UNCHECKED, mph_find_bytes(&table, TEXT("if"), &at));
    for (uint32_t absent = 0; absent < 1000; absent++) {
        CHECK(mph_member_bytes(&table, &absent, sizeof absent, &at) == MPH_OK && at < 7);
    }
    uint16_t value;
    OK(mph_member_bytes(&table, TEXT("while"), &at));
    CHECK(mph_value_u16(&table, at, &value) == MPH_OK && value == 300);
}

static void integers(void) {
    uint8_t u8 = 9;
    int8_t i8;
    int16_t i16;
    int32_t i32;
    int64_t i64;
    uint64_t u64;
    OK(mph_open(&table, BLOB(numbers)));
    GIVES(MPH_ERROR_UNCHECKED, mph_find_int(&table, 7, &at));
    GIVES(MPH_ERROR_RANGE, mph_member_uint(&table, 65536 + 7, &at));
    GIVES(MPH_ERROR_KEY_TYPE, mph_member_bytes(&table, TEXT("7"), &at));
    OK(mph_member_uint(&table, 7, &at));
    CHECK(mph_value_i16(&table, at, &i16) == MPH_OK && i16 == -129);
    GIVES(MPH_ERROR_RANGE, mph_value_i8(&table, at, &i8));
    GIVES(MPH_ERROR_RANGE, mph_value_u64(&table, at, &u64));
    CHECK(mph_value_u8(&table, at, &u8) == MPH_ERROR_RANGE && u8 == 9);
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_string(&table, at, &text, &size));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_record(&table, at, NUMBERS_VALUE_TYPE, &i64, sizeof i64));
    GIVES(MPH_ERROR_INDEX, mph_value_i64(&table, 3, &i64));
    OK(mph_member_int(&table, INT16_MIN, &at));
    CHECK(mph_value_i64(&table, at, &i64) == MPH_OK && i64 == INT64_MIN);
    OK(mph_member_int(&table, INT16_MAX, &at));
    CHECK(mph_value_u64(&table, at, &u64) == MPH_OK && u64 == UINT64_C(1) << 32);
    GIVES(MPH_ERROR_RANGE, mph_value_i32(&table, at, &i32));

    /* Each of these is a member once it is cut to 16 bits. */
    OK(mph_open(&table, BLOB(records)));
    GIVES(MPH_NOT_FOUND, mph_find_uint(&table, 32768, &at));
    GIVES(MPH_NOT_FOUND, mph_find_int(&table, -32769, &at));
    GIVES(MPH_NOT_FOUND, mph_find_uint(&table, UINT64_MAX - 32767, &at));
    OK(mph_find_int(&table, -32768, &at));
    CHECK(mph_key_int(&table, at, &i64) == MPH_OK && i64 == -32768);
    GIVES(MPH_ERROR_RANGE, mph_key_uint(&table, at, &u64));
    GIVES(MPH_ERROR_KEY_TYPE, mph_key_string(&table, at, &text, &size));
}

static void tuples(void) {
    mph_part key[] = {mph_part_int(MPH_TYPE_I16, 7), mph_part_bytes(MPH_TYPE_STR, TEXT("sEVEN"))};
    float ratio;
    double wide;
    OK(mph_open(&table, BLOB(floats)));
    OK(mph_find_parts(&table, key, 2, &at));
    CHECK(mph_value_f32(&table, at, &ratio) == MPH_OK && ratio * 4 == 1);
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_f64(&table, at, &wide));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_u32(&table, 0, &at));
    GIVES(MPH_ERROR_KEY_TYPE, mph_find_parts(&table, key, 1, &at));
    GIVES(MPH_ERROR_ARGUMENT, mph_find_parts(&table, key, 0, &at));
    key[0] = mph_part_uint(MPH_TYPE_I16, 65536 + 7);
    GIVES(MPH_NOT_FOUND, mph_member_parts(&table, key, 2, &at));
    key[0] = mph_part_uint(MPH_TYPE_U16, 7);
    GIVES(MPH_ERROR_KEY_TYPE, mph_find_parts(&table, key, 2, &at));
    mph_part malformed[] = {mph_part_uint(99, 7), mph_part_uint(MPH_TYPE_STR, 7), mph_part_bytes(MPH_TYPE_I16, TEXT("7")),
                            mph_part_bytes(MPH_TYPE_IPV6, TEXT("short"))};
    for (size_t i = 0; i < 4; i++) GIVES(MPH_ERROR_ARGUMENT, mph_find_parts(&table, &malformed[i], 1, &at));
}

static void records_and_rows(void) {
    struct records_row row;
    OK(mph_open(&table, BLOB(records)));
    OK(mph_find_int(&table, 7, &at));
    OK(mph_value_record(&table, at, RECORDS_VALUE_TYPE, &row, sizeof row));
    CHECK(row.balance == -129 && same(row.mac, 6, TEXT("\2\0\0\0\0\2")));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_record(&table, at, ROWS_VALUE_TYPE, &row, sizeof row));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_record(&table, at, RECORDS_VALUE_TYPE, &row, sizeof row - 1));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_string(&table, at, &text, &size));

    mph_part mac = mph_part_bytes(MPH_TYPE_ARRAY, TEXT("\2\0\0\0\0\1"));
    mph_part fields[ROWS_COLUMNS] = ROWS_FIELDS;
    OK(mph_open(&table, BLOB(rows)));
    OK(mph_find_parts(&table, &mac, 1, &at));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_fields(&table, at, ROWS_VALUE_TYPE, fields, ROWS_COLUMNS - 1));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_fields(&table, at, RECORDS_VALUE_TYPE, fields, ROWS_COLUMNS));
    CHECK(fields[ROWS_FIELD_NAME].data == NULL);
    OK(mph_value_fields(&table, at, ROWS_VALUE_TYPE, fields, ROWS_COLUMNS));
    CHECK(same(fields[0].data, fields[0].size, TEXT("low")) && same(fields[3].data, fields[3].size, mac.data, 6));
    CHECK((int64_t)fields[1].number == INT16_MIN && (int64_t)fields[2].number == INT64_MIN);
    CHECK(fields[4].number == 0xe9 && fields[5].number == 0xc0000201 && fields[6].size == 16 && fields[7].number == 1);
}

static int leads(const mph_route *route, int length, const char *name) {
    OK(mph_value_string(&routes.values, route->index, &text, &size));
    return route->length == length && same(text, size, name, strlen(name));
}

static void routing(const void *blob, size_t blob_size) {
    uint8_t four[4] = {10, 1, 2, 3}, six[16] = {0x20, 0x01, 0x0d, 0xb8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1};
    mph_route route;
    OK(mph_routes_open_any(&routes, blob, blob_size));
    CHECK(mph_routes_match(&routes, four, 4, &route) == MPH_OK && leads(&route, 32, "printer"));
    CHECK(mph_routes_next(&routes, &route) == MPH_OK && leads(&route, 24, "lab"));
    CHECK(same(route.address, route.address_size, TEXT("\12\1\2\0")));
    CHECK(mph_routes_next(&routes, &route) == MPH_OK && leads(&route, 8, "site"));
    CHECK(mph_routes_next(&routes, &route) == MPH_OK && leads(&route, 0, "wan"));
    GIVES(MPH_NOT_FOUND, mph_routes_next(&routes, &route));
    CHECK(mph_routes_match(&routes, six, 16, &route) == MPH_OK && leads(&route, 128, "gateway"));
    CHECK(same(route.address, route.address_size, six, 16));
    CHECK(mph_routes_next(&routes, &route) == MPH_OK && leads(&route, 32, "six"));
    six[3]++;
    GIVES(MPH_NOT_FOUND, mph_routes_match(&routes, six, 16, &route));
    GIVES(MPH_ERROR_ARGUMENT, mph_routes_match(&routes, six, 6, &route));
    GIVES(MPH_ERROR_VALUE_TYPE, mph_value_u32(&routes.values, route.index, &at));
    GIVES(MPH_ERROR_INDEX, mph_value_string(&routes.values, 1000, &text, &size));
    GIVES(MPH_ERROR_NOT_OPEN, mph_find_bytes(&routes.values, four, 4, &at));
    route.address_size = 200;
    GIVES(MPH_ERROR_ARGUMENT, mph_routes_next(&routes, &route));
}

static void resolving(void) {
    const uint64_t base = UINT64_C(0xffffffff81000000);
    mph_symbol symbol;
    OK(mph_symbols_open(&symbols, BLOB(symbols)));
    OK(mph_symbols_find(&symbols, TEXT("probe"), 0, &symbol));
    CHECK(symbol.address == base + 0x200 && symbol.binding == MPH_BINDING_GLOBAL && symbol.kind == MPH_KIND_CODE);
    OK(mph_symbols_find(&symbols, TEXT("probe"), 1, &symbol));
    CHECK(symbol.address == base + 0x100 && symbol.binding == MPH_BINDING_LOCAL && symbol.flags == 0);
    GIVES(MPH_NOT_FOUND, mph_symbols_find(&symbols, TEXT("probe"), UINT32_MAX, &symbol));
    GIVES(MPH_NOT_FOUND, mph_symbols_find(&symbols, TEXT("prob"), 0, &symbol));
    OK(mph_symbols_resolve(&symbols, base + 0x31c, 0, &symbol));
    CHECK(same(symbol.name, symbol.name_size, TEXT("hook")) && symbol.offset == 0x1c && symbol.module_size == 0);
    OK(mph_symbols_resolve(&symbols, UINT64_C(0xffffffffc0000010), 0, &symbol));
    CHECK(same(symbol.name, symbol.name_size, TEXT("rx")) && same(symbol.module, symbol.module_size, TEXT("e1000")));
    GIVES(MPH_NOT_FOUND, mph_symbols_resolve(&symbols, base - 1, 0, &symbol));

    OK(mph_symbols_open_any(&symbols, BLOB(symbols_16)));
    OK(mph_symbols_find(&symbols, TEXT("jiffies"), 0, &symbol));
    CHECK(symbol.address == base + 0x400 && symbol.kind == MPH_KIND_DATA && symbol.name_size == 0);
    GIVES(MPH_ERROR_NO_KEYS, mph_symbols_resolve(&symbols, base, 0, &symbol));
}

int main(void) {
    opening();
    null_pointers();
    strings(BLOB(words));
    strings(BLOB(words_rs));
    strings(BLOB(words_16));
    checks();
    integers();
    tuples();
    records_and_rows();
    routing(BLOB(routes));
    routing(BLOB(routes_rs));
    resolving();
    puts("api: ok");
    return 0;
}
