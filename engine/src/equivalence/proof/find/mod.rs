//! The search for a certificate. Nothing here is trusted: a mistake can only lose a proof.
//!
//! The methods for single variables run first, and after each the search sees whether that settles the start
//! symbols. Then it looks for lemmas, short ones first, with all that the methods have found.
//!
//! | File | Job |
//! |---|---|
//! | `facts` | finds the variables that are regular, count or are bounded |
//! | `automata`, `neighbours`, `parikh` | guess their automata, and work out their images |
//! | `lemmas` | finds lemmas that support each other |
//! | `arguing`, `folding` | argue one lemma by cases, and close one case |
//! | `pool` | keeps the lemmas that have been guessed |
//! | `samples` | refutes a guess on short sentences |
//! | `rows`, `sets` | small containers |

mod arguing;
mod automata;
mod facts;
mod folding;
mod lemmas;
mod neighbours;
mod parikh;
mod pool;
mod rows;
mod samples;
mod sets;

use arguing::LemmaShape;
pub(crate) use automata::guessed_automaton;
use facts::VarFacts;
use lemmas::LemmaSearch;
use samples::{Samples, TESTS};
use sets::VarSet;

use super::certificate::{Certificate, Lemma, LemmaArgument, ParikhImages};
use super::check::Premises;
use super::effort::Effort;
use crate::base::Meter;
use crate::grammar::{Symbol, VarId};

/// The work for each of the methods for single variables.
const FACT_EFFORT: usize = 1_000_000;
/// The work for each inclusion, with each shape of lemmas.
const LEMMA_EFFORT: usize = 3_000_000;
const LEMMA_SHAPES: [LemmaShape; 4] = [
    LemmaShape { symbols: 2, depth: 2 },
    LemmaShape { symbols: 3, depth: 2 },
    LemmaShape { symbols: 4, depth: 3 },
    LemmaShape { symbols: 6, depth: 2 },
];

/// A way to prove an inclusion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum InclusionMethod {
    Regular,
    Bounded,
    Counting,
    Lemmas,
}

impl InclusionMethod {
    pub(crate) const ALL: [Self; 4] = [Self::Regular, Self::Bounded, Self::Counting, Self::Lemmas];
}

/// The claim that one start symbol lies within the other.
struct StartInclusion {
    form: [Symbol; 1],
    var: VarId,
}

/// Looks for a certificate with these methods, in their order.
pub(super) fn find(premises: &Premises, methods: &[InclusionMethod], meter: &Meter) -> Option<Certificate> {
    let [left, right] = premises.starts;
    let mut goals = vec![
        StartInclusion { form: [Symbol::Var(left)], var: right },
        StartInclusion { form: [Symbol::Var(right)], var: left },
    ];
    let mut samples = Samples::new(premises);
    let mut effort = Effort::new(FACT_EFFORT, meter);
    // A short sentence that refutes a goal spares all the searches.
    for goal in &goals {
        if !(0..TESTS).all(|test| samples.passing(&goal.form, test, &mut effort).contains(goal.var)) {
            return None;
        }
    }

    let mut facts = VarFacts::new(premises);
    let mut lemmas = Vec::new();
    for method in methods {
        meter.time().ok()?;
        let mut effort = Effort::new(FACT_EFFORT, meter);
        match method {
            InclusionMethod::Regular => facts.find_regular(meter, &mut effort),
            InclusionMethod::Bounded => facts.find_bounded(&mut effort),
            InclusionMethod::Counting => facts.find_counting(&mut effort),
            InclusionMethod::Lemmas => {
                for goal in goals.drain(..) {
                    if !prove_by_lemmas(premises, &facts, &mut samples, &goal, &mut lemmas, meter) {
                        return None;
                    }
                }
            }
        }

        let mut effort = Effort::new(FACT_EFFORT, meter);
        let mut still_open = Vec::new();
        for goal in goals {
            match facts.argument(&goal.form, goal.var, &mut effort) {
                Some(argument) => lemmas.push(Lemma { form: goal.form.to_vec(), var: goal.var, argument }),
                None => still_open.push(goal),
            }
        }
        goals = still_open;
        if goals.is_empty() {
            return Some(certificate(premises, facts, lemmas));
        }
    }
    None
}

/// Tries each shape of lemmas in turn. The lemmas of a proof are added to those that are `proven`.
fn prove_by_lemmas(
    premises: &Premises,
    facts: &VarFacts,
    samples: &mut Samples,
    goal: &StartInclusion,
    proven: &mut Vec<Lemma>,
    meter: &Meter,
) -> bool {
    for shape in LEMMA_SHAPES {
        let search = LemmaSearch::new(premises, facts, samples, shape, Effort::new(LEMMA_EFFORT, meter));
        if search.prove(&goal.form, goal.var, proven) {
            return true;
        }
    }
    false
}

/// The certificate, with only those facts that its lemmas can rest on.
fn certificate(premises: &Premises, facts: VarFacts, mut lemmas: Vec<Lemma>) -> Certificate {
    let mut described = Vec::new();
    let mut counted = Vec::new();
    for Lemma { form, var, argument } in &lemmas {
        match argument {
            LemmaArgument::Fits(_) => described.push(*var),
            LemmaArgument::Counts => {
                counted.extend(form.iter().filter_map(|symbol| symbol.var()).chain([*var]))
            }
            LemmaArgument::Cases(_) => {}
        }
    }
    let described = with_inner_vars(premises, described);
    let counted = with_inner_vars(premises, counted);

    // A description's index falls by the number of those before it that are left out.
    for lemma in &mut lemmas {
        if let LemmaArgument::Fits(index) = &mut lemma.argument {
            *index = facts.descriptions[..*index].iter().filter(|kept| described.contains(kept.var)).count();
        }
    }
    let mut images = ParikhImages { order: facts.images.order.clone(), of_var: Vec::new() };
    for var in premises.cfg.vars() {
        let image = if counted.contains(var) { facts.images.of(var) } else { None };
        images.of_var.push(image.map(<[_]>::to_vec));
    }
    let mut descriptions = facts.descriptions;
    descriptions.retain(|description| described.contains(description.var));
    Certificate { descriptions, images, lemmas }
}

/// These variables, and all that their cases lead to.
fn with_inner_vars(premises: &Premises, mut pending: Vec<VarId>) -> VarSet {
    let mut all = VarSet::NONE;
    while let Some(var) = pending.pop() {
        if !all.contains(var) {
            all.insert(var);
            pending.extend(premises.cases(var).iter().flatten().filter_map(|symbol| symbol.var()));
        }
    }
    all
}
