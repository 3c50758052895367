# The tables of api.c, each as NAME.mph and as NAME.c in $(BUILD). Run from this directory.

TABLES = words words_rs words_none words_16 numbers floats records rows routes routes_rs symbols symbols_16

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

$(BUILD)/%.c:
	$(MORPHIS) build $($*) -o $(BUILD)/$*.mph --emit-c $(BUILD)/$*
