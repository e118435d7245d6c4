//! Sorting that stays small in the page.
//!
//! The standard library compiles its sort afresh for every comparison, which would be a fifth of the
//! download. So in wasm all callers share one sort of positions. Both ways give the same order.

use std::cmp::Ordering;

const SHARES_ONE_SORT: bool = cfg!(target_arch = "wasm32");
/// Up to here, sorting by insertion is quicker than making a list of positions.
const SHORT: usize = 12;

/// Each is stable, and otherwise does what the slice's `sort` of that name does.
pub trait Sort<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// For values that cannot be told apart when they are equal.
    fn order(&mut self)
    where
        T: Ord;

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Sort<T> for [T] {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        if SHARES_ONE_SORT { by_positions(self, compare) } else { self.sort_by(compare) }
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        if SHARES_ONE_SORT { by_positions(self, T::cmp) } else { self.sort_unstable() }
    }

    fn order_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if SHARES_ONE_SORT {
            let keys: Vec<K> = self.iter().map(key).collect();
            arrange(positions(keys.len(), &mut |a, b| keys[a].cmp(&keys[b])), &mut |a, b| self.swap(a, b));
        } else {
            self.sort_by_cached_key(key);
        }
    }
}

/// `collect` for a `BTreeSet` or `BTreeMap`, which would bring a sort of its own.
pub trait Gather: Iterator + Sized {
    fn gather<Tree: Default + Extend<Self::Item> + FromIterator<Self::Item>>(self) -> Tree {
        if !SHARES_ONE_SORT {
            return self.collect();
        }
        let mut tree = Tree::default();
        tree.extend(self);
        tree
    }
}

impl<I: Iterator> Gather for I {}

fn by_positions<T>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) {
    shared(items.len(), &mut |a, b, swaps| {
        if swaps {
            items.swap(a, b);
            Ordering::Equal
        } else {
            compare(&items[a], &items[b])
        }
    });
}

/// `visit` compares the items at two positions, or swaps them. One function borrows the items only once.
#[inline(never)]
fn shared(length: usize, visit: &mut dyn FnMut(usize, usize, bool) -> Ordering) {
    if length > SHORT {
        let sources = positions(length, &mut |a, b| visit(a, b, false));
        return arrange(sources, &mut |a, b| _ = visit(a, b, true));
    }
    for mut at in 1..length {
        while at > 0 && visit(at, at - 1, false).is_lt() {
            visit(at, at - 1, true);
            at -= 1;
        }
    }
}

/// For each place, where its item now is.
#[inline(never)]
fn positions(length: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    sources
}

#[inline(never)]
fn arrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..sources.len() {
        let mut place = first;
        while sources[place] != first {
            let source = std::mem::replace(&mut sources[place], place);
            swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shared_sort_gives_the_standard_stable_order() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..60 {
            let mut items: Vec<(u8, usize)> = (0..length).map(|turn| (rng.u8(0..6), turn)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            by_positions(&mut items, |a, b| a.0.cmp(&b.0));
            assert_eq!(items, expected);
        }
    }
}
