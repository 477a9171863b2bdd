//! Bytes to text. Every file goes through here, whatever its format.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
pub use semnet_syntax::MAX_TEXT_BYTES;

use crate::Message;

/// How many bytes at the start of a file are looked at to tell what it is.
const HEAD: usize = 4096;

/// Files that people take for text, by their first bytes, and what to do about each.
const NOT_TEXT: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a ZIP archive or an Office document; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save it as CSV or as plain text"),
    (b"{\\rtf", "rich text (RTF); save it as plain text"),
    (b"\x1f\x8b", "compressed with gzip; unpack it first"),
    (b"%PDF-", "a PDF document, not plain text"),
    (b"\x89PNG", "a picture, not text"),
    (b"\xff\xd8\xff", "a picture, not text"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    /// Without a byte-order mark. Line ends are as they were.
    pub text: String,
    /// Set when the encoding had to be guessed.
    pub warning: Option<Message>,
}

/// Refuses a size over the limit, so that a caller can ask before it reads the file.
pub fn check_size(bytes: u64) -> Result<(), Message> {
    if bytes > MAX_TEXT_BYTES as u64 {
        return Err(Message::whole(format!("this file is over the limit of {} MiB of text", MAX_TEXT_BYTES >> 20)));
    }
    Ok(())
}

/// Reads UTF-8, UTF-16, the encoding that an XML declaration names, or else Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded, Message> {
    check_size(bytes.len() as u64)?;
    if let Some((_, what)) = NOT_TEXT.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Message::whole(format!("this file is {what}")));
    }
    let marked = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)));
    let mut decoded = match marked {
        Some((encoding, mark)) => Decoded { text: strictly(encoding, &bytes[mark..])?, warning: None },
        None => eight_bit(bytes)?,
    };
    // DOS editors end a file with Ctrl-Z.
    decoded.text.truncate(decoded.text.trim_end_matches('\u{1a}').len());
    if let Some(at) = decoded.text.find('\0') {
        return Err(Message::at(&decoded.text, at, "this file is binary, not text: it has a NUL byte here"));
    }
    check_size(decoded.text.len() as u64)?;
    Ok(decoded)
}

/// Without a byte-order mark, UTF-16 shows in its ASCII: every other byte is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = |many: usize, few: usize| many * 8 > head.len() && few * 8 < many;
    match (zeros(0), zeros(1)) {
        (even, odd) if mostly(odd, even) => Some(UTF_16LE),
        (even, odd) if mostly(even, odd) => Some(UTF_16BE),
        _ => None,
    }
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, Message> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.expect("the size was checked"));
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => {
            text.shrink_to_fit();
            Ok(text)
        }
        _ => Err(Message::at(
            &text,
            text.len(),
            format!("this file is in {}, but the bytes here are not; retype them and save as UTF-8", encoding.name()),
        )),
    }
}

fn eight_bit(bytes: &[u8]) -> Result<Decoded, Message> {
    let first_stray = match std::str::from_utf8(bytes) {
        Ok(text) => return Ok(Decoded { text: text.to_owned(), warning: None }),
        Err(error) => error.valid_up_to(),
    };
    if bytes.contains(&0) {
        return Err(Message::whole("this file is binary, not text"));
    }
    let declared = declared_encoding(bytes).filter(|&encoding| encoding != UTF_8);
    if let Some(encoding) = declared.or_else(|| is_mostly_utf8(bytes).then_some(UTF_8)) {
        return Ok(Decoded { text: strictly(encoding, bytes)?, warning: None });
    }
    let before = WINDOWS_1252.decode_without_bom_handling(&bytes[..first_stray]).0.len();
    let text = strictly(WINDOWS_1252, bytes)?;
    let guess = text[before..].chars().next().unwrap_or_default();
    let advice =
        format!("this file is not UTF-8, so it was read as Windows-1252; if `{guess}` is wrong, save it as UTF-8");
    Ok(Decoded { warning: Some(Message::at(&text, before, advice)), text })
}

/// A few stray bytes among good UTF-8 are damage. Reading it all as Windows-1252 would garble the rest.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    good >= stray
}

/// The encoding in `<?xml version="1.0" encoding="ISO-8859-2"?>`.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD)]);
    let (declaration, _) = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "(likes Zoë café)\n(sings 鳥 song)\n";

    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    }

    #[test]
    fn unicode_reads_alike_with_or_without_a_mark() {
        for text in [CLEAN.to_owned(), format!("\u{feff}{CLEAN}"), format!("{CLEAN}\u{1a}")] {
            for bytes in [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into_bytes()] {
                assert_eq!(decode(&bytes), Ok(Decoded { text: CLEAN.into(), warning: None }));
            }
        }
    }

    #[test]
    fn windows_1252_is_a_guess_that_is_pointed_out() {
        let decoded = decode(b"; one\r\n(says Zo\xeb \x93hi\x94)").unwrap();
        assert_eq!(decoded.text, "; one\r\n(says Zoë “hi”)");
        let warning = decoded.warning.unwrap();
        assert_eq!((warning.line, warning.column), (2, 9));
        assert!(warning.text.contains("Windows-1252") && warning.text.contains('ë'));
    }

    #[test]
    fn xml_may_name_its_encoding() {
        let decoded = decode(b"<?xml version='1.0' encoding='ISO-8859-2'?><a>\xb3</a>").unwrap();
        assert!(decoded.text.ends_with("<a>ł</a>") && decoded.warning.is_none());
    }

    #[test]
    fn a_stray_byte_in_utf8_is_located() {
        let refusal = decode(&[CLEAN.as_bytes(), b"(caf\xe9)"].concat()).unwrap_err();
        assert_eq!((refusal.line, refusal.column), (3, 5));
        assert!(refusal.text.contains("UTF-8"));
    }

    #[test]
    fn what_is_not_text_is_named() {
        let cases: [(&[u8], &str); 4] = [
            (b"PK\x03\x04..", "ZIP"),
            (b"%PDF-1.4", "PDF"),
            (b"\x7fELF\x02\0\0\0\0\0", "binary"),
            (b"\xfa\0\0\x01", "binary"),
        ];
        for (bytes, word) in cases {
            assert!(decode(bytes).unwrap_err().text.contains(word), "{word}");
        }
    }

    #[test]
    fn the_limit_is_64_mib() {
        assert_eq!(check_size(64 << 20), Ok(()));
        assert!(decode(&vec![b' '; MAX_TEXT_BYTES + 1]).unwrap_err().text.contains("64 MiB"));
    }
}
