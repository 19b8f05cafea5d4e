//! Checks the probabilities of the rules, from whichever format they come.

use crate::base::prose::code;
use crate::grammar::{Model, VarId};
use crate::read::reader::Reader;

/// How far from 1 the probabilities of a variable may add up. People write a third as 0.333.
const SUM_TOLERANCE: f64 = 0.005;

pub(super) fn check(reader: &mut Reader, model: &Model) {
    if model.notes.iter().all(|notes| notes.probability.is_none()) {
        return;
    }
    for var in model.cfg.left_sides() {
        if !model.variables[var.index()].is_operator() {
            check_variable(reader, model, var);
        }
    }
}

fn check_variable(reader: &mut Reader, model: &Model, var: VarId) {
    let variable = &model.variables[var.index()];
    let name = code(&variable.name);
    let mut sum = 0.0;
    let mut are_all_sound = true;
    for rule in model.cfg.rule_ids(var) {
        let notes = &model.notes[rule.index()];
        let span = notes.span.unwrap_or_default();
        match notes.probability {
            Some(probability) if (0.0..f64::INFINITY).contains(&probability) => {
                sum += probability;
                continue;
            }
            Some(probability) if probability < 0.0 => {
                reader.error(span, format!("this rule of {name} has a negative probability"));
            }
            Some(_) => {
                reader.error(
                    span,
                    format!("the probability of this rule of {name} is no number that a double holds"),
                );
            }
            None => {
                reader
                    .warn(span, format!("this rule of {name} has no probability, so it counts as 1"))
                    .help("write one after it, such as `[0.5]`");
            }
        }
        are_all_sound = false;
    }
    if are_all_sound && (sum - 1.0).abs() > SUM_TOLERANCE {
        // Single precision hides the rounding errors of the sum.
        let message = format!("the probabilities of {name} add up to {:?}, not to 1", sum as f32);
        reader.warn(variable.span.unwrap_or_default(), message).help("they are used as they are written");
    }
}
