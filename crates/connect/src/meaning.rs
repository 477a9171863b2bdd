//! What the declarations mean to the other reasoners: ordinary facts and rules.

use semnet_network::{Goal, Inference, Network, Term};
use semnet_syntax::{Expr, Name, Sentence, Span, Variable};

use crate::Declarations;
use crate::declarations::{Declaration, Member, Side};

pub static DOMAIN: Inference =
    Inference { name: "domain", gloss: "The first end of an arc is in the domain of its relation." };
pub static RANGE: Inference =
    Inference { name: "range", gloss: "The second end of an arc is in the range of its relation." };
pub static RESTRICTS: Inference =
    Inference { name: "restricts", gloss: "An arc of a relation is an arc of every relation that it restricts." };
pub static INVERSE: Inference =
    Inference { name: "inverse", gloss: "An arc of a relation, turned round, is an arc of its inverse." };
pub static RELINSTANCE: Inference =
    Inference { name: "relinstance", gloss: "A relation instance is an arc from its argument to its value." };
pub static DISJOINT_CONCEPTS: Inference =
    Inference { name: "disjoint-concepts", gloss: "Two concepts that are declared disjoint form a disjoint set." };

/// Whether the name stands for an individual only. TULE's files use one as a domain or a range without `one-of`.
pub(crate) fn is_individual(name: Name, network: &Network) -> bool {
    let classes = Goal::arc(Term::TYPE, Some(name.into()), None);
    !network.is_type(name.into()) && network.facts.matching(&classes).next().is_some()
}

impl Declarations {
    /// Adds what the declarations imply. It takes a whole network, because statement order does not matter.
    pub fn imply(&self, network: Network) -> Network {
        if self.is_empty() {
            return network;
        }
        let (mut classes, mut implied) = (Vec::new(), Vec::new());
        for (declaration, statement) in &self.0 {
            implied.extend(meaning(declaration, network.statement(*statement).span, &network));
            if let Declaration::End(_, _, members) = declaration {
                classes.extend(members.iter().filter_map(|member| match member {
                    Member::Class(name) | Member::Needed(name) if !is_individual(*name, &network) => Some(*name),
                    _ => None,
                }));
            }
        }
        let (mut builder, sources, names) = network.reopen();
        classes.into_iter().for_each(|class| builder.declare_type(class));
        for (sentence, by) in implied {
            builder.imply(sentence, by);
        }
        builder.finish(sources, names)
    }
}

fn meaning(declaration: &Declaration, span: Span, network: &Network) -> Vec<(Sentence, &'static Inference)> {
    let [x, y] = ["?x", "?y"].map(|spelling| Expr::Variable(Variable::new(spelling)));
    let arc = |relation, from: &Expr, to: &Expr| Sentence::atom(span, relation, vec![from.clone(), to.clone()]);
    let from_arc = |relation, consequent| Sentence::implies(span, arc(relation, &x, &y), consequent);
    match *declaration {
        // (=> (r ?x ?y) (type ?x A)) and (=> (r ?x ?y) (type ?y B))
        Declaration::End(relation, side, ref members) => match members[..] {
            [Member::Class(class)] if !is_individual(class, network) => {
                let (end, by) = if side == Side::Domain { (&x, &DOMAIN) } else { (&y, &RANGE) };
                vec![(from_arc(relation, arc(Name::TYPE, end, &Expr::Name(class))), by)]
            }
            _ => Vec::new(),
        },
        // (=> (r ?x ?y) (s ?x ?y))
        Declaration::Restricts(relation, general) => vec![(from_arc(relation, arc(general, &x, &y)), &RESTRICTS)],
        // (=> (r ?x ?y) (s ?y ?x)) and (=> (s ?x ?y) (r ?y ?x))
        Declaration::Inverse(first, second) => {
            let mut pairs = vec![(first, second), (second, first)];
            pairs.dedup();
            pairs.into_iter().map(|(given, then)| (from_arc(given, arc(then, &y, &x)), &INVERSE)).collect()
        }
        Declaration::Relinstance { relation, ref ends, .. } => vec![(arc(relation, &ends[0], &ends[1]), &RELINSTANCE)],
        Declaration::Disjoint(first, second) => {
            vec![(arc(Name::DISJOINT_SET, &Expr::Name(first), &Expr::Name(second)), &DISJOINT_CONCEPTS)]
        }
        _ => Vec::new(),
    }
}
