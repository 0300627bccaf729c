{%- if unit.needs(Helper::StandardInput) %}

// The next byte of input, or EOF. The output is shown before a read that could wait.
static int read_byte(void) {
    static unsigned char input[8192];
    static long next, length, has_ended;
    while (next == length && !has_ended) {
        flush();
        next = 0;
#if defined(POSIX)
        length = (long)read(0, input, sizeof input);
        if (length < 0 && errno == EINTR) {
            length = 0;
            continue;
        }
#else
        length = fread(input, 1, 1, stdin) ? 1 : ferror(stdin) ? -1 : 0;
#endif
        if (length < 0) {
            perror("error: cannot read the input");
            exit(1);
        }
        has_ended = length == 0;
    }
    return has_ended ? EOF : input[next++];
}
{%- else if unit.needs(Helper::ReadByte) %}

// The next byte of the input that was fixed at translation, or EOF.
static int read_byte(void) {
    static const short input[] = {
        {%- for row in unit.fixed_input %}
        {{ row }},
        {%- endfor %}
        EOF,
    };
    static size_t next;
    return input[next] == EOF ? EOF : input[next++];
}
{%- endif %}
{%- if unit.needs(Helper::ReadByte) %}

static NOINLINE void read_into(number *cell) {
    const int byte = read_byte();
    {%- match unit.end_of_input %}
    {%- when EndOfInput::Zero %}
    *cell = byte == EOF ? 0 : (number)byte;
    {%- when EndOfInput::Max %}
    *cell = (number)(byte == EOF ? -1 : byte);
    {%- when EndOfInput::Unchanged %}
    if (byte != EOF) *cell = (number)byte;
    {%- endmatch %}
}
{%- endif %}
{%- if unit.needs(Helper::ReadCharacters) %}

// Takes one character off UTF-8 text that ends in zeros. What is not UTF-8 gives U+FFFD.
static long take_character(const unsigned char **text) {
    const int lead = *(*text)++;
    if (lead < 0x80) return lead;
    if (lead < 0xC2 || lead > 0xF4) return 0xFFFD;
    int following = 1 + (lead >= 0xE0) + (lead >= 0xF0);
    int least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    int most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    long code = lead & 0x3F >> following;
    for (; following > 0; following--, least = 0x80, most = 0xBF) {
        if (**text < least || **text > most) return 0xFFFD;
        code = code << 6 | (*(*text)++ & 0x3F);
    }
    return code;
}

// Reads the first two characters of the first line; a missing one is 0.
static void read_two_characters(number *a, number *b) {
    static const char prompt[] = "Type up to two characters, then Enter: ";
#if defined(POSIX)
    if (isatty(0)) fputs(prompt, stderr);
#elif defined(_WIN32)
    if (_isatty(0)) fputs(prompt, stderr);
#endif
    (void)prompt;
    unsigned char line[9] = {0};
    for (int length = 0, byte; length < 8 && (byte = read_byte()) != EOF; length++) {
        if (byte == '\n') {
            if (length > 0 && line[length - 1] == '\r') line[length - 1] = 0;
            break;
        }
        line[length] = (unsigned char)byte;
    }
    const unsigned char *text = line;
    {%- if unit.big %}
    big_set(a, take_character(&text));
    big_set(b, take_character(&text));
    {%- else %}
    *a = take_character(&text);
    *b = take_character(&text);
    {%- endif %}
}
{%- endif %}
