//! A loop for the few columns of a row.

/// `for AT in 0..COUNT { BODY }`, written out where `COUNT` is 2.
///
/// Most rows are the two ends of an arc, and in wasm a loop costs more than two turns of such a body.
///
/// ```
/// let mut seen = Vec::new();
/// for count in 1..4 {
///     semnet_network::unrolled!(at in count => seen.push(at));
/// }
/// assert_eq!(seen, [0, 0, 1, 0, 1, 2]);
/// ```
#[macro_export]
macro_rules! unrolled {
    ($at:ident in $count:expr => $body:expr) => {
        match $count {
            2 => {
                let $at = 0_usize;
                $body;
                let $at = 1_usize;
                $body;
            }
            count => {
                for $at in 0..count {
                    $body;
                }
            }
        }
    };
}
