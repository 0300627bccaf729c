//! Lines text up in columns.

/// `rows` are equally long. A column is aligned on the right, as numbers are, unless it `is_text`.
pub fn lay_out(rows: &[Vec<String>], is_text: impl Fn(usize) -> bool) -> String {
    let width_of = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let mut table = String::new();
    for row in rows {
        let padded = row.iter().enumerate().map(|(column, entry)| {
            let width = width_of(column).unwrap_or(0);
            if is_text(column) {
                format!("  {entry:<width$}")
            } else {
                format!("  {entry:>width$}")
            }
        });
        table.extend([padded.collect::<String>().trim_end(), "\n"]);
    }
    table
}
