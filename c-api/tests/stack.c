/* Prints the stack that calls take on a Cortex-M0: it fills the free stack with a pattern, and sees how much is lost. */

#include "check.h"
#include "commands_front.h"
#include "device.h"
#include "glyphs.h"
#include "ranges.h"
#include "ranges_fast.h"
#include "routes.h"
#include "symbols.h"
#include "symbols_packed.h"
#include "words.h"

enum { WORDS = 1024, PATTERN = 0x5ac3a53c };

#define MEASURE(limit, name, ...)                                              \
    do {                                                                       \
        volatile uint32_t *top, *word;                                         \
        __asm__ volatile("mov %0, sp" : "=r"(top));                            \
        for (word = top - WORDS; word < top; word++) *word = PATTERN;          \
        mph_status status = name(__VA_ARGS__);                                 \
        for (word = top - WORDS; word < top && *word == PATTERN; word++) {}    \
        int bytes = 4 * (top - word);                                          \
        printf("%s: %d bytes of stack\n", #name, bytes);                       \
        OK(status);                                                            \
        CHECK(bytes > 0 && bytes <= limit);                                    \
    } while (0)

int main(void) {
    static mph_table table;
    static mph_routes routes;
    static mph_symbols symbols;
    static const uint8_t address[16] = {0x20, 0x01, 0x0d, 0xb8};
    static mph_ranges ranges;
    static mph_compressed_symbols packed;
    mph_range range;
    mph_text name;
    mph_route route;
    mph_symbol symbol;
    uint32_t index, value;
    MEASURE(550, mph_open, &table, words_blob, sizeof words_blob);
    MEASURE(200, mph_find_bytes, &table, "while", 5, &index);
    MEASURE(150, mph_value_u32, &table, index, &value);
    MEASURE(300, mph_open_sorted, &table, glyphs_blob, sizeof glyphs_blob);
    MEASURE(420, mph_find_int, &table, 1001, &index);
    MEASURE(300, mph_open_sorted_compressed, &table, commands_front_blob, sizeof commands_front_blob);
    MEASURE(300, mph_find_bytes, &table, "write", 5, &index);
    MEASURE(1160, mph_sorted_longest_prefix, &table, "ready", 5, &index);
    MEASURE(1550, mph_routes_open, &routes, routes_blob, sizeof routes_blob);
    MEASURE(650, mph_routes_match, &routes, address, 16, &route);
    MEASURE(950, mph_symbols_open, &symbols, symbols_blob, sizeof symbols_blob);
    MEASURE(480, mph_symbols_find, &symbols, "probe", 5, 1, &symbol);
    MEASURE(550, mph_symbols_resolve, &symbols, 0xffffffffc0000010, 0, &symbol);
    MEASURE(850, mph_ranges_open, &ranges, ranges_blob, sizeof ranges_blob);
    MEASURE(870, mph_ranges_find_uint, &ranges, 7, &range);
    MEASURE(350, mph_ranges_open_fast, &ranges, ranges_fast_blob, sizeof ranges_fast_blob);
    MEASURE(700, mph_ranges_find_int, &ranges, 7, &range);
    MEASURE(420, mph_compressed_symbols_open, &packed, symbols_packed_blob, sizeof symbols_packed_blob);
    MEASURE(580, mph_compressed_symbols_resolve, &packed, 0xffffffffc0000010, 0, &symbol, &name);

    static mph_storage storage;
    static mph_row row;
    mph_part key = mph_part_bytes(MPH_TYPE_BYTES, "while", 5);
    flash(words_blob, sizeof words_blob, 1);
    MEASURE(640, mph_storage_open, &storage, &device, chip.start, chip.size);
    MEASURE(1100, mph_storage_find, &storage, &device, &key, 1, &row);
    return 0;
}
