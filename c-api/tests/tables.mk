# The tables of the C tests, each as NAME.mph and as NAME.c in $(BUILD). Run from this directory.

TABLES = words words_rs words_none words_16 numbers floats records rows routes routes_rs symbols symbols_16 \
    words_fast words_wide words_packed words_all floats_fast ids_fast names_packed rows_packed routes_packed ranges \
    ranges_ip symbols_packed words_blocks rows_blocks commands commands_fast commands_packed commands_sorted commands_front \
    words_sorted words_front ids_sorted glyphs balances peers ranges_fast ranges_ip_fast

all: $(TABLES:%=$(BUILD)/%.c)

words = tables/words.gperf --key-type bytes --value-type u16 --keep-order
words_rs = $(words) --layout rs
words_none = tables/words.gperf --key-type bytes --value-type u16 --check none
words_16 = $(words) --check 16
numbers = tables/rows.csv --key id --key-type i16 --value balance --value-type i64 --check none
floats = tables/rows.csv --key id --key name --key-type i16 --key-type str --value ratio --value-type f32 --ignore-case
records = tables/rows.csv --key id --key-type i16 --value mac --value balance --value-type mac --value-type i64
rows = tables/rows.csv --key mac --key-type mac $(foreach column,name id balance mac letter host peer on,--value $(column)) \
    $(foreach type,str i16 i64 mac char ipv4 ip bool,--value-type $(type))
routes = tables/routes.txt --key-type cidr
routes_rs = $(routes) --layout rs
symbols = tables/symbols.txt --format symbols
symbols_16 = $(symbols) --check 16 --layout rs
words_fast = $(words) --layout fast
words_wide = $(words) --wide-hash
words_packed = $(words) --compress
words_all = $(words) --compress --layout fast --wide-hash
floats_fast = $(floats) --layout fast
ids_fast = $(BUILD)/ids.txt --key-type u16 --layout fast
names_packed = $(BUILD)/names.csv --compress
rows_packed = $(rows) --compress
routes_packed = $(routes) --compress --layout rs
ranges = tables/ranges.csv --ranges --key-type i16
ranges_ip = $(routes) --ranges --compress
symbols_packed = $(symbols) --compress
words_blocks = $(words) --block-size 32
rows_blocks = tables/rows.csv --key id --key-type i16 --value name --value id --value-type str,i16 --block-size 64
commands = tables/commands.csv
commands_fast = $(commands) --layout fast
commands_packed = $(commands) --compress
commands_sorted = $(commands) --layout sorted
commands_front = $(commands_sorted) --compress
words_sorted = tables/words.gperf --key-type bytes --value-type u16 --layout sorted
words_front = $(words_sorted) --compress
ids_sorted = $(BUILD)/ids.txt --key-type u16 --layout sorted
glyphs = $(BUILD)/glyphs.csv --key-type i16 --value-type u8 --layout sorted
balances = tables/rows.csv --key balance --key-type i64 --value name --layout sorted
peers = tables/rows.csv --key peer --key-type ip --value name --layout sorted
ranges_fast = $(ranges) --layout fast
ranges_ip_fast = $(ranges_ip) --layout fast

# These two are large enough for quotients and for a dictionary to pay.
$(BUILD)/ids_fast.c $(BUILD)/ids_sorted.c: $(BUILD)/ids.txt
$(BUILD)/ids.txt:
	seq 1000 7 4000 >$@
$(BUILD)/names_packed.c: $(BUILD)/names.csv
$(BUILD)/names.csv:
	(echo key,name; seq 100 140 | sed 's/.*/interface &,Gigabit Ethernet port &/') >$@

# Its keys are two runs, and its values count up from 1.
$(BUILD)/glyphs.c: $(BUILD)/glyphs.csv
$(BUILD)/glyphs.csv:
	(echo key,glyph; (seq -50 49; seq 1000 1099) | awk '{ print $$1 "," NR }') >$@

$(BUILD)/%.c:
	$(MORPHIS) build $($*) -o $(BUILD)/$*.mph --emit-c $(BUILD)/$*
