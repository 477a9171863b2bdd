//! A text to open, and where in it to start.

use std::collections::BTreeMap;
use std::rc::Rc;

use semnet::link::{Content, Link};
use semnet_scene::{Cue, View};
use semnet_syntax::print;

use crate::drafts::Draft;
use crate::examples::Example;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    pub text: Rc<str>,
    /// The name of the file that it came from.
    pub file: Option<String>,
    /// The draft that it is. Anything else becomes a new draft when it is first changed.
    pub draft: Option<String>,
    pub ask: String,
    pub cue: Cue,
}

/// A text's title and subtitle, from a first line such as `; Penguins: why they do not fly`.
pub fn heading(text: &str) -> Option<(&str, &str)> {
    let line = text.trim_start().lines().next()?.strip_prefix(';')?.trim_matches([';', ' ']);
    let (title, subtitle) = line.split_once(": ").unwrap_or((line, ""));
    (!title.is_empty()).then_some((title, subtitle))
}

pub fn title(text: &str, file: Option<&str>) -> String {
    print::shortened(file.or(heading(text).map(|(title, _)| title)).unwrap_or("Untitled"), 48).into_owned()
}

impl Document {
    /// The editor keeps only `\n` between lines, and offsets must mean the same to it as to the reasoners.
    pub fn new(text: &str) -> Self {
        Self {
            text: text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n").into(),
            ..Self::default()
        }
    }

    pub fn of_draft(id: String, draft: &Draft) -> Self {
        let cue = Cue { options: draft.pins.clone(), ..Cue::default() };
        Self { file: draft.file.clone(), draft: Some(id), cue, ..Self::new(&draft.text) }
    }

    pub fn pins(&self) -> BTreeMap<String, String> {
        let pins = self.cue.options.iter().filter(|(option, _)| option.starts_with(Cue::PIN));
        pins.map(|(option, place)| (option.clone(), place.clone())).collect()
    }

    /// What a URL's fragment opens, if it is a link at all.
    pub fn of_link(fragment: &str) -> Result<Option<Self>, String> {
        let Some(link) = Link::parse(fragment).map_err(|error| error.to_string())? else { return Ok(None) };
        let missing = |name: &str| {
            format!("This link names an example, “{}”, that this site does not have.", print::shortened(name, 60))
        };
        let text = match &link.content {
            Content::Text(text) => text,
            Content::Example(name) => Example::named(name).ok_or_else(|| missing(name))?.text,
        };
        let view = link.view.as_deref().and_then(View::named);
        let cue =
            Cue { query: link.query.unwrap_or(0), step: link.step, view, options: link.options, ..Cue::default() };
        Ok(Some(Self { ask: link.ask.unwrap_or_default(), cue, ..Self::new(text) }))
    }
}
