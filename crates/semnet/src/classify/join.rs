//! What the classifier takes from the other reasoners, and what it gives them.

use semnet_classify::Implied;
use semnet_connect::meaning::{DOMAIN, INVERSE, RANGE, RESTRICTS};
use semnet_network::{Inference, Network, StatementId};
use semnet_paths::{Direction, PathRules};
use semnet_syntax::{Expr, MAX_NESTING, Name, Sentence, Variable};

/// The rules that these imply are first-order sentences, like the declarations that they come from.
pub(super) static FIRST_ORDER: [&Inference; 4] = [&DOMAIN, &RANGE, &RESTRICTS, &INVERSE];

/// Each `(define-path r P)` as `(=> (path P ?x ?y) (r ?x ?y))`.
pub(super) fn as_rules(paths: &PathRules, network: &Network) -> Vec<(StatementId, Sentence)> {
    let as_rule = |&id| {
        let rule = paths.rule(id);
        let [(label, Direction::Forward)] = rule.defined[..] else { return None };
        let (span, ends) =
            (network.statement(rule.statement).span, ["?x", "?y"].map(|it| Expr::Variable(Variable::new(it))));
        let path = [network.terms.to_expr(rule.defining(), MAX_NESTING)].into_iter().chain(ends.clone());
        let arc = Sentence::atom(span, label.as_name()?, ends.into());
        Some((rule.statement, Sentence::implies(span, Sentence::atom(span, Name::PATH, path.collect()), arc)))
    };
    paths.labels().flat_map(|label| paths.defining(label)).filter_map(as_rule).collect()
}

pub(super) fn imply(implied: impl IntoIterator<Item = Implied>, network: Network) -> Network {
    let mut implied = implied.into_iter().peekable();
    if implied.peek().is_none() {
        return network;
    }
    let (mut builder, sources, names) = network.reopen();
    implied.for_each(|(sentence, by)| _ = builder.imply(sentence, by));
    builder.finish(sources, names)
}
