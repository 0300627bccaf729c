
// The helpers.
{%- if is_for_debugger %}
#else
{%- if profile.has_tape %}
extern cell *tape;
extern {% if profile.has_loops %}volatile {% endif %}int64_t pointer;
{%- else if !c_variables().is_empty() %}
extern {% if profile.has_loops %}volatile {% endif %}{{ c_register_type() }} {{ c_variables()|join(", ") }};
{%- endif %}
{%- if uses(Helper::Fail) %}
void fail(const char *message, const char *hint, const char *at);
{%- endif %}
{%- endif %}

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Ends the program if reading or writing went wrong. A reader that has seen enough is no error.
static void check(int succeeded) {
    if (succeeded) return;
#ifdef EPIPE
    if (errno == EPIPE) _Exit(0);
#endif
    fprintf(stderr, "error: %s\n", strerror(errno));
    _Exit(1);
}

{{ linkage() }}void finish(void) {
    check(fflush(stdout) == 0);
    exit(0);
}
{%- if uses(Helper::List) %}

{% include "readable/c/list.c" %}
{%- endif %}
{%- if uses(Helper::Move) %}

// Moves the pointer, and makes room for the cell that it comes to.
{{ linkage() }}void move_by(int64_t distance{{ c_place_if(Helper::TapeLimit) }}) {
    static int64_t room = 1; // The number of cells on each side of the middle.
    pointer += distance;
    {%- if uses(Helper::TapeLimit) %}

    static int64_t leftmost, rightmost;
    if (pointer < leftmost) leftmost = pointer;
    if (pointer > rightmost) rightmost = pointer;
    if ((uint64_t)(rightmost - leftmost) >= {{ tape_limit() }}u) {
        fail({{ literal(&tape_fault().message) }},
             {{ literal(&tape_fault().hint) }}, at);
    }
{% endif %}
    while (pointer < -room || pointer >= room) {
        cell *larger = calloc(room, 4 * sizeof(cell));
        {%- if uses(Helper::TapeLimit) %}
        if (larger == NULL) {
            fail({{ literal(&Fault::tape_memory().message) }},
                 {{ literal(&Fault::tape_memory().hint) }}, at);
        }
        {%- else %}
        check(larger != NULL);
        {%- endif %}
        memcpy(larger + room, tape - room, 2 * room * sizeof(cell));
        if (room > 1) free(tape - room);
        room *= 2;
        tape = larger + room;
    }
}
{%- endif %}
{%- if uses(Helper::AddAt) %}

// Adds to the cell that is `offset` cells to the right of the pointer.
{{ linkage() }}void add_at(int64_t offset, uint64_t amount{{ c_place_if(Helper::TapeLimit) }}) {
    if (amount == 0) return;
    move_by(offset{% if uses(Helper::TapeLimit) %}, at{% endif %});
    tape[pointer] += amount;
    move_by(-offset{% if uses(Helper::TapeLimit) %}, at{% endif %});
}
{%- endif %}
{%- if uses(Helper::ReadByte) %}
{%- let otherwise = at_end_of_input() %}

// Returns the next byte of input, or {{ otherwise }} when there is none.
{{ linkage() }}cell read_byte({% if profile.keeps_cell_at_end_of_input %}cell otherwise{% else %}void{% endif %}) {
    {%- if let Some(input) = input() %}
    static const unsigned char input[] = {
        {%- for bytes in input.chunks(16) %}
       {% for byte in bytes %} {{ byte }},{% endfor %}
        {%- endfor %}
        0, // The end.
    };
    static size_t next;
    if (next + 1 == sizeof input) return {{ otherwise.trim_matches('`') }};
    return input[next++];
    {%- else %}
    check(fflush(stdout) == 0);
    int byte = getchar();
    check(!ferror(stdin));
    if (byte == EOF) return {{ otherwise.trim_matches('`') }};
    return byte;
    {%- endif %}
}
{%- endif %}
{%- if uses(Helper::ReadCharacters) %}

// Reads one character of UTF-8. Bytes that are not UTF-8 give U+FFFD, and the line's end gives EOF.
static long read_character(void) {
    int byte = getchar();
    if (byte == '\r') byte = ungetc(getchar(), stdin) == '\n' ? '\n' : '\r';
    check(!ferror(stdin));
    if (byte == '\n') return EOF;
    if (byte < 0x80) return byte;
    if (byte < 0xC2 || byte > 0xF4) return 0xFFFD;

    // The first byte says how many follow, and narrows what the second may be.
    int following = byte < 0xE0 ? 1 : byte < 0xF0 ? 2 : 3;
    int lowest = byte == 0xE0 ? 0xA0 : byte == 0xF0 ? 0x90 : 0x80;
    int highest = byte == 0xED ? 0x9F : byte == 0xF4 ? 0x8F : 0xBF;
    long code = byte & (0x3F >> following);
    for (; following > 0; following--, lowest = 0x80, highest = 0xBF) {
        byte = getchar();
        if (byte < lowest || byte > highest) {
            ungetc(byte, stdin);
            return 0xFFFD;
        }
        code = code << 6 | (byte & 0x3F);
    }
    return code;
}

#if defined(__unix__) || defined(__APPLE__)
#include <unistd.h>
#elif defined(_WIN32)
#include <io.h>
#else
#define isatty(file) 0
#endif

// Loads the registers with the first line's first two characters, or with 0 for a missing one.
{{ linkage() }}void read_two_characters(void) {
    if (isatty(0)) fputs({{ literal(PROMPT) }}, stderr);
    {%- for name in program.variables %}
    long code_{{ loop.index }} = {% if !loop.first %}code_1 == EOF ? EOF : {% endif %}read_character();
    {{ name }} = code_{{ loop.index }} == EOF ? 0 : code_{{ loop.index }};
    {%- endfor %}
}
{%- endif %}
{%- if prints() %}

{{ linkage() }}void print_byte(unsigned char byte) {
    check(putchar(byte) != EOF);
}
{%- endif %}
{%- if uses(Helper::PrintCharacter) %}

// Prints the character that has this code, as UTF-8.
{{ linkage() }}void print_character(int64_t code{{ c_place_if(Helper::CharacterRange) }}) {
    {%- if uses(Helper::CharacterRange) %}
    const char *hint = {{ literal(&Fault::negative_character().hint) }};
    if (code < 0) fail({{ literal(&Fault::negative_character().message) }}, hint, at);
    if (code > 0x10FFFF) fail({{ literal(&Fault::beyond_unicode().message) }}, hint, at);
    {%- endif %}
    {%- if profile.arithmetic.is_wrapping() %}
    if (code < 0x80) {
        print_byte(code);
    } else {
        print_byte(0xC0 | code >> 6);
        print_byte(0x80 | (code & 0x3F));
    }
    {%- else %}
    if (code >= 0xD800 && code <= 0xDFFF) code = 0xFFFD; // A surrogate is not a character.

    // The first byte says how many follow, and each of those holds six bits.
    static const unsigned char marks[] = {0x00, 0xC0, 0xE0, 0xF0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    print_byte(marks[following] | code >> 6 * following);
    while (following-- > 0) print_byte(0x80 | (code >> 6 * following & 0x3F));
    {%- endif %}
}
{%- endif %}
{%- if uses(Helper::Hang) %}

// Stands in for a loop that has nothing in it, and so never ends.
{{ linkage() }}void wait_for_ever(void) {
    check(fflush(stdout) == 0);
    for (;;) {}
}
{%- endif %}
{%- if uses(Helper::Fail) %}

// Stops with an error. `at` is a line and a column in the source.
{{ linkage() }}void fail(const char *message, const char *hint, const char *at) {
    check(fflush(stdout) == 0);
    fprintf(stderr, "%s:%s: ", {{ literal(origin.source.name()) }}, at);
    fprintf(stderr, "error: %s\nhint: %s\n", message, hint);
    exit(1);
}
{%- endif %}

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

{% if is_for_debugger -%}
static void flush(void) {
    check(fflush(stdout) == 0);
}

// The program itself is `main`, so that a debugger starts there.
void prepare(void) {
{%- else -%}
int main(void) {
{%- endif %}
#ifdef _WIN32
    _setmode(0, _O_BINARY); // Otherwise Windows rewrites line ends.
    _setmode(1, _O_BINARY);
#endif
#ifdef SIGPIPE
    signal(SIGPIPE, SIG_IGN); // A closed pipe is for `check` to deal with.
#endif
{%- if is_for_debugger %}
    atexit(flush);
}
#endif
{%- else %}
    run();
    finish();
}
{%- endif %}
