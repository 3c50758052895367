/* The functions for tables on storage. It runs where api.c does. */

#include "check.h"
#include "device.h"
#include "ranges.h"
#include "routes.h"
#include "rows_blocks.h"
#include "words.h"
#include "words_blocks.h"
#include "words_none.h"
#include "words_packed.h"
#include "words_rs.h"

#define FLASH(name, read_size) flash(name##_blob, sizeof name##_blob, read_size)
#define OPEN(opener) opener(&storage, &device, chip.start, chip.size)

static mph_storage storage;
static mph_row row;

static mph_status find_word(const char *word) {
    mph_part key = mph_part_bytes(MPH_TYPE_BYTES, word, strlen(word));
    return mph_storage_find(&storage, &device, &key, 1, &row);
}

/* The answers must be those of the same rows in memory. */
static void finds_words(void) {
    static mph_table table;
    uint32_t index;
    uint16_t value, expected;
    OK(mph_open(&table, words_blob, sizeof words_blob));
    CHECK(mph_find_bytes(&table, "while", 5, &index) == MPH_OK && mph_value_u16(&table, index, &expected) == MPH_OK);
    OK(find_word("WHILE"));
    CHECK(row.index == index && mph_value_u16(&row.values, 0, &value) == MPH_OK && value == expected);
    GIVES(MPH_ERROR_INDEX, mph_value_u16(&row.values, 1, &value));
    GIVES(MPH_NOT_FOUND, find_word("whilst"));
}

static void keeps_the_index_in_memory(void) {
    static unsigned char index[200];
    size_t size;
    FLASH(words_blocks, 512);
    OK(OPEN(mph_storage_open));
    CHECK(mph_storage_index_size(&storage, &size) == MPH_OK && size == WORDS_BLOCKS_INDEX_SIZE);
    GIVES(MPH_ERROR_RANGE, mph_storage_load_index(&storage, &device, index, size - 1));
    OK(mph_storage_load_index(&storage, &device, index, sizeof index));
    CHECK(memcmp(index, words_blocks_blob, size) == 0);
    finds_words();

    OK(OPEN(mph_storage_open));
    index[size - 1] ^= 1;
    GIVES(MPH_ERROR_WRONG_INDEX, mph_storage_use_index(&storage, &device, index, size));
    OK(mph_storage_use_index(&storage, &device, words_blocks_blob, size));
    finds_words();
}

static void reports_each_failed_read(void) {
    mph_status status = MPH_ERROR_DEVICE;
    for (unsigned failing = 1; status != MPH_OK; failing++) {
        FLASH(words, 4);
        chip.fail_at = failing;
        status = OPEN(mph_storage_open);
        if (status == MPH_OK) status = mph_storage_verify(&storage, &device);
        if (status == MPH_OK) status = find_word("while");
        GIVES(chip.reads < failing ? MPH_OK : MPH_ERROR_DEVICE, status);
        CHECK(device.error == (status == MPH_OK ? 0 : BROKEN));
    }
}

static void reads_fields_and_ranges(void) {
    static mph_ranges ranges;
    mph_field fields[ROWS_BLOCKS_COLUMNS] = ROWS_BLOCKS_FIELDS;
    mph_cursor cursor = {{0}};
    mph_range range;
    mph_part key = mph_part_int(MPH_TYPE_I16, -32768);
    FLASH(rows_blocks, 1);
    OK(OPEN(mph_storage_open));
    OK(mph_storage_find(&storage, &device, &key, 1, &row));
    OK(mph_value_fields(&row.values, 0, ROWS_BLOCKS_VALUE_TYPE, fields, ROWS_BLOCKS_COLUMNS));
    CHECK((int64_t)fields[ROWS_BLOCKS_FIELD_ID].number == -32768 && fields[ROWS_BLOCKS_FIELD_NAME].size == 3);

    FLASH(ranges, 4);
    GIVES(MPH_ERROR_WRONG_KIND, OPEN(mph_storage_open));
    OK(OPEN(mph_storage_open_all));
    OK(mph_ranges_open(&ranges, ranges_blob, sizeof ranges_blob));
    while (mph_ranges_next(&ranges, &cursor, &range) == MPH_OK) {
        const char *text, *expected;
        size_t size, expected_size;
        key = mph_part_int(MPH_TYPE_I16, (int64_t)range.last);
        CHECK(mph_storage_find(&storage, &device, &key, 1, &row) == MPH_OK && row.index == range.index);
        OK(mph_value_string(&row.values, 0, &text, &size));
        OK(mph_value_string(&ranges.values, range.index, &expected, &expected_size));
        CHECK(size == expected_size && memcmp(text, expected, size) == 0);
    }
    key = mph_part_int(MPH_TYPE_I16, 1 << 20);
    GIVES(MPH_NOT_FOUND, mph_storage_find(&storage, &device, &key, 1, &row));
    GIVES(MPH_ERROR_KEY_TYPE, find_word("7"));
}

static void refuses_what_it_cannot_read(void) {
    static mph_table table;
    mph_part key = mph_part_bytes(MPH_TYPE_BYTES, "while", 5);
    GIVES(MPH_ERROR_LAYOUT, mph_open_all(&table, words_blocks_blob, sizeof words_blocks_blob));
    FLASH(words_packed, 1);
    GIVES(MPH_ERROR_LAYOUT, OPEN(mph_storage_open_all));
    GIVES(MPH_ERROR_NOT_OPEN, find_word("while"));
    /* The header says that the keys are packed, but does not have the feature bit for that. */
    static unsigned char forged[sizeof words_blob];
    memcpy(forged, words_blob, sizeof forged);
    forged[20] |= 0x40;
    flash(forged, sizeof forged, 1);
    GIVES(MPH_ERROR_DAMAGED, OPEN(mph_storage_open));
    FLASH(routes, 1);
    GIVES(MPH_ERROR_WRONG_KIND, OPEN(mph_storage_open_all));
    FLASH(words_rs, 1);
    GIVES(MPH_ERROR_LAYOUT, OPEN(mph_storage_open));
    GIVES(MPH_ERROR_TRUNCATED, mph_storage_open_all(&storage, &device, chip.start, chip.size - 1));
    FLASH(words_none, 1);
    OK(OPEN(mph_storage_open));
    GIVES(MPH_ERROR_UNCHECKED, find_word("while"));
    OK(mph_storage_member(&storage, &device, &key, 1, &row));

    GIVES(MPH_ERROR_NULL, mph_storage_verify(&storage, NULL));
    device.buffer_size = 512;
    GIVES(MPH_ERROR_RANGE, mph_storage_verify(&storage, &device));
    device.read_size = 0;
    GIVES(MPH_ERROR_ARGUMENT, mph_storage_verify(&storage, &device));
    device.read = NULL;
    GIVES(MPH_ERROR_NULL, mph_storage_verify(&storage, &device));
}

int main(void) {
    FLASH(words, 1);
    OK(OPEN(mph_storage_open));
    finds_words();
    FLASH(words_rs, 4);
    OK(OPEN(mph_storage_open_all));
    finds_words();
    keeps_the_index_in_memory();
    reports_each_failed_read();
    reads_fields_and_ranges();
    refuses_what_it_cannot_read();
    puts("storage: ok");
    return 0;
}
