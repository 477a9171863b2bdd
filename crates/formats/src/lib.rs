//! Import and export.

mod decode;
mod message;

pub use decode::{Decoded, MAX_TEXT_BYTES, check_size, decode};
pub use message::Message;
