//! The API of the first release.

use super::*;

mod reader {
    use morphishash::{
        AllRoutes, AllSymbols, AnyLayout, Binding, Check, Entries, Error, Exact, Fingerprint, Flat, Function,
        IgnoreCase, Key, KeyParts, KeyReader, KeySize, KeyWriter, Keys, Layout, Location, Locations, Map, Matches,
        Membership, Namesakes, Postcard, Prefix, PrefixError, Record, Routes, Rs, Set, Shape, StringKey, Symbol,
        SymbolKind, Symbols, TypeTag, Unchecked, Value, Values,
    };

    use super::*;

    fn tables<'a, K: Key, V: Value<'a>, C: Check, M: Membership, L: Layout>() {
        table!(Map<'a, K, V, C, L>, 'a);
        table!(Set<'a, K, M, L>, 'a);
        table!(Function<'a, K, L>, 'a);
        table!(Routes<'a, V, L>, 'a);
        table!(Symbols<'a, M, L>, 'a);
    }

    fn map<'a: 't, 't, 'k, K: Key, V: Value<'a>, C: Check, M: Membership, L: Layout>(
        any: &'t Map<'a, K, V, C, L>,
        checked: &'t Map<'a, K, V, M, L>,
        exact: &'t Map<'a, K, V, Exact, L>,
        unchecked: &'t Map<'a, K, V, Unchecked, L>,
        key: fn() -> K::Ref<'k>,
    ) {
        checked.get_each(&[key()], |_: Option<V::Output>| ());
        signatures! {
            any.value_at(0) => Option<V::Output>;
            any.values() => Values<'t, 'a, V>;
            any.values().next() => Option<V::Output>;
            checked.get(key()) => Option<V::Output>;
            checked.contains_key(key()) => bool;
            checked.index_of(key()) => Option<usize>;
            exact.key_at(0) => Option<K::Ref<'a>>;
            exact.keys() => Keys<'t, 'a, K>;
            exact.keys().next() => Option<K::Ref<'a>>;
            [exact.iter(), exact.into_iter()] => [Entries<'t, 'a, K, V>; 2];
            exact.iter().next() => Option<(K::Ref<'a>, V::Output)>;
            unchecked.value_of_member(key()) => Result<V::Output, Error>;
            unchecked.index_of_member(key()) => usize;
        }
        implements! { Keys<'t, 'a, K>, Values<'t, 'a, V>, Entries<'t, 'a, K, V> => [FusedIterator + Clone + Debug]; }
    }

    fn set_and_function<'a: 't, 't, 'k, K: Key, M: Membership, L: Layout>(
        set: &'t Set<'a, K, M, L>,
        exact: &'t Set<'a, K, Exact, L>,
        function: &'t Function<'a, K, L>,
        key: fn() -> K::Ref<'k>,
    ) {
        set.index_of_each(&[key()], |_: Option<usize>| ());
        function.index_of_each_member(&[key()], |_: usize| ());
        signatures! {
            set.contains(key()) => bool;
            set.index_of(key()) => Option<usize>;
            exact.key_at(0) => Option<K::Ref<'a>>;
            [exact.iter(), exact.into_iter()] => [Keys<'t, 'a, K>; 2];
            function.index_of_member(key()) => usize;
        }
    }

    fn keys_in_pieces<'a, K: StringKey, V: Value<'a>, M: Membership, L: Layout>(
        tables: (Map<'a, K, V, M, L>, Map<'a, K, V, Unchecked, L>, Set<'a, K, M, L>, Function<'a, K, L>),
        pieces: &[&[u8]],
    ) {
        signatures! {
            tables.0.get_in_parts(pieces) => Option<V::Output>;
            tables.1.value_of_member_in_parts(pieces) => Result<V::Output, Error>;
            tables.2.index_of_in_parts(pieces) => Option<usize>;
            tables.3.index_of_member_in_parts(pieces) => usize;
        }
    }

    fn routes<'a: 't, 't, V: Value<'a>, L: Layout>(routes: &'t Routes<'a, V, L>, address: IpAddr, prefix: Prefix) {
        signatures! {
            [routes.get(address), routes.get_prefix(prefix)] => [Option<V::Output>; 2];
            [routes.longest_match(address), routes.matches(address).next(), routes.iter().next()]
                => [Option<(Prefix, V::Output)>; 3];
            routes.matches([0_u8; 4]) => Matches<'t, 'a, V, L>;
            routes.all_matches::<4>(address).ok() => Option<heapless::Vec<(Prefix, V::Output), 4>>;
            [routes.iter(), routes.into_iter()] => [AllRoutes<'t, 'a, V>; 2];
            Prefix::new(address, 8_u8) => Result<Prefix, PrefixError>;
            (prefix.address(), prefix.length(), prefix.contains(address)) => (IpAddr, u8, bool);
            [PrefixError::Address, PrefixError::Length, PrefixError::Netmask, PrefixError::HostBits(prefix)] => [_; 4];
        }
        implements! {
            Matches<'t, 'a, V, L>, AllRoutes<'t, 'a, V> => [FusedIterator + Clone + Debug];
            Prefix => [Copy + Debug + Display + FromStr<Err = PrefixError> + Hash + Ord];
            PrefixError, Error => [Copy + Eq + Hash + std::error::Error];
        }
    }

    fn symbols<'t, M: Membership, L: Layout>(any: &'t Symbols<'_, M, L>, exact: &'t Symbols<'_, Exact, L>) {
        let (symbol, location): (Symbol<'t, M>, Location<'t>) = (any.get("").unwrap(), exact.resolve(0_u64).unwrap());
        signatures! {
            any.get_all(b"") => Namesakes<'t, M>;
            any.get_all(String::new()).next() => Option<Symbol<'t, M>>;
            exact.resolve_all(0) => Locations<'t>;
            exact.resolve_all(0).next() => Option<Location<'t>>;
            [exact.iter(), exact.into_iter()] => [AllSymbols<'t>; 2];
            exact.iter().next() => Option<Symbol<'t>>;
            (symbol.address(), symbol.pointer(), symbol.size(), symbol.is_thumb()) => (u64, u64, Option<u64>, bool);
            (symbol.kind(), symbol.binding(), symbol.module()) => (SymbolKind, Binding, Option<&'t str>);
            (location.symbol().name(), location.symbol().name_bytes(), location.offset()) => (&'t str, &'t [u8], u64);
        }
        implements! {
            Symbol<'t, M>, Location<'t> => [Copy + Debug];
            Location<'t> => [Display];
            Namesakes<'t, M>, Locations<'t>, AllSymbols<'t> => [FusedIterator + Clone + Debug];
            SymbolKind => [Copy + Debug + Eq + Hash];
            Binding => [Copy + Debug + Ord + Hash];
        }
        use SymbolKind::{Absolute, Bss, Code, Data, Other, ReadOnly};
        let _ = ([Code, ReadOnly, Data, Bss, Absolute, Other], [Binding::Global, Binding::Weak, Binding::Local]);
    }

    /// A user's own key needs only these items.
    struct Own;

    impl KeyParts for Own {
        fn write(&self, out: &mut impl KeyWriter) {
            out.integer(0_u64, 1_usize);
            out.string(b"");
            out.array(b"");
        }
    }

    impl Key for Own {
        type Ref<'k> = Self;
        const TYPE: TypeTag = TypeTag::named("own").then(u8::TAG).field("name", u8::TAG.array(2));
        const SIZE: KeySize = KeySize::Fixed(1).then(KeySize::String).then(KeySize::Variable);

        fn read<'k>(input: &mut KeyReader<'k>) -> Option<Self> {
            let _: (u64, [u8; 2], &'k [u8]) = (input.integer(1)?, input.array()?, input.string()?);
            Some(Self)
        }
    }

    impl Shape for Own {
        const TAG: TypeTag = <Self as Key>::TYPE;
    }

    fn the_rest() {
        implements! {
            Flat, Rs, AnyLayout => [Layout + Copy + Debug];
            Exact, Fingerprint<8> => [Membership + Copy + Debug];
            Unchecked => [Check + Copy + Debug];
            &str, &[u8], IgnoreCase<&str> => [StringKey];
            u8, i128, bool, char, [u8; 6], IpAddr, String, Vec<u8>, (u8, &str), IgnoreCase<(u8, &str)> => [Key];
            u8, i128, bool, char, f64, [u8; 6], IpAddr, &str, &[u8], Record<u8>, Postcard<u8> => [Value<'static>];
            TypeTag => [Copy + Debug + Eq + Hash];
        }
        signatures! {
            const { morphishash::verify(&[]) } => Result<(), Error>;
            const { Error::Damaged.as_str() } => &'static str;
            const { Own::TAG.to_bits() } => u32;
            (Record(0).0, Postcard(0).0) => (u8, u8);
            morphishash::zerocopy::little_endian::U16::new(0) => zerocopy::little_endian::U16;
            morphishash::serde::de::IgnoredAny => serde::de::IgnoredAny;
        }
        use Error::*;
        let _ = [NotATable, UnknownVersion(0_u8), UnknownFeature(0_u16), Truncated, TooLarge, WrongKind, WrongKeyType];
        let _ = [WrongValueType, WrongCheck, WrongLayout, Damaged, Checksum, Empty, Decode];
    }
}

mod builder {
    use morphishash::Key;
    use morphishash_builder::{
        Binding, Blob, Builder, Check, ColumnType, DecimalMark, Effort, Error, ErrorKind, Format, Input, Layout,
        OnDuplicate, Postcard, Prefix, Record, SymbolEntry, SymbolKind, SymbolList, ToValue,
    };

    use super::*;

    fn builds<K: Key + Sync, V: ToValue>(builder: &Builder, key: fn() -> K, value: fn() -> V, prefix: Prefix) {
        let _: [Result<Blob, Error>; 7] = [
            builder.map([(key(), value())]),
            builder.set([key()]),
            builder.function([key()]),
            builder.routes([(prefix, value())]),
            builder.symbols([SymbolEntry::new("", 0)]),
            builder.file(Input::new("")),
            builder.routes_file(Input::new(PathBuf::new())),
        ];
    }

    fn options() -> (Builder, Input) {
        let builder = Builder::new().check(Check::Exact).layout(Layout::Flat).effort(Effort::Default);
        let builder = builder.leaf_size(0_u32).retrieval_bits(0_u32).keep_order(true).ignore_case(true);
        let builder = builder.on_duplicate(OnDuplicate::Error).max_bytes(0_u64).threads(0_usize);
        let input = Input::new("").format(Format::Csv).key("").value(String::new()).radix(0_u32).value_radix(0_u32);
        let input = input.key_type(ColumnType::Str).value_type(ColumnType::Str).decimal_mark(DecimalMark::Point);
        let input = input.encoding("").delimiter(',').rows("").comment("").skip_lines(0_u64);
        (builder.progress(|_: u64, _: u64| ()), input.no_header(true).no_quotes(true).trim(true))
    }

    fn results(blob: Blob, error: &Error) {
        signatures! {
            (blob.as_bytes(), blob.as_ref(), blob.key_count()) => (&[u8], &[u8], usize);
            [blob.write(""), blob.write_to_out_dir(Path::new(""))] => [Result<(), Error>; 2];
            blob.into_bytes() => Vec<u8>;
            (error.kind(), error.file(), error.line()) => (ErrorKind, Option<&Path>, Option<u64>);
            error.duplicate_rows() => Option<(usize, usize)>;
        }
    }

    fn symbols(mut list: SymbolList) {
        let entry = SymbolEntry::new(String::new(), 0_u64).with_size(0_u64).with_kind(SymbolKind::Code);
        let entry = entry.with_binding(Binding::Weak).with_module("").with_thumb().with_name("");
        list.retain(|_: &SymbolEntry| true);
        signatures! {
            (entry.name(), entry.address(), entry.module()) => (&str, u64, Option<&str>);
            (entry.kind(), entry.binding()) => (SymbolKind, Binding);
            SymbolList::read_text(Input::new("")) => Result<SymbolList, Error>;
            list.into_iter() => std::vec::IntoIter<SymbolEntry>;
        }
        #[cfg(feature = "elf")]
        let _: Result<SymbolList, Error> = SymbolList::read_elf("");
    }

    fn the_rest() {
        implements! {
            Builder, Input, Blob, SymbolEntry, SymbolList => [Clone + Debug + Send + Sync];
            Builder, SymbolList => [Default];
            Blob, SymbolEntry, SymbolList => [Eq];
            SymbolList => [FromIterator<SymbolEntry>];
            Error => [std::error::Error + Send + Sync];
            Check, Layout, Effort, OnDuplicate, ColumnType => [Copy + Debug + Default + Eq];
            Format, DecimalMark, ErrorKind => [Copy + Debug + Eq];
            ColumnType => [Display + FromStr<Err = Error>];
            u8, &u8, f32, char, &str, String, Vec<u8>, [u8; 3], IpAddr, Record<u8>, Postcard<String> => [ToValue];
        }
        use ColumnType::*;
        let _ = [Str, Bytes, Hex, U8, U16, U32, U64, U128, I8, I16, I32, I64, I128, Bool, Char, F32, F64];
        let _ = ([Mac, Uuid, Ipv4, Ipv6, Ip, Array(0_u8)], [Check::Fingerprint(0_u8), Check::None], Layout::Rs);
        let _ = ([Effort::Fast, Effort::Max], [OnDuplicate::First, OnDuplicate::Last], DecimalMark::Comma);
        let _ = [Format::Lines, Format::Tsv, Format::Json, Format::JsonLines, Format::Gperf];
        use ErrorKind::{DuplicateKey, Failed, Io, Options, TooLarge};
        let _ = [DuplicateKey, ErrorKind::Input, Options, TooLarge, Io, Failed];
    }
}

#[test]
#[cfg(feature = "cli")]
fn the_command_has_the_released_flags() {
    const INPUT: &str = "format key value key-type value-type radix value-radix decimal-mark encoding delimiter \
                         no-header no-quotes comment skip-lines rows trim ignore-case on-duplicate symbol-kind \
                         global-only demangle";
    const BUILD: &str =
        "output emit-rust emit-c section check layout effort leaf-size retrieval-bits keep-order max-bytes threads";
    let released = [
        ("build", INPUT),
        ("build", BUILD),
        ("verify", INPUT),
        ("get", "radix address prefix all"),
        ("dump", "format radix verbatim"),
        ("inspect", "json"),
        ("completions", "help"),
    ];
    assert_has_flags(&released);
}
