/* Reads the questions that generate.py writes. A question is a key and its expected answer. A program prints one line: `ok`,
 * or the table and the question that failed. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "platform.h"

/* There are buffers for the four columns of a key, and for those of the key that a table should give back. */
enum { MAX_COLUMNS = 8, MAX_BYTES = 300 };

static const char *table_name = "";
static const uint8_t *cursor, *cursor_end;
static uint32_t question;

static void print(const char *text) {
    while (*text) put(*text++);
}

static void print_hexadecimal(uint32_t number) {
    print(" 0x");
    for (int shift = 28; shift >= 0; shift -= 4) put("0123456789abcdef"[number >> shift & 15]);
}

__attribute__((noreturn)) static void finish(const char *result) {
    print(result);
    put('\n');
    stop();
}

__attribute__((noreturn)) static void fail(uint32_t line) {
    print("question");
    print_hexadecimal(question);
    print(" failed at line");
    print_hexadecimal(line);
    print(" in the check of ");
    finish(table_name);
}

#define EXPECT(condition) ((condition) ? (void)0 : fail(__LINE__))

static void start(const char *name, const uint8_t *questions, size_t size) {
    table_name = name;
    cursor = questions;
    cursor_end = questions + size;
    question = 0;
}

static bool next_question(void) {
    EXPECT(cursor <= cursor_end);
    question++;
    return cursor < cursor_end;
}

static uint64_t next_number(size_t size) {
    uint64_t number = 0;
    for (size_t i = size; i-- > 0;) number = number << 8 | FLASH_BYTE(cursor + i);
    cursor += size;
    return number;
}

/* Copies bytes to the buffer of a column. Under AddressSanitizer it has exactly their size. */
static inline const uint8_t *next_bytes(int column, size_t size) {
#if defined(__SANITIZE_ADDRESS__)
    static uint8_t *buffers[MAX_COLUMNS];
    free(buffers[column]);
    uint8_t *bytes = buffers[column] = (uint8_t *)malloc(size);
#else
    static uint8_t buffers[MAX_COLUMNS][MAX_BYTES + 4];
    uint8_t *bytes = buffers[column] + (question & 3);
#endif
    EXPECT(column < MAX_COLUMNS && size <= MAX_BYTES);
    for (size_t i = 0; i < size; i++) bytes[i] = (uint8_t)next_number(1);
    return bytes;
}

static inline bool same(const void *a, const void *b, size_t size) {
    while (size-- > 0) {
        if (((const uint8_t *)a)[size] != ((const uint8_t *)b)[size]) return false;
    }
    return true;
}

static inline bool same_in_flash(const char *stored, const uint8_t *expected, size_t size) {
    while (size-- > 0) {
        if (FLASH_BYTE((const uint8_t *)stored + size) != expected[size]) return false;
    }
    return true;
}

#define EXPECT_FLOAT(type, variable)                    \
    do {                                                \
        type bits = (type)next_number(sizeof(type));    \
        EXPECT(same(&(variable), &bits, sizeof bits));  \
    } while (0)

/* `rank` is the table's lower bound for the key, and `index` what its lookup gave. */
#define EXPECT_SORTED(table, index, rank)               \
    int32_t lower_bound = (int32_t)next_number(4);      \
    EXPECT((rank) == lower_bound && (index < 0 || index == lower_bound))

#define EXPECT_PREFIXES(table, key, size)                                                            \
    do {                                                                                             \
        int32_t first = -1, longest;                                                                 \
        size_t key_size = 0;                                                                         \
        EXPECT(table##_starting_with(key, size, &first) == (int32_t)next_number(4));                 \
        EXPECT(first == lower_bound);                                                                \
        longest = table##_longest_prefix_of(key, size, &key_size);                                   \
        EXPECT(longest == (int32_t)next_number(4) && (longest < 0 || key_size == next_number(4)));   \
    } while (0)

#define EXPECT_PLAIN(table, text, expected, length)                              \
    EXPECT((text).size == length && same_in_flash((text).data, expected, length) && \
           FLASH_BYTE((const uint8_t *)(text).data + length) == 0)

/* Packed text has no members to check. */
#define EXPECT_PACKED(table, text, expected, length) (void)0

#define EXPECT_PIECES(table, text, expected, length)                                       \
    do {                                                                                   \
        struct table##_text rest = text;                                                   \
        const char *piece;                                                                 \
        size_t at = 0, size;                                                               \
        for (; table##_text_next(&rest, &piece, &size); at += size) {                      \
            EXPECT(size <= length - at && same_in_flash(piece, expected + at, size));      \
        }                                                                                  \
        EXPECT(at == length && table##_text_equals(&(text), (const char *)expected, at));  \
        EXPECT(!table##_text_equals(&(text), (const char *)expected, length - 1));         \
        table##_text_copy(&(text), copy, sizeof copy);                                     \
        EXPECT(!table##_text_equals(&(text), copy, length + 1));                           \
        copy[length - 1] ^= 1;                                                             \
        EXPECT(!table##_text_equals(&(text), copy, length));                               \
    } while (0)

#define EXPECT_TEXT(table, TABLE, text, form)                                                 \
    do {                                                                                      \
        size_t length = (size_t)next_number(2);                                               \
        const uint8_t *expected = next_bytes(0, length);                                      \
        char copy[TABLE##_LONGEST_TEXT + 1];                                                  \
        EXPECT(table##_text_copy(&(text), copy, sizeof copy) == (int32_t)length);             \
        EXPECT(same(copy, expected, length) && copy[length] == 0);                            \
        EXPECT(table##_text_copy(&(text), copy, length + 1) == (int32_t)length);              \
        EXPECT(table##_text_copy(&(text), copy, length) == -1 && copy[0] == 0);               \
        EXPECT_PIECES(table, text, expected, length);                                         \
        EXPECT_##form(table, text, expected, length);                                         \
    } while (0)
