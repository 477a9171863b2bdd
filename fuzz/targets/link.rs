//! Links: any fragment is read or refused, and what is read survives being written again.
#![no_main]

use semnet::link::Link;

libfuzzer_sys::fuzz_target!(|url: &str| {
    if let Ok(Some(link)) = Link::parse(url) {
        assert_eq!(Link::parse(&format!("#{}", link.fragment())), Ok(Some(link)));
    }
});
