//! The reason for a line of a proof, in the knowledge base's own words.

use crate::Rule;
use crate::classifier::Classifier;
use crate::description::{Citation, Description, Relation, Shape};
use crate::graph::EdgeId;
use crate::text::Writer;

impl Classifier<'_> {
    /// "nothing is both Cat and Dog", or else what the edge's rule says in general.
    pub(crate) fn reason(&self, edge: EdgeId, writer: &Writer<'_>) -> String {
        self.own_words(edge, writer).unwrap_or_else(|| self.graph[edge].rule.inference().gloss.to_owned())
    }

    fn own_words(&self, id: EdgeId, writer: &Writer<'_>) -> Option<String> {
        let edge = &self.graph[id];
        let premise = |at: usize| edge.premises.get(at).map(|&it| &self.graph[it]);
        let name = |it: Description| Some(writer.word(Relation::Named(self.descriptions.as_named(it.unsigned())?)));
        let given = |at: usize| name(premise(at)?.description);
        let (is_negated, is_cited) = (edge.description.is_negated(), edge.citation != Citation::default());
        let shape = self.descriptions.shape(edge.description);
        Some(match edge.rule {
            Rule::Given if edge.nodes.len() == 1 => format!("take any {}", name(edge.description)?),
            Rule::Supposition => "suppose so".to_owned(),
            Rule::CaseSplit | Rule::Refutation => "the opposite leads to a contradiction".to_owned(),
            Rule::LastCase => "the other cases are ruled out".to_owned(),
            Rule::Expansion => format!("by the definition of {}", given(0)?),
            Rule::PrimitiveExpansion if !premise(0)?.description.is_negated() => format!("true of every {}", given(0)?),
            Rule::Witness => {
                let new = edge.nodes.iter().find(|node| premise(0).is_some_and(|it| !it.nodes.contains(node)))?;
                format!("there is one: call it {}", writer.node(*new))
            }
            Rule::MembersUp if matches!(self.descriptions.shape(premise(0)?.description), Shape::Some(..)) => {
                format!("what holds of all holds of {}", writer.node(*edge.nodes.first()?))
            }
            Rule::Disjointness => format!("nothing is both {} and {}", given(0)?, given(1)?),
            Rule::DomainAndRange => {
                let end = if edge.nodes.first() == premise(0)?.nodes.first() { "starts" } else { "ends" };
                format!("true wherever {} {end}", given(0)?)
            }
            Rule::RoleHierarchy => format!("{} is a kind of {}", given(0)?, name(edge.description)?),
            Rule::InverseRole => format!("{}, read backwards", given(0)?),
            Rule::TransitiveRole => "the relation is transitive".to_owned(),
            Rule::AtMost if edge.description == Description::BOTTOM => "more than the bound allows".to_owned(),
            Rule::Equality => "the two are the same thing".to_owned(),
            Rule::Structural | Rule::Recognition => match (name(edge.description), shape) {
                (Some(name), _) if is_negated => format!("it cannot meet the definition of {name}"),
                (Some(name), _) => format!("it meets the definition of {name}"),
                (_, Shape::And(_)) if is_negated && is_cited && edge.rule == Rule::Recognition => {
                    "a definition leaves only these cases".to_owned()
                }
                _ if is_cited => return None,
                (_, Shape::And(_)) if is_negated => "one of its cases holds".to_owned(),
                (_, Shape::And(_)) => "each of its parts holds".to_owned(),
                (_, Shape::Some(..)) if !is_negated => "there is such a one".to_owned(),
                _ => return None,
            },
            _ => return None,
        })
    }
}
