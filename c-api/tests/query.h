/* Calls every function that reads a blob, on any bytes. No call may crash or return a pointer outside the blob or the buffer. */

#define _DEFAULT_SOURCE
#include <string.h>
#include <sys/mman.h>

#include "check.h"
#include "device.h"
#include "rows.h"

enum { ROOM = 1 << 16, ROWS = 8 };

static const unsigned char *blob;
static size_t blob_size;
static unsigned long answers;

/* The key that lookups use, besides the table's own. */
static const char *key_text = "while";
static size_t key_text_size = 5;

/* Any code will do, so long as it has a name. */
static int ok(mph_status status) {
    CHECK(status >= MPH_OK && status <= MPH_ERROR_RANGE);
    answers += status == MPH_OK;
    return status == MPH_OK;
}

static int lies_in(const void *whole, size_t whole_size, const void *data, size_t size) {
    uintptr_t offset = (uintptr_t)data - (uintptr_t)whole;
    return offset < whole_size && size <= whole_size - offset;
}

static void inside(const void *data, size_t size) {
    CHECK(size == 0 || lies_in(blob, blob_size, data, size) || lies_in(chip_buffer, sizeof chip_buffer, data, size));
}

static void read_text(mph_text *text) {
    mph_field fields[ROWS_COLUMNS] = ROWS_FIELDS;
    char buffer[64];
    const char *piece;
    size_t size, left;
    OK(mph_text_size(text, &left));
    if (ok(mph_text_copy(text, buffer, sizeof buffer))) OK(mph_text_equals(text, buffer, left));
    ok(mph_text_fields(text, buffer, sizeof buffer, fields, ROWS_COLUMNS));
    for (; ok(mph_text_next(text, &piece, &size)); left -= size) {
        inside(piece, size);
        CHECK(size <= left);
    }
}

static void read_value(const mph_table *table, uint32_t index) {
    mph_field fields[ROWS_COLUMNS] = ROWS_FIELDS;
    unsigned char record[14];
    const void *data;
    const char *text;
    size_t size;
    uint32_t tag;
    int64_t number;
    float real;
    mph_text packed;
    OK(mph_value_tag(table, &tag));
    ok(mph_value_i64(table, index, &number));
    ok(mph_value_f32(table, index, &real));
    ok(mph_value_record(table, index, tag, record, sizeof record));
    if (ok(mph_value_string(table, index, &text, &size))) inside(text, size);
    if (ok(mph_value_bytes(table, index, tag, &data, &size))) inside(data, size);
    if (ok(mph_value_packed(table, index, tag, &packed))) {
        size_t longest;
        OK(mph_text_size(&packed, &size));
        if (ok(mph_longest_value(table, &longest))) CHECK(size <= longest);
        read_text(&packed);
    }
    if (ok(mph_value_fields(table, index, tag, fields, ROWS_COLUMNS))) {
        for (size_t i = 0; i < ROWS_COLUMNS; i++) inside(fields[i].data, fields[i].size);
    }
}

static void query_table(mph_status (*open)(mph_table *, const void *, size_t)) {
    mph_table table;
    mph_text text;
    uint32_t count, index, matches;
    if (!ok(open(&table, blob, blob_size))) return;
    OK(mph_count(&table, &count));
    for (uint32_t row = 0; row < ROWS; row++) {
        const char *key = key_text;
        size_t size = key_text_size;
        int64_t number = row;
        mph_part parts[] = {mph_part_int(MPH_TYPE_I16, row), mph_part_bytes(MPH_TYPE_STR, key, size)};
        if (ok(mph_key_string(&table, row, &key, &size))) inside(key, size);
        if (ok(mph_key_text(&table, row, &text))) read_text(&text);
        ok(mph_key_int(&table, row, &number));
        if (ok(mph_member_bytes(&table, key, size, &index))) CHECK(index < count);
        if (ok(mph_member_int(&table, number, &index))) CHECK(index < count);
        if (ok(mph_member_parts(&table, parts, 2, &index))) CHECK(index < count);
        if (ok(mph_sorted_rank(&table, &parts[row % 2], 1, &index))) CHECK(index <= count);
        if (ok(mph_sorted_starting_with(&table, key, size / 2, &index, &matches))) CHECK(index <= count && matches <= count - index);
        if (ok(mph_sorted_longest_prefix(&table, key, size, &index))) CHECK(index < count);
        read_value(&table, row);
    }
}

static const uint8_t addresses[2][16] = {{10, 1, 2, 3}, {0x20, 0x01, 0x0d, 0xb8, [15] = 1}};

static void query_ranges(mph_status (*open)(mph_ranges *, const void *, size_t)) {
    mph_ranges ranges;
    mph_cursor cursor = {{0}};
    mph_range range, found;
    if (!ok(open(&ranges, blob, blob_size))) return;
    for (int row = 0; row < ROWS && ok(mph_ranges_next(&ranges, &cursor, &range)); row++) {
        ok(mph_ranges_find_int(&ranges, (int64_t)range.last, &found));
        ok(mph_ranges_find_bytes(&ranges, range.last_bytes, range.size, &found));
        ok(mph_ranges_find_bytes(&ranges, addresses[row % 2], row % 2 ? 16 : 4, &found));
        read_value(&ranges.values, range.index);
    }
}

static void query_routes(void) {
    mph_routes routes;
    mph_route route;
    if (!ok(mph_routes_open_all(&routes, blob, blob_size))) return;
    for (int six = 0; six < 2; six++) {
        mph_status status = mph_routes_match(&routes, addresses[six], six ? 16 : 4, &route);
        for (; ok(status); status = mph_routes_next(&routes, &route)) read_value(&routes.values, route.index);
    }
}

static void query_symbols(void) {
    mph_symbols symbols;
    mph_symbol symbol;
    if (!ok(mph_symbols_open_any(&symbols, blob, blob_size))) return;
    for (uint32_t nth = 0; nth < ROWS; nth++) {
        if (ok(mph_symbols_find(&symbols, "probe", 5, nth, &symbol))) inside(symbol.name, symbol.name_size);
        if (ok(mph_symbols_resolve(&symbols, 0xffffffffc0000010, nth, &symbol))) inside(symbol.module, symbol.module_size);
    }
}

static void query_compressed_symbols(void) {
    mph_compressed_symbols symbols;
    mph_symbol symbol;
    mph_text name;
    if (!ok(mph_compressed_symbols_open_any(&symbols, blob, blob_size))) return;
    for (uint32_t nth = 0; nth < ROWS; nth++) {
        if (ok(mph_compressed_symbols_find(&symbols, "probe", 5, nth, &symbol))) inside(symbol.module, symbol.module_size);
        if (ok(mph_compressed_symbols_resolve(&symbols, 0xffffffffc0000010, nth, &symbol, &name))) read_text(&name);
    }
}

/* The device checks that no read strays outside the blob. */
static void query_storage(void) {
    mph_storage storage;
    mph_row row;
    const mph_part keys[] = {mph_part_bytes(MPH_TYPE_BYTES, key_text, key_text_size), mph_part_int(MPH_TYPE_I16, 7),
                             mph_part_bytes(MPH_TYPE_STR, key_text, key_text_size), mph_part_uint(MPH_TYPE_U32, 17),
                             mph_part_bytes(MPH_TYPE_IP, addresses[1], 16)};
    flash(blob, blob_size, 4);
    if (!ok(mph_storage_open_all(&storage, &device, chip.start, blob_size))) return;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (ok(mph_storage_member(&storage, &device, &keys[i], 1, &row))) read_value(&row.values, 0);
    }
}

/* AddressSanitizer does not see the library's own reads, so this copies bytes to just before an unreadable page. */
static unsigned char *guarded(const unsigned char *bytes, size_t size) {
    static unsigned char *pages;
    if (pages == NULL) {
        pages = mmap(NULL, 2 * ROOM, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        CHECK(pages != MAP_FAILED && mprotect(pages + ROOM, ROOM, PROT_NONE) == 0);
    }
    CHECK(size <= ROOM);
    return memcpy(pages + ROOM - size, bytes, size);
}

/* Returns whether the bytes pass verification. */
static int query(const unsigned char *bytes, size_t size) {
    blob = bytes;
    blob_size = size;
    query_table(mph_open_any);
    query_table(mph_open_all);
    query_table(mph_open_sorted);
    query_ranges(mph_ranges_open);
    query_ranges(mph_ranges_open_fast);
    query_routes();
    query_symbols();
    query_compressed_symbols();
    query_storage();
    return mph_verify(blob, blob_size) == MPH_OK;
}
