//! The engine of the static workbench. It reads one question from standard input, and writes the lines of its
//! answer to standard output. `page/engine/wasi.js` runs it.

use std::io::{self, Read};
use std::time::Duration;

use gramlab::Budget;

const TIMEOUT: Duration = Duration::from_secs(10);
/// A phone ends a page that takes much more.
const MAX_MEMORY: usize = 512 << 20;

fn main() -> io::Result<()> {
    let mut question = Vec::new();
    io::stdin().read_to_end(&mut question)?;
    let budget = Budget::new().timeout(TIMEOUT).max_memory(MAX_MEMORY);
    gramlab_workbench::respond(&question, budget, |line| println!("{line}"));
    Ok(())
}
