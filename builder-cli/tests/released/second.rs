//! What the second release added to the API.

use std::ops::RangeInclusive;

use super::*;

mod reader {
    use morphishash::{
        AllRanges, Check, Compressed, CompressedLocation, CompressedSymbol, CompressedSymbols, ConstEntries, ConstKey,
        ConstKeys, ConstMap, ConstSet, CopyError, Error, Exact, Explanation, Fast, Flat, IgnoreCase, Key, Layout, Map,
        Membership, Pieces, PlainValue, RangeEntries, RangeKey, RangeSet, Ranges, Routes, Set, TableKey, Text, Value,
        WideHash,
    };

    use super::*;

    fn tables<'a, K: TableKey, R: RangeKey, V: Value<'a, Output: Debug>, C: Check, M: Membership, L: Layout>() {
        table!(Map<'a, K, V, C, L>, 'a);
        table!(Set<'a, K, M, L>, 'a);
        table!(Ranges<'a, R, V>, 'a);
        table!(RangeSet<'a, R>, 'a);
        table!(CompressedSymbols<'a, L>, 'a);
    }

    fn map_and_set<'a, 'k, K: Key, V: Value<'a>, L: Layout>(
        map: Map<'a, K, V, Exact, L>,
        set: Set<'a, K, Exact, L>,
        other: &Set<'a, K>,
        key: fn() -> K::Ref<'k>,
    ) {
        signatures! {
            [map.get_key(key()), set.get_key(key())] => [Option<K::Ref<'a>>; 2];
            map.get_entry(key()) => Option<(K::Ref<'a>, V::Output)>;
            [set.is_disjoint(other), set.is_subset(other), set.is_superset(other)] => [bool; 3];
        }
        implements! {
            morphishash::Entries<'a, 'a, K, V>, morphishash::Keys<'a, 'a, K>, morphishash::Values<'a, 'a, V>
                => [DoubleEndedIterator + ExactSizeIterator];
            Map<'a, u8, u8>, Set<'a, u8>, Ranges<'a, u8, u8>, RangeSet<'a, u8> => [Eq];
            Map<'a, u8, &str>, Ranges<'a, u8, &str> => [std::ops::Index<u8, Output = str>];
        }
    }

    fn ranges<'a: 't, 't, K: RangeKey, V: Value<'a>>(map: &'t Ranges<'a, K, V>, set: &'t RangeSet<'a, K>, key: K) {
        map.get_each(&[key], |_: Option<V::Output>| ());
        signatures! {
            map.get(key) => Option<V::Output>;
            [map.get_with_range(key), map.iter().next()] => [Option<(RangeInclusive<K>, V::Output)>; 2];
            [map.iter(), map.into_iter()] => [RangeEntries<'t, 'a, K, V>; 2];
            [map.contains_key(key), set.contains(key)] => [bool; 2];
            [set.range_of(key), set.iter().next()] => [Option<RangeInclusive<K>>; 2];
            [set.iter(), set.into_iter()] => [AllRanges<'t, 'a, K>; 2];
            [set.is_disjoint(set), set.is_subset(set), set.is_superset(set)] => [bool; 3];
        }
        implements! {
            RangeEntries<'t, 'a, K, V>, AllRanges<'t, 'a, K>
                => [DoubleEndedIterator + ExactSizeIterator + FusedIterator + Clone + Debug];
        }
    }

    fn constants<'t, K: ConstKey, V>(map: &'t ConstMap<K, V>, set: &'t ConstSet<K>, key: &K::Borrowed<'_>) {
        signatures! {
            const { (ConstMap::new(), ConstSet::new()) } => (ConstMap<K, V>, ConstSet<K>);
            [(map.len(), map.is_empty()), (set.len(), set.is_empty())] => [(usize, bool); 2];
            (map.get(key), &map[key], map.values()) => (Option<&'static V>, &V, std::slice::Iter<'static, V>);
            [map.contains_key(key), set.contains(key)] => [bool; 2];
            [map.get_key(key), set.get_key(key), set.index(0), set.iter().next()] => [Option<K::Ref<'static>>; 4];
            [map.get_entry(key), map.index(0), map.iter().next()] => [Option<(K::Ref<'static>, &'static V)>; 3];
            [map.get_index(key), set.get_index(key)] => [Option<usize>; 2];
            [map.keys(), set.iter(), set.into_iter()] => [ConstKeys<'t, K>; 3];
            [map.iter(), map.entries(), map.into_iter()] => [ConstEntries<'t, K, V>; 3];
            [set.is_disjoint(set), set.is_subset(set), set.is_superset(set)] => [bool; 3];
        }
        implements! { ConstMap<&str, u8>, ConstSet<&str> => [Copy + Debug + Default + Eq + Sync]; }
    }

    fn compressed<'a>(
        map: Map<'a, Compressed<&str>, Compressed<&[u8]>>,
        others: (Set<'a, Compressed<&str>>, Routes<'a, Compressed<&str>>, Ranges<'a, u8, Compressed<&str>>),
        buffer: &mut [u8],
    ) {
        let (text, binary): (Text<'a>, Text<'a, [u8]>) = map.get_entry("").unwrap();
        signatures! {
            [map.longest_key(), others.0.longest_key()] => [usize; 2];
            [map.longest_value(), others.1.longest_value(), others.2.longest_value()] => [usize; 3];
            (text.len(), text.is_empty(), text.pieces()) => (usize, bool, Pieces<'a>);
            (text.pieces().next(), text.bytes().next()) => (Option<&'a [u8]>, Option<u8>);
            (text.as_binary(), binary.get(0..1)) => (Text<'a, [u8]>, Option<Text<'a, [u8]>>);
            text.copy_to(buffer) => Result<&str, CopyError>;
            binary.copy_to(buffer) => Result<&[u8], CopyError>;
            [text == "a", text.eq_ignore_ascii_case("a"), text.starts_with("a")] => [bool; 3];
            [CopyError::TooSmall { needed: 0_usize }, CopyError::NotUtf8] => [_; 2];
        }
        implements! {
            Text<'static> => [Copy + Debug + Default + Display + From<&'static str> + Ord];
            heapless::String<8> => [TryFrom<Text<'static>, Error = CopyError>];
            heapless::Vec<u8, 8> => [TryFrom<Text<'static, [u8]>, Error = CopyError>];
            CopyError => [Copy + Eq + Hash + std::error::Error];
        }
    }

    fn symbols<'a: 't, 't, L: Layout>(symbols: &'t CompressedSymbols<'a, L>) {
        signatures! {
            [symbols.get(""), symbols.get_all(b"").next(), symbols.iter().next()] => [Option<CompressedSymbol<'t>>; 3];
            [symbols.resolve(0_u64), symbols.resolve_all(0).next()] => [Option<CompressedLocation<'t>>; 2];
            (symbols.get("").unwrap().name(), symbols.longest_name()) => (Text<'a>, usize);
        }
    }

    fn the_rest() {
        implements! {
            Fast, WideHash<Fast>, WideHash<Flat> => [Layout + Copy + Debug];
            Compressed<&str>, Compressed<&[u8]>, Compressed<IgnoreCase<&str>> => [TableKey];
            u8, i128, char, IpAddr, std::net::Ipv4Addr, std::net::Ipv6Addr => [RangeKey];
            &str, &[u8], u8, char, (u8, &str), IgnoreCase<&str> => [ConstKey];
            u8, f32, char, &str, (u8, &str) => [PlainValue];
            (u8, &str), Compressed<&str>, Compressed<(u8, &str)> => [Value<'static>];
            Explanation => [Debug + Display];
        }
        signatures! {
            const { Error::Damaged.explain(&[]) }.as_str() => &str;
            [Error::RowsTogether, Error::Compressed] => [_; 2];
        }
    }
}

mod storage {
    use morphishash::storage::{AsyncDevice, Buffer, Device, Error, Map, RangeSet, Ranges, Set, index_size};
    use morphishash::{Check, Key, Layout, Membership, RangeKey, Unchecked, Value};

    use super::*;

    /// A user's own device needs only these items.
    struct Own;

    impl Device for Own {
        type Error = u8;

        fn read(&mut self, _: u64, _: &mut [u8]) -> Result<(), u8> {
            Ok(())
        }
    }

    impl AsyncDevice for Own {
        type Error = u8;

        async fn read(&mut self, _: u64, _: &mut [u8]) -> Result<(), u8> {
            Ok(())
        }
    }

    /// Requires that a method and its async twin take these arguments between the device and the buffer, and give this.
    macro_rules! twins {
        ($($table:ident.$blocking:ident / $async:ident ($($argument:expr)?) => $output:ty;)*) => {$(
            let _: Result<$output, Error<u8>> = $table.$blocking(&mut Own, $($argument,)? buffer());
            let _: Result<$output, Error<u8>> = $table.$async(&mut Own, $($argument,)? buffer()).await;
        )*};
    }

    /// Opens a table on a device, and names what every such table has.
    macro_rules! open {
        ($type:ty) => {{
            implements! { $type => [Clone + Debug + Send + Sync]; }
            let _: Result<$type, Error<u8>> = <$type>::open_async(&mut Own, 0_u64, buffer()).await;
            let mut table: $type = <$type>::open(&mut Own, 0_u64, buffer()).unwrap();
            let _: usize = table.index_size();
            twins! {
                table.verify / verify_async() => ();
                table.load_index / load_index_async(&mut []) => ();
                table.use_index / use_index_async(&[]) => ();
            }
            table
        }};
    }

    fn buffer<'b>() -> &'b mut Buffer<2048> {
        Box::leak(Box::new(const { Buffer::new() }))
    }

    async fn tables<'b, 'k, K: Key, R: RangeKey, V: Value<'b>, C: Check, M: Membership, L: Layout>(
        key: fn() -> K::Ref<'k>,
        point: R,
    ) {
        let (any, map, set) = (open!(Map<K, V, C, L>), open!(Map<K, V, M, L>), open!(Set<K, M, L>));
        let (unchecked, ranges, range_set) = (open!(Map<K, V, Unchecked, L>), open!(Ranges<R, V>), open!(RangeSet<R>));
        twins! {
            map.get / get_async(key()) => Option<V::Output>;
            map.index_of / index_of_async(key()) => Option<usize>;
            unchecked.value_of_member / value_of_member_async(key()) => V::Output;
            set.contains / contains_async(key()) => bool;
            set.index_of / index_of_async(key()) => Option<usize>;
            ranges.get / get_async(point) => Option<V::Output>;
            range_set.contains / contains_async(point) => bool;
        }
        signatures! {
            [(any.len(), any.is_empty()), (set.len(), set.is_empty())] => [(usize, bool); 2];
            const { index_size(&[]) } => Result<usize, morphishash::Error>;
            [(<Own as Device>::READ_SIZE, Device::capacity(&Own))] => [(usize, u64); 1];
            [(<Own as AsyncDevice>::READ_SIZE, AsyncDevice::capacity(&Own))] => [(usize, u64); 1];
            [Error::Device(0_u8), Error::Table(morphishash::Error::Empty)] => [_; 2];
            [Error::<u8>::TooSmall { needed: 0_usize }, Error::WrongIndex] => [_; 2];
        }
        implements! {
            &[u8] => [Device<Error = morphishash::Error>];
            Buffer<0> => [Clone + Debug + Default];
            Error<u8> => [Copy + Eq + Hash + From<morphishash::Error> + std::error::Error];
        }
    }
}

mod builder {
    use morphishash::Key;
    use morphishash_builder::{
        Blob, Builder, Error, Input, Layout, OnDuplicate, Prefix, RangeEnd, RustSource, SymbolEntry, ToRange, ToValue,
    };

    use super::*;

    fn builds<K: Key + Sync, R: ToRange, V: ToValue>(builder: &Builder, key: fn() -> K, range: fn() -> R, value: V) {
        signatures! {
            [builder.ranges([(range(), value)]), builder.range_set([range()])] => [Result<Blob, Error>; 2];
            builder.ranges_file(Input::new("")) => Result<Blob, Error>;
            [builder.const_map([(key(), "")]), builder.const_set([key()])] => [Result<RustSource, Error>; 2];
        }
    }

    fn options() -> (Builder, Input) {
        let builder = Builder::new().layout(Layout::Fast).wide_hash(true).compress(true).block_size(0_u32);
        let input = Input::new("").header(true).more_rows("").flatten(true).split_keys(true).skip_incomplete(true);
        (builder.on_duplicate(OnDuplicate::Merge), input.range_end(RangeEnd::Last).prefix_length("").default_value(""))
    }

    fn the_rest(source: RustSource, symbol: &morphishash::Symbol<'_>) {
        signatures! {
            SymbolEntry::from_stored(symbol).with_label().size() => Option<u64>;
            [source.write(""), source.write_to_out_dir("")] => [Result<(), Error>; 2];
            morphishash_builder::watch_only_named_files => fn();
            [RangeEnd::Exclusive, RangeEnd::Count, RangeEnd::Wildcard] => [_; 3];
        }
        implements! {
            RustSource => [Clone + Debug + Display];
            RangeEnd => [Copy + Debug + Eq];
            RangeInclusive<u8>, std::ops::Range<char>, Prefix => [ToRange];
            (u8, String) => [ToValue];
        }
    }
}

#[test]
#[cfg(feature = "cli")]
fn the_command_has_the_released_flags() {
    const INPUT: &str = "header flatten split-keys ranges range-end prefix-length skip-incomplete default";
    assert_has_flags(&[
        ("build", INPUT),
        ("build", "standalone wide-hash compress block-size"),
        ("verify", INPUT),
        ("get", "key-type"),
        ("dump", "key-type"),
    ]);
}

#[test]
#[cfg(feature = "cli")]
fn gperf_takes_the_released_options() {
    // The help hides some of them, so each is given to the command.
    const OPTIONS: &str = "-e, --delimiters=, -t --struct-type --ignore-case -LC -LC++ -LKR-C --language=ANSI-C \
        -Kname --slot-name=name -Hh --hash-function-name=h --hash-fn-name=h -Nn --lookup-function-name=n \
        --lookup-fn-name=n -Zz --class-name=z -Ww --word-array-name=w --length-table-name=l -Qq --string-pool-name=q \
        --constants-prefix=P -l --compare-lengths --compare-strlen -c --compare-strncmp -C --readonly-tables -E --enum \
        -I --includes -G --global-table -P --pic -T --omit-struct-type -D --duplicates --output-file=- -v --version \
        -k1 --key-positions=1 -m1 --multiple-iterations=1 -i1 --initial-asso=1 -j1 --jump=1 -s1 --size-multiple=1 \
        -S1 --switch=1 -f1 --fast=1 -F,0 --initializer-suffix=,0 --null-strings -7 --seven-bit -n --no-strlen \
        -r --random -o --occurrence-sort -O --optimized-collision-resolution -a -g -p";
    let input = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&input, "%struct-type\nstruct row { const char *name; int value; };\n%%\nword, 1\n").unwrap();
    for option in OPTIONS.split(' ') {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_morphis"));
        let output = command.args(["gperf", option]).arg(input.path()).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && !output.stdout.is_empty(), "`gperf {option}` failed: {errors}");
    }
}

/// That crate is internal, except for this example from its documentation.
#[test]
fn the_example_of_construct_works() -> Result<(), Box<dyn std::error::Error>> {
    use morphishash_construct::{Options, table};

    let keys = vec!["GET", "HEAD"];
    let blob = table::build(&Options::default(), &table::Rows::of(&keys, None))?;
    assert!(morphishash::Set::<&str>::open(&blob.bytes)?.contains("HEAD"));
    Ok(())
}
