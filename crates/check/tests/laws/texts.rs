//! Random texts that mix every feature, over so few names that the features meet.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

/// What each placeholder can stand for. Every name ends in `_`, so that a text can be renamed.
const POOLS: [(char, &[&str]); 7] = [
    ('i', &["a_", "b_", "c_"]),
    ('T', &["K_", "L_", "M_", "N_"]),
    ('p', &["p_", "q_", "K_", "L_", "M_"]),
    ('r', &["r_", "s_", "t_"]),
    ('c', &["c1_", "c2_"]),
    ('t', &["t1_", "t2_"]),
    ('n', &["1", "2"]),
];

/// `$T` is any type. `$T1` is the same type wherever it stands in one statement.
const FACTS: &[&str] = &[
    "($p $i)",
    "($p $i)",
    "($T $i)",
    "($r $i $i)",
    "($r $i $i)",
    "($r $i $i)",
    "(not ($p $i))",
    "(not ($r $i $i))",
    "(role $i $r $i)",
    "(in-context $c ($p $i))",
    "(in-context $c ($r $i $i))",
];

const DECLARATIONS: &[&str] = &[
    "(subtype $T $T)",
    "(subtype $T $T)",
    "(dsubtype K_ $T1) (dsubtype L_ $T1)",
    "(dtype a_ $T1) (dtype b_ $T1)",
    "(partition K_ L_ M_)",
    "(partition N_ K_ L_)",
    "(disjoint-set (M_ N_))",
    "(= $i $i)",
    "(/= a_ c_)",
    "(closed $p)",
    "(closed $r)",
    "(subcontext c1_ c2_)",
    "(in-context $c (subtype $T $T))",
    "(during t1_ t2_)",
    "(in-time $t (holds $i))",
    "(relation $r (domain $T))",
    "(inverse $r $r)",
];

const RULES: &[&str] = &[
    "(=> ($p ?x) ($p ?x))",
    "(=> (and ($p ?x) ($p ?x)) ($p ?x))",
    "(=> (and ($r ?x ?y) ($p ?y)) ($p ?x))",
    "(=> (and ($r ?x ?y) ($r ?y ?z)) ($r ?x ?z))",
    "(=> (and ($p ?x) (fail ($p ?x))) ($p ?x))",
    "(=> (and ($p ?x) (fail ($p ?x))) ($p ?x))",
    "(=> (and ($r ?x ?y) (fail ($p ?y))) ($p ?x))",
    "(=> (and ($p ?x) (fail ($r ?x ?y))) ($p ?x))",
    "(=> (and ($r ?x ?y) (fail ($r ?y ?x))) ($r ?x ?y))",
    "(=> (and ($p ?x) (not ($p ?x))) ($p ?x))",
    "(=> (and ($p1 ?x) (fail ($p2 ?x))) (not ($p2 ?x)))",
    "(=> (and ($p ?x) (or ($p ?x) ($p ?x))) ($p ?x))",
    "(=> (and ($r ?x ?y) ($p ?x)) (= ?x ?y))",
    "(=> (and ($p ?x) (fail ($p ?x))) (role ?x $r $i))",
    "(=> ($p ?x) (exists (?y) (and ($r ?x ?y) ($p ?y))))",
    "(=> (and ($p ?x) (holds (t-concept ?x $t))) ($p ?x))",
    "(=> (in-context $c ($p ?x)) ($p ?x))",
    "(=> (path {$r+} ?x ?y) ($r ?x ?y))",
    "(define-path $r {$r/$r})",
    r"(define-path $r {($r*/$r) \ ($r/$r)})",
    "(define-path $r {$r & ~$r})",
];

const DEFINITIONS: &[&str] = &[
    "(defconcept $T (?x) :iff-def (and ($T ?x) ($T ?x)))",
    "(defconcept $T (?x) :iff-def (or ($T ?x) ($T ?x)))",
    "(defconcept $T (?x) :def (not ($T ?x)))",
    "(defconcept $T (?x) :iff-def (forsome (?y) (and ($r ?x ?y) ($T ?y))))",
    "(defconcept $T (?x) :def (forall (?y) (implies ($r ?x ?y) ($T ?y))))",
    "(defconcept $T (?x) :iff-def (and ($T ?x) (forall (?y) (implies ($r ?x ?y) ($T ?y)))))",
    "(defconcept $T (?x) :iff-def (>= (cardinality (setof (?y) ($r ?x ?y))) 2))",
    "(defconcept $T (?x) :def (<= (cardinality (setof (?y) ($r ?x ?y))) $n))",
    "(defconcept $T (?x) :iff-def (and ($T ?x) (forsome (?y) (and ($r ?x ?y) (not ($T ?y))))))",
    "(axiom (or ($T $i) ($T $i)))",
    "(defrelation $r (?x ?y) :iff-def (and ($r ?x ?y) ($T ?y)))",
];

/// So that each of these is a type, whatever else is said.
const PREAMBLE: &str = "(defconcept K_) (defconcept L_) (defconcept M_) (defconcept N_)";

const QUESTIONS: &[&str] = &[
    "($p ?x)",
    "($p ?x)",
    "($T ?x)",
    "($r ?x ?y)",
    "($r $i ?x)",
    "(and ($p ?x) (not ($p ?x)))",
    "(and ($p ?x) (fail ($p ?x)))",
    "(and ($r ?x ?y) ($p ?y))",
    "(or ($p ?x) ($p ?x))",
    "(= $i ?x)",
    "(path {$r*/$r} $i ?x)",
];

fn fill(template: &str, choices: &[usize]) -> String {
    let (mut pieces, mut text) = (template.split('$'), String::new());
    text.push_str(pieces.next().unwrap());
    for (at, piece) in pieces.enumerate() {
        let pool = POOLS.iter().find(|it| piece.starts_with(it.0)).unwrap().1;
        let (choice, rest) = match piece[1..].chars().next().and_then(|it| it.to_digit(10)) {
            Some(number) => (choices[choices.len() - number as usize], &piece[2..]),
            None => (choices[at], &piece[1..]),
        };
        text += pool[choice % pool.len()];
        text += rest;
    }
    text
}

pub fn one_of(templates: &'static [&'static str]) -> impl Strategy<Value = String> {
    (select(templates), vec(0..60_usize, 8)).prop_map(|(template, choices)| fill(template, &choices)).no_shrink()
}

pub fn statements() -> impl Strategy<Value = Vec<String>> {
    let statement =
        prop_oneof![8 => one_of(FACTS), 4 => one_of(DECLARATIONS), 5 => one_of(RULES), 2 => one_of(DEFINITIONS)];
    vec(statement.no_shrink(), 1..18).prop_map(|statements| [vec![PREAMBLE.to_owned()], statements].concat())
}

/// An open question.
pub fn question() -> impl Strategy<Value = String> {
    one_of(QUESTIONS)
}

/// The same statements, with the parts of each `and` and `or` the other way round.
pub fn with_conjuncts_reversed(text: &str) -> String {
    let (mut open, mut word) = (vec![Vec::<String>::new()], String::new());
    let mut is_path = false;
    for letter in text.chars().chain([' ']) {
        is_path = (is_path || letter == '{') && letter != '}';
        if is_path || !"() \n".contains(letter) {
            word.push(letter);
            continue;
        }
        open.last_mut().unwrap().extend((!word.is_empty()).then(|| std::mem::take(&mut word)));
        if letter == '(' {
            open.push(Vec::new());
        } else if letter == ')' {
            let mut parts = open.pop().unwrap();
            if matches!(parts[0].as_str(), "and" | "or") {
                parts[1..].reverse();
            }
            open.last_mut().unwrap().push(format!("({})", parts.join(" ")));
        }
    }
    open.concat().join("\n")
}
