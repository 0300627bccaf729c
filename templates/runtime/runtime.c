{%- import "runtime/signatures.c" as head -%}
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#include <fcntl.h>
#include <io.h>
#include <windows.h>
#define IS_TERMINAL(file) _isatty(file)
#define READ_SOME(bytes) _read(0, bytes, sizeof bytes)
#define IS_PIPE_CLOSED (errno == EPIPE || errno == EINVAL)
#elif defined(__unix__) || defined(__APPLE__) || defined(__wasi__)
#include <unistd.h>
#if !defined(__wasi__)
#include <signal.h>
#endif
#define IS_TERMINAL(file) isatty(file)
#define READ_SOME(bytes) read(0, bytes, sizeof bytes)
#define IS_PIPE_CLOSED (errno == EPIPE)
#else // ISO C cannot tell a terminal, so all output is shown at once.
#define IS_TERMINAL(file) (file == 1)
#define READ_SOME(bytes) (fread(bytes, 1, 1, stdin) ? 1 : ferror(stdin) ? -1 : 0)
#define IS_PIPE_CLOSED 0
#endif

// Ends the program if it could not do `what`.
static void check(int succeeded, const char *what) {
    if (succeeded) return;
    fprintf(stderr, "error: cannot %s: %s\n", what, strerror(errno));
    _Exit(1);
}

// Output is gathered, except for a terminal, where it must be seen even if Ctrl-C comes next.
static unsigned char output[8192];
static size_t output_length;
static int output_is_terminal;

#if defined(_WIN32)
// A console garbles a character that comes in two writes, so the start of one waits for the rest.
static size_t waiting_bytes(void) {
    for (size_t count = 1; output_is_terminal && count <= 3 && count <= output_length; count++) {
        const unsigned char byte = output[output_length - count];
        const size_t whole = byte < 0xC2 || byte > 0xF4 ? 1 : byte < 0xE0 ? 2 : byte < 0xF0 ? 3 : 4;
        if (byte < 0x80 || byte > 0xBF) return count < whole ? count : 0;
    }
    return 0;
}

static UINT code_pages[2];

static void restore_console(void) {
    SetConsoleCP(code_pages[0]);
    SetConsoleOutputCP(code_pages[1]);
}
#else
#define waiting_bytes() 0
#endif

static void flush_output(void) {
    const size_t length = output_length - waiting_bytes();
    if (fwrite(output, 1, length, stdout) < length || fflush(stdout) != 0) {
        if (IS_PIPE_CLOSED) _Exit(0); // A reader that has seen enough is no error.
        check(0, "write the output");
    }
    output_length -= length;
    memmove(output, output + length, output_length);
}

static void start_io(void) {
    output_is_terminal = IS_TERMINAL(1);
#if defined(_WIN32)
    // Bytes pass as they are, and a console takes them as UTF-8. Only Enter is made into one byte.
    if (!IS_TERMINAL(0)) _setmode(0, _O_BINARY);
    _setmode(1, _O_BINARY);
    setvbuf(stdout, NULL, _IOFBF, 2 * sizeof output);
    code_pages[0] = GetConsoleCP();
    code_pages[1] = GetConsoleOutputCP();
    if (IS_TERMINAL(0)) SetConsoleCP(CP_UTF8);
    if (output_is_terminal) SetConsoleOutputCP(CP_UTF8);
    if (IS_TERMINAL(0) || output_is_terminal) atexit(restore_console);
#elif defined(SIGPIPE)
    signal(SIGPIPE, SIG_IGN); // A closed pipe is for `flush_output` to deal with.
#endif
}
{%- if has(Service::Finish) %}

{{ head::finish(self) }} {
    flush_output();
    exit(0);
}
{%- endif %}
{%- if has(Service::Fail) %}

// Stops with an error. `at` is a line and a column in the source.
{{ head::fail(self) }} {
    flush_output();
    fprintf(stderr, "%s:%s: ", {{ literal(source_name) }}, at);
    fprintf(stderr, "error: %s\nhint: %s\n", message, hint);
    exit(1);
}
{%- endif %}
{%- if has(Service::Hang) %}

// Stands in for a loop that never ends, and does nothing. C++ may drop one without `volatile`.
{{ head::hang(self) }} {
    flush_output();
    for (volatile int idle = 0;; idle = 0) (void)idle;
}
{%- endif %}
{%- if has(Service::PrintByte) %}

{{ head::print_byte(self) }} {
    output[output_length++] = byte;
    if (output_length == sizeof output || output_is_terminal) flush_output();
}
{%- endif %}
{%- if prints_several_bytes() %}

static {% if is_optimised() %}NOINLINE {% endif %}void print_bytes(const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        output[output_length++] = (unsigned char)bytes[i];
        if (output_length == sizeof output) flush_output();
    }
    if (output_is_terminal) flush_output();
}
{%- endif %}
{%- if has(Service::PrintCharacter) %}

// Prints the character that has this code, as UTF-8.
{{ head::print_character(self) }} {
    {%- if has(Service::CharacterRange) %}
    const char *hint = {{ literal(&beyond_unicode().hint) }};
    {%- if !wraps() %}
    if (value < 0) fail({{ literal(&Fault::negative_character().message) }}, hint, at);
    {%- endif %}
    if (value > 0x10FFFF) fail({{ literal(&beyond_unicode().message) }}, hint, at);
    {%- endif %}
    long code = (long)value;
    {%- if bits() > 8 %}
    if (code >= 0xD800 && code <= 0xDFFF) code = 0xFFFD; // A surrogate is not a character.
    {%- endif %}

    // The first byte says how many follow, and each of those holds six bits.
    static const unsigned char marks[] = {0x00, 0xC0, 0xE0, 0xF0};
    const int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    unsigned char bytes[4];
    for (int i = following; i > 0; i--, code >>= 6) bytes[i] = (unsigned char)(0x80 | (code & 0x3F));
    bytes[0] = (unsigned char)(marks[following] | code);
    print_bytes((const char *)bytes, (size_t)following + 1);
}
{%- endif %}
{%- if has(Service::PrintNumber) %}

// Prints the value in decimal, on a line of its own.
{{ head::print_number(self) }} {
    char text[21], *first = text + sizeof text;
    *--first = '\n';
    do *--first = (char)('0' + value % 10);
    while (value /= 10);
    print_bytes(first, (size_t)(text + sizeof text - first));
}
{%- endif %}
{%- if let Some(input) = fixed_input() %}

// The input was fixed at translation.
static const short input[] = {
    {%- for bytes in input.chunks(16) %}
   {% for byte in bytes %} {{ byte }},{% endfor %}
    {%- endfor %}
    EOF,
};
static long input_read;

// The next byte of input, or EOF.
static int next_byte(void) {
    return input[input_read] == EOF ? EOF : input[input_read++];
}
{%- else if has_input() %}

static unsigned char input[8192];
static long input_read, input_length, input_has_ended;

// The next byte of input, or EOF. The output is shown before a read that could wait.
static int next_byte(void) {
    if (input_read == input_length && !input_has_ended) {
        flush_output();
        input_read = 0;
        input_length = (long)READ_SOME(input);
        check(input_length >= 0, "read the input");
        input_has_ended = input_length == 0;
    }
    return input_has_ended ? EOF : input[input_read++];
}
{%- endif %}
{%- if decodes_utf8() %}

// Takes the next byte only if it lies between these two. Otherwise it gives EOF.
static int next_byte_between(int lowest, int highest) {
    const int byte = next_byte();
    if (byte >= lowest && byte <= highest) return byte;
    if (byte != EOF) input_read--;
    return EOF;
}

// The next character of input, or EOF. Bytes that are not UTF-8 give U+FFFD.
static long next_character(void) {
    int byte = next_byte();
    if (byte < 0x80) return byte;
    if (byte < 0xC2 || byte > 0xF4) return 0xFFFD;

    // The first byte says how many follow, and narrows what the second may be.
    int following = byte < 0xE0 ? 1 : byte < 0xF0 ? 2 : 3;
    int lowest = byte == 0xE0 ? 0xA0 : byte == 0xF0 ? 0x90 : 0x80;
    int highest = byte == 0xED ? 0x9F : byte == 0xF4 ? 0x8F : 0xBF;
    long code = byte & (0x3F >> following);
    for (; following > 0; following--, lowest = 0x80, highest = 0xBF) {
        byte = next_byte_between(lowest, highest);
        if (byte == EOF) return 0xFFFD;
        code = code << 6 | (byte & 0x3F);
    }
    return code;
}
{%- endif %}
{%- if reads(Encoding::Decimal) %}

static int is_space(int byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}
{%- endif %}
{%- if has(Service::Read) %}
{%- let c_at_end %}{{ at_end() }}{% if bits() > 16 && program.end_of_input == EndOfInput::Max %}u{% endif %}{% endlet %}

// Returns the next {{ read_noun() }} of input, or {{ at_end_in_comment() }} when there is none.
{{ head::read(self) }} {
    {%- if reads(Encoding::Decimal) %}
    int byte = next_byte();
    while (is_space(byte)) byte = next_byte();
    if (byte == EOF) return {{ c_at_end }};
    const int is_negative = byte == '-';
    if (is_negative) byte = next_byte();
    uint64_t value = 0;
    do {
        if (byte < '0' || byte > '9') {
            fail({{ literal(&Fault::not_a_number().message) }},
                 {{ literal(&Fault::not_a_number().hint) }}, at);
        }
        value = 10 * value + (uint64_t)(byte - '0');
        byte = next_byte();
    } while (byte != EOF && !is_space(byte));
    return ({{ head::value(self) }})(is_negative ? 0 - value : value);
    {%- else %}
    const long value = next_{{ read_noun() }}();
    return value == EOF ? {{ c_at_end }} : ({{ head::value(self) }})value;
    {%- endif %}
}
{%- endif %}
{%- if has(Service::ReadTwoCharacters) %}

// The next character, or EOF at the end of the line.
static long next_in_line(void) {
    const long code = next_character();
    const int ends_line = code == '\n' || (code == '\r' && next_byte_between('\n', '\n') != EOF);
    return ends_line ? EOF : code;
}

// Gives the codes of the first line's first two characters, 0 if missing.
{{ head::read_two_characters(self) }} {
    if (IS_TERMINAL(0)) fputs({{ literal(PROMPT) }}, stderr);
    const long first_code = next_in_line();
    const long second_code = first_code == EOF ? EOF : next_in_line();
    *one = first_code == EOF ? 0 : first_code;
    *other = second_code == EOF ? 0 : second_code;
}
{%- endif %}
