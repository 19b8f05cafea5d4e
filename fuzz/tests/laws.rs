//! Every law, on cases drawn from fixed seeds.

use std::cell::Cell;

use gramlab::fuzz::FuzzOptions;
use gramlab::{Budget, Pass};
use gramlab_fuzz::{GaveUp, Sketch, check_seeded, laws};

#[test]
fn passes_give_their_form_and_keep_the_language() {
    check_seeded(laws::passes::hold, 3000);
}

#[test]
fn passes_stand_the_trials_that_users_give_their_own() {
    for (seed, &pass) in (0..).zip(Pass::ALL) {
        let verdict = FuzzOptions::new().runs(150).seed(seed).passes(&[pass], &Budget::new()).unwrap();
        assert!(verdict.finding().is_none(), "`{pass}` has {verdict}");
    }
}

#[test]
fn what_is_read_as_text_prints_and_reads_back() {
    check_seeded(laws::reader::hold_of_text, 20_000);
}

#[test]
fn backends_count_as_brute_force_does_and_list_the_same_trees() {
    check_seeded(laws::backends::hold, 300);
}

#[test]
fn the_law_for_backends_reaches_the_lalr_table() {
    let with_table = Cell::new(0);
    let count = |sketch: &Sketch| {
        if laws::backends::reaches_the_table(sketch)? {
            with_table.set(with_table.get() + 1);
        }
        Ok(())
    };
    check_seeded(count, 300);
    assert!(with_table.get() >= 30, "only {} of 300 cases ran on the table", with_table.get());
}

#[test]
fn the_best_trees_and_the_total_are_those_of_brute_force() {
    check_seeded(laws::probabilities::hold, 300);
}

#[test]
fn no_verdict_contradicts_exhaustive_search() {
    check_seeded(laws::verdicts::hold, 300);
}

/// Checks a law that tells whether a case was a real test of it, and returns how many were.
fn count_real_tests(law: fn(&laws::repairs::Exercise) -> Result<bool, GaveUp>, cases: u64) -> usize {
    let real_tests = Cell::new(0);
    let count = |exercise: &laws::repairs::Exercise| {
        real_tests.set(real_tests.get() + usize::from(law(exercise)?));
        Ok(())
    };
    check_seeded(count, cases);
    real_tests.get()
}

#[test]
fn the_proof_by_counting_holds_against_exhaustive_search() {
    let alone = count_real_tests(laws::repairs::counting_is_sound, 400);
    assert!(alone >= 5, "only {alone} of 400 grammars needed the proof by counting");
}

#[test]
fn repairs_keep_the_language_and_leave_no_two_trees() {
    let repaired = count_real_tests(laws::repairs::repair_is_right, 60);
    assert!(repaired >= 10, "only {repaired} of 60 grammars were ambiguous and got a repair");
}

#[test]
fn no_method_proves_a_spoiled_pair_equivalent() {
    check_seeded(laws::proofs::hold, 80);
}

#[test]
fn each_method_proves_its_pairs_before_they_are_spoiled() {
    for [method, left, right] in laws::proofs::EQUAL_PAIRS {
        let grammar: gramlab::Grammar = left.parse().unwrap();
        let proofs =
            grammar.each_equivalence_proof(&right.parse().unwrap(), &gramlab::Budget::new()).unwrap();
        assert!(proofs.contains(&(method, true)), "{left:?} and {right:?}: {proofs:?}");
    }
}

#[test]
fn the_checker_refuses_forged_certificates() {
    let mut tried = std::collections::BTreeSet::new();
    for [_, left, right] in laws::proofs::EQUAL_PAIRS {
        let grammar: gramlab::Grammar = left.parse().unwrap();
        let forgeries = grammar.each_forged_proof(&right.parse().unwrap(), &gramlab::Budget::new()).unwrap();
        for (forgery, is_accepted) in forgeries {
            assert!(!is_accepted, "{forgery}: {left:?} and {right:?}");
            tried.insert(forgery);
        }
    }
    assert_eq!(tried.len(), 13, "{tried:?}");
}

#[test]
fn every_command_means_what_parse_means() {
    check_seeded(laws::meaning::hold, 500);
}

#[test]
fn recovery_agrees_with_parse_and_its_mends_mend() {
    check_seeded(laws::recovery::hold, 200);
    check_seeded(laws::recovery::hold_of_text, 200);
}

#[test]
#[should_panic(expected = "only 0 of 10 cases ran to the end")]
fn a_law_that_always_gives_up_does_not_pass() {
    check_seeded(|_: &u8| Err(GaveUp), 10);
}

#[test]
fn damaged_files_of_every_format_are_read_or_refused() {
    check_seeded(laws::formats::hold_of_damaged, 100);
}

#[test]
fn damaged_scanners_are_read_or_refused() {
    check_seeded(laws::formats::hold_of_damaged_scanner, 100);
}
