//! Gathers an [`Ontology`] from the facts of a network and from the declarations.

use semnet_network::{Literal, Network, OrderedMap, Sign, StatementId, Term, Terms, Value};
use semnet_syntax::{Expr, Name, Names};

use crate::declarations::{Declaration, Member, Side};
use crate::inspect::INSPECTION;
use crate::meaning::RELINSTANCE;
use crate::ontology::Node;
use crate::{Declarations, Label, Link, NodeId, NodeKind, Ontology};

/// What TULE hard-codes for all its ontologies: checks (d) and (e).
const TOP_CLASSES: [&str; 2] = ["££entity", "££reified-relation"];
const ONLY_FROM: [&str; 2] = ["££dialogue-topic", "££dialogue"];

/// The inference by which the classifier adds the subtypes that no definition states.
pub const CLASSIFICATION: &str = "classification";

impl Ontology {
    /// The stated arcs of a network to which [`Declarations::imply`] has been applied.
    pub fn new(network: &Network, declarations: &Declarations) -> Self {
        Self::gather(network, declarations, &network.terms, None)
    }

    /// The stated arcs, those that the classifier inferred, and some derived ones. `terms` holds the terms of all.
    pub fn with_derived(
        network: &Network,
        declarations: &Declarations,
        terms: &Terms,
        derived: &[Literal<'_>],
    ) -> Self {
        Self::gather(network, declarations, terms, Some(derived))
    }

    fn gather(network: &Network, declarations: &Declarations, terms: &Terms, derived: Option<&[Literal<'_>]>) -> Self {
        let (ontology, dsubtypes) = Default::default();
        let mut gatherer = Gatherer { ontology, terms, names: &network.names, dsubtypes };
        for class in network.types() {
            gatherer.node(class, NodeKind::Class);
        }
        for (fact, proof) in network.facts.iter() {
            let statement = network.origin(proof);
            // A relation instance is crossed through its own node, and what describes the ontology is no part of it.
            let implied_by = statement.and_then(|statement| network.statement(statement).implied_by);
            let is_inferred = implied_by.is_some_and(|inference| inference.name == CLASSIFICATION);
            if implied_by != Some(&RELINSTANCE)
                && implied_by != Some(&INSPECTION)
                && (derived.is_some() || !is_inferred)
            {
                gatherer.fact(fact, statement);
            }
        }
        declarations.0.iter().for_each(|(declaration, statement)| gatherer.declaration(declaration, *statement));
        derived.into_iter().flatten().for_each(|&fact| gatherer.fact(fact, None));
        gatherer.finish()
    }
}

/// The term that `expr` spells, if the network has it.
pub(crate) fn find_term(expr: &Expr, terms: &Terms) -> Option<Term> {
    match expr {
        Expr::Name(name) => Some(Term::of(*name)),
        Expr::Number(number) => terms.find(Value::Number(number)),
        Expr::String(text) => terms.find(Value::String(text)),
        Expr::Apply(head, arguments) => {
            let parts = [&**head].into_iter().chain(arguments).map(|part| find_term(part, terms));
            terms.find(Value::Compound(&parts.collect::<Option<Vec<_>>>()?))
        }
        Expr::Variable(_) | Expr::SetOf(..) | Expr::Set(_) => None,
    }
}

/// The labels that a name stands for. `likes` is that arc in both directions, and `likes-` backwards only.
pub(crate) fn labels_named(name: Name, names: &Names) -> Vec<Label> {
    let mut labels = vec![Label::Forward(name.into()), Label::Backward(name.into())];
    labels.extend(names.as_word(name).and_then(Label::from_word));
    let converse_of = names.text(name).strip_suffix('-').and_then(|stem| names.find(stem));
    labels.extend(converse_of.map(|relation| Label::Backward(relation.into())));
    labels
}

struct Gatherer<'a> {
    ontology: Ontology,
    terms: &'a Terms,
    names: &'a Names,
    /// By supertype. Each list is a disjoint set, by the retriever's axiom A.4.
    dsubtypes: OrderedMap<Term, Vec<Term>>,
}

impl Gatherer<'_> {
    fn node(&mut self, term: impl Into<Term>, kind: NodeKind) -> NodeId {
        let term = term.into();
        let (at, is_new) = self.ontology.terms.insert_full(term);
        if is_new {
            self.ontology.nodes.push(Node::default());
        }
        let node = &mut self.ontology.nodes[at];
        node.kind = if self.terms.is_value(term) { NodeKind::Datum } else { node.kind.max(kind) };
        NodeId(at as u32)
    }

    fn any(&mut self, term: impl Into<Term>) -> NodeId {
        self.node(term, NodeKind::default())
    }

    fn relation(&mut self, name: Name) -> NodeId {
        self.node(name, NodeKind::Relation)
    }

    fn individual(&mut self, expr: &Expr) -> NodeId {
        self.any(find_term(expr, self.terms).expect("the reader interned it"))
    }

    fn marked(&mut self, name: Name) -> &mut Node {
        let node = self.any(name);
        &mut self.ontology.nodes[node.index()]
    }

    /// ∀ n1, n2: arc-with-label(n1, n2) → arc-with-dual-label(n2, n1)
    fn arc(&mut self, from: NodeId, label: Label, to: NodeId, statement: Option<StatementId>) {
        let link = Link { label, dual: label.dual(), to, statement };
        self.ontology.nodes[from.index()].links.push(link);
        self.ontology.nodes[to.index()].links.push(link.reversed(from));
    }

    fn subclass(&mut self, class: Term, superclass: Term, statement: Option<StatementId>) {
        let (class, superclass) = (self.node(class, NodeKind::Class), self.node(superclass, NodeKind::Class));
        self.arc(class, Label::SubclassOf, superclass, statement);
    }

    fn disjoint_set(&mut self, classes: &[Term], statement: Option<StatementId>) {
        let set = self.ontology.disjoint_sets.len() as u32;
        let members: Vec<NodeId> = classes.iter().map(|&class| self.node(class, NodeKind::Class)).collect();
        members.iter().for_each(|member| self.ontology.nodes[member.index()].disjoint_sets.push(set));
        self.ontology.disjoint_sets.push((members, statement));
    }

    fn fact(&mut self, fact: Literal<'_>, statement: Option<StatementId>) {
        if fact.sign != Sign::Positive {
            return;
        }
        let (relation, from, to) = match (fact.relation().as_name(), fact.arguments()) {
            (Some(Name::SUBTYPE), &[class, above]) => return self.subclass(class, above, statement),
            (Some(Name::DSUBTYPE), &[class, above]) => {
                self.dsubtypes.entry(above).or_default().push(class);
                return self.subclass(class, above, statement);
            }
            (Some(Name::TYPE | Name::DTYPE), &[individual, class]) => {
                let (individual, class) = (self.any(individual), self.node(class, NodeKind::Class));
                return self.arc(individual, Label::Instance, class, statement);
            }
            (Some(Name::PARTITION), [whole, parts @ ..]) => {
                parts.iter().for_each(|&part| self.subclass(part, *whole, statement));
                return self.disjoint_set(parts, statement);
            }
            (Some(Name::DISJOINT_SET), classes) => return self.disjoint_set(classes, statement),
            (Some(Name::DEFINED_BY_ROLES | Name::IN_CONTEXT), _) => return,
            (Some(Name::ROLE), &[event, role, filler]) => (role, event, filler),
            (_, &[from, to]) => (fact.relation(), from, to),
            _ => return,
        };
        let (from, to) = (self.any(from), self.any(to));
        self.arc(from, Label::Forward(relation), to, statement);
    }

    fn declaration(&mut self, declaration: &Declaration, statement: StatementId) {
        let statement = Some(statement);
        match *declaration {
            Declaration::Relation(name) => drop(self.relation(name)),
            Declaration::End(relation, side, ref members) => {
                let relation = self.relation(relation);
                let end_of = if side == Side::Domain { Label::DomainOf } else { Label::RangeOf };
                for member in members {
                    let (end, label) = match member {
                        Member::Class(class) => (self.any(*class), end_of),
                        Member::Individual(individual) => (self.individual(individual), end_of),
                        Member::Needed(class) => (self.any(*class), Label::NeededValueFor),
                    };
                    self.arc(end, label, relation, statement);
                }
            }
            Declaration::Restricts(first, second) | Declaration::Inverse(first, second) => {
                let label =
                    if matches!(declaration, Declaration::Inverse(..)) { Label::Inverse } else { Label::Restricts };
                let (first, second) = (self.relation(first), self.relation(second));
                self.arc(first, label, second, statement);
            }
            Declaration::Relinstance { id, relation, ref ends } => {
                let (id, relation) = (self.node(id, NodeKind::RelationInstance), self.relation(relation));
                self.arc(id, Label::Relinstance, relation, statement);
                for (label, end) in [Label::Argument, Label::Value].into_iter().zip(ends) {
                    let end = self.individual(end);
                    self.arc(id, label, end, statement);
                }
            }
            Declaration::TooGeneral(class) => self.marked(class).is_too_general = true,
            Declaration::OnlyFrom { node, start } => self.only_from(node, start),
            Declaration::TopicRelation(relation) => self.marked(relation).is_topic_relation = true,
            Declaration::UnrelatedInstances(class) => self.marked(class).has_unrelated_instances = true,
            Declaration::NeverFollow(label) => self.ontology.never_follow.extend(labels_named(label, self.names)),
            Declaration::Funct(..) | Declaration::Disjoint(..) => {}
        }
    }

    fn only_from(&mut self, node: Name, start: Name) {
        self.marked(start).opens_a_node = true;
        let start = self.any(start);
        self.marked(node).only_from.push(start);
    }

    fn finish(mut self) -> Ontology {
        std::mem::take(&mut self.dsubtypes).values().for_each(|classes| self.disjoint_set(classes, None));
        let known = |spelling| self.names.find(spelling).filter(|&name| self.ontology.find(name.into()).is_some());
        let (top_classes, only_from) = (TOP_CLASSES.map(known), ONLY_FROM.map(known));
        top_classes.into_iter().flatten().for_each(|class| self.marked(class).is_top_class = true);
        if let [Some(node), Some(start)] = only_from {
            self.only_from(node, start);
        }
        for node in &mut self.ontology.nodes {
            // The sort is stable, so of an arc that is both stated and derived the stated one stays.
            node.links.sort_by_key(|link| (link.label, link.to));
            node.links.dedup_by_key(|link| (link.label, link.to));
        }
        self.ontology
    }
}
