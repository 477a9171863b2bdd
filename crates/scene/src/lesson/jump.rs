//! A jump: `-> Label (QUERY) :view NAME :step "words of the step's sentence" :OPTION VALUE`.
//!
//! It names its step by words and not by number, so it outlasts edits to the text and changes to the reasoners.

use std::collections::BTreeSet;

use semnet::{Budget, KnowledgeBase, Query};
use semnet_syntax::lexer::{TokenKind, tokens, unquote};
use semnet_syntax::print;
use serde::{Deserialize, Serialize};

use super::{Allowance, Block, prose};
use crate::director::{Director, directed};
use crate::{Action, Cue, Phrase, View, narrate};

/// How many steps are searched for a jump's words.
const MOST_SEARCHED: u64 = 2000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Jump {
    pub label: Phrase,
    /// Where it leads, or why it leads nowhere in the text as it now is.
    pub place: Result<Place, String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    /// The query's position in the text.
    pub query: usize,
    /// `None` is the end.
    pub step: Option<u64>,
    pub view: View,
    /// Set or clear the views' options.
    pub options: Vec<Action>,
}

impl Jump {
    pub(super) fn resolve(text: &str, kb: &KnowledgeBase, allowance: &Allowance) -> Self {
        // A bracket between backticks belongs to the label.
        let mut is_code = false;
        let start = text.find(|c| {
            is_code ^= c == '`';
            c == '(' && !is_code
        });
        let (label, target) = text.split_at(start.unwrap_or(text.len()));
        Self { label: prose::phrase(label.trim()), place: place(target, kb, allowance) }
    }
}

/// The bracketed form that `target` starts with, and what follows it.
fn split_form(target: &str) -> Option<(&str, &str)> {
    let mut depth = 0;
    let last = tokens(target).find(|token| {
        depth += i32::from(token.kind == TokenKind::Open) - i32::from(token.kind == TokenKind::Close);
        depth == 0
    })?;
    Some(target.split_at(last.end as usize))
}

fn place(target: &str, kb: &KnowledgeBase, allowance: &Allowance) -> Result<Place, String> {
    let (named, options) = split_form(target).ok_or("A jump needs a query after its label.")?;
    let named = print::one_line(named);
    let is_named = |query: &Query| {
        let question = query.expectation.as_ref().map_or(&query.text, |it| &it.question);
        !query.is_asked && question.to_lowercase() == named.to_lowercase()
    };
    let query = kb.queries.iter().position(is_named).ok_or_else(|| format!("The text has no query {named}."))?;

    let budget = allowance.budget();
    let budget = Budget { steps: budget.steps.min(MOST_SEARCHED), keep: 1..MOST_SEARCHED + 1, ..budget };
    let run = kb.run(&kb.queries[query], budget);
    let (views, view) = directed!(&run, it => it.views(kb));
    let mut place = Place { query, step: None, view, options: Vec::new() };
    let mut words = tokens(options).map(|token| match token.kind {
        TokenKind::String => unquote(token.text(options)),
        _ => token.text(options).to_owned(),
    });
    while let Some(option) = words.next() {
        let pair = option.strip_prefix(':').zip(words.next());
        match pair.ok_or_else(|| format!("A jump's options are written :name value, and {option} is not."))? {
            ("view", name) => {
                let view = View::named(&name).filter(|view| views.contains(view));
                place.view = view.ok_or_else(|| format!("This query has no view called {name}."))?;
            }
            ("step", words) => {
                let wanted = words.to_lowercase();
                let says = |&step: &u64| {
                    narrate(kb, &run, step).is_some_and(|it| it.to_string().to_lowercase().contains(&wanted))
                };
                let step = (1..=run.steps()).find(says);
                place.step = Some(step.ok_or_else(|| format!("With the text as it is now, no step says “{words}”."))?);
            }
            (option, value) => place.options.push(Action::set(option, value)),
        }
    }
    Ok(place)
}

/// Makes each jump first clear the selection and whatever the others set, so that it always shows the same.
pub(super) fn keep_apart(blocks: &mut [Block]) {
    /// More options than this are not a lesson's, and clearing them all at each jump would be quadratic.
    const MOST_CLEARED: usize = 32;
    let mut places: Vec<&mut Place> = (blocks.iter_mut())
        .filter_map(|block| if let Block::Jump(jump) = block { jump.place.as_mut().ok() } else { None })
        .collect();
    let set = places.iter().flat_map(|place| &place.options);
    let set = set.filter_map(|action| if let Action::Set(option, _) = action { Some(option.as_str()) } else { None });
    let options: BTreeSet<&str> = [Cue::NODE, Cue::ANSWER].into_iter().chain(set).collect();
    let cleared: Vec<Action> = options.into_iter().take(MOST_CLEARED).map(Action::clear).collect();
    for place in &mut places {
        place.options.splice(..0, cleared.iter().cloned());
    }
}
