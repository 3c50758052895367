//! Numbers the distinct items of a column, so that each can be stored once.

use std::hash::Hash;

use foldhash::HashMap;

/// The ids of the items so far. They count from 0, in the order in which the items first occur.
pub(crate) struct Ids<T> {
    id_of: HashMap<T, u32>,
    /// The id of each item.
    pub(crate) ids: Vec<u32>,
    /// For each id, the position of the first item that has it.
    pub(crate) firsts: Vec<u32>,
}

impl<T: Eq + Hash> Ids<T> {
    /// The ids of all these items.
    pub(crate) fn of(items: impl IntoIterator<Item = T>) -> Self {
        let mut ids = Self { id_of: HashMap::default(), ids: Vec::new(), firsts: Vec::new() };
        for item in items {
            ids.push(item);
        }
        ids
    }

    /// Adds an item, and returns whether it is new.
    #[inline]
    pub(crate) fn push(&mut self, item: T) -> bool {
        let next = self.firsts.len() as u32;
        let id = *self.id_of.entry(item).or_insert(next);
        if id == next {
            self.firsts.push(self.ids.len() as u32);
        }
        self.ids.push(id);
        id == next
    }

    /// For each id, the entry of `items` at the position of its first item.
    pub(crate) fn distinct<U: Copy>(&self, items: &[U]) -> Vec<U> {
        self.firsts.iter().map(|&first| items[first as usize]).collect()
    }

    /// The ids, as the integers of a column.
    pub(crate) fn integers(&self) -> impl Iterator<Item = u64> + Clone {
        self.ids.iter().map(|&id| id.into())
    }
}
