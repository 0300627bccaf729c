//! To `;#`: the counter starts again after each character, so there is one shortest program.

use super::job::Job;
use super::listing::check_size;
use crate::diagnostic::Diagnostic;
use crate::front::semihash::MODULUS;

pub fn convert(job: &mut Job) -> Result<String, Diagnostic> {
    let text = job.finite_text(char::from(MODULUS as u8 - 1))?;
    check_size(text.iter().map(|character| u64::from(*character) + 1).sum())?;
    Ok(text.iter().map(|character| ";".repeat(*character as usize) + "#").collect())
}
