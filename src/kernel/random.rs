//! Random draws that come out the same wherever `usize` is 32 or 64 bits wide.

use fastrand::Rng;

pub fn below(rng: &mut Rng, limit: usize) -> usize {
    rng.u32(0..u32::try_from(limit).unwrap_or(u32::MAX)) as usize
}

/// Moves a random `count` of the items to the front.
pub fn draw_to_front<T>(rng: &mut Rng, items: &mut [T], count: usize) {
    for at in 0..count.min(items.len()) {
        items.swap(at, at + below(rng, items.len() - at));
    }
}
