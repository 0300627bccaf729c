//! To `;#`, where `;` counts and `#` prints the count. The count starts again after each character,
//! so there is one shortest program: `A` is 65 semicolons and a `#`.

use super::job::Job;
use super::size_limit::check_size;
use crate::diagnostic::Diagnostic;
use crate::front::semihash::MODULUS;

pub fn convert(job: &mut Job) -> Result<String, Diagnostic> {
    let highest = char::from(MODULUS as u8 - 1);
    let text = job.finite_text(highest)?;
    check_size(text.iter().map(|character| u64::from(*character) + 1).sum())?;
    Ok(text.iter().map(|character| ";".repeat(*character as usize) + "#").collect())
}
