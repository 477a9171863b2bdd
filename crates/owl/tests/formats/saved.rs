//! Files as people save them: each form reads like the clean file.

use unicode_normalization::UnicodeNormalization;

use crate::*;

fn curly(text: &str) -> String {
    let mut opens = false;
    let mut curl = |c| {
        opens ^= c == '"';
        if c != '"' {
            c
        } else if opens {
            '“'
        } else {
            '”'
        }
    };
    text.chars().map(&mut curl).collect()
}

fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let indented = text.lines().map(|line| format!("{}\u{a0}\n", line.replacen("  ", "\u{a0}\u{a0}", 1)));
    vec![
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("byte-order mark", marked.into()),
        ("Windows-1252", text.chars().map(|c| u8::try_from(c).unwrap()).collect()),
        ("CR", text.replace('\n', "\r").into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("no last line end", text.trim_end().into()),
        ("no-break spaces", indented.collect::<String>().into()),
        ("decomposed accents", text.nfd().collect::<String>().into()),
    ]
}

#[test]
fn every_format_reads_alike_in_every_form() {
    for name in GARDENS.into_iter().chain(OTHERS) {
        let clean = statements(&import(name, sample(name)));
        assert!(clean.len() > 3);
        for (form, bytes) in forms(&sample(name)) {
            let imported = try_import(name, bytes).unwrap_or_else(|refusal| panic!("{form}: {refusal}"));
            assert_eq!(statements(&imported.text), clean, "{name} with {form}");
        }
    }
}

#[test]
fn curly_quotes_are_quotes() {
    for name in GARDENS.into_iter().chain(["family.pl", "animals.csv"]) {
        let imported = try_import(name, curly(&sample(name))).unwrap();
        assert_eq!(statements(&imported.text), statements(&import(name, sample(name))), "{name}");
    }
}

#[test]
fn markup_and_control_characters_stay_inside_names_strings_and_comments() {
    let triples = r#"<http://x/a|b;c)> rdfs:label "</b>\n(evil)\u001b[2J" ; rdfs:subClassOf <http://x/GO_0001> .
        <http://x/GO_0001> rdfs:label "x\r(evil too)" . :o owl:imports <http://x/\u000A(evil)> ."#;
    let text = import("a\n(evil).ttl", turtle(triples));
    assert!(statements(&text).iter().all(|it| it.starts_with("(label") || it.contains("GO_0001")), "{text}");
    assert!(text.lines().filter(|line| line.starts_with(';')).all(|line| !line.contains(char::is_control)));
}
