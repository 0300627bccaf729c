struct Io {
    output: Vec<u8>,
    {%- if unit.needs(Helper::Output) %}
    output_is_terminal: bool,
    {%- endif %}
    {%- if unit.needs(Helper::ReadByte) || unit.needs(Helper::StandardInput) %}
    input: std::collections::VecDeque<u8>,
    {%- endif %}
    {%- if unit.needs(Helper::StandardInput) %}
    input_has_ended: bool,
    {%- endif %}
}

impl Io {
    fn new() -> Self {
        Self {
            output: Vec::new(),
            {%- if unit.needs(Helper::Output) %}
            output_is_terminal: std::io::IsTerminal::is_terminal(&std::io::stdout()),
            {%- endif %}
            {%- if unit.needs(Helper::StandardInput) %}
            input: Default::default(),
            input_has_ended: false,
            {%- else if unit.needs(Helper::ReadByte) %}
            // The input was fixed at translation.
            input: <[u8]>::to_vec(&[
                {%- for row in unit.fixed_input %}
                {{ row }},
                {%- endfor %}
            ]).into(),
            {%- endif %}
        }
    }

    fn flush(&mut self) {
        use std::io::Write;
        let mut stdout = std::io::stdout();
        match stdout.write_all(&self.output).and_then(|()| stdout.flush()) {
            Ok(()) => self.output.clear(),
            // Nobody is reading any more.
            Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => std::process::exit(0),
            Err(error) => Self::stop(format_args!("error: cannot write the output: {error}")),
        }
    }

    fn stop(message: std::fmt::Arguments) {
        use std::io::Write;
        let _ = writeln!(std::io::stderr(), "{message}");
        std::process::exit(1);
    }
    {%- if unit.needs(Helper::Fail) %}

    fn fail(&mut self, line: u32, column: u32, message: &[u8], hint: &[u8]) {
        self.flush();
        let [name, message, hint] = [{{ unit.source_name }}, message, hint].map(String::from_utf8_lossy);
        Self::stop(format_args!("{name}:{line}:{column}: error: {message}\nhint: {hint}"));
    }
    {%- endif %}
    {%- if unit.needs(Helper::Halt) %}

    fn halt(&mut self) {
        self.flush();
        std::process::exit(0);
    }
    {%- endif %}
    {%- if unit.needs(Helper::Hang) %}

    /// The source loops for ever here, and does nothing more.
    fn hang(&mut self) {
        self.flush();
        loop {
            std::thread::park();
        }
    }
    {%- endif %}
    {%- if unit.needs(Helper::Output) %}

    #[inline(never)]
    fn print_byte(&mut self, byte: u8) {
        self.output.push(byte);
        if self.output.len() >= 8192 || (byte == b'\n' && self.output_is_terminal) {
            self.flush();
        }
    }
    {%- endif %}
    {%- if unit.needs(Helper::Text) || unit.needs(Helper::Character) %}

    #[inline(never)]
    fn print(&mut self, text: &[u8]) {
        text.iter().for_each(|byte| self.print_byte(*byte));
    }
    {%- endif %}
    {%- if unit.needs(Helper::Cells) %}

    /// Each entry prints the cell at an offset plus an amount, so many times.
    #[inline(never)]
    fn print_cells(&mut self, c: &Window, table: &[(isize, u8, u8)]) {
        for &(offset, amount, times) in table {
            let byte = amount.wrapping_add(c[P.wrapping_add_signed(offset)].0{% if unit.bits > 8 %} as u8{% endif %});
            (0..times).for_each(|_| self.print_byte(byte));
        }
    }
    {%- endif %}
    {%- if unit.needs(Helper::Character) %}

    {% if unit.wraps -%}
    fn print_character(&mut self, code: u8) {
        let character = char::from(code);
    {%- else -%}
    fn print_character(&mut self, code: i64, line: u32, column: u32) {
        if code < 0 {
            self.fail(line, column, {{ unit.faults.negative_character|join(",\n                ") }});
        } else if code > 0x10FFFF {
            self.fail(line, column, {{ unit.faults.beyond_unicode|join(",\n                ") }});
        }
        let character = char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
    {%- endif %}
        self.print(character.encode_utf8(&mut [0; 4]).as_bytes());
    }
    {%- endif %}
    {%- include "rust/input.rs" %}
}
