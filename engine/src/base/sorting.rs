//! One sort for all small keys.
//!
//! The standard sort is compiled anew for each type and key, at about 10 kB each time. In the code that a
//! generated parser runs, that would add up to a tenth of the whole program.

/// Sorts `items` by a number. Those with equal numbers keep their order.
pub(crate) fn sort_by_number<T: Copy>(items: &mut [T], number_of: impl Fn(&T) -> u32) {
    if items.is_sorted_by_key(&number_of) {
        return;
    }
    // An item's number is the upper half of its key, and its position the lower half.
    let key_of = |(position, item): (u64, &T)| u64::from(number_of(item)) << u32::BITS | position;
    let mut keys: Vec<u64> = (0..).zip(&*items).map(key_of).collect();
    sort_keys(&mut keys);
    let unsorted = items.to_vec();
    for (item, key) in items.iter_mut().zip(keys) {
        *item = unsorted[key as u32 as usize];
    }
}

#[inline(never)]
fn sort_keys(keys: &mut [u64]) {
    keys.sort_unstable();
}
