//! Links: a knowledge base and a place in a run, all in a URL's fragment, so that no server sees them.
//!
//! ```
//! use semnet::link::{Content, Link};
//!
//! let link = Link { step: Some(7), ..Link::to(Content::Text("(isa penguin bird)".into())) };
//! assert_eq!(link.fragment(), "v=1&kb=08gsTlQoSM1LL83MU0jKLErRBAA&step=7");
//! assert_eq!(Link::parse(&link.fragment()), Ok(Some(link)));
//! ```

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

pub const LINK_VERSION: u32 = 1;
/// The most text that a link may hold.
pub const MOST_BYTES: usize = 8 << 20;
/// Mail and chat programs may cut a link that is longer than this.
pub const SAFE_LENGTH: usize = 8000;

/// Marks the parameters that set an option of a view.
const OPTION: &str = "o.";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Text(String),
    /// The name of an example that the site ships.
    Example(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub content: Content,
    /// The query's position among those in the text, from 0.
    pub query: Option<usize>,
    /// A query that is not in the text. It takes the place of `query`.
    pub ask: Option<String>,
    pub step: Option<u64>,
    pub view: Option<String>,
    pub options: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    #[error(
        "This link is cut off or damaged, so its knowledge base cannot be read. Ask for it again, or for the file."
    )]
    Damaged,
    #[error(
        "This link is in format {0}, and this release of Semnet reads format {LINK_VERSION}. Reload the page, or use a newer release."
    )]
    Version(u32),
    #[error("This link holds more than 8 MiB of text, which is the limit for a link. Ask for the file.")]
    TooLarge,
}

fn inflate(encoded: &str) -> Result<String, LinkError> {
    let packed = URL_SAFE_NO_PAD.decode(encoded.trim_end_matches('=')).map_err(|_| LinkError::Damaged)?;
    let bytes = decompress_to_vec_with_limit(&packed, MOST_BYTES).map_err(|error| match error.status {
        TINFLStatus::HasMoreOutput => LinkError::TooLarge,
        _ => LinkError::Damaged,
    })?;
    String::from_utf8(bytes).map_err(|_| LinkError::Damaged)
}

/// A number too large to hold is past the end of any run.
fn number(text: &str) -> Option<u64> {
    (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| text.parse().unwrap_or(u64::MAX))
}

impl Link {
    pub fn to(content: Content) -> Self {
        Self { content, query: None, ask: None, step: None, view: None, options: BTreeMap::new() }
    }

    /// What follows the `#`.
    pub fn fragment(&self) -> String {
        let mut pairs = form_urlencoded::Serializer::new(String::new());
        pairs.append_pair("v", &LINK_VERSION.to_string());
        match &self.content {
            Content::Text(text) => {
                pairs.append_pair("kb", &URL_SAFE_NO_PAD.encode(compress_to_vec(text.as_bytes(), 9)))
            }
            Content::Example(name) => pairs.append_pair("example", name),
        };
        let place = [
            ("q", self.query.map(|query| query.to_string())),
            ("ask", self.ask.clone()),
            ("step", self.step.map(|step| step.to_string())),
            ("view", self.view.clone()),
        ];
        pairs.extend_pairs(place.into_iter().filter_map(|(key, value)| Some((key, value?))));
        pairs.extend_pairs(self.options.iter().map(|(key, value)| (format!("{OPTION}{key}"), value)));
        pairs.finish()
    }

    /// Reads a fragment or a whole URL. One without any of a link's parameters is no link, and gives `None`.
    /// Parameters that this release does not know are ignored.
    pub fn parse(url: &str) -> Result<Option<Self>, LinkError> {
        let fragment = url.split_once('#').map_or(url, |(_, fragment)| fragment);
        let mut pairs: BTreeMap<String, String> = form_urlencoded::parse(fragment.as_bytes()).into_owned().collect();
        let (version, text, example) = (pairs.remove("v"), pairs.remove("kb"), pairs.remove("example"));
        if version.is_none() && text.is_none() && example.is_none() {
            return Ok(None);
        }
        match version.and_then(|version| version.parse().ok()) {
            Some(LINK_VERSION) => {}
            Some(other) => return Err(LinkError::Version(other)),
            None => return Err(LinkError::Damaged),
        }
        let content = match (text, example) {
            (Some(text), _) => Content::Text(inflate(&text)?),
            (None, Some(name)) => Content::Example(name),
            (None, None) => return Err(LinkError::Damaged),
        };
        Ok(Some(Self {
            content,
            query: pairs.get("q").and_then(|query| number(query)).map(|query| query.try_into().unwrap_or(usize::MAX)),
            ask: pairs.remove("ask"),
            step: pairs.get("step").and_then(|step| number(step)),
            view: pairs.remove("view"),
            options: pairs
                .into_iter()
                .filter_map(|(key, value)| Some((key.strip_prefix(OPTION)?.to_owned(), value)))
                .collect(),
        }))
    }
}
