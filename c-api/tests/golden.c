/* Usage: golden BLOB...
 *
 * Asks each golden blob its questions, with every function that opens it. It skips keys that are Rust structs and values
 * that are Rust tuples or enums, which C cannot name. */

#include "answers.h"
#include "device.h"

/* The table to ask if no other is given. Its last answer is in `row`. */
static mph_storage storage;
static mph_row row;

/* Looks a key up by its parts, and checks that the function for its own type agrees. */
static mph_status find(const mph_table *table, const mph_part *key, size_t count, uint32_t *index) {
    if (table == NULL) {
        mph_status status = mph_storage_member(&storage, &device, key, count, &row);
        *index = row.index;
        return status;
    }
    mph_status status = mph_member_parts(table, key, count, index);
    uint32_t again = *index;
    if (status == MPH_OK && mph_sorted_rank(table, key, count, &again) != MPH_ERROR_LAYOUT) CHECK(again == *index);
    if (count > 1) return status;
    if (key->flags == 0) GIVES(status, mph_member_uint(table, key->number, &again));
    if (key->flags == MPH_PART_SIGNED) GIVES(status, mph_member_int(table, (int64_t)key->number, &again));
    if (key->type == MPH_TYPE_STR || key->type == MPH_TYPE_BYTES) {
        GIVES(status, mph_member_bytes(table, key->data, key->size, &again));
    }
    CHECK(again == *index);
    return status;
}

static void check_end(mph_part expected, uint64_t number, const uint8_t *bytes, size_t size) {
    if (expected.flags == MPH_PART_BYTES) CHECK(size == expected.size && memcmp(bytes, expected.data, size) == 0);
    else CHECK(number == expected.number);
}

/* Checks the rest of a `range` line, from its key on. */
static void check_range(const mph_ranges *ranges, uint16_t type, const char *value_type) {
    unsigned char room[16];
    mph_range range;
    mph_part key = parse(type, strtok(NULL, " "), room);
    if (ranges == NULL) {
        CHECK(strcmp(strtok(NULL, " "), "->") == 0);
        int is_absent = strcmp(strtok(NULL, " \n"), "absent") == 0;
        GIVES(is_absent ? MPH_NOT_FOUND : MPH_OK, mph_storage_find(&storage, &device, &key, 1, &row));
        const char *value = strtok(NULL, " \n") ? strtok(NULL, " \n") : NULL;
        if (value) check_value(&row.values, 0, value_type, value);
        return;
    }
    mph_status status = key.flags == MPH_PART_BYTES    ? mph_ranges_find_bytes(ranges, key.data, key.size, &range)
                        : key.flags == MPH_PART_SIGNED ? mph_ranges_find_int(ranges, (int64_t)key.number, &range)
                                                       : mph_ranges_find_uint(ranges, key.number, &range);
    CHECK(strcmp(strtok(NULL, " "), "->") == 0);
    const char *word = strtok(NULL, " \n");
    GIVES(strcmp(word, "absent") == 0 ? MPH_NOT_FOUND : MPH_OK, status);
    if (status != MPH_OK) return;
    check_end(parse(type, word, room), range.first, range.first_bytes, range.size);
    check_end(parse(type, strtok(NULL, " \n"), room), range.last, range.last_bytes, range.size);
    if ((word = strtok(NULL, " \n"))) check_value(&ranges->values, range.index, value_type, word);
}

/* Returns the number of questions. If `table` and `ranges` are both null, it asks `storage`. */
static int ask(const mph_table *table, const mph_ranges *ranges, const char *path) {
    FILE *answers = fopen(path, "r");
    CHECK(answers != NULL);
    static char line[MAX_LINE], value_type[MAX_LINE];
    static unsigned char room[MAX_PARTS][MAX_LINE];
    uint16_t types[MAX_PARTS];
    size_t count = 0;
    int asked = 0;
    while (fgets(line, sizeof line, answers)) {
        const char *word = strtok(line, " \n");
        if (strcmp(word, "key") == 0) {
            const char *key_type = strtok(NULL, "\n");
            if (strncmp(key_type, "struct(", 7) == 0) return fclose(answers);
            count = types_of(key_type, types);
        }
        if (strcmp(word, "value") == 0) strcpy(value_type, strtok(NULL, "\n"));
        if (strcmp(word, "range") == 0) {
            check_range(ranges, types[0], value_type);
            asked++;
        }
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
        if ((word = strtok(NULL, " \n"))) check_value(table ? table : &row.values, table ? index : 0, value_type, word);
    }
    CHECK(asked > 0 && fclose(answers) == 0);
    return asked;
}

/* Asks routes their `longest` questions, and returns how many. */
static int ask_routes(const mph_routes *routes, const char *path) {
    static char line[MAX_LINE], value_type[MAX_LINE], key[MAX_LINE], prefix[MAX_LINE], value[MAX_LINE];
    FILE *answers = fopen(path, "r");
    int asked = 0;
    while (fgets(line, sizeof line, answers)) {
        unsigned char room[16];
        mph_route route;
        sscanf(line, "value %s", value_type);
        int words = sscanf(line, "longest %s -> %s %s", key, prefix, value);
        if (words < 2) continue;
        asked++;
        mph_part address = parse(MPH_TYPE_IP, key, room);
        char *slash = strchr(prefix, '/');
        GIVES(slash ? MPH_OK : MPH_NOT_FOUND, mph_routes_match(routes, address.data, address.size, &route));
        if (slash) CHECK(route.length == atoi(slash + 1));
        if (words == 3) check_value(&routes->values, route.index, value_type, value);
    }
    CHECK(fclose(answers) == 0);
    return asked;
}

/* Asks compressed symbols their `name` and `address` questions, and returns how many. */
static int ask_symbols(const mph_compressed_symbols *symbols, const char *path) {
    static char line[MAX_LINE];
    FILE *answers = fopen(path, "r");
    int asked = 0;
    while (fgets(line, sizeof line, answers)) {
        int by_name = strncmp(line, "name ", 5) == 0;
        if (!by_name && strncmp(line, "address ", 8) != 0) continue;
        asked++;
        const char *key = strtok(strchr(line, ' '), " ");
        CHECK(strcmp(strtok(NULL, " \n"), "->") == 0);
        for (uint32_t nth = 0;; nth++) {
            mph_symbol symbol;
            mph_text name;
            const char *first = strtok(NULL, " \n"), *second = strtok(NULL, " \n");
            GIVES(first ? MPH_OK : MPH_NOT_FOUND,
                  by_name ? mph_compressed_symbols_find(symbols, key + 1, strlen(key) - 2, nth, &symbol)
                          : mph_compressed_symbols_resolve(symbols, strtoull(key, NULL, 10), nth, &symbol, &name));
            if (!first) break;
            if (by_name) {
                CHECK(symbol.address == strtoull(first, NULL, 10) && symbol.size == strtoull(second, NULL, 10));
                CHECK(atoi(strtok(NULL, " ")) == symbol.kind + 8 * symbol.binding + 32 * (symbol.flags & MPH_SYMBOL_THUMB));
                const char *module = strtok(NULL, " \n");
                CHECK(symbol.module_size == (*module == '"' ? strlen(module) - 2 : 0));
            } else {
                OK(mph_text_equals(&name, first + 1, strlen(first) - 2));
                CHECK(symbol.offset == strtoull(second, NULL, 10));
            }
        }
    }
    CHECK(fclose(answers) == 0);
    return asked;
}

int main(int count, char **paths) {
    mph_status (*const openers[])(mph_table *, const void *, size_t) = {
        mph_open_all, mph_open, mph_open_any, mph_open_fast, mph_open_compressed, mph_open_sorted, mph_open_sorted_compressed};
    enum { OPENERS = sizeof openers / sizeof *openers };
    int questions[OPENERS] = {0}, range_questions = 0, route_questions = 0, symbol_questions = 0, storage_questions = 0;
    for (int i = 1; i < count; i++) {
        mph_table table;
        mph_ranges ranges;
        mph_routes routes;
        mph_compressed_symbols symbols;
        size_t size;
        unsigned char *blob = read_file(subject = paths[i], &size);
        strcpy(strrchr(paths[i], '.'), ".txt");
        int has_blocks = strstr(paths[i], "/blocks-") != NULL;
        for (int opener = 0; opener < OPENERS; opener++) {
            mph_status status = openers[opener](&table, blob, size);
            if (status == MPH_ERROR_WRONG_KIND || (status == MPH_ERROR_LAYOUT && (opener > 0 || has_blocks))) continue;
            OK(status);
            questions[opener] += ask(&table, NULL, paths[i]);
        }
        mph_status status = (strstr(paths[i], "/ranges-fast") ? mph_ranges_open_fast : mph_ranges_open)(&ranges, blob, size);
        if (status != MPH_ERROR_WRONG_KIND) {
            OK(status);
            range_questions += ask(NULL, &ranges, paths[i]);
        }
        flash(blob, size, 512);
        status = mph_storage_open_all(&storage, &device, chip.start, size);
        if (strstr(paths[i], "/sorted-strings") || strstr(paths[i], "/sorted-ignore-case") || strstr(paths[i], "/sorted-ip")) {
            GIVES(MPH_ERROR_LAYOUT, status);
        } else if (status != MPH_ERROR_WRONG_KIND && !strstr(paths[i], "/packed-") && !strstr(paths[i], "-compressed")) {
            OK(status);
            OK(mph_storage_verify(&storage, &device));
            storage_questions += ask(NULL, NULL, paths[i]);
        }
        if (mph_routes_open_all(&routes, blob, size) == MPH_OK) route_questions += ask_routes(&routes, paths[i]);
        else CHECK(strstr(strrchr(paths[i], '/'), "routes") == NULL);
        if (mph_compressed_symbols_open_any(&symbols, blob, size) == MPH_OK) symbol_questions += ask_symbols(&symbols, paths[i]);
        else CHECK(strstr(strrchr(paths[i], '/'), "symbols-compressed") == NULL);
        free(blob);
    }
    for (int opener = 0; opener < OPENERS; opener++) CHECK(questions[opener] > 0);
    CHECK(range_questions > 0 && route_questions > 0 && symbol_questions > 0 && storage_questions > 0);
    printf("golden: %d answers\n", questions[0] + range_questions + route_questions + symbol_questions + storage_questions);
    return 0;
}
