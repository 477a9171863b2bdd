//! Warns of arcs that break what was declared for their relation.

use rustc_hash::FxHashMap;
use semnet_network::{Budget, Network, OrderedSet, StatementId, Trace};
use semnet_syntax::Diagnostic;

use crate::declarations::{Declaration, Member, Side};
use crate::disjoint::Disjointness;
use crate::{Declarations, Label, NodeId, NodeKind, Ontology};

/// What loading may spend on inherited disjointness. Past it, only `funct` is checked.
const DISJOINTNESS_BYTES: usize = 1 << 27;

/// What is declared for one side of a relation.
#[derive(Default)]
struct Declared {
    /// Each is a union of classes, and all of them hold.
    classes: Vec<Vec<NodeId>>,
    /// The most partners that one individual on this side may have.
    most: Option<usize>,
}

/// A relation instance, or a plain arc of a declared relation.
struct Pair {
    statement: StatementId,
    relation: NodeId,
    ends: [NodeId; 2],
}

struct Inspector<'a> {
    ontology: &'a Ontology,
    network: &'a Network,
    declared: FxHashMap<(NodeId, usize), Declared>,
    disjointness: Disjointness,
    /// By relation, side and individual.
    partners: FxHashMap<(NodeId, usize, NodeId), OrderedSet<NodeId>>,
    /// The classes that earlier pairs have put an individual in.
    landed: FxHashMap<NodeId, OrderedSet<NodeId>>,
}

impl Declarations {
    /// One warning for each relation instance that breaks a `funct` bound, lands in a class disjoint from its domain
    /// or range, or takes the name of another.
    pub fn warnings(&self, ontology: &Ontology, network: &Network) -> Vec<Diagnostic> {
        let declared = self.declared(ontology);
        let pairs = if declared.is_empty() { Vec::new() } else { pairs(ontology) };
        let mut warnings = self.reused_names(network);
        if pairs.is_empty() {
            return warnings;
        }
        let trace = &mut Trace::<()>::new(Budget { bytes: DISJOINTNESS_BYTES, ..Budget::default() });
        let disjointness = Disjointness::new(ontology, trace).unwrap_or_default();
        let (partners, landed) = Default::default();
        let mut inspector = Inspector { ontology, network, declared, disjointness, partners, landed };
        let mut readings = FxHashMap::default();
        for Pair { statement, relation, ends } in pairs {
            let mut first = None;
            for &(relation, is_turned) in &*readings.entry(relation).or_insert_with(|| holds_as(relation, ontology)) {
                let ends = if is_turned { [ends[1], ends[0]] } else { ends };
                for side in 0..2 {
                    let found = [inspector.clash(relation, side, ends[side]), inspector.excess(relation, side, ends)];
                    first = first.or(found.into_iter().flatten().next());
                }
            }
            warnings.extend(first.map(|message| Diagnostic::warning(network.statement(statement).span, message)));
        }
        warnings
    }

    fn declared(&self, ontology: &Ontology) -> FxHashMap<(NodeId, usize), Declared> {
        let mut declared = FxHashMap::<_, Declared>::default();
        let node = |name: semnet_syntax::Name| ontology.find(name.into()).expect("every declared name is a node");
        for (declaration, _) in &self.0 {
            match *declaration {
                Declaration::End(relation, side, ref members) => {
                    let class = |member: &Member| match *member {
                        Member::Class(name) => Some(node(name)).filter(|&it| ontology.kind(it) == NodeKind::Class),
                        _ => None,
                    };
                    let classes = members.iter().map(class).collect::<Option<Vec<_>>>();
                    declared
                        .entry((node(relation), usize::from(side == Side::Range)))
                        .or_default()
                        .classes
                        .extend(classes);
                }
                Declaration::Funct(relation, [arguments, values]) => {
                    for (side, most) in [values, arguments].into_iter().enumerate() {
                        let known = &mut declared.entry((node(relation), side)).or_default().most;
                        *known = most.into_iter().chain(*known).min();
                    }
                }
                _ => {}
            }
        }
        declared
    }

    fn reused_names(&self, network: &Network) -> Vec<Diagnostic> {
        let (mut first_use, mut warnings) = (FxHashMap::default(), Vec::new());
        for (declaration, statement) in &self.0 {
            let Declaration::Relinstance { id, relation, ends } = declaration else { continue };
            if *first_use.entry(id).or_insert((relation, ends)) != (relation, ends) {
                let message = format!("`{}` already names another relation instance", network.names.text(*id));
                warnings.push(Diagnostic::warning(network.statement(*statement).span, message));
            }
        }
        warnings
    }
}

/// In the order written.
fn pairs(ontology: &Ontology) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for node in ontology.nodes() {
        for link in ontology.links(node) {
            let end =
                |label| ontology.links(node).iter().find(|it| it.label == label && it.statement == link.statement);
            let pair = match link.label {
                Label::Forward(relation) => ontology.find(relation).map(|relation| (relation, [node, link.to])),
                Label::Relinstance => end(Label::Argument).zip(end(Label::Value)).map(|(a, b)| (link.to, [a.to, b.to])),
                _ => None,
            };
            pairs.extend(pair.zip(link.statement).map(|((relation, ends), statement)| Pair {
                statement,
                relation,
                ends,
            }));
        }
    }
    pairs.sort_by_key(|pair| pair.statement);
    pairs
}

/// The relations that an arc of this one is an arc of, each with whether it is turned round.
fn holds_as(relation: NodeId, ontology: &Ontology) -> OrderedSet<(NodeId, bool)> {
    let (mut readings, mut next) = (OrderedSet::from_iter([(relation, false)]), 0);
    while let Some(&(relation, is_turned)) = readings.get_index(next) {
        readings.extend(ontology.along(relation, Label::Restricts).map(|general| (general, is_turned)));
        readings.extend(ontology.along(relation, Label::Inverse).map(|inverse| (inverse, !is_turned)));
        next += 1;
    }
    readings
}

impl Inspector<'_> {
    fn name(&self, node: NodeId) -> String {
        format!("`{}`", self.network.printer().term(self.ontology.term(node)))
    }

    /// Notes that `end` is on this side of the relation, and says so if its class rules that out.
    fn clash(&mut self, relation: NodeId, side: usize, end: NodeId) -> Option<String> {
        let unions = &self.declared.get(&(relation, side))?.classes;
        let landed = self.landed.entry(end).or_insert_with(|| {
            // TULE's files sometimes put a class where an instance belongs.
            let itself = Some(end).filter(|&end| self.ontology.kind(end) == NodeKind::Class);
            self.ontology.along(end, Label::Instance).chain(itself).collect()
        });
        let rival_of =
            |allowed| landed.iter().copied().find(|&class| self.disjointness.between(class, allowed).is_some());
        let clash = unions.iter().find(|union| union.iter().all(|&allowed| rival_of(allowed).is_some()));
        let Some(union) = clash else {
            landed.extend(unions.iter().filter(|union| union.len() == 1).flatten());
            return None;
        };
        let class = rival_of(union[0])?;
        let allowed = union.iter().map(|&class| self.name(class)).collect::<Vec<_>>().join(" or ");
        let (end, class, relation, side) =
            (self.name(end), self.name(class), self.name(relation), ["domain", "range"][side]);
        Some(format!("{end} is in {class}, which is disjoint from the {side} of {relation}, {allowed}"))
    }

    /// Notes the partner of the end on this side, and says so if that is one too many.
    fn excess(&mut self, relation: NodeId, side: usize, ends: [NodeId; 2]) -> Option<String> {
        let most = self.declared.get(&(relation, side))?.most?;
        let partners = self.partners.entry((relation, side, ends[side])).or_default();
        let earlier = (partners.insert(ends[1 - side]) && partners.len() > most).then(|| partners[0])?;
        let (partner, end) = if side == 0 { ("value", "argument") } else { ("argument", "value") };
        Some(format!(
            "the `funct` of {} allows {most} {partner}{} for each {end}, and {} already has {}",
            self.name(relation),
            if most == 1 { "" } else { "s" },
            self.name(ends[side]),
            if most == 1 { self.name(earlier) } else { most.to_string() },
        ))
    }
}
