//! Corrects horned-owl's reading of Manchester syntax.
//!
//! `Class: A DisjointWith: B, C` says that A is disjoint with each of them. horned-owl makes B and C disjoint too.

use horned_owl::error::HornedError;
use horned_owl::io::omn::reader::{ManchesterLexer, Rule};

const KEYWORDS: [&str; 2] = ["disjointwith:", "differentfrom:"];

/// The text with one clause for each member of such a list. Lines keep their numbers.
pub(crate) fn one_clause_each(text: &str) -> Result<String, HornedError> {
    // The library's grammar is slow, so it is not run twice for nothing.
    let lower = text.to_ascii_lowercase();
    if !KEYWORDS.iter().any(|word| lower.contains(word)) {
        return Ok(text.to_owned());
    }
    let (mut ready, mut copied) = (String::with_capacity(text.len()), 0);
    let is_clause = |rule| {
        matches!(
            rule,
            Rule::ClassClause | Rule::ObjectPropertyClause | Rule::DataPropertyClause | Rule::IndividualClause
        )
    };
    for clause in ManchesterLexer::lex(Rule::ManchesterDocument, text)?.flatten().filter(|it| is_clause(it.as_rule())) {
        let keyword = clause.as_str().split_inclusive(':').next().unwrap_or_default();
        if !KEYWORDS.iter().any(|word| word.eq_ignore_ascii_case(keyword)) {
            continue;
        }
        let members: Vec<_> = clause.into_inner().next_back().into_iter().flat_map(|list| list.into_inner()).collect();
        for pair in members.windows(2).filter(|pair| pair[0].as_rule() != Rule::Annotations) {
            // Between two members there is a comma, and perhaps white space and comments.
            let (end, next) = (pair[0].as_span().end(), pair[1].as_span().start());
            ready += &text[copied..end];
            ready.extend(text[end..next].chars().filter(|&c| c == '\n'));
            ready += &format!(" {keyword} ");
            copied = next;
        }
    }
    Ok(ready + &text[copied..])
}
