//! The order in which a generated module stores the parts of a grammar. `base::stored` says how it may change.

use super::{
    Action, Assoc, Cfg, CharSet, DisplayNames, DisplayedSymbol, Grammar, Level, LexerKind, Lexicon,
    ModeChange, Model, Notation, Notes, Pattern, Rank, Resolved, Role, Rule, RuleId, Style, Symbol, TermId,
    TermKind, Terminal, Token, TreeOrder, VarId, Variable,
};
use crate::base::stored::{DataReader, DataWriter, Stored, stored_enum, stored_number, stored_struct};

stored_number!(VarId, VarId::raw, |number| VarId::new(number as usize));
stored_number!(TermId, TermId::raw, |number| TermId::new(number as usize));
stored_number!(RuleId, RuleId::raw, |number| RuleId::new(number as usize));
stored_enum!(Symbol { 0 => Term(term), 1 => Var(var) });
stored_struct!(Rule { lhs, rhs });

stored_struct!(Variable { name, role, is_lazy, node_name, span });
stored_enum!(Role {
    0 => Named,
    1 => Group,
    2 => Repeat { body, min, max },
    3 => Class(set),
    4 => Word { text, ignore_case },
});
stored_struct!(Terminal { name, kind });
stored_enum!(TermKind { 0 => Literal, 1 => Named, 2 => Set(set), 3 => End });
stored_struct!(Notes { span, label, field_labels, prec, rank, actions, probability });

// A module has one lexer, and gives no text a second try with another.
stored_struct!(Lexicon { lexer_kind, tokens } unstored { is_kind_guessed: false });
stored_enum!(LexerKind { 0 => Words, 1 => Exact, 2 => Contextual, 3 => Dynamic, 4 => Chars });
stored_struct!(Token { pattern, action, mode, changes, priority, span });
stored_enum!(Pattern { 0 => Literal(text), 1 => Regex(regex), 2 => Antlr(regex) });
stored_enum!(Action<TermId> { 0 => Emit(term), 1 => Skip, 2 => More });
stored_enum!(ModeChange { 0 => Push(mode), 1 => Pop, 2 => Switch(mode) });

stored_struct!(Level { assoc, terminals, span });
stored_struct!(Rank { level, assoc, is_suffix });
stored_enum!(Assoc { 0 => Left, 1 => Right, 2 => Nonassoc, 3 => Unspecified });
stored_enum!(TreeOrder { 0 => Plain, 1 => Antlr });

stored_struct!(Style { notation, arrow, angled, reading });
stored_enum!(Notation { 0 => Compact, 1 => Spaced, 2 => Quoted });

stored_struct!(DisplayedSymbol { name, is_literal });

stored_struct!(Model {
    cfg,
    variables,
    terminals,
    notes,
    lexicon,
    levels,
    has_lalr_precedence,
    has_named_fields,
    tree_order,
    start_is_guessed,
    display_names,
    style,
    sources,
    warnings,
});
stored_struct!(Resolved { cfg, var_origins, rule_origins, warnings, is_deterministic });

impl Stored for Grammar {
    fn store(&self, writer: &mut DataWriter) {
        writer.put(self.model());
    }

    fn load(reader: &mut DataReader) -> Self {
        reader.get::<Model>().into()
    }
}

impl Stored for Cfg {
    fn store(&self, writer: &mut DataWriter) {
        writer.put(&self.term_count()).put(&self.var_count()).put(&self.start()).put(&self.to_rules());
    }

    fn load(reader: &mut DataReader) -> Self {
        let term_count = reader.get();
        let var_count = reader.get();
        let start = reader.get();
        Self::new(term_count, var_count, start, reader.get())
    }
}

impl Stored for DisplayNames {
    fn store(&self, writer: &mut DataWriter) {
        writer.put(&self.0.clone().into_iter().collect::<Vec<_>>());
    }

    fn load(reader: &mut DataReader) -> Self {
        Self(reader.get::<Vec<(DisplayedSymbol, String)>>().into_iter().collect())
    }
}

impl Stored for CharSet {
    fn store(&self, writer: &mut DataWriter) {
        writer.put(&self.ranges().collect::<Vec<_>>());
    }

    fn load(reader: &mut DataReader) -> Self {
        Self::new(reader.get::<Vec<(char, char)>>())
    }
}
