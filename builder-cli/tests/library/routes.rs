//! Routing tables, against a scan of their prefixes.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use morphishash::{AnyLayout, Error, Map, Prefix, PrefixError, Routes, Rs};
use morphishash_builder::{Builder, Check, ErrorKind, OnDuplicate};

use crate::{Random, leaf_layouts};

fn prefix(text: &str) -> Prefix {
    text.parse().unwrap()
}

fn address(v6: bool, bits: u128) -> IpAddr {
    if v6 { Ipv6Addr::from(bits).into() } else { Ipv4Addr::from((bits >> 96) as u32).into() }
}

/// Addresses that share long runs of bits, so that their prefixes nest.
fn clustered(random: &mut Random, count: usize) -> Vec<u128> {
    let mut all = vec![0, u128::MAX];
    while all.len() < count {
        let noise = u128::from(random.next()) << 64 | u128::from(random.next());
        let keep = if random.below(2) == 0 { random.below(32) } else { random.below(128) };
        all.push(all[random.below(all.len() as u64) as usize] ^ noise >> keep);
    }
    all
}

#[test]
fn every_answer_is_that_of_a_scan() {
    let mut random = Random(5);
    for (round, count) in [0, 1, 2, 3, 7, 20, 60, 150, 400, 900].into_iter().enumerate() {
        let bits = clustered(&mut random, 2 * count + 2);
        let mut draw = |&bits: &u128| {
            let v6 = random.below(2) == 0;
            // Most have one length, as in real tables, which sends the rest to their long form.
            let (usual, most) = if v6 { (48, 128) } else { (20, 32) };
            let length = if round % 2 == 0 && random.below(8) != 0 { usual } else { random.below(most + 1) as u32 };
            Prefix::new(address(v6, bits & !u128::MAX.unbounded_shr(length)), length as u8).unwrap()
        };
        let mut prefixes: Vec<Prefix> = bits[..count].iter().map(&mut draw).collect();
        prefixes.sort();
        prefixes.dedup();
        let rows: Vec<(Prefix, u32)> = prefixes.into_iter().zip(0..).collect();
        for builder in leaf_layouts() {
            let blob = builder.routes(rows.iter().rev().copied()).unwrap();
            let routes = Routes::<u32, AnyLayout>::open(blob.as_bytes()).unwrap();
            let mut listed: Vec<_> = routes.iter().collect();
            listed.sort();
            assert_eq!((routes.len(), &listed), (rows.len(), &rows));
            for address in bits.iter().flat_map(|&bits| [address(false, bits), address(true, bits)]) {
                let expected: Vec<_> = rows.iter().rev().copied().filter(|row| row.0.contains(address)).collect();
                assert_eq!(routes.longest_match(address), expected.first().copied(), "{address}");
                assert_eq!(routes.matches(address).collect::<Vec<_>>(), expected, "{address}");
            }
        }
    }
}

#[test]
fn every_length_is_reached_within_the_probe_bound() {
    for (v6, most) in [(false, 32), (true, 128)] {
        let ones = |length: u8| !u128::MAX.unbounded_shr(length.into());
        let rows = (0..=most).map(|length| (Prefix::new(address(v6, ones(length)), length).unwrap(), length));
        let blob = Builder::new().routes(rows).unwrap();
        let routes = Routes::<u8>::open(blob.as_bytes()).unwrap();
        for length in 0..=most {
            assert_eq!(routes.get(address(v6, ones(length))), Some(length));
        }
        assert_eq!(routes.all_matches::<129>(address(v6, u128::MAX)).unwrap().len(), usize::from(most) + 1);
        assert!(routes.all_matches::<32>(address(v6, u128::MAX)).is_err());
        assert_eq!(routes.get(address(!v6, 0)), None);
    }
}

#[test]
fn a_marker_is_not_a_route() {
    let mut rows: Vec<_> = (0..50).map(|at| (prefix(&format!("11.{at}.0.0/16")), "wide")).collect();
    rows.push((prefix("10.1.2.0/24"), "narrow"));
    let blob = Builder::new().routes(rows).unwrap();
    let routes = Routes::<&str>::open(blob.as_bytes()).unwrap();
    assert_eq!(morphishash::raw::routes::RawRoutes::open(blob.as_bytes()).unwrap().rows(), 52);
    assert_eq!((routes.get([10, 1, 2, 3]), routes.get([10, 1, 3, 3])), (Some("narrow"), None));
    assert_eq!(
        (routes.get_prefix(prefix("10.1.0.0/16")), routes.get_prefix(prefix("11.1.0.0/16"))),
        (None, Some("wide"))
    );
}

#[test]
fn prefixes_parse_strictly() {
    for (text, shown) in
        [("10.0.0.1", "10.0.0.1/32"), ("0.0.0.0/0.0.0.0", "0.0.0.0/0"), ("2001:DB8::1", "2001:db8::1/128")]
    {
        assert_eq!(prefix(text).to_string(), shown);
    }
    for (text, error) in [
        ("10.0.0/8", PrefixError::Address),
        ("010.0.0.0/8", PrefixError::Address),
        ("10.0.0.0/33", PrefixError::Length),
        ("10.0.0.0/", PrefixError::Length),
        ("10.0.0.0/+8", PrefixError::Length),
        ("::/129", PrefixError::Length),
        ("10.0.0.0/0.255.255.255", PrefixError::Netmask),
        ("::/255.0.0.0", PrefixError::Netmask),
        ("10.1.2.3/8", PrefixError::HostBits(prefix("10.0.0.0/8"))),
    ] {
        assert_eq!(text.parse::<Prefix>(), Err(error), "{text}");
    }
}

#[test]
fn duplicates_follow_the_rule() {
    let rows = [(prefix("::/0"), 1_u8), (prefix("0.0.0.0/0"), 2), (prefix("::/0"), 3)];
    assert_eq!(Builder::new().routes(rows).unwrap_err().duplicate_rows(), Some((0, 2)));
    for (rule, value) in [(OnDuplicate::First, 1), (OnDuplicate::Last, 3)] {
        let blob = Builder::new().on_duplicate(rule).routes(rows).unwrap();
        assert_eq!(Routes::<u8>::open(blob.as_bytes()).unwrap().get(Ipv6Addr::LOCALHOST), Some(value));
    }
}

#[test]
fn wrong_options_and_declarations_are_refused() {
    let rows = [(prefix("10.0.0.0/8"), 1_u8)];
    for builder in
        [Builder::new().check(Check::None), Builder::new().keep_order(true), Builder::new().ignore_case(true)]
    {
        assert_eq!(builder.routes(rows).unwrap_err().kind(), ErrorKind::Options);
    }
    let blob = Builder::new().routes(rows).unwrap();
    assert_eq!(Routes::<u16>::open(blob.as_bytes()).err(), Some(Error::WrongValueType));
    assert_eq!(Routes::<u8, Rs>::open(blob.as_bytes()).err(), Some(Error::WrongLayout));
    assert_eq!(Map::<u32, u8>::open(blob.as_bytes()).err(), Some(Error::WrongKind));
}
