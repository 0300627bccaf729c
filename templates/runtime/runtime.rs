{#- `plain` is the integer type of a value, and `number` is that type in its wrapper, if it has one.
    Both follow `RustNumber` in src/back/runtime.rs. -#}
{%- let plain -%}
  {%- if let Some(signed_bits) = rust_number.signed_bits %}i{{ signed_bits }}{% else if wraps() %}u{{ bits() }}{% else %}i64{% endif -%}
{%- endlet -%}
{%- let number -%}
  {%- match rust_number.wrapper %}{% when Some("Wrapping") %}Wrapping<{{ plain }}>{% when Some(wrapper) %}{{ wrapper }}{% when None %}{{ plain }}{% endmatch -%}
{%- endlet -%}
{%- let parameter -%}
  {%- if let Some(wrapper) = rust_number.wrapper %}{{ wrapper }}(value){% else %}value{% endif %}: {{ number }}
{%- endlet -%}
{%- let plain_name = plain.to_string() -%}
{%- let not_inlined %}{% if is_optimised() %}#[inline(never)]
{% endif %}{% endlet -%}
use std::cell::RefCell;
use std::io::{self, ErrorKind, {% if prints() || reads_standard_input() %}IsTerminal, {% endif %}{% if reads_standard_input() %}Read, {% endif %}Write};
use std::process::exit;

thread_local! {
    /// What has been printed, and not yet written.
    static OUTPUT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    {%- if prints() %}
    static OUTPUT_IS_TERMINAL: bool = io::stdout().is_terminal();
    {%- endif %}
    {%- if has_input() %}
    /// The bytes that are waiting to be read, the next one last.
    {%- if fixed_input().is_some() %}
    static UNREAD: RefCell<Vec<u8>> = RefCell::new(INPUT.iter().rev().copied().collect());
    {%- else %}
    static UNREAD: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static INPUT_HAS_ENDED: RefCell<bool> = const { RefCell::new(false) };
    {%- endif %}
    {%- endif %}
}
{%- if has(Service::PrintByte) %}

{{ not_inlined }}fn print_byte({{ parameter }}) {
    print_bytes(&[value{% if plain_name != "u8" %} as u8{% endif %}]);
}
{%- endif %}
{%- if has(Service::PrintCharacter) %}

/// Prints the character that has this code{% if bits() > 8 %}, or U+FFFD for a surrogate{% endif %}.
{{ not_inlined }}fn print_character({{ parameter }}{% if has(Service::CharacterRange) %}, at: &str{% endif %}) {
    {%- if has(Service::CharacterRange) %}
    #[rustfmt::skip]
    let hint = {{ literal(&beyond_unicode().hint) }};
    {%- if !wraps() %}
    if value < 0 {
        fail({{ literal(&Fault::negative_character().message) }}, hint, at);
    }
    {%- endif %}
    if value > 0x10FFFF {
        fail({{ literal(&beyond_unicode().message) }}, hint, at);
    }
    {%- endif %}
    let character = char::from_u32(value{% if plain_name != "u32" %} as u32{% endif %}).unwrap_or('\u{fffd}');
    print_bytes(character.encode_utf8(&mut [0; 4]).as_bytes());
}
{%- endif %}
{%- if has(Service::PrintNumber) %}

/// Prints the value in decimal, on a line of its own.
{{ not_inlined }}fn print_number({{ parameter }}) {
    print_bytes(format!("{value}\n").as_bytes());
}
{%- endif %}
{%- if prints() %}

/// Output is gathered, except for a terminal, where it must be seen even if Ctrl-C comes next.
{% if has(Service::PrintText) %}{{ not_inlined }}{% endif %}fn print_bytes(bytes: &[u8]) {
    let length = OUTPUT.with(|output| {
        let mut output = output.borrow_mut();
        output.extend_from_slice(bytes);
        output.len()
    });
    if length >= 8192 || OUTPUT_IS_TERMINAL.with(bool::clone) {
        flush_output();
    }
}
{%- endif %}

fn flush_output() {
    {%- if prints_any_byte() %}
    let mut bytes = OUTPUT.with(RefCell::take);
    if cfg!(windows) && OUTPUT_IS_TERMINAL.with(bool::clone) {
        bytes = for_windows_console(bytes);
    }
    {%- else %}
    let bytes = OUTPUT.with(RefCell::take);
    {%- endif %}
    let mut stdout = io::stdout();
    match stdout.write_all(&bytes).and_then(|()| stdout.flush()) {
        Ok(()) => {}
        // A reader that has seen enough is not an error.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => exit(0),
        Err(error) => stop(&format!("error: cannot write the output: {error}")),
    }
}
{%- if prints_any_byte() %}

/// It takes only UTF-8. A character that is not yet complete is kept for later.
fn for_windows_console(mut bytes: Vec<u8>) -> Vec<u8> {
    let is_begun = |start: &usize| match std::str::from_utf8(&bytes[*start..]) {
        Err(error) => error.valid_up_to() == 0 && error.error_len().is_none(),
        Ok(_) => false,
    };
    if let Some(start) = (bytes.len().saturating_sub(3)..bytes.len()).find(is_begun) {
        OUTPUT.with(|output| output.replace(bytes.split_off(start)));
    }
    String::from_utf8_lossy(&bytes).into_owned().into_bytes()
}
{%- endif %}
{%- if has(Service::Read) %}

/// Returns the next {{ read_noun() }} of input, or {{ at_end_in_comment() }} when there is none.
{{ not_inlined }}fn read_{{ read_noun() }}({% if keeps_value() %}otherwise: {{ plain }}{% endif %}
    {%- if reads(Encoding::Decimal) %}{% if keeps_value() %}, {% endif %}at: &str{% endif %}) -> {{ plain }} {
    {%- match program.input_encoding %}
    {%- when Encoding::Byte %}
    next_byte(){% if plain_name == "u8" %}.unwrap_or({{ at_end() }}){% else %}.map_or({{ at_end() }}, {{ plain }}::from){% endif %}
    {%- when Encoding::Character %}
    next_character().map_or({{ at_end() }}, |next| next as {{ plain }})
    {%- when Encoding::Decimal %}
    let is_space = |byte: &u8| matches!(byte, b' ' | b'\t'..=b'\r');
    let from_word = std::iter::from_fn(next_byte).skip_while(is_space);
    let mut word = from_word.take_while(|byte| !is_space(byte)).peekable();
    if word.peek().is_none() {
        return {{ at_end() }};
    }
    let is_negative = word.next_if_eq(&b'-').is_some();
    let digit = |byte: u8| byte.is_ascii_digit().then(|| {% if bits() == 8 %}byte - b'0'{% else %}u{{ bits() }}::from(byte - b'0'){% endif %});
    let append = |value: u{{ bits() }}, byte| Some(value.wrapping_mul(10).wrapping_add(digit(byte)?));
    let first = word.next().and_then(digit);
    match first.and_then(|first| word.try_fold(first, append)) {
        Some(value) if is_negative => value.wrapping_neg(){% if rust_number.signed_bits.is_some() %}.into(){% endif %},
        Some(value) => value{% if rust_number.signed_bits.is_some() %}.into(){% endif %},
        None => {
            let hint = {{ literal(&Fault::not_a_number().hint) }};
            fail({{ literal(&Fault::not_a_number().message) }}, hint, at);
            0
        }
    }
    {%- endmatch %}
}
{%- endif %}
{%- if has(Service::ReadTwoCharacters) %}

/// Returns the codes of the first line's first two characters, 0 if missing.
fn read_two_characters() -> ({{ number }}, {{ number }}) {
    if io::stdin().is_terminal() {
        eprint!({{ literal(PROMPT) }});
    }
    let mut line = String::new();
    // A third character is needed only to tell whether a second is the start of a line end.
    while line.chars().count() < 2 + usize::from(line.ends_with('\r')) && !line.ends_with('\n') {
        let Some(next) = next_character() else { break };
        line.push(next);
    }
    let mut characters = line.lines().flat_map(str::chars);
    let mut next = || {% if let Some(wrapper) = rust_number.wrapper %}{{ wrapper }}(characters.next().unwrap_or('\0') as {{ plain }}){% else %}characters.next().unwrap_or('\0') as {{ plain }}{% endif %};
    (next(), next())
}
{%- endif %}
{%- if decodes_utf8() %}

/// Bytes that are not UTF-8 give U+FFFD.
fn next_character() -> Option<char> {
    let mut bytes = vec![next_byte()?];
    loop {
        match std::str::from_utf8(&bytes) {
            Ok(text) => return text.chars().next(),
            Err(cut_short) if cut_short.error_len().is_none() => {
                let Some(next) = next_byte() else { break };
                bytes.push(next);
            }
            Err(_) => {
                // A byte that does not go on with this character starts the next.
                UNREAD.with(|unread| unread.borrow_mut().extend(bytes[1..].last()));
                break;
            }
        }
    }
    Some('\u{fffd}')
}
{%- endif %}
{%- if let Some(input) = fixed_input() %}

/// The input was fixed at translation.
#[rustfmt::skip]
static INPUT: &[u8] = {{ quote::bytes_literal(Backend::Rust, input) }};

fn next_byte() -> Option<u8> {
    UNREAD.with(|unread| unread.borrow_mut().pop())
}
{%- else if has_input() %}

/// The output is shown before a read that could wait.
fn next_byte() -> Option<u8> {
    loop {
        let byte = UNREAD.with(|unread| unread.borrow_mut().pop());
        if byte.is_some() || INPUT_HAS_ENDED.with(|has_ended| *has_ended.borrow()) {
            return byte;
        }
        flush_output();
        let mut bytes = vec![0; 8192];
        match io::stdin().read(&mut bytes) {
            Ok(length) => bytes.truncate(length),
            Err(error) => stop(&format!("error: cannot read the input: {error}")),
        }
        INPUT_HAS_ENDED.with(|has_ended| has_ended.replace(bytes.is_empty()));
        if cfg!(windows) && io::stdin().is_terminal() {
            bytes.retain(|byte| *byte != b'\r'); // Enter is one byte.
        }
        UNREAD.with(|unread| unread.borrow_mut().extend(bytes.iter().rev()));
    }
}
{%- endif %}
{%- if has(Service::Finish) %}

fn finish() {
    flush_output();
    exit(0);
}
{%- endif %}
{%- if has(Service::Hang) %}

/// Stands in for a loop that never ends, and does nothing.
fn wait_for_ever() {
    flush_output();
    loop {
        std::thread::park();
    }
}
{%- endif %}
{%- if has(Service::Fail) %}

/// Stops with an error. `at` is a line and a column in the source.
{% if is_optimised() %}#[cold]
{% endif %}{{ not_inlined }}fn fail(message: &str, hint: &str, at: &str) {
    flush_output();
    stop(&format!("{SOURCE}:{at}: error: {message}\nhint: {hint}"));
}

#[rustfmt::skip]
const SOURCE: &str = {{ literal(source_name) }};
{%- endif %}

fn stop(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
    exit(1);
}
