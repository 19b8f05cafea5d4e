//! Stores values as static data in a generated module, and reads them back.
//!
//! A value becomes numbers, and text that those numbers give the lengths of. A struct is its fields in order, a
//! list is its length and then its items, and an enum is the number of its variant and then its fields. So
//! `("ab", Some(7))` is the numbers `2, 1, 7` with the text `ab`. A table of cells is an array of its own,
//! which the parser uses where it lies.
//!
//! A generated module may be kept among a crate's sources, so this layout is part of `typed::v2` and never
//! changes. The data has no mark of its version: a module names the version that it calls, and so does not
//! compile with a library that lacks it. The files named `stored.rs` list what is stored, and in what order.
//!
//! | A change to a stored type | What it takes |
//! |---|---|
//! | its fields or variants are renamed or reordered | nothing, since `stored.rs` has the order and the numbers |
//! | a new field that a module can do without | a value for it under `unstored` |
//! | any other new field, or a new variant | a new version of modules, since released libraries cannot read it |
//! | a field or a cell comes to mean something else | that too, and `load` must convert what it reads |
//!
//! The modules in `tests/generated/kept` have the released layout, and their tests fail if it is read differently.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::{Diagnostic, Location, Source, Sources, Span};

/// A table with more cells is stored as runs of equal cells, since it would be slow to compile and mostly empty.
const MAX_STATIC_CELLS: usize = 1 << 17;

/// The message of a panic that only an edited module can cause.
pub(crate) const DAMAGED: &str = "this generated module has been edited, and must be generated anew";

/// A value that a generated module can hold.
pub(crate) trait Stored: Sized {
    fn store(&self, writer: &mut DataWriter);

    fn load(reader: &mut DataReader) -> Self;
}

/// The data of a module that is being written.
#[derive(Debug, Default)]
pub(crate) struct DataWriter {
    pub(crate) numbers: Vec<u32>,
    pub(crate) text: String,
    pub(crate) tables: Vec<Vec<i32>>,
}

/// The data of a module, as far as it has not been read yet.
#[derive(Debug)]
pub(crate) struct DataReader {
    pub(crate) numbers: &'static [u32],
    pub(crate) text: &'static str,
    pub(crate) tables: &'static [&'static [i32]],
    /// The grammar's JSON, which all stored places point into.
    pub(crate) source: Arc<Source>,
}

impl DataWriter {
    pub(crate) fn put(&mut self, value: &impl Stored) -> &mut Self {
        value.store(self);
        self
    }

    /// Writes the number of an enum's variant.
    pub(crate) fn variant(&mut self, number: u32) -> &mut Self {
        self.put(&number)
    }

    pub(crate) fn put_text(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self.put(&text.len())
    }

    /// Writes what is read back as a `Vec`.
    pub(crate) fn put_list(&mut self, items: &[impl Stored]) -> &mut Self {
        self.put(&items.len());
        for item in items {
            item.store(self);
        }
        self
    }
}

impl DataReader {
    pub(crate) fn get<T: Stored>(&mut self) -> T {
        T::load(self)
    }

    pub(crate) fn variant(&mut self) -> u32 {
        self.get()
    }

    /// Checks that all has been read. Data that is left over means that some of it was misread.
    pub(crate) fn finish(self) {
        assert!(self.numbers.is_empty() && self.text.is_empty() && self.tables.is_empty(), "{DAMAGED}");
    }
}

/// Makes a struct [`Stored`], as the listed fields in that order. The fields under `unstored` are loaded with
/// the given values. It does not compile if a field is in neither list.
macro_rules! stored_struct {
    ($type:ty { $($field:ident),+ $(,)? } $(unstored { $($unstored:ident: $value:expr),+ $(,)? })?) => {
        impl $crate::base::stored::Stored for $type {
            fn store(&self, writer: &mut $crate::base::stored::DataWriter) {
                $(writer.put(&self.$field);)+
            }

            fn load(reader: &mut $crate::base::stored::DataReader) -> Self {
                Self { $($field: reader.get(),)+ $($($unstored: $value,)+)? }
            }
        }
    };
}

/// Makes an enum [`Stored`]. Each variant is listed with its number, and with a name for each of its fields.
macro_rules! stored_enum {
    ($type:ty { $($number:literal => $variant:ident $(($($item:ident),+))? $({ $($field:ident),+ })?),+ $(,)? }) => {
        impl $crate::base::stored::Stored for $type {
            fn store(&self, writer: &mut $crate::base::stored::DataWriter) {
                match self {
                    $(Self::$variant $(($($item),+))? $({ $($field),+ })? => {
                        writer.variant($number) $($(.put($item))+)? $($(.put($field))+)?;
                    })+
                }
            }

            fn load(reader: &mut $crate::base::stored::DataReader) -> Self {
                match reader.variant() {
                    $($number => {
                        $($(let $item = reader.get();)+)?
                        Self::$variant $(($($item),+))? $({ $($field: reader.get()),+ })?
                    })+
                    _ => panic!("{}", $crate::base::stored::DAMAGED),
                }
            }
        }
    };
}

pub(crate) use {stored_enum, stored_struct};

impl Stored for u32 {
    fn store(&self, writer: &mut DataWriter) {
        writer.numbers.push(*self);
    }

    fn load(reader: &mut DataReader) -> Self {
        *reader.numbers.split_off_first().expect(DAMAGED)
    }
}

/// Makes a type [`Stored`] as one number, given the conversions to and from a `u32`.
macro_rules! stored_number {
    ($type:ty, $to_number:expr, $from_number:expr) => {
        impl $crate::base::stored::Stored for $type {
            fn store(&self, writer: &mut $crate::base::stored::DataWriter) {
                let to_number: fn(Self) -> u32 = $to_number;
                writer.put(&to_number(*self));
            }

            fn load(reader: &mut $crate::base::stored::DataReader) -> Self {
                let from_number: fn(u32) -> Self = $from_number;
                from_number(reader.get())
            }
        }
    };
}

pub(crate) use stored_number;

stored_number!(bool, u32::from, |number| number != 0);
stored_number!(u8, u32::from, |number| number as u8);
stored_number!(i32, i32::cast_unsigned, u32::cast_signed);
stored_number!(char, u32::from, |number| char::from_u32(number).expect(DAMAGED));
// Only a limit can be larger, and one that large is as good as none.
stored_number!(usize, |size| size.try_into().unwrap_or(u32::MAX), |number| number as usize);

/// A double is the high and the low half of its bits.
impl Stored for f64 {
    fn store(&self, writer: &mut DataWriter) {
        let bits = self.to_bits();
        writer.put(&((bits >> u32::BITS) as u32)).put(&(bits as u32));
    }

    fn load(reader: &mut DataReader) -> Self {
        let high: u32 = reader.get();
        let low: u32 = reader.get();
        Self::from_bits(u64::from(high) << u32::BITS | u64::from(low))
    }
}

impl Stored for &'static str {
    fn store(&self, writer: &mut DataWriter) {
        writer.put_text(self);
    }

    fn load(reader: &mut DataReader) -> Self {
        let length = reader.get();
        let (text, rest) = reader.text.split_at(length);
        reader.text = rest;
        text
    }
}

impl Stored for String {
    fn store(&self, writer: &mut DataWriter) {
        writer.put_text(self);
    }

    fn load(reader: &mut DataReader) -> Self {
        reader.get::<&str>().to_owned()
    }
}

/// An option is a list of no item or one.
impl<T: Stored> Stored for Option<T> {
    fn store(&self, writer: &mut DataWriter) {
        writer.put_list(self.as_slice());
    }

    fn load(reader: &mut DataReader) -> Self {
        if reader.get() { Some(reader.get()) } else { None }
    }
}

impl<T: Stored> Stored for Vec<T> {
    fn store(&self, writer: &mut DataWriter) {
        writer.put_list(self);
    }

    fn load(reader: &mut DataReader) -> Self {
        let length = reader.get();
        let mut items = Self::with_capacity(length);
        for _ in 0..length {
            items.push(reader.get());
        }
        items
    }
}

impl<A: Stored, B: Stored> Stored for (A, B) {
    fn store(&self, writer: &mut DataWriter) {
        let (first, second) = self;
        writer.put(first).put(second);
    }

    fn load(reader: &mut DataReader) -> Self {
        (reader.get(), reader.get())
    }
}

/// So many equal cells in a row.
struct CellRun {
    cell: i32,
    length: usize,
}

stored_struct!(CellRun { cell, length });

/// A table is the list of its runs, or `None` if it is the next of the module's arrays.
impl Stored for Cow<'static, [i32]> {
    fn store(&self, writer: &mut DataWriter) {
        let mut runs = None;
        if self.len() <= MAX_STATIC_CELLS {
            writer.tables.push(self.to_vec());
        } else {
            let run_of = |cells: &[i32]| CellRun { cell: cells[0], length: cells.len() };
            runs = Some(self.chunk_by(i32::eq).map(run_of).collect::<Vec<_>>());
        }
        writer.put(&runs);
    }

    fn load(reader: &mut DataReader) -> Self {
        let Some(runs) = reader.get::<Option<Vec<CellRun>>>() else {
            return Cow::Borrowed(reader.tables.split_off_first().expect(DAMAGED));
        };
        let mut cells = Vec::with_capacity(runs.iter().map(|run| run.length).sum());
        for run in runs {
            cells.resize(cells.len() + run.length, run.cell);
        }
        Cow::Owned(cells)
    }
}

stored_struct!(Range<usize> { start, end });
stored_struct!(Span { file, start, end });

/// A stored grammar has been read from its JSON alone, which the module holds anyway.
impl Stored for Sources {
    fn store(&self, _: &mut DataWriter) {
        debug_assert_eq!(self.iter().count(), 1);
    }

    fn load(reader: &mut DataReader) -> Self {
        let mut sources = Self::default();
        sources.add(Arc::clone(&reader.source));
        sources
    }
}

/// Only warnings are stored. Their hints all come back as plain help.
impl Stored for Diagnostic {
    fn store(&self, writer: &mut DataWriter) {
        let hints: Vec<String> = self.hints().map(str::to_owned).collect();
        writer.put_text(self.message()).put(&self.location().map(Location::span)).put(&hints);
    }

    fn load(reader: &mut DataReader) -> Self {
        let message: String = reader.get();
        let span: Option<Range<usize>> = reader.get();
        let location = span.map(|span| Location::new(Arc::clone(&reader.source), span));
        let mut warning = Self::warning(message).at(location);
        for hint in reader.get::<Vec<String>>() {
            warning.help(hint);
        }
        warning
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No kept module has a table that is large enough for this part of the layout.
    #[test]
    fn a_large_table_is_stored_as_runs() {
        const RUNS: &[u32] = &[1, 3, 7, 2, u32::MAX, 1, 0, 200_000];
        let mut cells = vec![7, 7, -1];
        cells.resize(200_003, 0);
        let cells = Cow::<[i32]>::Owned(cells);

        let mut writer = DataWriter::default();
        writer.put(&cells);
        assert_eq!(writer.numbers, RUNS);

        let mut reader = DataReader { numbers: RUNS, text: "", tables: &[], source: Source::new("", "") };
        assert!(reader.get::<Cow<[i32]>>() == cells);
        reader.finish();
    }
}
