//! Looks up the Unicode properties that regexes lack.

use std::ops::RangeInclusive;

use icu_properties::props::{self, BinaryProperty, EnumeratedProperty, ParseableEnumeratedProperty};
use icu_properties::{CodePointMapData, CodePointSetData, PropertyParser};

use super::loose_name;
use crate::grammar::CharSet;

/// Returns the characters with a property, given its [`loose_name`].
pub(super) fn members_of(loose: &str) -> Option<CharSet> {
    match loose.split_once('=') {
        Some((property, value)) => enumerated(property, value),
        None => binary(loose)
            .or_else(|| enumerated("gc", loose))
            .or_else(|| enumerated("sc", loose))
            .or_else(|| enumerated("blk", loose.strip_prefix("in")?)),
    }
}

fn is_named(loose: &str, names: [&[u8]; 2]) -> bool {
    names.iter().any(|name| loose_name(&String::from_utf8_lossy(name)) == loose)
}

/// Looks up the properties without values that regexes lack.
fn binary(name: &str) -> Option<CharSet> {
    let lookups = [
        members::<props::Alnum>,
        members::<props::Blank>,
        members::<props::ChangesWhenNfkcCasefolded>,
        members::<props::FullCompositionExclusion>,
        members::<props::Graph>,
        members::<props::Print>,
        members::<props::Xdigit>,
    ];
    lookups.iter().find_map(|lookup| lookup(name))
}

/// Returns the characters that have the property `P`, if `name` is its name.
fn members<P: BinaryProperty>(name: &str) -> Option<CharSet> {
    is_named(name, [P::NAME, P::SHORT_NAME]).then(|| union(CodePointSetData::new::<P>().iter_ranges()))
}

fn enumerated(property: &str, value: &str) -> Option<CharSet> {
    let lookups = [
        with_value::<props::BidiClass>,
        with_value::<props::Block>,
        with_value::<props::CanonicalCombiningClass>,
        with_value::<props::EastAsianWidth>,
        with_value::<props::GeneralCategory>,
        with_value::<props::GraphemeClusterBreak>,
        with_value::<props::HangulSyllableType>,
        with_value::<props::IndicSyllabicCategory>,
        with_value::<props::JoiningGroup>,
        with_value::<props::JoiningType>,
        with_value::<props::LineBreak>,
        with_value::<props::NumericType>,
        with_value::<props::Script>,
        with_value::<props::SentenceBreak>,
        with_value::<props::VerticalOrientation>,
        with_value::<props::WordBreak>,
    ];
    lookups.iter().find_map(|lookup| lookup(property, value))
}

/// Returns the characters for which `P` has this value, if `property` is its name.
fn with_value<P>(property: &str, value: &str) -> Option<CharSet>
where
    P: EnumeratedProperty + ParseableEnumeratedProperty,
{
    if !is_named(property, [P::NAME, P::SHORT_NAME]) {
        return None;
    }
    let value = PropertyParser::<P>::new().get_loose(value)?;
    Some(union(CodePointMapData::<P>::new().iter_ranges_for_value(value)))
}

fn union(code_points: impl Iterator<Item = RangeInclusive<u32>>) -> CharSet {
    let mut ranges = Vec::new();
    for range in code_points {
        ranges.extend(CharSet::of_code_points(*range.start(), *range.end()).ranges());
    }
    CharSet::new(ranges)
}
