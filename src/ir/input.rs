//! What [`Kind::ReadCharacters`](super::Kind::ReadCharacters) makes of its input.

/// Two characters of four bytes each: no later byte can change them.
pub const ENOUGH_FOR_TWO_CHARACTERS: usize = 8;

/// The first two characters of the first line: U+FFFD for bad UTF-8, and 0 for a missing one.
pub fn first_two_characters(input: &[u8]) -> [u32; 2] {
    let start = &input[..input.len().min(ENOUGH_FOR_TWO_CHARACTERS)];
    let line = match memchr::memchr(b'\n', start) {
        Some(end) => start[..end].strip_suffix(b"\r").unwrap_or(&start[..end]),
        None => start,
    };
    let line = String::from_utf8_lossy(line);
    let mut characters = line.chars().map(u32::from);
    [(); 2].map(|()| characters.next().unwrap_or(0))
}
