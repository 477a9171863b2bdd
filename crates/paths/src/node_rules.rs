//! Section 4: a path rule can be written as node-based rules. Running both shows section 5, that paths do less work.

use semnet_network::OrderedSet;
use semnet_syntax::{Expr, Form, Name, Names, Sentence, Span, Variable, path};

use crate::Definition;
use crate::definition::ends;

/// Writes paths as node-based rules. A method gives `None` for an exception, since such rules know no lengths.
#[derive(Default)]
pub struct NodeRules {
    pub rules: Vec<Sentence>,
    /// The relations that stand for paths, each named by its path.
    named: OrderedSet<Name>,
    variables: usize,
}

fn sentence(form: Form) -> Sentence {
    Sentence { span: Span::default(), form }
}

fn atom(relation: Name, from: &Expr, to: &Expr) -> Sentence {
    Sentence::atom(Span::default(), relation, vec![from.clone(), to.clone()])
}

fn all(parts: impl IntoIterator<Item = Sentence>) -> Sentence {
    let conjuncts = |part: Sentence| if let Form::And(inner) = part.form { inner } else { vec![part] };
    Sentence::and(Span::default(), parts.into_iter().flat_map(conjuncts).collect())
}

fn fail(inner: Sentence) -> Sentence {
    sentence(Form::Fail(Box::new(inner)))
}

impl NodeRules {
    pub fn add(&mut self, definition: &Definition, names: &mut Names) -> Option<()> {
        let ([from, to], outer) = (ends(), std::mem::take(&mut self.variables));
        let antecedent = self.condition(&definition.defining, &from, &to, names)?;
        self.variables = outer;
        self.rules.push(definition.concluded_from(antecedent));
        Some(())
    }

    /// A relation that holds wherever the path runs.
    pub fn relation(&mut self, route: &Expr, names: &mut Names) -> Option<Name> {
        if let Some(label) = route.as_name() {
            return Some(label);
        }
        let (name, [x, y]) = (names.barred(&path::infix(route, names)), ends());
        if self.named.insert(name) {
            let outer = std::mem::take(&mut self.variables);
            let antecedents = match route.as_apply()? {
                (Name::KPLUS, [inner]) => {
                    let z = self.variable();
                    vec![
                        self.condition(inner, &x, &y, names)?,
                        all([atom(name, &x, &z), self.condition(inner, &z, &y, names)?]),
                    ]
                }
                _ => vec![self.condition(route, &x, &y, names)?],
            };
            self.variables = outer;
            self.rules
                .extend(antecedents.into_iter().map(|it| Sentence::implies(Span::default(), it, atom(name, &x, &y))));
        }
        Some(name)
    }

    fn variable(&mut self) -> Expr {
        self.variables += 1;
        Expr::Variable(Variable::new(&format!("?z{}", self.variables)))
    }

    fn each(&mut self, parts: &[Expr], from: &Expr, to: &Expr, names: &mut Names) -> Option<Vec<Sentence>> {
        parts.iter().map(|part| self.condition(part, from, to, names)).collect()
    }

    fn condition(&mut self, route: &Expr, from: &Expr, to: &Expr, names: &mut Names) -> Option<Sentence> {
        let Some(operation) = route.as_apply() else {
            return Some(sentence(Form::Atom(route.clone(), vec![from.clone(), to.clone()])));
        };
        Some(match operation {
            (Name::CONVERSE, [inner]) => self.condition(inner, to, from, names)?,
            (Name::COMPOSE, parts) => {
                let between: Vec<_> = parts[1..].iter().map(|_| self.variable()).collect();
                let nodes: Vec<_> = [from].into_iter().chain(&between).chain([to]).collect();
                let steps =
                    parts.iter().zip(nodes.windows(2)).map(|(part, at)| self.condition(part, at[0], at[1], names));
                all(steps.collect::<Option<Vec<_>>>()?)
            }
            (Name::KPLUS, _) => atom(self.relation(route, names)?, from, to),
            (Name::KSTAR, inner) => {
                let plus = self.relation(&Expr::apply(Name::KPLUS, inner.to_vec()), names)?;
                sentence(Form::Or(vec![atom(Name::EQUAL, from, to), atom(plus, from, to)]))
            }
            (Name::OR, parts) => sentence(Form::Or(self.each(parts, from, to, names)?)),
            (Name::AND, parts) => all(self.each(parts, from, to, names)?),
            (Name::NOT, [inner]) => {
                // `(= ?x ?x)` gives a variable its range, which `fail` cannot.
                let ranges = [from, to].into_iter().filter(|end| matches!(end, Expr::Variable(_)));
                let denied = fail(self.condition(inner, from, to, names)?);
                all(ranges.map(|end| atom(Name::EQUAL, end, end)).chain([denied]))
            }
            (Name::IRREFLEXIVE_RESTRICT, [inner]) => {
                all([self.condition(inner, from, to, names)?, fail(atom(Name::EQUAL, from, to))])
            }
            (Name::DOMAIN_RESTRICT, [side, node, inner]) => {
                all([self.condition(side, from, node, names)?, self.condition(inner, from, to, names)?])
            }
            (Name::RANGE_RESTRICT, [inner, side, node]) => {
                all([self.condition(inner, from, to, names)?, self.condition(side, to, node, names)?])
            }
            _ => return None,
        })
    }
}
