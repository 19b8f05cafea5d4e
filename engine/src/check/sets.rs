//! Nullable, FIRST and FOLLOW of the rules as written.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::analysis::{First, ones};
use crate::base::{Meter, Result};
use crate::grammar::{Grammar, Symbol, TermId, VarId};

/// The terminals of a grammar and, after the last, the end of the input.
#[derive(Clone, Debug)]
pub(super) struct Alphabet {
    names: Vec<String>,
    /// In the grammar's style.
    shown: Vec<String>,
}

impl Alphabet {
    /// The end is `$`, with as many more as it takes to differ from every terminal.
    pub(super) fn new(grammar: &Grammar) -> Self {
        let terminals = grammar.cfg().terms().map(Symbol::Term);
        let mut names: Vec<String> = terminals.clone().map(|term| grammar.name(term).to_owned()).collect();
        let mut shown: Vec<String> = terminals.map(|term| grammar.show(&[term])).collect();
        let mut end = "$".to_owned();
        while names.contains(&end) {
            end.push('$');
        }
        names.push(end.clone());
        shown.push(end);
        Self { names, shown }
    }

    pub(super) fn name(&self, term: TermId) -> &str {
        &self.names[term.index()]
    }

    pub(super) fn shown(&self, term: TermId) -> &str {
        &self.shown[term.index()]
    }

    pub(super) fn end(&self) -> TermId {
        TermId::new(self.names.len() - 1)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Sets {
    pub(super) alphabet: Alphabet,
    pub(super) rows: Vec<Row>,
}

/// One variable's sets.
#[derive(Clone, Debug)]
pub(super) struct Row {
    name: String,
    pub(super) shown: String,
    pub(super) is_nullable: bool,
    pub(super) first: Vec<TermId>,
    pub(super) follow: Vec<TermId>,
}

impl Sets {
    pub(super) fn row(&self, variable: &str) -> Option<&Row> {
        self.rows.iter().find(|row| row.name == variable)
    }

    pub(super) fn names(&self, terms: &[TermId]) -> Vec<&str> {
        terms.iter().map(|&term| self.alphabet.name(term)).collect()
    }

    pub(super) fn nullable(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().filter(|row| row.is_nullable).map(|row| row.name.as_str())
    }

    pub(super) fn new(grammar: &Grammar, meter: &Meter) -> Result<Self> {
        let first = First::new(grammar.cfg(), meter)?;
        let follow = first.follow(grammar.cfg(), meter)?;
        let mut members = 0;
        let row = |var: VarId| {
            let row = Row {
                name: grammar.name(Symbol::Var(var)).to_owned(),
                shown: grammar.show_var(var),
                is_nullable: first.nullable.contains(var),
                first: first.of_var(var).collect(),
                follow: ones(follow.row(var.index())).map(TermId::new).collect(),
            };
            members += row.first.len() + row.follow.len();
            meter.check("FIRST and FOLLOW", 32 * members).map(|()| row)
        };
        Ok(Self {
            alphabet: Alphabet::new(grammar),
            rows: grammar.cfg().vars().map(row).collect::<Result<_>>()?,
        })
    }
}

/// One kind of set, which serializes as a map from variables to terminals.
struct Column<'a>(&'a Sets, fn(&Row) -> &[TermId]);

impl Serialize for Column<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(sets, members) = self;

        serializer.collect_map(sets.rows.iter().map(|row| (&row.name, sets.names(members(row)))))
    }
}

impl Serialize for Sets {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("nullable", &self.nullable().collect::<Vec<_>>())?;
        map.serialize_entry("first", &Column(self, |row| &row.first))?;
        map.serialize_entry("follow", &Column(self, |row| &row.follow))?;
        map.serialize_entry("end", self.alphabet.name(self.alphabet.end()))?;
        map.end()
    }
}
