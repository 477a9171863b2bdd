//! The checker must be able to say no.

use semnet::{Budget, KnowledgeBase, Run, Sources};
use semnet_check::Checker;
use semnet_network::{Proof, Reason, Sign, StatementId};

#[test]
fn every_tampering_with_a_proof_is_caught() {
    let text = "(subtype Cat Pet) (type tom Cat) (age tom 3) (age rex 9)
                (=> (and (Pet ?x) (age ?x ?n) (< ?n 5) (fail (ill ?x))) (playful ?x))";
    let kb = KnowledgeBase::load(Sources::single("pets.kb", text), &["(playful ?x)"]);
    let Run::Ask(run) = kb.run(&kb.queries[0], Budget::default()) else { unreachable!() };
    let proof = run.deduction.proof(run.proof(0).unwrap());
    let checker = Checker::new(&kb.network, &run.deduction.workspace.terms);
    assert_eq!((checker.proof(&proof), proof.nodes.len()), (Ok(()), 7));

    let rex = kb.network.names.find("rex").unwrap().into();
    let is_caught = |tamper: &dyn Fn(&mut Proof)| {
        let mut tampered = proof.clone();
        tamper(&mut tampered);
        checker.proof(&tampered).is_err()
    };
    for (at, node) in proof.nodes.iter().enumerate() {
        assert!(is_caught(&|proof| proof.nodes[at].conclusion.terms[1] = rex), "another term in line {at}");
        assert!(is_caught(&|proof| proof.nodes[at].conclusion.sign = Sign::Negative), "another sign in line {at}");
        assert!(
            is_caught(&|proof| proof.nodes[at].reason = Reason::Stated(StatementId(3))),
            "another reason in line {at}"
        );
        assert!(is_caught(&|proof| proof.nodes[at].premises.push(at)), "a circle in line {at}");
        for premise in 0..node.premises.len() {
            assert!(is_caught(&|proof| _ = proof.nodes[at].premises.remove(premise)), "a lost premise in line {at}");
        }
    }
}
