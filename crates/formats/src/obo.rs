//! The OBO flat-file format, by its standard mapping to OWL.
//!
//! DIVERGENCE from using a library: horned-owl's OBO reader skips property chains, and reads a relationship that has
//! a cardinality as a plain "some", from which wrong conclusions follow.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ontology::vocabulary::{STANDARD_PREFIXES, XSD};
use crate::ontology::{
    Atom, Axiom, Characteristic, Class, Comparison, Entity, Iri, MAX_IRI_BYTES, Ontology, Role, Value,
};
use crate::{ANNOTATIONS, Message, lines};

const OBO: &str = "http://purl.obolibrary.org/obo/";

/// One `tag: value {qualifiers} ! comment` line.
struct Clause<'t> {
    line: usize,
    tag: &'t str,
    value: &'t str,
    qualifiers: &'t str,
}

struct Stanza<'t> {
    line: usize,
    /// `Term`, `Typedef` or `Instance`; empty for the header.
    kind: &'t str,
    clauses: Vec<Clause<'t>>,
}

impl<'t> Clause<'t> {
    fn read(line: usize, text: &'t str) -> Result<Self, Message> {
        let expected = || Message::new(line, 1, "expected `tag: value`, or a heading such as `[Term]`");
        let (tag, rest) = text.split_once(':').ok_or_else(expected)?;
        let (mut quoted, mut escaped, mut brace, mut end) = (false, false, None, rest.len());
        for (at, c) in rest.char_indices() {
            match c {
                _ if escaped => {}
                '"' => quoted = !quoted,
                '{' if !quoted => brace = Some(at),
                '!' if !quoted && rest[..at].ends_with(char::is_whitespace) => {
                    end = at;
                    break;
                }
                _ => {}
            }
            escaped = !escaped && c == '\\';
        }
        let brace = brace.filter(|&at| rest[at..end].contains('=') && rest[..end].trim_end().ends_with('}'));
        let (value, qualifiers) = rest[..end].split_at(brace.unwrap_or(end));
        Ok(Self { line, tag: tag.trim(), value: value.trim(), qualifiers })
    }

    fn qualifier(&self, name: &str) -> Option<&'t str> {
        let mut pairs = self.qualifiers.split(['{', ',', '}']).filter_map(|pair| pair.split_once('='));
        pairs.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim().trim_matches('"'))
    }

    fn words<const N: usize>(&self) -> Result<[&'t str; N], Message> {
        let words: Vec<&str> = self.value.split('!').next().unwrap_or_default().split_whitespace().collect();
        let wanted = if N == 1 { "one identifier" } else { "two identifiers" };
        words.try_into().map_err(|_| Message::new(self.line, 1, format!("`{}` takes {wanted}", self.tag)))
    }
}

impl<'t> Stanza<'t> {
    fn value(&self, tag: &str) -> Option<&'t str> {
        self.clauses.iter().find(|clause| clause.tag == tag).map(|clause| clause.value)
    }
}

fn stanzas(text: &str) -> Result<Vec<Stanza<'_>>, Message> {
    let (mut done, mut current) = (Vec::new(), Stanza { line: 1, kind: "", clauses: Vec::new() });
    for (line, text) in (1..).zip(lines(text).map(str::trim)).filter(|(_, it)| !it.is_empty() && !it.starts_with('!')) {
        match text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            Some((kind, _)) => done.push(std::mem::replace(&mut current, Stanza { line, kind, clauses: Vec::new() })),
            None => current.clauses.push(Clause::read(line, text)?),
        }
    }
    done.push(current);
    Ok(done)
}

fn unescape(text: &str) -> String {
    let mut chars = text.chars();
    let next = || match chars.next()? {
        '\\' => chars.next().map(|c| if matches!(c, 'n' | 't' | 'W') { ' ' } else { c }),
        c => Some(c),
    };
    std::iter::from_fn(next).collect()
}

pub(crate) fn read(text: &str, ontology: &mut Ontology) -> Result<(), Message> {
    let stanzas = stanzas(text)?;
    let relations_with =
        |tag| stanzas.iter().filter(|it| it.value(tag) == Some("true")).filter_map(|it| it.value("id")).collect();
    let (metadata, class_level) = (relations_with("is_metadata_tag"), relations_with("is_class_level"));
    let mut reader = Reader { ontology, spaces: STANDARD_PREFIXES.into_iter().collect(), metadata, class_level };
    stanzas.iter().try_for_each(|stanza| reader.stanza(stanza))
}

struct Reader<'t, 'o> {
    ontology: &'o mut Ontology,
    spaces: FxHashMap<&'t str, &'t str>,
    /// Relations that only annotate.
    metadata: FxHashSet<&'t str>,
    /// Relations that lead to a class itself, not to one of its instances.
    class_level: FxHashSet<&'t str>,
}

impl<'t> Reader<'t, '_> {
    fn iri(&self, id: &str) -> Iri {
        let id = unescape(id);
        match id.split_once(':') {
            Some(("http" | "https" | "urn", _)) => id,
            Some((space, local)) => match self.spaces.get(space) {
                Some(namespace) => format!("{namespace}{local}"),
                None => format!("{OBO}{space}_{local}"),
            },
            None => format!("{OBO}{id}"),
        }
        .into()
    }

    fn class(&self, id: &str) -> Class {
        Class::of(self.iri(id))
    }

    fn role(&self, id: &str) -> Role {
        Role::named(self.iri(id))
    }

    fn stanza(&mut self, stanza: &Stanza<'t>) -> Result<(), Message> {
        let entity = match stanza.kind {
            "" => {
                stanza.clauses.iter().for_each(|clause| self.header(clause));
                return Ok(());
            }
            "Term" => Entity::Class,
            "Typedef" => Entity::Property,
            "Instance" => Entity::Individual,
            _ => {
                self.ontology.left_out.add("stanzas of unknown kinds");
                return Ok(());
            }
        };
        let id = stanza.value("id").filter(|id| (1..=MAX_IRI_BYTES).contains(&id.len()));
        let id = id.ok_or_else(|| Message::new(stanza.line, 1, "this stanza needs an `id:` of at most 4096 bytes"))?;
        if self.metadata.contains(id) {
            self.ontology.left_out.add(ANNOTATIONS);
            return Ok(());
        }
        self.ontology.add(Axiom::Declare(entity, self.iri(id)));
        for clause in &stanza.clauses {
            match (clause.tag, entity) {
                ("id" | "intersection_of" | "union_of", Entity::Class) | ("id", _) => {}
                ("name", _) => {
                    self.ontology.add(Axiom::Label { of: self.iri(id), text: unescape(clause.value).into(), rank: 0 });
                }
                (_, Entity::Class) => self.term(id, clause)?,
                (_, Entity::Property) => self.typedef(self.role(id), clause)?,
                (_, Entity::Individual) => self.instance(Value::Name(self.iri(id)), clause)?,
            }
        }
        if entity == Entity::Class { self.definitions(id, stanza) } else { Ok(()) }
    }

    fn header(&mut self, clause: &Clause<'t>) {
        let mut words = clause.value.split_whitespace();
        match (clause.tag, words.next(), words.next()) {
            ("idspace", Some(space), Some(namespace)) if namespace.len() <= MAX_IRI_BYTES => {
                self.spaces.insert(space, namespace);
                self.ontology.prefixes.push((space.into(), namespace.into()));
            }
            ("import", Some(iri), _) => self.ontology.imports.push(iri.into()),
            ("ontology", Some(id), _) => {
                self.ontology.iris.extend(["owl", "obo"].map(|it| format!("{OBO}{id}.{it}").into()))
            }
            ("owl-axioms", ..) => self.ontology.left_out.add("`owl-axioms` headers"),
            (tag, ..) if tag.starts_with("treat-xrefs") => self.ontology.left_out.add("`treat-xrefs` macros"),
            _ => self.ontology.left_out.add(ANNOTATIONS),
        }
    }

    fn term(&mut self, id: &str, clause: &Clause) -> Result<(), Message> {
        let mut subject = self.class(id);
        if let (Some(relation), Some(filler)) = (clause.qualifier("gci_relation"), clause.qualifier("gci_filler")) {
            subject = Class::and([subject, Class::Some(self.role(relation), self.class(filler).into())]);
        }
        let other = || clause.words().map(|[id]| self.class(id));
        match clause.tag {
            "is_a" => self.ontology.add(Axiom::SubClass(subject, other()?)),
            "equivalent_to" => self.ontology.add(Axiom::Equivalent(subject, other()?)),
            "disjoint_from" => self.ontology.add_disjoint(vec![subject, other()?]),
            "relationship" if !self.metadata.contains(clause.value.split_whitespace().next().unwrap_or_default()) => {
                self.ontology.add(Axiom::SubClass(subject, self.restriction(clause)?));
            }
            _ => self.ontology.left_out.add(ANNOTATIONS),
        }
        Ok(())
    }

    /// All of a term's `intersection_of` lines make one definition, and so do its `union_of` lines.
    fn definitions(&mut self, id: &str, stanza: &Stanza) -> Result<(), Message> {
        for tag in ["intersection_of", "union_of"] {
            let part =
                |clause: &Clause| clause.words().map(|[id]| self.class(id)).or_else(|_| self.restriction(clause));
            let mut parts: Vec<Class> =
                stanza.clauses.iter().filter(|it| it.tag == tag).map(part).collect::<Result<_, _>>()?;
            match parts.len() {
                0 => continue,
                // The format asks for two or more, so some were cut away when this file was made.
                1 => parts.push(Class::Unknown("definitions that have lost all but one of their parts")),
                _ => {}
            }
            let class = if tag == "union_of" { Class::or(parts) } else { Class::and(parts) };
            self.ontology.add(Axiom::Equivalent(self.class(id), class));
        }
        Ok(())
    }

    fn restriction(&self, clause: &Clause) -> Result<Class, Message> {
        let [relation, filler] = clause.words()?;
        let (role, class) = (|| self.role(relation), || Box::new(self.class(filler)));
        let bounds = [
            ("cardinality", Comparison::Equal),
            ("minCardinality", Comparison::AtLeast),
            ("maxCardinality", Comparison::AtMost),
        ];
        let count = |(name, comparison)| {
            Some(match clause.qualifier(name)?.parse() {
                Ok(count) => Class::Count(comparison, count, role(), class()),
                Err(_) => Class::Unknown("cardinalities that are not numbers"),
            })
        };
        let mut parts: Vec<Class> = bounds.into_iter().filter_map(count).collect();
        if clause.qualifier("all_only") == Some("true") {
            parts.push(Class::All(role(), class()));
        }
        if parts.is_empty() && self.class_level.contains(relation) {
            parts.push(Class::HasValue(role(), Value::Name(self.iri(filler))));
        } else if parts.is_empty() || clause.qualifier("all_some") == Some("true") {
            parts.push(Class::Some(role(), class()));
        }
        Ok(Class::and(parts))
    }

    fn typedef(&mut self, role: Role, clause: &Clause) -> Result<(), Message> {
        let other = || clause.words().map(|[id]| self.role(id));
        let class = || clause.words().map(|[id]| self.class(id));
        let axiom = match (clause.tag, clause.value) {
            ("is_a", _) => Axiom::SubRole(vec![role], other()?),
            ("inverse_of", _) => Axiom::Inverse(role.name, other()?.name),
            ("disjoint_from", _) => Axiom::DisjointRoles(role, other()?),
            ("domain", _) => Axiom::Domain(role, class()?),
            ("range", _) => Axiom::Domain(role.inverted(), class()?),
            ("transitive_over", _) => Axiom::SubRole(vec![role.clone(), other()?], role),
            ("holds_over_chain" | "equivalent_to_chain", ids) => {
                Axiom::SubRole(ids.split_whitespace().map(|id| self.role(id)).collect(), role)
            }
            ("is_transitive", "true") => Axiom::Is(Characteristic::Transitive, role),
            ("is_symmetric", "true") => Axiom::Is(Characteristic::Symmetric, role),
            ("is_asymmetric", "true") => Axiom::Is(Characteristic::Asymmetric, role),
            ("is_reflexive", "true") => Axiom::Is(Characteristic::Reflexive, role),
            ("is_functional", "true") => Axiom::Is(Characteristic::Functional, role),
            ("is_inverse_functional", "true") => Axiom::Is(Characteristic::Functional, role.inverted()),
            (tag, _) => {
                match tag {
                    "equivalent_to" => self.ontology.add_equivalent_roles(role, other()?),
                    "intersection_of" | "union_of" | "disjoint_over" | "is_anti_symmetric" => {
                        self.ontology.left_out.add("properties of relations that OWL does not have");
                    }
                    _ => self.ontology.left_out.add(ANNOTATIONS),
                }
                return Ok(());
            }
        };
        self.ontology.add(axiom);
        Ok(())
    }

    fn instance(&mut self, it: Value, clause: &Clause) -> Result<(), Message> {
        let (relation, rest) = clause.value.split_once(char::is_whitespace).unwrap_or_default();
        let atom = match clause.tag {
            "instance_of" => Atom::Instance(it, clause.words().map(|[id]| self.class(id))?),
            "relationship" | "property_value" if !self.metadata.contains(relation) => {
                let value = match rest.trim().strip_prefix('"').and_then(|rest| rest.rsplit_once('"')) {
                    Some((text, datatype)) => Value::literal(&unescape(text), &datatype.trim().replace("xsd:", XSD)),
                    None => Value::Name(clause.words().map(|[_, id]| self.iri(id))?),
                };
                Atom::Arc(self.role(relation), it, value)
            }
            _ => {
                self.ontology.left_out.add(ANNOTATIONS);
                return Ok(());
            }
        };
        self.ontology.add(Axiom::Fact(atom));
        Ok(())
    }
}
