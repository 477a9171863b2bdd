//! Canonicalisation: rewrites that keep the meaning, and make sentences that say the same look the same.

use semnet_network::OrderedSet;
use semnet_syntax::Number;

use crate::description::{
    Argument, Constant, Description, Descriptions, Formula, Order, Relation, Role, Set, Shape, Variable, Variables,
};

/// Restrictions nest no deeper than this, so that code may recurse over a description.
const DEEPEST_RESTRICTION: u32 = 128;

/// Gives variables the numbers 0, 1, … in the order in which it meets them.
#[derive(Default)]
struct Numbering(OrderedSet<Variable>);

impl Numbering {
    fn of(variables: &[Variable]) -> Self {
        Self(variables.iter().copied().collect())
    }

    fn variables(&mut self, variables: &[Variable]) -> Variables {
        variables.iter().map(|&variable| self.0.insert_full(variable).0 as u32).collect()
    }

    fn formula(&mut self, formula: &Formula) -> Formula {
        Formula { description: formula.description, variables: self.variables(&formula.variables) }
    }

    fn argument(&mut self, argument: &Argument) -> Argument {
        match argument {
            Argument::Variable(variable) => Argument::Variable(self.variables(&[*variable])[0]),
            Argument::Constant(_) => argument.clone(),
            Argument::Set(set, captured) => Argument::Set(*set, self.variables(captured)),
            Argument::Cardinality(set) => Argument::Cardinality(Box::new(self.argument(set))),
            Argument::Intersection(sets) => {
                Argument::Intersection(Box::new(sets.each_ref().map(|it| self.argument(it))))
            }
        }
    }
}

/// The variables of the formulas, each once, but for those in `bound`.
fn free_variables(formulas: &[Formula], bound: &[Variable]) -> Variables {
    let mut numbering = Numbering::of(bound);
    formulas.iter().for_each(|formula| drop(numbering.formula(formula)));
    numbering.0.into_iter().skip(bound.len()).collect()
}

/// The fillers of a role at `subject` that are in `filler`.
pub(crate) struct Fillers {
    pub subject: Variable,
    pub role: Role,
    pub filler: Description,
}

impl Descriptions {
    pub fn conjuncts(&self, formula: Formula) -> Vec<Formula> {
        match self.shape(formula.description) {
            Shape::And(parts) if !formula.description.is_negated() => {
                parts.iter().map(|part| Formula::new(part.description, part.bind(&formula.variables))).collect()
            }
            _ => vec![formula],
        }
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut parts: Vec<Formula> = parts.into_iter().flat_map(|part| self.conjuncts(part)).collect();
        parts.sort();
        parts.dedup();
        if parts.len() == 1 || parts.first().is_some_and(|part| part.description == Description::BOTTOM) {
            return parts.swap_remove(0);
        }
        let mut numbering = Numbering::default();
        let shape = Shape::And(parts.iter().map(|part| numbering.formula(part)).collect());
        Formula::new(self.intern(shape, numbering.0.len()), numbering.0)
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(parts.into_iter().map(|part| !part))
    }

    /// The formula as a description of exactly these variables, which include its own. Top and bottom stay as they are.
    pub fn over(&mut self, formula: Formula, variables: &[Variable]) -> Description {
        let sign = formula.description;
        if formula.variables[..] == *variables || sign.unsigned() == Description::TOP {
            return sign;
        }
        let mut numbering = Numbering::of(variables);
        let parts = self.conjuncts(Formula { description: sign.unsigned(), ..formula });
        let shape = Shape::And(parts.iter().map(|part| numbering.formula(part)).collect());
        self.intern(shape, variables.len()).signed_like(sign)
    }

    /// `formula` as a role, if it is a named arc between `to` and another variable, which it gives too.
    pub fn as_role(&self, formula: &Formula, to: Variable) -> Option<(Variable, Role)> {
        let (_, &[first, second]) = (self.as_named(formula.description)?, &formula.variables[..]) else { return None };
        let role = Role { relation: formula.description, is_inverse: first == to };
        ((first == to) != (second == to)).then_some((if first == to { second } else { first }, role))
    }

    /// The conjunction as one arc to `member` and a description of `member` alone, if that is all that it says.
    pub fn as_fillers(&mut self, member: Variable, parts: &[Formula]) -> Option<Fillers> {
        let (qualities, arcs): (Vec<_>, Vec<_>) =
            parts.iter().cloned().partition(|part| part.variables.iter().all(|&variable| variable == member));
        let [arc] = &arcs[..] else { return None };
        let (subject, role) = self.as_role(arc, member)?;
        let filler = self.and(qualities);
        (self.depth(filler.description) < DEEPEST_RESTRICTION).then(|| Fillers {
            subject,
            role,
            filler: self.over(filler, &[member]),
        })
    }

    /// Replaces each variable that hangs from one arc by a restriction on the arc's other end.
    pub fn roll_up(&mut self, locals: &mut Vec<Variable>, parts: &mut Vec<Formula>) {
        let used: OrderedSet<Variable> = parts.iter().flat_map(|part| part.variables.iter().copied()).collect();
        locals.retain(|local| used.contains(local));
        let mut at = if locals.len() > DEEPEST_RESTRICTION as usize { 0 } else { locals.len() };
        while at > 0 {
            at -= 1;
            let is_about = |part: &Formula| part.variables.contains(&locals[at]);
            let about: Vec<Formula> = parts.iter().filter(|part| is_about(part)).cloned().collect();
            if let Some(Fillers { subject, role, filler }) = self.as_fillers(locals[at], &about) {
                parts.retain(|part| !is_about(part));
                parts.push(Formula::new(self.some(role, filler), [subject]));
                locals.remove(at);
                at = locals.len();
            }
        }
    }

    pub fn exists(&mut self, locals: &[Variable], body: Formula) -> Formula {
        let (mut locals, mut parts) = (locals.to_vec(), self.conjuncts(body));
        self.roll_up(&mut locals, &mut parts);
        let (inside, mut outside): (Vec<_>, Vec<_>) =
            parts.into_iter().partition(|part| part.variables.iter().any(|variable| locals.contains(variable)));
        if !inside.is_empty() {
            outside.push(self.quantify(&locals, inside));
        }
        self.and(outside)
    }

    /// `forsome` over a conjunction, as it stands.
    pub fn quantify(&mut self, locals: &[Variable], parts: Vec<Formula>) -> Formula {
        let body = self.and(parts);
        let free = free_variables(std::slice::from_ref(&body), locals);
        let body = Numbering::of(&[&free[..], locals].concat()).formula(&body);
        Formula::new(self.intern(Shape::Exists(locals.len() as u32, body), free.len()), free)
    }

    pub fn apply(&mut self, description: Description, arguments: &[Argument]) -> Formula {
        let as_variable = |argument: &Argument| if let Argument::Variable(it) = argument { Some(*it) } else { None };
        if let Some(variables) = arguments.iter().map(as_variable).collect() {
            return Formula { description, variables };
        }
        let mut numbering = Numbering::default();
        let shape = Shape::Apply(description, arguments.iter().map(|it| numbering.argument(it)).collect());
        Formula::new(self.intern(shape, numbering.0.len()), numbering.0)
    }

    pub fn relate(&mut self, relation: Relation, arguments: &[Argument]) -> Formula {
        let relation = self.relation(relation);
        self.apply(relation, arguments)
    }

    /// The description of the one thing that is this constant.
    pub fn being(&mut self, constant: Constant) -> Description {
        self.relate(Relation::Equal, &[Argument::Variable(0), Argument::Constant(constant)]).description
    }

    /// The constant, if the description is [`Descriptions::being`] it.
    pub fn as_being(&self, description: Description) -> Option<&Constant> {
        let Shape::Apply(relation, arguments) = self.shape(description) else { return None };
        match (self.as_relation(relation.signed_like(description))?, &arguments[..]) {
            (Relation::Equal, [Argument::Variable(_), Argument::Constant(constant)]) => Some(constant),
            _ => None,
        }
    }

    pub fn set_of(&mut self, members: &[Variable], body: Formula) -> Argument {
        let captured = free_variables(std::slice::from_ref(&body), members);
        let body = self.over(body, &[members, &captured[..]].concat());
        Argument::Set(Set { body, members: members.len() as u32, captured: captured.len() as u32 }, captured)
    }

    /// The set's definition, said of these members and captured variables.
    pub fn membership(&self, set: Set, members: &[Variable], captured: &[Variable]) -> Formula {
        let body = Formula::new(set.body, members.iter().chain(captured).copied().take(self.arity(set.body)));
        // A body that only puts its variables in order gives way to its one part.
        match self.shape(set.body) {
            Shape::And(parts) if parts.len() == 1 => {
                Formula::new(parts[0].description.signed_like(set.body), parts[0].bind(&body.variables))
            }
            _ => body,
        }
    }

    /// The same, with the members and then the captured variables numbered from 0.
    pub fn body(&self, set: Set) -> Formula {
        self.membership(set, &(0..set.members + set.captured).collect::<Variables>(), &[])
    }

    /// Variables for the set's members that are above every one of `captured`.
    pub fn members_beside(set: Set, captured: &[Variable]) -> Variables {
        let first = captured.iter().max().map_or(0, |last| last + 1);
        (first..first + set.members).collect()
    }

    pub fn set_as_fillers(&mut self, set: Set, captured: &[Variable]) -> Option<Fillers> {
        let [member] = Self::members_beside(set, captured)[..] else { return None };
        let parts = self.conjuncts(self.membership(set, &[member], captured));
        self.as_fillers(member, &parts)
    }

    /// That the set has at least `count` members, where that can be said without a set node.
    pub fn at_least(&mut self, count: i64, set: Set, captured: &[Variable]) -> Option<Formula> {
        if count <= 0 {
            return Some(Formula::new(Description::TOP, []));
        } else if let Some(Fillers { subject, role, filler }) = self.set_as_fillers(set, captured) {
            return Some(Formula::new(self.intern(Shape::AtLeast(count.try_into().ok()?, role, filler), 1), [subject]));
        }
        let members = Self::members_beside(set, captured);
        (count == 1).then(|| self.exists(&members, self.membership(set, &members, captured)))
    }

    /// That every member of one set is in another, as a `forall`.
    pub fn inclusion(&mut self, part: (Set, &[Variable]), whole: (Set, &[Variable])) -> Formula {
        let members = Self::members_beside(part.0, &[part.1, whole.1].concat());
        let outside = !self.membership(whole.0, &members, whole.1);
        let stray = self.and([self.membership(part.0, &members, part.1), outside]);
        !self.exists(&members, stray)
    }

    /// Whether an edge with this label can be looked up, and so can say what a `forall` ranges over.
    pub fn is_guard(&self, description: Description) -> bool {
        use Relation::{Equal, Integer, Number, Order};
        self.as_relation(description).is_some_and(|relation| !matches!(relation, Equal | Order(_) | Integer | Number))
    }

    /// Whether arcs join all the variables of a `forsome`.
    pub fn is_local(&self, exists: Description) -> bool {
        let Shape::Exists(count, body) = self.shape(exists) else { return false };
        let mut joined = petgraph::unionfind::UnionFind::new(self.arity(exists) + *count as usize);
        for arc in self.conjuncts(body.clone()).iter().filter(|it| self.as_named(it.description).is_some()) {
            arc.variables.windows(2).for_each(|pair| _ = joined.union(pair[0], pair[1]));
        }
        (0..joined.len() as u32).all(|it| joined.equiv(0, it))
    }

    /// The antecedent and the consequent of the `forall` that denies `body`.
    pub fn as_implication(&mut self, body: Formula, may_guard: impl Fn(Description) -> bool) -> (Formula, Formula) {
        let (guards, rest): (Vec<_>, Vec<_>) = self
            .conjuncts(body)
            .into_iter()
            .partition(|part| self.is_guard(part.description) && may_guard(part.description));
        (self.and(guards), !self.and(rest))
    }

    /// A `forall` or a number restriction in the paper's form, which speaks of set nodes.
    ///
    /// `(forall (?v) (implies A C))` is `(contained-in (setof (?v) A) (setof (?v) C))`.
    pub fn as_sets(&mut self, description: Description) -> Option<Formula> {
        let arc = |role: Role| Formula::new(role.relation, role.ends(0, 1));
        let of_filler = |table: &Self, filler| Formula::new(filler, [1].into_iter().take(table.arity(filler)));
        let (members, given, then): (Variables, _, _) = match self.shape(description).clone() {
            Shape::AtLeast(count, role, filler) => {
                let body = self.and([arc(role), of_filler(self, filler)]);
                let size = Argument::Cardinality(Box::new(self.set_of(&[1], body)));
                let (order, bound) =
                    if description.is_negated() { (Order::AT_MOST, count - 1) } else { (Order::AT_LEAST, count) };
                let bound = Argument::Constant(Constant::Number(Number::from(i64::from(bound))));
                return Some(self.relate(Relation::Order(order), &[size, bound]));
            }
            _ if !description.is_negated() => return None,
            Shape::Some(role, filler) => ([1].into_iter().collect(), arc(role), !of_filler(self, filler)),
            Shape::Exists(locals, body) => {
                let (first, (given, then)) = (self.arity(description) as u32, self.as_implication(body, |_| true));
                ((first..first + locals).collect(), given, then)
            }
            _ => return None,
        };
        let sets = [self.set_of(&members, given), self.set_of(&members, then)];
        Some(self.relate(Relation::ContainedIn, &sets))
    }
}

/// The least whole number that stands in this order to `bound` from above, or the greatest from below.
pub(crate) fn round(order: Order, bound: &Number) -> Option<i64> {
    let (whole, is_exact) = match bound.to_i64() {
        Some(whole) => (whole, true),
        None => {
            let (digits, _) = bound.as_str().split_once('.')?;
            let truncated = if digits.ends_with(|it: char| it.is_ascii_digit()) { digits.parse().ok()? } else { 0_i64 };
            (truncated.checked_sub(i64::from(*bound < Number::from(truncated)))?, false)
        }
    };
    match (order.is_above, order.is_strict) {
        (true, strict) => whole.checked_add(i64::from(strict || !is_exact)),
        (false, strict) => whole.checked_sub(i64::from(strict && is_exact)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_round_to_the_nearest_integer_that_they_admit() {
        for bound in ["-2.5", "-2", "-0.5", "-.5", "0", "0.5", "2.0", "2.01"] {
            for (is_above, is_strict) in [(true, true), (true, false), (false, true), (false, false)] {
                let (order, bound) = (Order { is_above, is_strict }, Number::parse(bound).unwrap());
                let mut admitted = (-9..9).filter(|&it| order.admits(Number::from(it).cmp(&bound)));
                let nearest = if is_above { admitted.next() } else { admitted.next_back() };
                assert_eq!(round(order, &bound), nearest, "{order:?} {bound}");
            }
        }
    }
}
