//! The tables that are measured, and the queries put to them.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use fastrand::Rng;

use crate::ranges::Routes;

const USB_IDS: &str = "/usr/share/misc/usb.ids";
const INTEGER_KEYS: usize = 20_480;
const ENTITY_KEYS: usize = 2176;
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

    /// Another product of the same vendor, or the word with one letter changed.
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

pub struct Table {
    pub name: String,
    /// In the order of the keys.
    pub rows: Vec<(Key, u32)>,
    /// One near miss for each row.
    pub absent: Vec<Key>,
    /// If there are any, these are what the table holds, and the rows are addresses with their best routes.
    pub routes: Routes,
}

impl Table {
    /// With `keys`, that many rows at even steps through the source.
    pub fn new(source: Source, keys: Option<usize>) -> Result<Self> {
        let name = format!("{source:?}").to_lowercase();
        let mut rng = Rng::with_seed(1);
        let mut with_bytes = |ids: BTreeSet<u32>| -> Vec<_> {
            ids.into_iter().take(INTEGER_KEYS).map(|id| (Key::Integer(id), rng.u8(..).into())).collect()
        };
        let mut rows = match source {
            Source::Usb => with_bytes(usb_products()?.into_keys().collect()),
            Source::Names => {
                let products = usb_products()?.into_iter().take(INTEGER_KEYS);
                products.map(|(id, name)| (Key::Integer(id), digest(&name))).collect()
            }
            Source::Ids => with_bytes(seeded_ids()),
            Source::Routes => return Ok(Self::of_routes(name, Routes::seeded(keys.unwrap_or(ROUTES).max(1)))),
            Source::Entities => entities()?,
            Source::Commands => COMMANDS.split_whitespace().map(|name| Key::Text(name.into())).zip(0..).collect(),
        };
        if let Some(keys) = keys {
            ensure!((1..=rows.len()).contains(&keys), "{name} has {} keys, so --keys cannot be {keys}", rows.len());
            rows = (0..keys).map(|at| rows[at * rows.len() / keys].clone()).collect();
        }
        let present: HashSet<_> = rows.iter().map(|(key, _)| key).collect();
        let near_miss = |(key, _): &(Key, u32)| loop {
            let near = key.neighbour(&mut rng);
            if !present.contains(&near) {
                break near;
            }
        };
        let absent = rows.iter().map(near_miss).collect();
        Ok(Self { name, rows, absent, routes: Routes::default() })
    }

    fn of_routes(name: String, routes: Routes) -> Self {
        let mut rng = Rng::with_seed(1);
        let rows =
            routes.hits(&mut rng).into_iter().map(|(address, hop)| (Key::Integer(address), hop.into())).collect();
        let absent = routes.misses(&mut rng).into_iter().map(Key::Integer).collect();
        Self { name, rows, absent, routes }
    }

    pub fn has_text_keys(&self) -> bool {
        matches!(self.rows[0].0, Key::Text(_))
    }

    /// Whether each value stands for a name, whose [`digest`] it is.
    pub fn has_names(&self) -> bool {
        self.name == "names"
    }

    pub fn has_byte_values(&self) -> bool {
        self.rows.iter().all(|&(_, value)| value <= u8::MAX.into())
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

/// A number that depends on every byte of a name.
pub fn digest(name: &str) -> u32 {
    name.bytes().fold(0, |sum, byte| sum.rotate_left(5) ^ u32::from(byte))
}

/// The name of each product, by its id.
pub fn usb_products() -> Result<BTreeMap<u32, String>> {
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

/// The HTML standard has closed this list, so it is the same in every Python.
fn entities() -> Result<Vec<(Key, u32)>> {
    let script = "from html.entities import html5\nfor name in sorted(html5): print(name, ord(html5[name][0]))";
    let listing = crate::output_of(Command::new("python3").args(["-c", script]))?;
    let row = |line: &str| {
        let (name, code_point) = line.split_once(' ').context("an entity has no code point")?;
        Ok((Key::Text(name.into()), code_point.parse()?))
    };
    String::from_utf8(listing)?.lines().take(ENTITY_KEYS).map(row).collect()
}
