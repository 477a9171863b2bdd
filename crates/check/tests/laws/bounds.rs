//! With any bound lowered, every answer is still right, and a result that has lost one says so.

use proptest::collection::vec;
use proptest::prelude::*;
use semnet::{Bound, Bounds, Reached};

use crate::reply::{load, reply};
use crate::texts::statements;
use crate::{config, query};

fn limited() -> impl Iterator<Item = Bound> {
    Bound::ALL.iter().copied().filter(|it| it.default_limit().is_some())
}

/// Holds each query of the text against itself with each bound lowered. Gives the bounds that were reached.
fn lower_each(text: &str, queries: &[String], limit: u64) -> Result<Reached, TestCaseError> {
    let (kb, mut reached) = (load(text, queries, Bounds::default()), Reached::default());
    let full: Vec<_> = kb.queries.iter().map(|query| (&query.text, reply(&kb, query))).collect();
    for bound in limited() {
        let kb = load(text, queries, Bounds::default().with(bound, limit));
        for query in &kb.queries {
            let (low, full) = (reply(&kb, query), &full.iter().find(|it| *it.0 == query.text).unwrap().1);
            prop_assert!(
                low.agrees_with(full),
                "{} with {bound:?} at {limit}\n{low:?}\n{full:?}\n{text}\n",
                query.text
            );
            reached |= low.reached.iter().filter(|&it| it == bound).collect();
        }
    }
    Ok(reached)
}

#[test]
fn each_bound_can_be_reached_and_then_says_so() {
    let mut reached = Reached::default();
    for text in include_str!("bounds.kb").split("\n\n") {
        for limit in [0, 1, 40] {
            reached |= lower_each(text, &[], limit).unwrap_or_else(|fault| panic!("{fault}"));
        }
    }
    assert_eq!(Vec::from_iter(reached.iter()), Vec::from_iter(limited()));
}

proptest! {
    #![proptest_config(config(25))]

    #[test]
    fn a_lower_bound_gives_no_wrong_answer(statements in statements(), queries in vec(query(), 1..4), limit in prop::sample::select(&[0, 1, 2, 30, 200][..])) {
        lower_each(&statements.join("\n"), &queries, limit)?;
    }
}
