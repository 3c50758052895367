//! The tables that are measured, and the queries put to them.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use fastrand::Rng;

use crate::routes::Routes;
use crate::{output_of, python};

const USB_IDS: &str = "/usr/share/misc/usb.ids";
const INTEGER_KEYS: usize = 20_480;
const MESSAGES: std::ops::Range<u32> = 1000..4000;
/// Range tables of Unicode are probed at every code point below this one, where the large blocks of ideographs begin.
const PROBED_BELOW: u32 = 0x3400;
const ROUTES: usize = 1000;

const COMMANDS: &str = "adc alarm baud beep boot cal can clear config connect crc date dfu dhcp dump echo erase flash \
    format get gpio help history i2c id ifconfig info led load log ls md mount mw ping power ps pwm read reboot reset \
    save scan set sleep spi status temp uptime version";

/// Where a table's rows come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Source {
    /// The first 20,480 `vendor << 16 | product` of Debian's usb.ids, each to a random u8
    Usb,
    /// The same ids, each to its product's name
    Names,
    /// The first 2,176 sorted names of HTML entities, each to its first code point
    Entities,
    /// 50 shell commands, each to its number
    Commands,
    /// Like usb, but from a fixed seed, so that no package update changes it
    Ids,
    /// 1,000 IPv4 routes from a fixed seed, each to one of 16 next hops
    Routes,
    /// The 21,792 characters of code page 936, each to its code
    Gbk,
    /// Unicode's General Category, as ranges
    Category,
    /// The set of ranges for C's iswalpha
    Iswalpha,
    /// 3,000 consecutive numbers, each to a random u8
    Messages,
    /// The set of the 2,048 English words of BIP39
    Bip39,
    /// The 34,823 names of Unicode's characters, each to its code point
    Characters,
    /// 5,000 of those names, at even steps
    Characters5k,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Key {
    Integer(u32),
    Text(String),
}

impl Key {
    /// Integers are big-endian, which suits a trie best.
    pub fn bytes(&self) -> Vec<u8> {
        match self {
            Self::Integer(key) => key.to_be_bytes().into(),
            Self::Text(key) => key.as_bytes().into(),
        }
    }

    /// A number with the same upper 16 bits, such as another product of the same vendor, or the word with one letter changed.
    fn neighbour(&self, rng: &mut Rng) -> Self {
        match self {
            Self::Integer(key) => Self::Integer(key ^ rng.u32(..1 << 16)),
            Self::Text(key) => {
                let typo = rng.u32(..key.len() as u32) as usize;
                Self::Text(key.char_indices().map(|(at, old)| if at == typo { rng.lowercase() } else { old }).collect())
            }
        }
    }
}

/// As a literal of Rust or C.
impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(key) => write!(f, "{key}"),
            Self::Text(key) => write!(f, "{key:?}"),
        }
    }
}

/// What a table holds.
pub enum Contents {
    /// Its rows.
    Keys,
    /// The keys of its rows, each with one of these names. The value of a row is the [`digest`] of its name.
    Names(Vec<String>),
    /// Ranges, each as its first key, its last key and its value.
    Ranges(Vec<[u32; 3]>),
    Routes(Routes),
}

pub struct Table {
    pub name: String,
    pub contents: Contents,
    /// As `--key-type` names it.
    pub key_type: &'static str,
    /// Whether it has no values. Every key then gives 0.
    pub is_set: bool,
    /// The keys that must be found, with their answers.
    pub rows: Vec<(Key, u32)>,
    /// The keys that must not be found.
    pub absent: Vec<Key>,
}

impl Table {
    /// With `keys`, that many rows at even steps through the source.
    pub fn new(source: Source, keys: Option<usize>) -> Result<Self> {
        let name = format!("{source:?}").to_lowercase();
        let key_type = match source {
            Source::Entities | Source::Commands | Source::Bip39 | Source::Characters | Source::Characters5k => "str",
            Source::Gbk | Source::Messages => "u16",
            _ => "u32",
        };
        let is_set = matches!(source, Source::Iswalpha | Source::Bip39);
        let mut table = Self { name, contents: Contents::Keys, key_type, is_set, rows: Vec::new(), absent: Vec::new() };
        let mut rng = Rng::with_seed(1);
        let mut with_bytes = |ids: BTreeSet<u32>| -> Vec<_> {
            ids.into_iter().take(INTEGER_KEYS).map(|id| (Key::Integer(id), rng.u8(..).into())).collect()
        };
        let row = |fields: &[&str]| {
            let key = if key_type == "str" { Key::Text(fields[0].into()) } else { Key::Integer(fields[0].parse()?) };
            Ok((key, fields.get(1).map_or(Ok(0), |value| value.parse())?))
        };
        let rows = match source {
            Source::Usb => with_bytes(usb_products()?.into_keys().collect()),
            Source::Names => {
                let products = thinned(usb_products()?.into_iter().take(INTEGER_KEYS).collect(), keys)?;
                table.contents = Contents::Names(products.iter().map(|(_, name)| name.clone()).collect());
                products.iter().map(|(id, name)| (Key::Integer(*id), digest(0, name.as_bytes()))).collect()
            }
            Source::Ids => with_bytes(seeded_ids()),
            // No value is 0, so that a peer can mark a missing key within a byte.
            Source::Messages => MESSAGES.map(|number| (Key::Integer(number), rng.u8(1..).into())).collect(),
            Source::Commands => COMMANDS.split_whitespace().map(|name| Key::Text(name.into())).zip(0..).collect(),
            Source::Entities | Source::Gbk | Source::Bip39 | Source::Characters => packaged(&table.name, row)?,
            Source::Characters5k => thinned(packaged("characters", row)?, Some(5000))?,
            Source::Category | Source::Iswalpha => {
                let range = |fields: &[&str]| Ok([fields[0].parse()?, fields[1].parse()?, fields[2].parse()?]);
                let ranges = thinned(packaged(&table.name, range)?, keys)?;
                return Ok(table.with_ranges(ranges));
            }
            Source::Routes => return Ok(table.with_routes(Routes::seeded(keys.unwrap_or(ROUTES).max(1)))),
        };
        table.rows = thinned(rows, keys)?;
        let present: HashSet<_> = table.rows.iter().map(|(key, _)| key).collect();
        let near_miss = |(key, _): &(Key, u32)| loop {
            let near = key.neighbour(&mut rng);
            if !present.contains(&near) {
                break near;
            }
        };
        table.absent = table.rows.iter().map(near_miss).collect();
        Ok(table)
    }

    fn with_ranges(mut self, ranges: Vec<[u32; 3]>) -> Self {
        for key in 0..PROBED_BELOW {
            match ranges.get(ranges.partition_point(|&[_, last, _]| last < key)) {
                Some(&[first, _, value]) if first <= key => self.rows.push((Key::Integer(key), value)),
                _ => self.absent.push(Key::Integer(key)),
            }
        }
        Self { contents: Contents::Ranges(ranges), ..self }
    }

    fn with_routes(self, routes: Routes) -> Self {
        let mut rng = Rng::with_seed(1);
        let rows =
            routes.hits(&mut rng).into_iter().map(|(address, hop)| (Key::Integer(address), hop.into())).collect();
        let absent = routes.misses(&mut rng).into_iter().map(Key::Integer).collect();
        Self { contents: Contents::Routes(routes), rows, absent, ..self }
    }

    /// The number of its keys, ranges or routes.
    pub fn len(&self) -> usize {
        match &self.contents {
            Contents::Ranges(ranges) => ranges.len(),
            _ => self.rows.len(),
        }
    }

    /// Its integer keys as sorted ranges that do not overlap, each with its value.
    pub fn ranges(&self) -> Vec<[u32; 3]> {
        match &self.contents {
            Contents::Ranges(ranges) => ranges.clone(),
            Contents::Routes(routes) => routes.ranges(),
            _ => self.typed_keys().0.into_iter().zip(self.values()).map(|(key, value)| [key, key, value]).collect(),
        }
    }

    pub fn has_ranges(&self) -> bool {
        matches!(self.contents, Contents::Ranges(_) | Contents::Routes(_))
    }

    pub fn has_text_keys(&self) -> bool {
        self.key_type == "str"
    }

    /// The narrowest type that holds every answer.
    pub fn value_type(&self) -> &'static str {
        match self.values().into_iter().max().unwrap_or(0) {
            0..=0xff => "u8",
            // Code points stay `u32`s, even if the greatest ones are not in the table.
            0x100..=0xffff if self.key_type == "u16" => "u16",
            _ => "u32",
        }
    }

    pub fn c_value_type(&self) -> String {
        format!("uint{}_t", &self.value_type()[1..])
    }

    /// The keys, in the one of the two lists that is of their type.
    pub fn typed_keys(&self) -> (Vec<u32>, Vec<&str>) {
        let (mut integers, mut texts) = (Vec::new(), Vec::new());
        for (key, _) in &self.rows {
            match key {
                Key::Integer(key) => integers.push(*key),
                Key::Text(key) => texts.push(key.as_str()),
            }
        }
        (integers, texts)
    }

    pub fn values(&self) -> Vec<u32> {
        self.rows.iter().map(|&(_, value)| value).collect()
    }

    /// Every key, then every absent key.
    pub fn queries(&self) -> impl Iterator<Item = &Key> {
        self.rows.iter().map(|(key, _)| key).chain(&self.absent)
    }
}

/// Folds the bytes of a name into a number that depends on each of them.
fn digest(sum: u32, bytes: &[u8]) -> u32 {
    bytes.iter().fold(sum, |sum, &byte| sum.rotate_left(5) ^ u32::from(byte))
}

/// The same for the firmware. If the two differ, its answers are found wrong.
pub const DIGEST: &str = "fn digest(sum: u32, bytes: &[u8]) -> u32 {
    bytes.iter().fold(sum, |sum, &byte| sum.rotate_left(5) ^ u32::from(byte))
}";

/// With `count`, that many of the rows, at even steps.
fn thinned<T: Clone>(rows: Vec<T>, count: Option<usize>) -> Result<Vec<T>> {
    let Some(count) = count else { return Ok(rows) };
    ensure!((1..=rows.len()).contains(&count), "the table has {} keys, so --keys cannot be {count}", rows.len());
    Ok((0..count).map(|at| rows[at * rows.len() / count].clone()).collect())
}

/// The rows of a table of `bench/data.py`.
fn packaged<T>(name: &str, parse: impl Fn(&[&str]) -> Result<T>) -> Result<Vec<T>> {
    let listing = String::from_utf8(output_of(python("data.py").arg(name))?)?;
    listing.lines().map(|line| parse(&line.split('\t').collect::<Vec<_>>())).collect()
}

/// The name of each product, by its id.
fn usb_products() -> Result<BTreeMap<u32, String>> {
    let file = std::fs::read(USB_IDS).with_context(|| format!("cannot read {USB_IDS}: install Debian's usb.ids"))?;
    let id = |line: &str| u32::from_str_radix(line.split_once("  ").filter(|(id, _)| id.len() == 4)?.0, 16).ok();
    let (mut vendor, mut ids) = (None, BTreeMap::new());
    for line in String::from_utf8_lossy(&file).lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        match line.strip_prefix('\t') {
            Some(device) => {
                let name = || device.split_once("  ").map_or("", |(_, name)| name).to_owned();
                ids.extend(vendor.zip(id(device)).map(|(vendor, product)| (vendor << 16 | product, name())));
            }
            None => vendor = id(line),
        }
    }
    ensure!(ids.len() >= INTEGER_KEYS, "{USB_IDS} has {} devices, not {INTEGER_KEYS}: install a newer one", ids.len());
    Ok(ids)
}

fn seeded_ids() -> BTreeSet<u32> {
    let (mut rng, mut ids) = (Rng::with_seed(2), BTreeSet::new());
    while ids.len() < INTEGER_KEYS {
        ids.insert(rng.u32(..));
    }
    ids
}
