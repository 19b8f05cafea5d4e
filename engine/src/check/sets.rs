//! Nullable, FIRST and FOLLOW of the rules as they are written, with the user's names.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::alphabet::LookaheadNames;
use crate::analysis::{First, ones};
use crate::base::{Meter, Result};
use crate::grammar::{Grammar, Symbol, TermId};

/// The memory allowed for one member of a set: its number here, and its name once the report is written.
const BYTES_PER_MEMBER: usize = 32;

/// The sets of every variable.
#[derive(Clone, Debug)]
pub(super) struct VariableSets {
    pub(super) alphabet: LookaheadNames,
    /// One row for each variable, in the order of their numbers.
    pub(super) rows: Vec<SetsRow>,
}

/// The sets of one variable.
#[derive(Clone, Debug)]
pub(super) struct SetsRow {
    name: String,
    /// The name as the grammar's style writes it.
    pub(super) shown: String,
    pub(super) is_nullable: bool,
    pub(super) first: Vec<TermId>,
    pub(super) follow: Vec<TermId>,
}

impl VariableSets {
    pub(super) fn new(grammar: &Grammar, meter: &Meter) -> Result<Self> {
        let cfg = grammar.cfg();
        let first = First::new(cfg, meter)?;
        let follow = first.follow(cfg, meter)?;

        let mut rows = Vec::with_capacity(cfg.var_count());
        let mut members = 0;
        for var in cfg.vars() {
            let row = SetsRow {
                name: grammar.name(Symbol::Var(var)).to_owned(),
                shown: grammar.show_var(var),
                is_nullable: first.nullable.contains(var),
                first: first.of_var(var).collect(),
                follow: ones(follow.row(var.index())).map(TermId::new).collect(),
            };
            members += row.first.len() + row.follow.len();
            meter.check("the table of FIRST and FOLLOW", BYTES_PER_MEMBER * members)?;
            rows.push(row);
        }
        Ok(Self { alphabet: LookaheadNames::new(grammar), rows })
    }

    /// The row of the variable with this name.
    pub(super) fn row(&self, variable: &str) -> Option<&SetsRow> {
        self.rows.iter().find(|row| row.name == variable)
    }

    /// The names of the members of a set.
    pub(super) fn names(&self, terms: &[TermId]) -> Vec<&str> {
        terms.iter().map(|&term| self.alphabet.name(term)).collect()
    }

    /// The names of the nullable variables.
    pub(super) fn nullable(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().filter(|row| row.is_nullable).map(|row| row.name.as_str())
    }
}

impl Serialize for VariableSets {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("nullable", &self.nullable().collect::<Vec<_>>())?;
        map.serialize_entry("first", &SetsColumn { sets: self, members: |row| &row.first })?;
        map.serialize_entry("follow", &SetsColumn { sets: self, members: |row| &row.follow })?;
        map.serialize_entry("end", self.alphabet.name(self.alphabet.end()))?;
        map.end()
    }
}

/// Either FIRST or FOLLOW. It serializes as a map from the names of variables to the names of terminals.
struct SetsColumn<'a> {
    sets: &'a VariableSets,
    /// Picks the set out of a row.
    members: fn(&SetsRow) -> &[TermId],
}

impl Serialize for SetsColumn<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { sets, members } = self;
        serializer.collect_map(sets.rows.iter().map(|row| (&row.name, sets.names(members(row)))))
    }
}
