//! A packet router, played some IP headers as if they came from its ports. Its table is built from `routes.txt`.

#![no_std]
#![no_main]

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::{Routes, include_table};
use semihosting::{print, println};

static ROUTES: Routes<&str> = include_table!(Routes, concat!(env!("OUT_DIR"), "/routes.mph"));

#[cortex_m_rt::entry]
fn main() -> ! {
    assert_eq!(ROUTES.verify(), Ok(()));
    for (prefix, port) in &ROUTES {
        assert_eq!(ROUTES.get_prefix(prefix), Some(port));
    }
    println!("{} routes", ROUTES.len());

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
    match ROUTES.longest_match(destination) {
        Some((prefix, port)) => println!("{destination} -> {port}, by {prefix}"),
        None => println!("{destination} is unreachable"),
    }
}

/// Shows the routes that would take over if the better ones were withdrawn.
fn explain(destination: IpAddr) {
    print!("{destination} matches");
    for (prefix, port) in ROUTES.all_matches::<8>(destination).expect("routes nest at most 8 deep") {
        print!(" {prefix} ({port})");
    }
    println!();
}
