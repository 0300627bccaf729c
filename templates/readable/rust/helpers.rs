{#- `number` must be the type that `ReadableFile::rust_number`, in src/back/readable/file.rs, tells the
    runtime of. -#}
{%- let number -%}
  {%- if features.has_tape -%}{% if features.bits() == 64 %}i128{% else %}i64{% endif %}
  {%- else if features.has_cells() %}u{{ features.bits() }}
  {%- else if features.arithmetic.is_wrapping() %}Wrapping<u{{ features.bits() }}>
  {%- else if features.has_registers() %}Register
  {%- else %}i64
  {%- endif -%}
{%- endlet -%}
{%- let at %}{% if uses(TapeHelper::TapeLimit) %}, at: &str{% endif %}{% endlet -%}
{%- let passed_on %}{% if uses(TapeHelper::TapeLimit) %}, at{% endif %}{% endlet %}
fn main() {
    run();
    flush_output();
}
{%- if features.has_state() %}

/// The variables, which the parts of the program share.
#[derive(Default)]
struct State {
    {%- for name in features.variables() %}
    {{ name }}: {{ number }},
    {%- endfor %}
    {%- for name in features.flags %}
    {{ name }}: u32,
    {%- endfor %}
    {%- if let Some(usage) = features.usage %}
    {%- for name in usage.names %}
    {{ name }}: {{ number }},
    {%- endfor %}
    {%- if usage.has_pointer %}
    pointer: isize,
    {%- endif %}
    {%- if uses(TapeHelper::List) %}
    tape: Tape,
    {%- endif %}
    {%- endif %}
}
{%- endif %}
{%- if uses(TapeHelper::List) %}

{% include "readable/rust/list.rs" %}
{%- endif %}
{%- if features.has_tape %}

/// A row of cells that {{ growth() }}, and a pointer to one of them.
struct Tape {
    cells: VecDeque<u{{ features.bits() }}>,
    pointer: usize,
}

impl Tape {
    fn new() -> Self {
        let cells = VecDeque::from({% if let Some(size) = program.ring_size() %}vec![0; {{ size }}]{% else %}[0]{% endif %});
        Self { cells, pointer: 0 }
    }
    {%- if uses(TapeHelper::GetCell) || (runtime().has(Service::Read) && features.keeps_cell_at_end_of_input) %}

    /// The cell under the pointer.
    fn cell(&self) -> {{ number }} {
        self.cells[self.pointer].into()
    }
    {%- endif %}
    {%- if uses(TapeHelper::SetCell) %}

    /// A cell has {{ features.bits() }} bits{% if cells_wrap() %}, and wraps around{% endif %}.
    fn set(&mut self, value: {{ number }}) {
        self.cells[self.pointer] = value as u{{ features.bits() }};
    }
    {%- endif %}
    {%- if uses(TapeHelper::AddToCell) %}

    fn add(&mut self, amount: {{ number }}) {
        self.set(self.cell() + amount);
    }
    {%- endif %}
    {%- if uses(TapeHelper::Move) && program.ring_size().is_some() %}

    /// Moves the pointer round the ring.
    fn move_by(&mut self, distance: isize) {
        let goal = self.pointer as isize + distance;
        self.pointer = goal.rem_euclid(self.cells.len() as isize) as usize;
    }
    {%- else if uses(TapeHelper::Move) %}

    /// Moves the pointer, and makes room for the cell that it comes to.
    fn move_by(&mut self, distance: isize{{ at }}) {
        {%- if ends_on_the_left() && uses(TapeHelper::TapeLimit) %}
        let goal = self.pointer as isize + distance;
        if goal < 0 {
            let hint = {{ literal(&Fault::left_of_first_cell().hint) }};
            fail({{ literal(&Fault::left_of_first_cell().message) }}, hint, at);
        }
        {%- else %}
        let mut goal = self.pointer as isize + distance;
        while goal < 0 {
            {%- if uses(TapeHelper::TapeLimit) %}
            self.check_room(at);
            {%- endif %}
            self.cells.push_front(0);
            goal += 1;
        }
        {%- endif %}
        self.pointer = goal as usize;
        while self.pointer >= self.cells.len() {
            {%- if uses(TapeHelper::TapeLimit) %}
            self.check_room(at);
            {%- endif %}
            self.cells.push_back(0);
        }
    }
    {%- endif %}
    {%- if uses(TapeHelper::AddAt) %}

    /// Adds to the cell that is `offset` cells to the right of the pointer.
    fn add_at(&mut self, offset: isize, amount: {{ number }}{{ at }}) {
        if amount != 0 {
            self.move_by(offset{{ passed_on }});
            self.add(amount);
            self.move_by(-offset{{ passed_on }});
        }
    }
    {%- endif %}
    {%- if uses(TapeHelper::TapeLimit) %}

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
{%- if features.has_registers() %}

/// A whole number. Without `black_box`, the compiler would work out that a count
/// away from zero comes back round to it, and would end a loop that has no end.
#[derive(Clone, Copy{% if features.has_state() %}, Default{% endif %})]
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
{%- if uses(TapeHelper::CheckedSum) %}
{%- let faults = overflow_faults() %}

/// A sum that must fit a cell without wrapping.
fn checked_sum(value: {{ number }}, amount: i128, at: &str) -> {{ number }} {
    {%- let is_widest = features.has_tape && features.bits() == 64 %}
    let sum = {% if is_widest %}value{% else %}i128::from(value){% endif %} + amount;
    let hint = {{ literal(&faults.too_low.hint) }};
    if sum < 0 {
        fail({{ literal(&faults.too_low.message) }}, hint, at);
    }
    if sum > u{{ features.bits() }}::MAX.into() {
        fail({{ literal(&faults.too_high.message) }}, hint, at);
    }
    sum{% if !is_widest %} as {{ number }}{% endif %}
}
{%- endif %}

// Input, output and errors.

{{ runtime() }}
