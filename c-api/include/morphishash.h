/* morphishash: static lookup tables, read in place. C99 and C++11. docs/c.md is the manual.
 *
 * Rules for every function:
 * - It returns MPH_OK, which is 0, or another code. On another code it leaves its results as they were.
 * - A null pointer gets MPH_ERROR_NULL, except that bytes of size 0 may be null. Any other pointer must be valid,
 *   and a result must not overlap an argument.
 * - It allocates nothing and keeps no state, so threads and interrupts may share an open handle.
 * - No bytes in a blob can make it crash, hang or read outside the blob. Only mph_verify finds all damage.
 *
 * Numbers, sizes and signatures in this file never change; later versions only add to it.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */

#ifndef MORPHISHASH_H
#define MORPHISHASH_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define MPH_MUST_CHECK __attribute__((__warn_unused_result__))
#else
#define MPH_MUST_CHECK
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Codes ---- */

/* An int, since the size of an enum depends on compiler flags. Treat a code that you do not know as an error. */
typedef int mph_status;

#define MPH_OK 0
#define MPH_NOT_FOUND 1         /* The key is not in the table. */
#define MPH_ERROR_NULL 2        /* A pointer is null. */
#define MPH_ERROR_ARGUMENT 3    /* A size or an mph_part is impossible. */
#define MPH_ERROR_NOT_OPEN 4    /* The handle was never opened as this kind, or its last opening failed. */
#define MPH_ERROR_NOT_A_TABLE 5 /* The bytes are not a morphishash blob: check the address. */
#define MPH_ERROR_UNSUPPORTED 6 /* The blob needs a newer library. */
#define MPH_ERROR_TRUNCATED 7   /* The blob is longer than the size given. */
#define MPH_ERROR_TOO_LARGE 8   /* The blob is over 512 MiB, on a 32-bit target. */
#define MPH_ERROR_DAMAGED 9     /* The blob's sections do not fit together. */
#define MPH_ERROR_CHECKSUM 10   /* The blob does not match its checksum. */
#define MPH_ERROR_WRONG_KIND 11 /* Tables, ranges, routes and symbols each have their own function to open them. */
#define MPH_ERROR_LAYOUT 12     /* This function is not for a blob built with those flags: see mph_open. */
#define MPH_ERROR_KEY_TYPE 13   /* The keys are of another type: see `morphis inspect`. */
#define MPH_ERROR_VALUE_TYPE 14 /* The values are of another type, or there are none. */
#define MPH_ERROR_UNCHECKED 15  /* The table was built with --check none: use mph_member_*. */
#define MPH_ERROR_NO_KEYS 16    /* The table does not store its keys. */
#define MPH_ERROR_INDEX 17      /* The table has no such index. */
#define MPH_ERROR_RANGE 18      /* The number does not fit the type asked for, or a buffer is too small. */
#define MPH_ERROR_DEVICE 19     /* A device's callback failed. Its own code is in the mph_device. */
#define MPH_ERROR_WRONG_INDEX 20 /* The copy of an index is not that of the table on the device. */

/* The name of a code as it is spelled above, or "MPH_UNKNOWN_STATUS". */
const char *mph_status_name(mph_status status);

/* ---- Opening ---- */

/* An open table. It points into its blob, which must stay in place and unchanged. There is nothing to close, and it may be
 * copied. Start it as zeroes, as a static is, so that using it too early is sure to give MPH_ERROR_NOT_OPEN. */
typedef union mph_table {
    unsigned char private_bytes[48 * sizeof(void *)];
    void *private_pointer;
    uint64_t private_number;
} mph_table;

/* Opens a function, a set or a map of the default layout, flat, in constant time. The blob may have any alignment, and
 * `size` may reach past its end, as that of a flash partition does. */
MPH_MUST_CHECK mph_status mph_open(mph_table *table, const void *blob, size_t size);

/* The same for the layouts flat and rs. It links the code of both. */
MPH_MUST_CHECK mph_status mph_open_any(mph_table *table, const void *blob, size_t size);

/* The same for a table built with --layout fast; with --compress; with --layout sorted; with --layout sorted and perhaps
 * --compress; and for any table, including one built with --wide-hash. Each links the code that it needs, for every kind
 * of key. A table built with --block-size opens only with mph_storage_open. An emitted header names the right function as
 * NAME_OPEN. */
MPH_MUST_CHECK mph_status mph_open_fast(mph_table *table, const void *blob, size_t size);
MPH_MUST_CHECK mph_status mph_open_compressed(mph_table *table, const void *blob, size_t size);
MPH_MUST_CHECK mph_status mph_open_sorted(mph_table *table, const void *blob, size_t size);
MPH_MUST_CHECK mph_status mph_open_sorted_compressed(mph_table *table, const void *blob, size_t size);
MPH_MUST_CHECK mph_status mph_open_all(mph_table *table, const void *blob, size_t size);

/* Checks every byte of a blob of any kind against its checksum. It detects accidental damage, but not a forgery. */
MPH_MUST_CHECK mph_status mph_verify(const void *blob, size_t size);

/* The number of keys. Their indices are 0 to *count - 1. */
MPH_MUST_CHECK mph_status mph_count(const mph_table *table, uint32_t *count);

/* ---- Parts and fields: the columns of a key and of a value ---- */

/* Types that are numbers. */
#define MPH_TYPE_U8 1
#define MPH_TYPE_U16 2
#define MPH_TYPE_U32 3
#define MPH_TYPE_U64 4
#define MPH_TYPE_I8 5
#define MPH_TYPE_I16 6
#define MPH_TYPE_I32 7
#define MPH_TYPE_I64 8
#define MPH_TYPE_BOOL 9
#define MPH_TYPE_CHAR 10 /* A Unicode code point. */
#define MPH_TYPE_IPV4 11 /* 192.0.2.1 is 0xc0000201. */
/* Types that are bytes. Addresses and 128-bit integers have their highest byte first. */
#define MPH_TYPE_U128 12
#define MPH_TYPE_I128 13
#define MPH_TYPE_IPV6 14
#define MPH_TYPE_IP 15    /* 4 or 16 bytes. */
#define MPH_TYPE_STR 16
#define MPH_TYPE_BYTES 17 /* The column types bytes and hex. */
#define MPH_TYPE_ARRAY 18 /* A fixed size: the column types mac, uuid and hex1 to hex32. */

#define MPH_PART_SIGNED 1 /* `number` holds an int64_t. */
#define MPH_PART_BYTES 2  /* The part is `data` and `size`. */

/* One column of a key. Make one with the three functions below. */
typedef struct mph_part {
    uint64_t number;
    const void *data;
    size_t size;
    uint16_t type;  /* An MPH_TYPE_. */
    uint16_t flags; /* 0 or an MPH_PART_. */
} mph_part;

/* One column of a value, which mph_value_fields fills in. It has the same members. */
typedef mph_part mph_field;

static inline mph_part mph_part_uint(uint16_t type, uint64_t number) {
    mph_part part = {number, NULL, 0, type, 0};
    return part;
}

static inline mph_part mph_part_int(uint16_t type, int64_t number) {
    mph_part part = {(uint64_t)number, NULL, 0, type, MPH_PART_SIGNED};
    return part;
}

static inline mph_part mph_part_bytes(uint16_t type, const void *data, size_t size) {
    mph_part part = {0, data, size, type, MPH_PART_BYTES};
    return part;
}

/* ---- From a key to its index ----
 *
 * A missing key gets MPH_NOT_FOUND; with a fingerprint of N bits, all but one in 2^N do. A table without a check cannot
 * detect missing keys, so every key gets MPH_ERROR_UNCHECKED. Letter case is ignored if the table was built so. */

/* For str, bytes and hex keys. `size` does not count a terminating NUL. */
MPH_MUST_CHECK mph_status mph_find_bytes(const mph_table *table, const void *key, size_t size, uint32_t *index);

/* For keys of any type that is a number. A number that their type cannot hold is absent: it is never truncated. */
MPH_MUST_CHECK mph_status mph_find_uint(const mph_table *table, uint64_t key, uint32_t *index);
MPH_MUST_CHECK mph_status mph_find_int(const mph_table *table, int64_t key, uint32_t *index);

/* For a key of any type, with a part for each of its columns. The types must be exactly the table's. */
MPH_MUST_CHECK mph_status mph_find_parts(const mph_table *table, const mph_part *parts, size_t count, uint32_t *index);

/* The same for a key that you know to be a member. In a table without a check, ANY OTHER KEY GETS MPH_OK AND SOME MEMBER'S
 * INDEX, unless the table is empty (MPH_NOT_FOUND) or the key's type cannot hold the number (MPH_ERROR_RANGE). */
MPH_MUST_CHECK mph_status mph_member_bytes(const mph_table *table, const void *key, size_t size, uint32_t *index);
MPH_MUST_CHECK mph_status mph_member_uint(const mph_table *table, uint64_t key, uint32_t *index);
MPH_MUST_CHECK mph_status mph_member_int(const mph_table *table, int64_t key, uint32_t *index);
MPH_MUST_CHECK mph_status mph_member_parts(const mph_table *table, const mph_part *parts, size_t count, uint32_t *index);

/* ---- Searches of a table built with --layout sorted ----
 *
 * Its keys are in ascending order by index, strings by their bytes. A table that ignores case sorts as if in lower case. Any
 * other table gets MPH_ERROR_LAYOUT. The time of a search, or of mph_find_*, depends on the key. */

/* The number of keys below this one. That is the index of the first key at or above it, or mph_count if there is none. The
 * key is given as for mph_find_parts. A number that its type cannot hold gets MPH_ERROR_RANGE. */
MPH_MUST_CHECK mph_status mph_sorted_rank(const mph_table *table, const mph_part *parts, size_t count, uint32_t *index);

/* The str, bytes or hex keys that start with a prefix are the *count keys from the index *first on. *count may be 0. */
MPH_MUST_CHECK mph_status mph_sorted_starting_with(const mph_table *table, const void *prefix, size_t size,
                                                   uint32_t *first, uint32_t *count);

/* The longest such key that `query` starts with, which may be all of it, or MPH_NOT_FOUND. */
MPH_MUST_CHECK mph_status mph_sorted_longest_prefix(const mph_table *table, const void *query, size_t size,
                                                    uint32_t *index);

/* ---- From an index to its value ---- */

/* A value of any type that is a number. One that does not fit gets MPH_ERROR_RANGE. */
MPH_MUST_CHECK mph_status mph_value_u8(const mph_table *table, uint32_t index, uint8_t *value);
MPH_MUST_CHECK mph_status mph_value_u16(const mph_table *table, uint32_t index, uint16_t *value);
MPH_MUST_CHECK mph_status mph_value_u32(const mph_table *table, uint32_t index, uint32_t *value);
MPH_MUST_CHECK mph_status mph_value_u64(const mph_table *table, uint32_t index, uint64_t *value);
MPH_MUST_CHECK mph_status mph_value_i8(const mph_table *table, uint32_t index, int8_t *value);
MPH_MUST_CHECK mph_status mph_value_i16(const mph_table *table, uint32_t index, int16_t *value);
MPH_MUST_CHECK mph_status mph_value_i32(const mph_table *table, uint32_t index, int32_t *value);
MPH_MUST_CHECK mph_status mph_value_i64(const mph_table *table, uint32_t index, int64_t *value);

/* A value of exactly this type. Its bits are copied, with no floating-point instruction. */
MPH_MUST_CHECK mph_status mph_value_f32(const mph_table *table, uint32_t index, float *value);
MPH_MUST_CHECK mph_status mph_value_f64(const mph_table *table, uint32_t index, double *value);

/* A str, bytes or hex value. It lies in the blob and HAS NO TERMINATING NUL. */
MPH_MUST_CHECK mph_status mph_value_string(const mph_table *table, uint32_t index, const char **value, size_t *size);

/* The next three take the tag of the value type that the program was written for: NAME_VALUE_TYPE, from the header that
 * `morphis build --emit-c NAME` writes. So a blob whose columns have changed gets MPH_ERROR_VALUE_TYPE. */

/* Copies a record, or another value of a fixed size such as a MAC address, which must be `size` bytes. */
MPH_MUST_CHECK mph_status mph_value_record(const mph_table *table, uint32_t index, uint32_t tag, void *record, size_t size);

/* Any value but a number or a float, as it lies in the blob, at any alignment. */
MPH_MUST_CHECK mph_status mph_value_bytes(const mph_table *table, uint32_t index, uint32_t tag, const void **value,
                                          size_t *size);

/* Decodes a row that has a column of varying size, and so is not a record. Start the fields as NAME_FIELDS, from the same
 * header, which gives each its type. A float comes as its little-endian bytes. A 128-bit integer gets MPH_ERROR_ARGUMENT. */
MPH_MUST_CHECK mph_status mph_value_fields(const mph_table *table, uint32_t index, uint32_t tag, mph_field *fields,
                                           size_t count);

/* The tag of a table's own value type, for a program that takes values of any type. */
MPH_MUST_CHECK mph_status mph_value_tag(const mph_table *table, uint32_t *tag);

/* ---- From an index back to its key, in a table built with --check exact ---- */

/* A str, bytes or hex key as it was spelled. It lies in the blob and HAS NO TERMINATING NUL. */
MPH_MUST_CHECK mph_status mph_key_string(const mph_table *table, uint32_t index, const char **key, size_t *size);
MPH_MUST_CHECK mph_status mph_key_uint(const mph_table *table, uint32_t index, uint64_t *key);
MPH_MUST_CHECK mph_status mph_key_int(const mph_table *table, uint32_t index, int64_t *key);

/* ---- Text: the strings of a table built with --compress ----
 *
 * Such a string is not in one piece, so mph_value_string, mph_value_bytes, mph_value_fields and mph_key_string refuse it.
 * The functions below read it, and they work on plain strings too. */

/* A string. It points into the blob and not into a handle, and it may be copied. */
typedef union mph_text {
    unsigned char private_bytes[20 * sizeof(void *)];
    void *private_pointer;
    uint64_t private_number;
} mph_text;

/* A str, bytes or hex key or value. */
MPH_MUST_CHECK mph_status mph_key_text(const mph_table *table, uint32_t index, mph_text *key);
MPH_MUST_CHECK mph_status mph_value_text(const mph_table *table, uint32_t index, mph_text *value);

/* The bytes of any value but a number or a float, such as a row for mph_text_fields. The tag is NAME_VALUE_TYPE. */
MPH_MUST_CHECK mph_status mph_value_packed(const mph_table *table, uint32_t index, uint32_t tag, mph_text *value);

/* The size of the longest key or value, if those are compressed. The emitted header has the same numbers as
 * NAME_LONGEST_KEY and NAME_LONGEST_VALUE. */
MPH_MUST_CHECK mph_status mph_longest_key(const mph_table *table, size_t *size);
MPH_MUST_CHECK mph_status mph_longest_value(const mph_table *table, size_t *size);

/* The number of bytes in a string. */
MPH_MUST_CHECK mph_status mph_text_size(const mph_text *text, size_t *size);

/* Removes the first piece from a string, or returns MPH_NOT_FOUND if none is left. A piece lies in the blob, HAS NO
 * TERMINATING NUL, and may end in the middle of a character. */
MPH_MUST_CHECK mph_status mph_text_next(mph_text *text, const char **piece, size_t *size);

/* Copies a string and a NUL to `buffer`. If they do not fit, it writes nothing and returns MPH_ERROR_RANGE. */
MPH_MUST_CHECK mph_status mph_text_copy(const mph_text *text, char *buffer, size_t capacity);

/* MPH_OK if a string has exactly these bytes, and otherwise MPH_NOT_FOUND. */
MPH_MUST_CHECK mph_status mph_text_equals(const mph_text *text, const void *other, size_t size);

/* As mph_value_fields, for a row from mph_value_packed. It copies the row to `buffer`, into which the fields then point.
 * If the row does not fit, it returns MPH_ERROR_RANGE. After another error the buffer may have changed. */
MPH_MUST_CHECK mph_status mph_text_fields(const mph_text *row, void *buffer, size_t capacity, mph_field *fields,
                                          size_t count);

/* ---- Ranges: tables built with --ranges ---- */

/* Open ranges. Pass &ranges.values and a range's index to mph_value_*. Otherwise as an mph_table. */
typedef union mph_ranges {
    mph_table values;
    unsigned char private_bytes[96 * sizeof(void *)];
} mph_ranges;

/* Both ends are part of the range. Neighbours with equal values have been merged into one. */
typedef struct mph_range {
    uint64_t first, last; /* For keys that are numbers. Cast them to int64_t if the type is signed. */
    uint8_t first_bytes[16], last_bytes[16]; /* For addresses and 128-bit integers, with the highest byte first. */
    uint32_t index; /* Of its value. The ranges are numbered from 0 in ascending order, IPv4 before IPv6. A set has no
                     * values, and numbers each of those two from 0. See also mph_ranges_open_fast. */
    uint8_t size;   /* Of first_bytes and of last_bytes: 0, 4 or 16. */
    uint8_t reserved[11];
} mph_range;

/* A place in a walk over the ranges. Start it as zeroes. */
typedef struct mph_cursor {
    uint32_t private_positions[4];
} mph_cursor;

/* Opens a range table of the default layout, with or without --compress. */
MPH_MUST_CHECK mph_status mph_ranges_open(mph_ranges *ranges, const void *blob, size_t size);

/* The same for one built with --layout fast. If it has values, the gaps between its ranges are numbered too, so the indices
 * of the ranges still ascend but may skip a number. mph_value_* refuses the index of a gap with MPH_ERROR_INDEX. */
MPH_MUST_CHECK mph_status mph_ranges_open_fast(mph_ranges *ranges, const void *blob, size_t size);

/* The range that holds a key of a type that is a number. A number that the type cannot hold is in no range. */
MPH_MUST_CHECK mph_status mph_ranges_find_uint(const mph_ranges *ranges, uint64_t key, mph_range *range);
MPH_MUST_CHECK mph_status mph_ranges_find_int(const mph_ranges *ranges, int64_t key, mph_range *range);

/* The same for an address of 4 or 16 bytes, in the order that a packet has them, or for a 128-bit integer. */
MPH_MUST_CHECK mph_status mph_ranges_find_bytes(const mph_ranges *ranges, const void *key, size_t size, mph_range *range);

/* The next range in ascending order, or MPH_NOT_FOUND after the last. */
MPH_MUST_CHECK mph_status mph_ranges_next(const mph_ranges *ranges, mph_cursor *cursor, mph_range *range);

/* ---- Routes: tables built with --key-type cidr ---- */

/* Open routes. Pass &routes.values and a route's index to mph_value_*. Otherwise as an mph_table. */
typedef union mph_routes {
    mph_table values;
    unsigned char private_bytes[96 * sizeof(void *)];
} mph_routes;

typedef struct mph_route {
    uint32_t index;       /* Of its value. */
    uint8_t length;       /* The prefix's length in bits. */
    uint8_t address_size; /* 4 or 16. */
    uint8_t address[16];  /* The prefix's lowest address. */
    uint8_t reserved[10];
} mph_route;

/* For the flat layout; for flat and rs; and for both of those with or without --compress. */
MPH_MUST_CHECK mph_status mph_routes_open(mph_routes *routes, const void *blob, size_t size);
MPH_MUST_CHECK mph_status mph_routes_open_any(mph_routes *routes, const void *blob, size_t size);
MPH_MUST_CHECK mph_status mph_routes_open_all(mph_routes *routes, const void *blob, size_t size);

/* The longest prefix that holds an address of 4 or 16 bytes, in the order that a packet has them. */
MPH_MUST_CHECK mph_status mph_routes_match(const mph_routes *routes, const void *address, size_t size, mph_route *route);

/* Replaces a route with the next shorter one that holds it. This takes up to a probe for each length in the table. */
MPH_MUST_CHECK mph_status mph_routes_next(const mph_routes *routes, mph_route *route);

/* ---- Symbols: tables built with --format elf or --format symbols ---- */

/* Open symbols. As an mph_table. */
typedef union mph_symbols {
    unsigned char private_bytes[88 * sizeof(void *)];
    void *private_pointer;
    uint64_t private_number;
} mph_symbols;

#define MPH_KIND_CODE 0
#define MPH_KIND_READ_ONLY 1
#define MPH_KIND_DATA 2
#define MPH_KIND_BSS 3
#define MPH_KIND_ABSOLUTE 4
#define MPH_KIND_OTHER 5

#define MPH_BINDING_GLOBAL 0
#define MPH_BINDING_WEAK 1
#define MPH_BINDING_LOCAL 2

#define MPH_SYMBOL_THUMB 1 /* A Thumb function: a pointer to it is address | 1. */
#define MPH_SYMBOL_SIZED 2 /* Its size is known. */

/* The name and the module lie in the blob and HAVE NO TERMINATING NUL. */
typedef struct mph_symbol {
    uint64_t address; /* Without the Thumb bit. */
    uint64_t size;
    uint64_t offset;  /* From the symbol to the address that was resolved. */
    const char *name; /* Empty in a table of fingerprints. */
    size_t name_size;
    const char *module; /* Empty outside a kernel module. */
    size_t module_size;
    uint8_t kind;    /* An MPH_KIND_. */
    uint8_t binding; /* An MPH_BINDING_. */
    uint8_t flags;   /* MPH_SYMBOL_ bits. */
    uint8_t reserved[13];
} mph_symbol;

MPH_MUST_CHECK mph_status mph_symbols_open(mph_symbols *symbols, const void *blob, size_t size);
MPH_MUST_CHECK mph_status mph_symbols_open_any(mph_symbols *symbols, const void *blob, size_t size);

/* A symbol of this name, global ones first. Pass 0 as `nth`, or count up from it until MPH_NOT_FOUND to get them all. */
MPH_MUST_CHECK mph_status mph_symbols_find(const mph_symbols *symbols, const void *name, size_t size, uint32_t nth,
                                           mph_symbol *symbol);

/* A symbol that holds an address, the nearest first. A table of fingerprints gets MPH_ERROR_NO_KEYS. */
MPH_MUST_CHECK mph_status mph_symbols_resolve(const mph_symbols *symbols, uint64_t address, uint32_t nth,
                                              mph_symbol *symbol);

/* ---- Symbols built with --compress ---- */

/* The functions are those of mph_symbols, except that a symbol's `name` is empty, and resolving gives an mph_text. */
typedef union mph_compressed_symbols {
    unsigned char private_bytes[128 * sizeof(void *)];
    void *private_pointer;
    uint64_t private_number;
} mph_compressed_symbols;

MPH_MUST_CHECK mph_status mph_compressed_symbols_open(mph_compressed_symbols *symbols, const void *blob, size_t size);
MPH_MUST_CHECK mph_status mph_compressed_symbols_open_any(mph_compressed_symbols *symbols, const void *blob, size_t size);
MPH_MUST_CHECK mph_status mph_compressed_symbols_find(const mph_compressed_symbols *symbols, const void *name, size_t size,
                                                      uint32_t nth, mph_symbol *symbol);
MPH_MUST_CHECK mph_status mph_compressed_symbols_resolve(const mph_compressed_symbols *symbols, uint64_t address,
                                                         uint32_t nth, mph_symbol *symbol, mph_text *name);

/* The size of the longest name. The emitted header has the same number as NAME_LONGEST_KEY. */
MPH_MUST_CHECK mph_status mph_compressed_symbols_longest(const mph_compressed_symbols *symbols, size_t *size);

/* ---- Tables and ranges on storage that is not memory-mapped, such as SPI flash or an SD card ---- */

/* How to read the storage. You fill it in. Many tables may share one, but only one call may use it at a time. */
typedef struct mph_device {
    /* Fills `bytes`, which is `buffer`, from this offset. It returns 0, or any other code of your own if it fails. */
    int (*read)(void *context, uint64_t offset, void *bytes, size_t size);
    void *context;
    size_t read_size; /* Every offset and size is a multiple of this, which must be a power of two. */
    /* Initialised memory, such as a static array, with whatever alignment `read` needs. It needs read_size + 512 bytes, or
     * read_size + 1024 for ranges of keys wider than 32 bits, and twice the longest row more if that is not all numbers.
     * A compressed table needs room for its longest value too. A call that it is too small for gets MPH_ERROR_RANGE. */
    void *buffer;
    size_t buffer_size;
    int error; /* After MPH_ERROR_DEVICE, the code that `read` returned. */
} mph_device;

/* An open table on a device. It holds the blob's headers, so open it again if the blob changes. Otherwise as an mph_table. */
typedef union mph_storage {
    unsigned char private_bytes[128 * sizeof(void *)];
    void *private_pointer;
    uint64_t private_number;
} mph_storage;

/* A row that was found. Pass &row.values and the index 0 to mph_value_*, before the device is used again: the value lies
 * in its buffer. */
typedef struct mph_row {
    uint32_t index; /* Of the key, or of the range that holds it, as in an mph_range. */
    uint32_t reserved;
    mph_table values;
} mph_row;

/* Opens the blob at `offset`, which may take up to `size` bytes. The first function is for a table of the default layout,
 * with or without --block-size. The second is for any table or range table. It opens one built with --compress if that
 * has a --block-size, but not a sorted one whose keys are not integers of up to 64 bits. Only mph_storage_verify shows that
 * a table was written whole. */
MPH_MUST_CHECK mph_status mph_storage_open(mph_storage *storage, mph_device *device, uint64_t offset, uint64_t size);
MPH_MUST_CHECK mph_status mph_storage_open_all(mph_storage *storage, mph_device *device, uint64_t offset, uint64_t size);

/* As mph_find_parts and mph_member_parts. A key of a range table is one part. */
MPH_MUST_CHECK mph_status mph_storage_find(const mph_storage *storage, mph_device *device, const mph_part *parts,
                                           size_t count, mph_row *row);
MPH_MUST_CHECK mph_status mph_storage_member(const mph_storage *storage, mph_device *device, const mph_part *parts,
                                             size_t count, mph_row *row);

/* Reads the whole blob through the device's buffer, and checks it against its checksum. */
MPH_MUST_CHECK mph_status mph_storage_verify(const mph_storage *storage, mph_device *device);

/* The size of the index, which is the start of the blob. `morphis inspect` prints the same number. */
MPH_MUST_CHECK mph_status mph_storage_index_size(const mph_storage *storage, size_t *size);

/* These make later lookups read the index from memory, which must then stay in place and unchanged. The first copies it
 * there. The second compares a copy that you have, such as one in internal flash, with the device. */
MPH_MUST_CHECK mph_status mph_storage_load_index(mph_storage *storage, mph_device *device, void *memory, size_t size);
MPH_MUST_CHECK mph_status mph_storage_use_index(mph_storage *storage, mph_device *device, const void *index, size_t size);

#ifdef __cplusplus
}
#endif

#endif
