{%- let number -%}
  {%- if profile.has_tape -%}{% if profile.bits() == 64 %}i128{% else %}i64{% endif %}
  {%- else if profile.has_cells() %}u{{ profile.bits() }}
  {%- else if profile.arithmetic.is_wrapping() %}Wrapping<u{{ profile.bits() }}>
  {%- else if profile.has_registers() %}Register
  {%- else %}i64
  {%- endif -%}
{%- endlet -%}
{%- let takes_bytes = profile.usage.is_some() && profile.bits() == 8 -%}
{%- let at %}{% if uses(Helper::TapeLimit) %}, at: &str{% endif %}{% endlet -%}
{%- let passed_on %}{% if uses(Helper::TapeLimit) %}, at{% endif %}{% endlet %}
fn main() {
    run();
    {%- if uses(Helper::Exit) %}
    finish();
    {%- else %}
    check(io::stdout().flush());
    {%- endif %}
}
{%- if uses(Helper::Exit) %}

fn finish() {
    check(io::stdout().flush());
    exit(0);
}
{%- endif %}
{%- if profile.has_state() %}

/// The variables, which the parts of the program share.
#[derive(Default)]
struct State {
    {%- for name in profile.variables() %}
    {{ name }}: {{ number }},
    {%- endfor %}
    {%- for name in profile.flags %}
    {{ name }}: u32,
    {%- endfor %}
    {%- if let Some(usage) = profile.usage %}
    {%- for name in usage.names %}
    {{ name }}: {{ number }},
    {%- endfor %}
    {%- if usage.has_pointer %}
    pointer: isize,
    {%- endif %}
    {%- if uses(Helper::List) %}
    tape: Tape,
    {%- endif %}
    {%- endif %}
}
{%- endif %}
{%- if uses(Helper::List) %}

{% include "readable/rust/list.rs" %}
{%- endif %}
{%- if profile.has_tape %}

/// A row of cells that grows both ways, and a pointer to one of them.
struct Tape {
    cells: VecDeque<u{{ profile.bits() }}>,
    pointer: usize,
}

impl Tape {
    fn new() -> Self {
        let cells = VecDeque::from([0]);
        Self { cells, pointer: 0 }
    }
    {%- if uses(Helper::GetCell) || (uses(Helper::ReadByte) && profile.keeps_cell_at_end_of_input) %}

    /// The cell under the pointer.
    fn cell(&self) -> {{ number }} {
        self.cells[self.pointer].into()
    }
    {%- endif %}
    {%- if uses(Helper::SetCell) %}

    /// A cell has {{ profile.bits() }} bits, and wraps around.
    fn set(&mut self, value: {{ number }}) {
        self.cells[self.pointer] = value as u{{ profile.bits() }};
    }
    {%- endif %}
    {%- if uses(Helper::AddToCell) %}

    fn add(&mut self, amount: {{ number }}) {
        self.set(self.cell() + amount);
    }
    {%- endif %}
    {%- if uses(Helper::Move) %}

    /// Moves the pointer, and makes room for the cell that it comes to.
    fn move_by(&mut self, distance: isize{{ at }}) {
        let mut goal = self.pointer as isize + distance;
        while goal < 0 {
            {%- if uses(Helper::TapeLimit) %}
            self.check_room(at);
            {%- endif %}
            self.cells.push_front(0);
            goal += 1;
        }
        self.pointer = goal as usize;
        while self.pointer >= self.cells.len() {
            {%- if uses(Helper::TapeLimit) %}
            self.check_room(at);
            {%- endif %}
            self.cells.push_back(0);
        }
    }
    {%- endif %}
    {%- if uses(Helper::AddAt) %}

    /// Adds to the cell that is `offset` cells to the right of the pointer.
    fn add_at(&mut self, offset: isize, amount: {{ number }}{{ at }}) {
        if amount != 0 {
            self.move_by(offset{{ passed_on }});
            self.add(amount);
            self.move_by(-offset{{ passed_on }});
        }
    }
    {%- endif %}
    {%- if uses(Helper::TapeLimit) %}

    /// Stops the program if the tape cannot take one more cell.
    fn check_room(&mut self, at: &str) {
        const LIMIT: u64 = {{ tape_limit() }};
        if self.cells.len() as u64 >= LIMIT {
            fail(
                {{ literal(&tape_fault().message) }},
                {{ literal(&tape_fault().hint) }},
                at,
            );
        }
        if self.cells.try_reserve(1).is_err() {
            fail(
                {{ literal(&Fault::tape_memory().message) }},
                {{ literal(&Fault::tape_memory().hint) }},
                at,
            );
        }
    }
    {%- endif %}
}
{%- endif %}
{%- if profile.has_registers() %}

/// A whole number. Without `black_box`, the compiler would work out that a count
/// away from zero comes back round to it, and would end a loop that has no end.
#[derive(Clone, Copy{% if profile.has_state() %}, Default{% endif %})]
struct Register(i128);

impl PartialEq<i128> for Register {
    fn eq(&self, other: &i128) -> bool {
        black_box(self.0) == *other
    }
}

impl AddAssign<i128> for Register {
    fn add_assign(&mut self, amount: i128) {
        self.0 += amount;
    }
}

impl SubAssign<i128> for Register {
    fn sub_assign(&mut self, amount: i128) {
        self.0 -= amount;
    }
}
{%- endif %}
{%- if uses(Helper::ReadByte) %}
{%- let otherwise = at_end_of_input() %}

/// Returns the next byte of input, or {{ otherwise }} when there is none.
fn read_byte({% if profile.keeps_cell_at_end_of_input %}otherwise: {{ number }}{% endif %}) -> {{ number }} {
    {%- if let Some(input) = input() %}
    #[rustfmt::skip]
    static INPUT: &[u8] = {{ quote::bytes_literal(Backend::Rust, input) }};
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    let byte = INPUT.get(NEXT.fetch_add(1, Ordering::Relaxed));
    byte.map_or({{ otherwise.trim_matches('`') }}, |byte| {% if takes_bytes %}*byte{% else %}(*byte).into(){% endif %})
    {%- else %}
    check(io::stdout().flush());
    let byte = io::stdin().lock().bytes().next();
    byte.map_or({{ otherwise.trim_matches('`') }}, {% if takes_bytes %}check{% else %}|byte| check(byte).into(){% endif %})
    {%- endif %}
}
{%- endif %}
{%- if uses(Helper::ReadCharacters) %}

/// Returns the codes of the first line's first two characters, 0 if missing.
fn read_two_characters() -> ({{ number }}, {{ number }}) {
    if io::stdin().is_terminal() {
        eprint!({{ literal(PROMPT) }});
    }
    let mut bytes = Vec::new();
    check(io::stdin().lock().take(8).read_until(b'\n', &mut bytes));
    let text = String::from_utf8_lossy(&bytes);
    let mut characters = text.lines().flat_map(str::chars);
    let mut next = || {% if profile.has_registers() %}Register(characters.next().unwrap_or('\0') as i128){% else %}characters.next().unwrap_or('\0') as i64{% endif %};
    (next(), next())
}
{%- endif %}
{%- if uses(Helper::PrintByte) %}

fn print_byte(value: {{ number }}) {
    check(io::stdout().write_all(&[value{% if !takes_bytes %} as u8{% endif %}]));
}
{%- endif %}
{%- if uses(Helper::PrintCharacter) %}
{% if profile.arithmetic.is_wrapping() %}
/// Prints the character that has this code.
fn print_character(Wrapping(code): {{ number }}) {
    check(write!(io::stdout(), "{}", char::from(code)));
}
{%- else %}
/// Prints the character that has this code, or U+FFFD for a surrogate.
fn print_character({% if profile.has_registers() %}Register(code){% else %}code{% endif %}: {{ number }}{% if uses(Helper::CharacterRange) %}, at: &str{% endif %}) {
    {%- if uses(Helper::CharacterRange) %}
    let hint =
        {{ literal(&Fault::negative_character().hint) }};
    if code < 0 {
        fail({{ literal(&Fault::negative_character().message) }}, hint, at);
    }
    if code > 0x10FFFF {
        fail({{ literal(&Fault::beyond_unicode().message) }}, hint, at);
    }
    {%- endif %}
    let character = char::from_u32(code as u32).unwrap_or('\u{fffd}');
    check(write!(io::stdout(), "{character}"));
}
{%- endif %}
{%- endif %}
{%- if uses(Helper::Hang) %}

/// Stands in for a loop that has nothing in it, and so never ends.
fn wait_for_ever() {
    check(io::stdout().flush());
    loop {
        std::thread::park();
    }
}
{%- endif %}
{%- if uses(Helper::Fail) %}

/// Stops with an error. `at` is a line and a column in the source.
fn fail(message: &str, hint: &str, at: &str) {
    check(io::stdout().flush());
    eprintln!("{SOURCE}:{at}: error: {message}\nhint: {hint}");
    exit(1);
}

#[rustfmt::skip]
const SOURCE: &str = {{ literal(origin.source.name()) }};
{%- endif %}

/// Ends the program if reading or writing went wrong.
fn check<T>(outcome: io::Result<T>) -> T {
    match outcome {
        Ok(value) => value,
        // A reader that has seen enough is not an error.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => exit(0),
        Err(error) => {
            eprintln!("error: {error}");
            exit(1)
        }
    }
}
