//! A packet router, played some IP headers as if they came from its ports. Its tables are built from `routes.txt`.
//!
//! Forwarding needs only the best route, which a range table gives in the least time. A routing table keeps
//! every prefix, so it can also explain a choice. Most firmware needs only the first.

#![no_std]
#![no_main]

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::{Ranges, Routes, include_table};
use semihosting::{print, println};

static PORTS: Ranges<IpAddr, &str> = include_table!(Ranges, concat!(env!("OUT_DIR"), "/ports.mph"));
static ROUTES: Routes<&str> = include_table!(Routes, concat!(env!("OUT_DIR"), "/routes.mph"));

#[cortex_m_rt::entry]
fn main() -> ! {
    assert_eq!((PORTS.verify(), ROUTES.verify()), (Ok(()), Ok(())));
    for (prefix, port) in &ROUTES {
        assert_eq!(ROUTES.get_prefix(prefix), Some(port));
    }
    for (range, port) in &PORTS {
        assert_eq!([ROUTES.get(*range.start()), ROUTES.get(*range.end())], [Some(port); 2]);
    }
    println!("{} routes make {} ranges", ROUTES.len(), PORTS.len());

    for destination in [[198, 51, 100, 7], [10, 1, 1, 1], [10, 20, 31, 0], [10, 20, 30, 40], [192, 168, 1, 1]] {
        forward(&header::<20>(4, &destination));
    }
    for [second, third, last] in [[0xdb8, 0x21, 1], [0xdb8, 0x20, 0x41], [0xdb8, 0x20, 0x40], [0xdb9, 0x20, 1]] {
        forward(&header::<40>(6, &Ipv6Addr::new(0x2001, second, third, 0x30, 0, 0, 0, last).octets()));
    }
    forward(&[0x45, 0, 0]);
    explain(Ipv4Addr::new(10, 20, 30, 41).into());
    semihosting::process::exit(0)
}

/// A header of either version, both of which end with the destination.
fn header<const BYTES: usize>(version: u8, destination: &[u8]) -> [u8; BYTES] {
    let mut header = [0; BYTES];
    header[0] = version << 4;
    header[BYTES - destination.len()..].copy_from_slice(destination);
    header
}

fn destination(packet: &[u8]) -> Option<IpAddr> {
    match packet.first()? >> 4 {
        4 => Some(IpAddr::from(*packet.get(16..)?.first_chunk::<4>()?)),
        6 => Some(IpAddr::from(*packet.get(24..)?.first_chunk::<16>()?)),
        _ => None,
    }
}

fn forward(packet: &[u8]) {
    let Some(destination) = destination(packet) else { return println!("a malformed packet") };
    match PORTS.get(destination) {
        Some(port) => println!("{destination} -> {port}"),
        None => println!("{destination} is unreachable"),
    }
}

/// Shows the addresses that go the same way, and the routes that would take over if the better ones were withdrawn.
fn explain(destination: IpAddr) {
    if let Some((range, port)) = PORTS.get_with_range(destination) {
        println!("{} to {} -> {port}", range.start(), range.end());
    }
    print!("{destination} matches");
    for (prefix, port) in ROUTES.all_matches::<8>(destination).expect("routes nest at most 8 deep") {
        print!(" {prefix} ({port})");
    }
    println!();
}
