static unsigned char output[8192];
static size_t output_length;
static int output_is_terminal = 1;

static void start_io(void) {
#if defined(POSIX)
    signal(SIGPIPE, SIG_IGN);
    output_is_terminal = isatty(1);
#elif defined(_WIN32)
    _setmode(0, _O_BINARY);
    _setmode(1, _O_BINARY);
    output_is_terminal = _isatty(1);
#endif
    (void)output_is_terminal;
}

static void flush(void) {
    if (fwrite(output, 1, output_length, stdout) < output_length || fflush(stdout) != 0) {
#if defined(EPIPE)
        if (errno == EPIPE) _Exit(0);  // Nobody is reading any more.
#endif
        perror("error: cannot write the output");
        _Exit(1);
    }
    output_length = 0;
}
{%- if unit.needs(Helper::Fail) %}

static _Noreturn void fail(long line, long column, const char *message, const char *hint) {
    flush();
    fprintf(stderr, "%s:%ld:%ld: error: %s\nhint: %s\n", {{ unit.source_name }}, line, column, message, hint);
    exit(1);
}
{%- endif %}
{%- if unit.needs(Helper::Halt) %}

static _Noreturn void halt(void) {
    flush();
    exit(0);
}
{%- endif %}
{%- if unit.needs(Helper::Hang) %}

// The source loops for ever here, and does nothing more.
static _Noreturn void hang(void) {
    flush();
    for (;;) {
    }
}
{%- endif %}
{%- if unit.needs(Helper::Output) %}

static NOINLINE void print_byte(uint64_t value) {
    const unsigned char byte = (unsigned char)value;
    output[output_length++] = byte;
    if (output_length == sizeof output || (byte == '\n' && output_is_terminal)) flush();
}
{%- endif %}
{%- if unit.needs(Helper::Text) %}

#define PRINT(text) print_bytes(text, sizeof(text) - 1)
static NOINLINE void print_bytes(const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) print_byte((unsigned char)text[i]);
}
{%- endif %}
{%- if unit.needs(Helper::Cells) %}

// Each entry prints the cell at `offset` plus `amount`, so many times.
struct entry { int32_t offset; unsigned char amount, times; };
#define PRINT_CELLS(...) \
    do { static const struct entry table[] = {__VA_ARGS__ {0, 0, 0}}; print_cells(p, table); } while (0)
static NOINLINE void print_cells(const number *p, const struct entry *entry) {
    for (; entry->times; entry++) {
        for (int i = 0; i < entry->times; i++) print_byte(p[entry->offset] + entry->amount);
    }
}
{%- endif %}
{%- if unit.needs(Helper::Character) %}

// Prints a code point as UTF-8.
static void print_character(int64_t code{% if !unit.wraps %}, long line, long column{% endif %}) {
    {%- if !unit.wraps %}
    if (code < 0) fail(line, column, {{ unit.faults.negative_character|join(",\n                       ") }});
    if (code > 0x10FFFF) fail(line, column, {{ unit.faults.beyond_unicode|join(",\n                              ") }});
    if (code >= 0xD800 && code <= 0xDFFF) code = 0xFFFD;
    {%- endif %}
    static const unsigned char lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    print_byte(lead[following] | code >> 6 * following);
    while (following--) print_byte(0x80 | (code >> 6 * following & 0x3F));
}
{%- endif %}
