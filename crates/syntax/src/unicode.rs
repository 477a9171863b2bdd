//! Unicode's normal forms. With the `javascript` feature a wasm build asks its host, and so saves 60 kB of tables.

#[cfg(all(target_arch = "wasm32", feature = "javascript"))]
mod forms {
    pub(crate) fn nfc(text: &str) -> String {
        js_sys::JsString::from(text).normalize("NFC").into()
    }

    pub(crate) fn nfd(text: &str) -> String {
        js_sys::JsString::from(text).normalize("NFD").into()
    }
}

#[cfg(not(all(target_arch = "wasm32", feature = "javascript")))]
mod forms {
    use unicode_normalization::UnicodeNormalization;

    pub(crate) fn nfc(text: &str) -> String {
        text.nfc().collect()
    }

    pub(crate) fn nfd(text: &str) -> String {
        text.nfd().collect()
    }
}

pub(crate) use forms::{nfc, nfd};
