{%- if unit.needs(Helper::StandardInput) %}

    /// The output is shown before a read that could wait.
    fn read_byte(&mut self) -> Option<u8> {
        while self.input.is_empty() && !self.input_has_ended {
            self.flush();
            let mut buffer = [0; 8192];
            match std::io::Read::read(&mut std::io::stdin(), &mut buffer) {
                Ok(0) => self.input_has_ended = true,
                Ok(length) => self.input.extend(&buffer[..length]),
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) => Self::stop(format_args!("error: cannot read the input: {error}")),
            }
        }
        self.input.pop_front()
    }
{%- endif %}
{%- if unit.needs(Helper::ReadByte) %}

    #[inline(never)]
    fn read_into(&mut self, cell: &mut Number) {
        let byte = self.{% if unit.needs(Helper::StandardInput) %}read_byte{% else %}input.pop_front{% endif %}();
        cell.0 = byte.map_or(
            {%- match unit.end_of_input %}
            {%- when EndOfInput::Zero -%} 0
            {%- when EndOfInput::Max -%} !0
            {%- when EndOfInput::Unchanged -%} cell.0
            {%- endmatch %}, Into::into);
    }
{%- endif %}
{%- if unit.needs(Helper::ReadCharacters) %}

    /// The first two characters of the first line; a missing one is 0.
    fn read_two_characters(&mut self) -> [Number; 2] {
        if std::io::IsTerminal::is_terminal(&std::io::stdin()) {
            eprint!("Type up to two characters, then Enter: ");
        }
        let mut line = Vec::new();
        while line.len() < 8 && !line.ends_with(b"\n") {
            let Some(byte) = self.read_byte() else { break };
            line.push(byte);
        }
        let line = String::from_utf8_lossy(&line);
        let mut codes = line.lines().next().unwrap_or("").chars().map(|character| character as i64);
        {%- if unit.big %}
        let mut numbers = [Number::default(), Number::default()];
        numbers.iter_mut().zip(&mut codes).for_each(|(number, code)| number.set(code));
        numbers
        {%- else %}
        [(); 2].map(|()| codes.next().unwrap_or(0))
        {%- endif %}
    }
{%- endif %}
