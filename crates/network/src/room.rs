//! Growth for the lists that hold a run's answers.

/// Up to this size a list grows fourfold.
const ROOMY_BYTES: usize = 4 << 20;

/// Makes room for `more` items. A list that moves leaves memory behind, and memory is slow when first touched. Room
/// that is never used is never touched, so a middling list grows in longer strides than `Vec`'s own.
#[inline(always)]
pub fn make_room<T>(list: &mut Vec<T>, more: usize) {
    if list.capacity() - list.len() < more {
        grow(list, more);
    }
}

#[cold]
#[inline(never)]
fn grow<T>(list: &mut Vec<T>, more: usize) {
    let is_middling = (ROOMY_BYTES / 64..ROOMY_BYTES).contains(&size_of_val(&list[..]));
    list.reserve(if is_middling { more + 3 * list.len() } else { more });
}
