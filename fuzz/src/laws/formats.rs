//! No file makes a reader or a writer panic, and nothing is lost on the way through JSON or text.

use std::fmt;
use std::time::Duration;

use arbitrary::{Arbitrary, Unstructured};
use gramlab::{Format, ParserOptions, ReadOptions};

use super::{budget, reader};
use crate::Sketch;

/// The bytes as they are, so that real files can seed the fuzzer.
pub struct File(Vec<u8>);

impl<'a> Arbitrary<'a> for File {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        Ok(Self(bytes.bytes(bytes.len())?.to_vec()))
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        gramlab::decode(&self.0).fmt(f)
    }
}

/// The law for the reader of one format.
pub fn hold_of(format: Format) -> impl Fn(&File) {
    move |file| {
        let options = ReadOptions::new().budget(budget());
        let grammar = match options.clone().format(format).read(&gramlab::decode(&file.0)) {
            Ok(grammar) => grammar,
            Err(error) => return assert!(!error.to_string().is_empty()),
        };
        grammar.warnings().iter().for_each(|warning| assert!(!warning.to_string().is_empty()));
        reader::reads_back(&grammar);
        let json = grammar.write(Format::Json).expect("JSON holds every grammar").to_string();
        let again = ReadOptions::new().read(&json).unwrap_or_else(|error| panic!("{error}\nin {json}"));
        assert_eq!(again.to_string(), grammar.to_string(), "through {json}");
        for &target in Format::ALL {
            assert!(
                !grammar
                    .write(target)
                    .map_or_else(|error| error.to_string(), |written| written.to_string())
                    .is_empty()
            );
        }
        let parser = ParserOptions::new().budget(budget().timeout(Duration::from_secs(1))).build(&grammar);
        if let Err(error) = parser.and_then(|parser| parser.recognize("a 1")) {
            assert_ne!(error.kind(), gramlab::ErrorKind::Disagreement, "{error}");
        }
    }
}

/// A grammar, and some damage: at each place, so many bytes are replaced by a piece from another.
#[derive(Debug, Arbitrary)]
pub struct Damaged(Sketch, [(u16, u8, u16); 2]);

/// The law for every reader, on files that gramlab has written and that are then damaged.
pub fn hold_of_damaged(Damaged(sketch, damage): &Damaged) {
    for &format in Format::ALL {
        let Ok(written) = sketch.grammar().write(format) else { continue };
        let mut file = File(written.to_string().into_bytes());
        hold_of(format)(&file);
        for &(place, lengths, source) in damage {
            let stretch = |start: u16, length: u8| {
                let start = usize::from(start) % (file.0.len() + 1);
                start..file.0.len().min(start + usize::from(length % 4))
            };
            let (old, new) = (stretch(place, lengths), file.0[stretch(source, lengths / 4)].to_vec());
            file.0.splice(old, new);
            hold_of(format)(&file);
        }
    }
}
