//! The fast layout in C.

use morphishash::raw::fast::{Partition, PilotsHeader};
use morphishash::raw::{RawTable, Subject};
use zerocopy::FromBytes;

use crate::emit::standalone::numbers;
use crate::emit::standalone::sections::section;
use crate::emit::standalone::source::{Source, constant};

/// How a table splits an integer key into the quotient that it stores and a shift of the slot.
pub(in crate::emit::standalone) struct Quotients {
    seed: u32,
    key_bits: usize,
    low_bits: usize,
    /// An expression for the number of slots that a shift wraps around in, for `signature`.
    slots: String,
}

impl Quotients {
    /// `None` if the table stores whole keys.
    pub(in crate::emit::standalone) fn of(table: &RawTable<'_>) -> Option<Self> {
        let (header, partitions, pilots) = parts(table)?;
        let (key_bits, low_bits) = (header.key_bits.into(), header.low_bits.into());
        let slots = match partitions {
            [] => constant(table.len()),
            _ => format!("@partition_size(@scale(signature.high, {}) >> 13)", constant(pilots.len() as u32)),
        };
        (low_bits != 0).then_some(Self { seed: table.index().seed(), key_bits, low_bits, slots })
    }

    /// The odd number that permutes the keys.
    fn multiplier(&self) -> u64 {
        u64::from(self.seed) << 32 | u64::from(self.seed) | 1
    }

    /// The declarations that compute `number`, which has `number_bits` bits, for the key at `index`.
    pub(in crate::emit::standalone) fn join(&self, number_bits: usize) -> String {
        // Newton's method doubles the correct bits in each step, and an odd number is its own inverse mod 8.
        let step = |inverse: u64, _| inverse.wrapping_mul(2_u64.wrapping_sub(inverse.wrapping_mul(self.multiplier())));
        let (bits, key_mask) = (self.bits(), mask(self.key_bits));
        format!(
            "    /* The distance of a row from its quotient's own row is the low part of the permuted key. */
    uint{bits}_t quotient = @stored_key(index);
    struct @signature signature = @hash(quotient);
    uint32_t unshifted = @row_of(signature, 0), shift = index - unshifted + (index < unshifted ? {} : 0);
    uint{number_bits}_t number = (quotient << {} | shift) * {} & {};
",
            self.slots,
            self.low_bits,
            constant((0..5).fold(self.multiplier(), step) & key_mask),
            constant(key_mask)
        )
    }

    /// The bits of the C type of `quotient`.
    pub(in crate::emit::standalone) fn bits(&self) -> usize {
        self.key_bits.next_multiple_of(32)
    }

    /// The declarations that compute `quotient` and `shift` from `number`.
    pub(in crate::emit::standalone) fn split(&self) -> String {
        let (bits, multiplier) = (self.bits(), constant(self.multiplier() & mask(self.key_bits)));
        format!(
            "    uint{bits}_t permuted = (uint{bits}_t)number * {multiplier} & {}, quotient = permuted >> {};
    uint32_t shift = (uint32_t)permuted & {};
",
            constant(mask(self.key_bits)),
            self.low_bits,
            constant(mask(self.low_bits))
        )
    }

    /// The condition that `number`, which has `bits` bits, is no wider than the widest key.
    pub(in crate::emit::standalone) fn fits(&self, bits: usize) -> Option<String> {
        (self.key_bits < bits).then(|| format!("number >> {} == 0", self.key_bits))
    }
}

fn mask(bits: usize) -> u64 {
    u64::MAX >> (64 - bits)
}

/// The header, the partitions and the pilots of a table in the fast layout.
fn parts<'a>(table: &RawTable<'a>) -> Option<(&'a PilotsHeader, &'a [Partition], &'a [u8])> {
    let (header, rest) = PilotsHeader::ref_from_prefix(section(table.blob(), Subject::PILOTS)?.payload).ok()?;
    let rest = rest.get(header.positions.into()..)?;
    let (partitions, pilots) = <[Partition]>::ref_from_prefix_with_elems(rest, header.partitions.get().into()).ok()?;
    Some((header, partitions, pilots))
}

/// Adds the index, and returns the statements that set `slot` for the signature `key`.
pub(super) fn write(source: &mut Source, table: &RawTable<'_>) -> Option<String> {
    let (header, partitions, pilots) = parts(table)?;
    let (buckets, count) = (constant(pilots.len() as u32), constant(table.len()));
    let has_shift = header.low_bits != 0;
    source.array("pilots", 8, pilots.iter().copied());

    if partitions.is_empty() {
        let shift = format!("    slot += shift;\n    if (slot >= {count}) slot -= {count};\n");
        return Some(format!(
            "    uint32_t pilot = $READ8(@pilots[(key.high >> 16) * {buckets} >> 16]);
    uint32_t slot = (key.low * (0x9e3779b1u + pilot) >> 16) * {count} >> 16;
{}",
            if has_shift { &shift } else { "" }
        ));
    }
    let mut column = |name: &str, field: fn(&Partition) -> u64| {
        numbers::write_unshared(source, name, &partitions.iter().map(field).collect::<Vec<_>>());
    };
    column("partition_first", |partition| partition.first.get().into());
    column("partition_size", |partition| partition.size.get().into());
    column("partition_salt", |partition| partition.salt.get().into());
    source.code("static uint32_t @scale(uint32_t hash, uint32_t size) {\n    return (uint32_t)((uint64_t)hash * size >> 32);\n}\n");
    Some(format!(
        "    uint32_t bucket = @scale(key.high, {buckets}) | (key.low & 3), partition = bucket >> 13;
    uint32_t pilot = $READ8(@pilots[bucket]), size = @partition_size(partition);
    uint32_t slot = @scale(key.low * (@partition_salt(partition) | pilot), size) + pilot{shift};
    if (slot >= size) slot -= size;
    slot += @partition_first(partition);
",
        shift = if has_shift { " + shift" } else { "" }
    ))
}
