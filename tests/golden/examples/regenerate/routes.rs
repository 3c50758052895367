//! The routing tables. Their answers come from a scan of the input.

use std::cmp::Reverse;
use std::net::IpAddr;

use morphishash::raw::routes::RawRoutes;
use morphishash_builder::{Builder, Layout, Prefix};
use morphishash_golden::{Each, Literal};

use crate::file::{File, golden};

/// With no default route, so that some markers lie in a route and some in none.
const V4: &str = "10.0.0.0/8 10.1.0.0/16 10.1.2.0/24 10.1.2.3/32 10.9.8.128/25 172.16.0.0/12 192.0.2.64/30 128.0.0.0/2";
const V6: &str =
    "::/0 2001:db8::/32 2001:db8:1::/48 2001:db8:1:4::/62 2001:db8:1:6::/63 2001:db8:2::80/121 2001:db8::1/128";
const ADDRESSES: &str = "0.0.0.0 10.0.0.0 10.1.0.9 10.1.2.2 10.1.2.3 10.9.8.127 10.9.8.255 11.0.0.0 172.31.255.255 \
    172.32.0.0 192.0.2.63 192.0.2.67 255.255.255.255 :: 2001:db8:: 2001:db8::1 2001:db8:1:3:: 2001:db8:1:5::9 \
    2001:db8:1:7::1 2001:db8:2::7f 2001:db8:2::ff 2001:db9::";

pub(crate) fn write() {
    let prefixes = |list: &'static str| list.split(' ').map(|prefix| prefix.parse::<Prefix>().unwrap());
    let rows: Vec<_> = prefixes(V4).chain(prefixes(V6)).zip(1_u8..).collect();
    answer(golden!("routes", "cidr", "u8", routes(rows.clone())), &rows);
    let rows: Vec<_> = prefixes(V6).zip(["wan", "lan"].into_iter().cycle()).collect();
    answer(golden!("routes-ipv6-rs", "cidr", "str", layout(Layout::Rs).routes(rows.clone())), &rows);
    let rows: Vec<_> = prefixes("0.0.0.0/0 10.1.2.2/31").zip(1_u8..).collect();
    answer(golden!("routes-ipv4", "cidr", "u8", routes(rows.clone())), &rows);
    let rows: [(Prefix, u8); 0] = [];
    answer(golden!("routes-empty", "cidr", "u8", routes(rows)), &rows);
}

pub(crate) fn answer<V: Literal>(mut file: File, rows: &[(Prefix, V)]) {
    // The smallest tables need few questions.
    for address in ADDRESSES.split_whitespace().step_by(if rows.len() < 3 { 4 } else { 1 }) {
        let address: IpAddr = address.parse().unwrap();
        let mut matches: Vec<_> = rows.iter().filter(|(prefix, _)| prefix.contains(address)).collect();
        matches.sort_by_key(|(prefix, _)| Reverse(prefix.length()));
        file.line("longest", address, matches.first());
        file.line("matches", address, Each(matches.iter()));
    }
    let (table, mut by_slot) = (RawRoutes::open(&file.blob).unwrap(), Vec::from_iter(rows));
    by_slot.sort_by_key(|(prefix, _)| table.find::<morphishash::AnyLayout>(*prefix).unwrap());
    file.line("routes", (), Each(by_slot.iter()));
    file.write();
}
