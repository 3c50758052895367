// What a contender's source defines. This one lets the crate be checked on its own.

pub type Key = u32;
pub type Table = ();

pub fn open() -> Option<Table> {
    Some(())
}

pub fn lookup(key: Key, _: &Table) -> Option<u32> {
    Some(key)
}
