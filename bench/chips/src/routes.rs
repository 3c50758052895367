//! IPv4 routes from a fixed seed, and the addresses that are looked up in them.

use std::collections::BTreeMap;

use fastrand::Rng;

const NEXT_HOPS: u8 = 16;
/// Lengths to draw from. Half of the Internet's prefixes are /24s, and most of the others are from /16 to /23.
const LENGTHS: [u8; 16] = [16, 18, 19, 20, 21, 22, 22, 23, 24, 24, 24, 24, 24, 24, 24, 24];

/// Each prefix, as its first address and its length, with its next hop.
pub struct Routes(pub BTreeMap<(u32, u8), u8>);

fn host_bits(length: u8) -> u32 {
    u32::MAX >> length
}

impl Routes {
    /// Routes that lie ten to a /16 on average, so that some are inside others, as real ones are.
    pub fn seeded(count: usize) -> Self {
        let (mut rng, mut routes) = (Rng::with_seed(3), BTreeMap::new());
        let networks: Vec<u32> = (0..count.div_ceil(10)).map(|_| rng.u32(1 << 8..224 << 8) << 16).collect();
        while routes.len() < count {
            let length = LENGTHS[rng.u32(..LENGTHS.len() as u32) as usize];
            let address = networks[rng.u32(..networks.len() as u32) as usize] | rng.u32(..1 << 16);
            routes.insert((address & !host_bits(length), length), rng.u8(..NEXT_HOPS));
        }
        Self(routes)
    }

    /// The next hop of the longest prefix that holds an address.
    fn best(&self, address: u32) -> Option<u8> {
        LENGTHS.iter().rev().find_map(|&length| self.0.get(&(address & !host_bits(length), length)).copied())
    }

    /// The first address, the last address and the next hop of each run of addresses that have one next hop.
    pub fn ranges(&self) -> Vec<[u32; 3]> {
        let borders = self.0.keys().flat_map(|&(first, length)| [first, (first | host_bits(length)) + 1]);
        let mut runs: Vec<_> = borders.map(|at| (at, self.best(at))).collect();
        runs.sort_unstable();
        runs.dedup_by_key(|&mut (_, hop)| hop);
        runs.windows(2).filter_map(|pair| Some([pair[0].0, pair[1].0 - 1, pair[0].1?.into()])).collect()
    }

    /// An address in each route, with its best next hop.
    pub fn hits(&self, rng: &mut Rng) -> Vec<(u32, u8)> {
        let inside = self.0.keys().map(|&(first, length)| first | rng.u32(..) & host_bits(length));
        inside.filter_map(|address| Some((address, self.best(address)?))).collect()
    }

    /// For each route, an address in the same /12 that has no route.
    pub fn misses(&self, rng: &mut Rng) -> Vec<u32> {
        let near = |&(first, _): &(u32, u8)| {
            std::iter::repeat_with(|| first ^ rng.u32(..1 << 20)).find(|&address| self.best(address).is_none())
        };
        self.0.keys().filter_map(near).collect()
    }
}
